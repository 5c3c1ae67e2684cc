#pragma once

#include "riserva/core/checks.hpp"
#include "riserva/distributions/distribution.hpp"
#include "riserva/distributions/from_moments.hpp"

namespace riserva {

/// The smallest amount that isn't exceeded with the given probability.
template <Distribution D>
double value_at_risk(const D& d, double probability) {
  return quantile(d, detail::check_probability("the probability", probability));
}

/// E[max(X - priority, 0)].
template <Distribution D>
double stop_loss_premium(const D& d, double priority) {
  detail::check_finite("the priority", priority);
  if constexpr (requires { d.stop_loss_premium(priority); }) {
    return d.stop_loss_premium(priority);
  } else {
    return detail::exact_stop_loss(d, priority);
  }
}

/// The mean of the values at risk above `probability`, which is right for discrete outcomes too.
template <Distribution D>
double tail_value_at_risk(const D& d, double probability) {
  const double threshold = value_at_risk(d, probability);
  return threshold + stop_loss_premium(d, threshold) / (1 - probability);
}

}  // namespace riserva
