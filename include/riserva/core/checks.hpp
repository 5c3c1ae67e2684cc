#pragma once

#include <cmath>
#include <string_view>

#include "riserva/core/error.hpp"

// One-line checks for the top of a function. Each returns the value, or throws an InputError that
// gives the value and the bound that it broke. NaN and infinity fail them all.
namespace riserva::kit {

inline double check_finite(std::string_view name, double value) {
  if (!std::isfinite(value)) refuse(name, " is ", value, ", but must be a finite number");
  return value;
}

inline double check_above(std::string_view name, double value, double bound) {
  if (check_finite(name, value) <= bound) refuse(name, " is ", value, ", but must be above ", bound);
  return value;
}

inline double check_at_least(std::string_view name, double value, double bound) {
  if (check_finite(name, value) < bound) refuse(name, " is ", value, ", but must be at least ", bound);
  return value;
}

inline double check_between(std::string_view name, double value, double low, double high) {
  if (check_finite(name, value) < low || value > high) {
    refuse(name, " is ", value, ", but must be from ", low, " to ", high);
  }
  return value;
}

inline double check_positive(std::string_view name, double value) { return check_above(name, value, 0); }
inline double check_non_negative(std::string_view name, double value) {
  return check_at_least(name, value, 0);
}

/// From 0 to 1, both included.
inline double check_share(std::string_view name, double value) { return check_between(name, value, 0, 1); }

/// Between 0 and 1, neither included.
inline double check_probability(std::string_view name, double value) {
  if (check_finite(name, value) <= 0 || value >= 1) {
    refuse(name, " is ", value, ", but must be above 0 and below 1 (99.5% is 0.995)");
  }
  return value;
}

/// A count of at least 1. A negative number that was converted to an unsigned one is shown as it was written.
inline std::size_t check_count(std::string_view name, std::size_t count) {
  const auto written = static_cast<std::ptrdiff_t>(count);
  if (written < 1) refuse(name, " is ", written, ", but must be at least 1");
  return count;
}

/// A yearly rate as a fraction, above -100%.
inline double check_rate(std::string_view name, double value) { return check_above(name, value, -1); }

}  // namespace riserva::kit
