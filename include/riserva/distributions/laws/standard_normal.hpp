#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

// The standard normal from <cmath> alone. Boost.Math's would double the time that a program which
// only runs Mack's method takes to compile.
namespace riserva::detail {

inline double normal_density(double z) {
  return std::exp(-z * z / 2) * (std::numbers::inv_sqrtpi / std::numbers::sqrt2);
}
inline double normal_survival(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

/// For a probability strictly between 0 and 1. The log of the survival function is concave, so
/// Newton's method closes in from above without fail.
inline double normal_quantile(double probability) {
  const double tail = std::min<>(probability, 1 - probability);
  if (tail == 0.5) return 0;
  double z = std::sqrt(-2 * std::log(2 * tail));
  for (int step = 0; step < 8; ++step)
    z += std::log(normal_survival(z) / tail) * normal_survival(z) / normal_density(z);
  return probability < 0.5 ? -z : z;
}

/// E[max(X - priority, 0)] for a normal X.
inline double normal_stop_loss(double mean, double std_dev, double priority) {
  const double z = (priority - mean) / std_dev;
  return std_dev * (normal_density(z) - z * normal_survival(z));
}

/// E[max(X - priority, 0)] where log X is normal with these parameters.
inline double lognormal_stop_loss(double location, double scale, double priority) {
  const double mean = std::exp(location + scale * scale / 2);
  if (priority <= 0) return mean - priority;
  const double z = (std::log(priority) - location) / scale;
  return mean * normal_survival(z - scale) - priority * normal_survival(z);
}

/// The standard deviation of log X for a lognormal X with these moments.
inline double lognormal_scale(double mean, double std_dev) {
  return std::sqrt(std::log1p(std_dev / mean * (std_dev / mean)));
}

}  // namespace riserva::detail
