#pragma once

#include "riserva/core/checks.hpp"
#include "riserva/distributions/from_moments.hpp"
#include "riserva/distributions/moments.hpp"

// Those that need the mean throw InfiniteMoment if there is none.
namespace riserva {

/// P(X > x), which keeps its digits far out in the tail.
template <Distribution D>
double exceedance_probability(const D& d, double x) {
  return detail::law_survival(detail::law_of(d), kit::check_finite("the amount", x));
}

/// The smallest amount that isn't exceeded with the given probability.
template <Distribution D>
double value_at_risk(const D& d, double probability) {
  return kit::check_finite("the value at risk", detail::law_of(d).quantile(
                                                    kit::check_probability("the probability", probability)));
}

/// E[max(X - priority, 0)].
template <Distribution D>
double stop_loss_premium(const D& d, double priority) {
  return layer_moment(d, priority, unlimited);
}

/// E[X - threshold | X > threshold]. Throws InputError if the threshold is never exceeded.
template <Distribution D>
double mean_excess(const D& d, double threshold) {
  const double exceeded = exceedance_probability(d, threshold);
  if (exceeded < 1e-290)
    kit::refuse("the threshold ", threshold, " is never exceeded, so it has no mean excess. Lower it");
  return stop_loss_premium(d, threshold) / exceeded;
}

/// The mean of the values at risk above `probability`, which is right for discrete outcomes too.
template <Distribution D>
double tail_value_at_risk(const D& d, double probability) {
  const double threshold = value_at_risk(d, probability);
  return threshold + stop_loss_premium(d, threshold) / (1 - probability);
}

}  // namespace riserva
