#pragma once

#include <algorithm>
#include <cmath>

#include "riserva/distributions/risk_measures.hpp"

namespace riserva {

/// A company's year: its free fund, and the mean and the standard deviation of its gain.
struct RiskPosition {
  double fund = 0;
  double expected_gain = 0;
  double std_dev = 0;
};

/// (fund + expected gain) / standard deviation. Throws InputError unless the last is positive.
double stability_index(const RiskPosition& position);

/// The probability that the year's loss uses up the fund, if the gain is normal.
inline double one_year_ruin_probability(const RiskPosition& position) {
  return detail::normal_survival(stability_index(position));
}

/// The same from the distribution of the year's claims.
template <Distribution D>
double one_year_ruin_probability(const D& claims, double fund, double premium) {
  return exceedance_probability(
      claims, kit::check_non_negative("the fund", fund) + kit::check_non_negative("the premium", premium));
}

/// Cantelli's bound on that probability, whatever the distribution: 1 / (1 + s²), or 1 unless s is positive.
double cantelli_bound(const RiskPosition& position);

enum class QuotaFormula {
  series,  ///< B · m / σ² · (1 - γ · m / (2σ)), the first two terms of `cubic`.
  cubic    ///< The exact maximum of the utility written in three cumulants.
};

/// The choice of a quota share under the exponential utility B · (1 - exp(-x / B)).
struct QuotaChoice {
  double risk_tolerance = 0;  ///< B, an amount.
  double cession_cost = 0;    ///< m: the reinsurer's expected gain, net of commission, if all were ceded.
  double std_dev = 0;         ///< Of the year's claims, as is the skewness.
  double skewness = 0;
  QuotaFormula formula = QuotaFormula::series;
};

/// The share to retain, from 0 to 1. Throws InputError where the skewness is too large for the formula.
double utility_optimal_quota(const QuotaChoice& choice);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE double stability_index(const RiskPosition& position) {
  return (kit::check_non_negative("the fund", position.fund) +
          kit::check_finite("the expected gain", position.expected_gain)) /
         kit::check_positive("the standard deviation", position.std_dev);
}

RISERVA_INLINE double cantelli_bound(const RiskPosition& position) {
  const double index = std::max<>(stability_index(position), 0.0);
  return 1 / (1 + index * index);
}

RISERVA_INLINE double utility_optimal_quota(const QuotaChoice& choice) {
  const double std_dev = kit::check_positive("the standard deviation", choice.std_dev);
  const double reward = kit::check_non_negative("the cost of cession", choice.cession_cost) / std_dev;
  const double bend = kit::check_finite("the skewness", choice.skewness) * reward;
  if (bend < -0.5)
    kit::refuse("skewness \xC2\xB7 cost / standard deviation is ", bend, ", but must be at least -0.5");
  if (bend > 1 && choice.formula == QuotaFormula::series) {
    kit::refuse("skewness \xC2\xB7 cost / standard deviation is ", bend,
                ", but the series holds only up to 1. Use QuotaFormula::cubic");
  }
  const double correction =
      choice.formula == QuotaFormula::series ? 1 - bend / 2 : 2 / (1 + std::sqrt(1 + 2 * bend));
  return std::min<>(
      kit::check_positive("the risk tolerance", choice.risk_tolerance) * reward / std_dev * correction, 1.0);
}

}  // namespace riserva
#endif
