#pragma once

#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/normal.hpp>
#include <cmath>

#include "riserva/core/checks.hpp"
#include "riserva/distributions/standard_normal.hpp"

namespace riserva {

/// The normal distribution with this mean and a positive standard deviation.
inline boost::math::normal normal_from_moments(double mean, double std_dev) {
  return {detail::check_finite("the mean", mean), detail::check_positive("the standard deviation", std_dev)};
}

/// The lognormal distribution with this mean and standard deviation, both positive.
inline boost::math::lognormal lognormal_from_moments(double mean, double std_dev) {
  detail::check_positive("the mean of a lognormal", mean);
  detail::check_positive("the standard deviation", std_dev);
  const double scale = detail::lognormal_scale(mean, std_dev);
  return {std::log(mean) - scale * scale / 2, scale};
}

}  // namespace riserva
