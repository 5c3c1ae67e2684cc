#pragma once

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/negative_binomial.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/poisson.hpp>
#include <boost/math/distributions/weibull.hpp>

#include "riserva/distributions/generalized_pareto.hpp"

// The usual families, which are Boost.Math's own types where it has them. These functions differ from
// its constructors in that a bad parameter throws InputError, with the value and the bound.
namespace riserva {

inline boost::math::poisson poisson(double mean) {
  return boost::math::poisson(kit::check_positive("the Poisson's mean", mean));
}

/// The failures before so many successes. The mean is successes · (1 - probability) / probability.
boost::math::negative_binomial negative_binomial(double successes, double probability);

/// Throws InputError unless the variance is above the mean.
boost::math::negative_binomial negative_binomial_from_moments(double mean, double variance);

boost::math::binomial binomial(double trials, double probability);

boost::math::normal normal(double mean, double std_dev);

/// The mean is shape · scale.
boost::math::gamma_distribution<> gamma(double shape, double scale);

/// The parameters are the mean and the standard deviation of log X.
boost::math::lognormal lognormal(double location, double scale);

/// P(X > x) = exp(-(x / scale)^shape).
boost::math::weibull weibull(double shape, double scale);

inline GeneralizedPareto exponential(double mean) {
  return {0, kit::check_positive("the exponential's mean", mean)};
}

/// The single-parameter Pareto: P(X > x) = (minimum / x)^shape. Boost.Math's takes them in the other order.
GeneralizedPareto pareto(double shape, double minimum);

/// The Pareto that starts at 0: P(X > x) = (scale / (x + scale))^shape.
GeneralizedPareto lomax(double shape, double scale);

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {

RISERVA_INLINE boost::math::negative_binomial negative_binomial(double successes, double probability) {
  return {kit::check_positive("the negative binomial's size", successes),
          kit::check_probability("the negative binomial's probability", probability)};
}

RISERVA_INLINE boost::math::negative_binomial negative_binomial_from_moments(double mean, double variance) {
  kit::check_positive("the negative binomial's mean", mean);
  kit::check_above("the negative binomial's variance", variance, mean);
  return negative_binomial(mean * mean / (variance - mean), mean / variance);
}

RISERVA_INLINE boost::math::binomial binomial(double trials, double probability) {
  if (kit::check_at_least("the binomial's number of trials", trials, 1) != std::floor(trials))
    kit::refuse("the binomial's number of trials is ", trials, ", but must be a whole number");
  return {trials, kit::check_share("the binomial's probability", probability)};
}

RISERVA_INLINE boost::math::normal normal(double mean, double std_dev) {
  return boost::math::normal(kit::check_finite("the normal's mean", mean),
                             kit::check_positive("the normal's standard deviation", std_dev));
}

RISERVA_INLINE boost::math::gamma_distribution<> gamma(double shape, double scale) {
  return boost::math::gamma_distribution<>(kit::check_positive("the gamma's shape", shape),
                                           kit::check_positive("the gamma's scale", scale));
}

RISERVA_INLINE boost::math::lognormal lognormal(double location, double scale) {
  return boost::math::lognormal(
      kit::check_between("the lognormal's location, the mean of the logarithm,", location, -300, 300),
      kit::check_positive("the lognormal's scale", scale));
}

RISERVA_INLINE boost::math::weibull weibull(double shape, double scale) {
  return boost::math::weibull(kit::check_positive("the Weibull's shape", shape),
                              kit::check_positive("the Weibull's scale", scale));
}

RISERVA_INLINE GeneralizedPareto pareto(double shape, double minimum) {
  kit::check_positive("the Pareto's shape", shape);
  return {1 / shape, kit::check_positive("the Pareto's minimum", minimum) / shape, minimum};
}

RISERVA_INLINE GeneralizedPareto lomax(double shape, double scale) {
  kit::check_positive("the Lomax's shape", shape);
  return {1 / shape, kit::check_positive("the Lomax's scale", scale) / shape};
}

}  // namespace riserva
#endif
