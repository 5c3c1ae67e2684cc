#pragma once

#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/normal.hpp>
#include <cmath>

#include "riserva/core/checks.hpp"
#include "riserva/distributions/laws/standard_normal.hpp"

namespace riserva {

/// The normal distribution with this mean and a positive standard deviation.
boost::math::normal normal_from_moments(double mean, double std_dev);

/// The lognormal distribution with this mean and standard deviation, both positive.
boost::math::lognormal lognormal_from_moments(double mean, double std_dev);

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {

RISERVA_INLINE boost::math::normal normal_from_moments(double mean, double std_dev) {
  return boost::math::normal(kit::check_finite("the mean", mean),
                             kit::check_positive("the standard deviation", std_dev));
}

RISERVA_INLINE boost::math::lognormal lognormal_from_moments(double mean, double std_dev) {
  kit::check_positive("the mean of a lognormal", mean);
  kit::check_positive("the standard deviation", std_dev);
  const double scale = detail::lognormal_scale(mean, std_dev);
  return boost::math::lognormal(std::log(mean) - scale * scale / 2, scale);
}

}  // namespace riserva
#endif
