#pragma once

#include <cmath>
#include <vector>

#include "riserva/core/summary.hpp"
#include "riserva/distributions/laws/johnson.hpp"

namespace riserva {

/// Which triangles a consensus has. Each kind has its own members and constants.
enum class ConsensusData { paid_and_incurred, paid, incurred };

inline Names<ConsensusData> names_of(ConsensusData) {
  return {{ConsensusData::paid_and_incurred, "paid-and-incurred"},
          {ConsensusData::paid, "paid"},
          {ConsensusData::incurred, "incurred"}};
}

/// What the members and Mack's model say of an origin or of the total, before any constant. All are in money.
struct ConsensusEvidence {
  double centre = 0;  ///< The members' median reserve. For the total, the sum of those.
  double size = 0;    ///< The mean of the members' absolute reserves.
  double mack = 0;    ///< The smaller of Mack's errors on paid and on incurred.
  double deviation =
      0;              ///< The members' median distance from the centre. For the total, summed over the years.
  double volume = 0;  ///< The larger of paid and incurred to date, where there is still development to come.
  double tail_error = 0;  ///< From the tail's stated standard error.
};

/// The parts of a range's scale, whose squares add up to its square.
struct ConsensusWidth {
  double systematic = 0;    ///< What no triangle shows: inflation, the law, the handling of claims.
  double chance = 0;        ///< The book's own scatter.
  double disagreement = 0;  ///< Among the members.
  double floor = 0;
  double tail = 0;

  [[nodiscard]] double scale() const {
    return std::hypot(std::hypot(systematic, chance, disagreement), floor, tail);
  }
};

/// The fitted constants. `fit_consensus` finds them for other books.
struct ConsensusConstants {
  double systematic = 0;
  double chance = 0;
  double disagreement = 0;
  double shift = 0;  ///< The median less the centre, in scales.
  JohnsonShape shape{};
  double origin_widening = 1;  ///< An origin's scale over what the same formula gives it.
  double floor = 0.002;        ///< It is not fitted: closed books would drive it to 0.

  [[nodiscard]] ConsensusWidth width(const ConsensusEvidence& e) const {
    return {systematic * e.size, chance * std::sqrt(e.size * e.mack), disagreement * e.deviation,
            floor * e.volume, e.tail_error / shape.std_dev()};
  }

  /// The mean less the centre, in scales.
  [[nodiscard]] double loading() const { return shift + shape.mean(); }

  /// What `fit_consensus` finds on the Schedule P books of 1988 to 1997.
  static ConsensusConstants usual(ConsensusData data) {
    if (data == ConsensusData::paid) return {0.065, 0.49, 0.911, -0.053, {0.8, 1.024}, 1.481};
    if (data == ConsensusData::incurred) return {0.406, 0.836, 0.655, 0.09, {0.636, 1.111}, 1.585};
    return {0.05, 0.398, 0.804, 0.053, {0.604, 1.103}, 1.535};
  }
};

namespace kit {

inline std::vector<Field> option_fields(const ConsensusConstants& c) {
  return {{"systematic", c.systematic, Style::ratio},
          {"chance", c.chance, Style::ratio},
          {"disagreement", c.disagreement, Style::ratio},
          {"shift", c.shift, Style::ratio},
          {"skew", c.shape.skew, Style::ratio},
          {"tail_weight", c.shape.tail, Style::ratio},
          {"origin_widening", c.origin_widening, Style::ratio},
          {"floor", c.floor, Style::ratio}};
}

}  // namespace kit

}  // namespace riserva
