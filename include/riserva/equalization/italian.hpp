#pragma once

#include <algorithm>
#include <cmath>

#include "riserva/equalization/rule.hpp"

namespace riserva {

enum class ItalianScale {
  linear,
  steps  ///< Only whole points of loss ratio count.
};

inline Names<ItalianScale> names_of(ItalianScale) {
  return {{ItalianScale::linear, "linear"}, {ItalianScale::steps, "steps"}};
}

/// Italy's rule of 1981 for hail. A good year adds a share of its premium, and a bad one releases a
/// share of the balance. The share starts at `first_rate` and grows with each further point.
struct ItalianRule {
  static constexpr const char* name = "Italian";

  ItalianScale scale = ItalianScale::linear;
  double accrue_at = 0.84;   ///< At this loss ratio or below.
  double release_at = 1.06;  ///< At this loss ratio or above.
  double first_rate = 0.005;
  double rate_per_point = 0.005;
  double max_rate = 0.05;
  double cap_share = 0.25;  ///< Of the year's premium. A balance above it is released.

  [[nodiscard]] FundStep step(const FundState& state) const;

  [[nodiscard]] std::vector<Field> options() const;

  [[nodiscard]] Warnings warnings() const;

 private:
  [[nodiscard]] double rate(double beyond) const;
};

}  // namespace riserva

#if RISERVA_DEFINES(EQUALIZATION)

namespace riserva {

RISERVA_INLINE FundStep ItalianRule::step(const FundState& state) const {
  kit::check_above("the loss ratio for a release", release_at,
                   kit::check_finite("the loss ratio for an accrual", accrue_at));
  kit::check_between("the largest rate", max_rate, kit::check_share("the first rate", first_rate), 1);
  kit::check_share("the rate for each point", rate_per_point);
  const LossRatioYear& year = state.history.back();
  return {.experience = rate(accrue_at - year.loss_ratio) * year.premium -
                        rate(year.loss_ratio - release_at) * state.opening,
          .cap = kit::check_non_negative("the cap's share of premium", cap_share) * year.premium};
}

RISERVA_INLINE std::vector<Field> ItalianRule::options() const {
  return {{"scale", scale},
          {"accrue_at", accrue_at, Style::percent},
          {"release_at", release_at, Style::percent},
          {"first_rate", first_rate, Style::percent},
          {"rate_per_point", rate_per_point, Style::percent},
          {"max_rate", max_rate, Style::percent},
          {"cap_share", cap_share, Style::percent}};
}

RISERVA_INLINE Warnings ItalianRule::warnings() const {
  Warnings found;
  kit::check_value(kit::ValueKind::loss_ratio, "the loss ratio for an accrual", accrue_at, found);
  kit::check_value(kit::ValueKind::loss_ratio, "the loss ratio for a release", release_at, found);
  kit::check_value(kit::ValueKind::premium_rate, "the cap's share of premium", cap_share, found);
  return found;
}

RISERVA_INLINE double ItalianRule::rate(double beyond) const {
  // Without the rounding, 0.84 - 0.80 would fall short of four points.
  const double points = std::round(beyond * 1e12) / 1e10;
  if (points < 0) return 0;
  return std::min<>(
      max_rate, first_rate + rate_per_point * (scale == ItalianScale::steps ? std::floor(points) : points));
}

}  // namespace riserva
#endif
