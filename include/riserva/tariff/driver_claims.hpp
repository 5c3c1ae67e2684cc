#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "riserva/core/checks.hpp"

namespace riserva {

/// The claims of a driver in a year: Poisson, or negative binomial if there is a shape.
struct DriverClaims {
  double frequency = 0;  ///< The mean, up to 10.

  /// Of the gamma distribution of drivers' own frequencies, each of which is Poisson and stays the
  /// same for ever. The variance of the count is frequency + frequency² / shape.
  std::optional<double> shape{};
};

namespace detail {

struct DriverType {
  double frequency = 0;
  double share = 0;
};

/// Poisson drivers that stand for all of them. The trapezoid rule on the log of the frequency
/// converges exponentially, and copes with the density's pole at 0 when the shape is below 1.
std::vector<DriverType> driver_types(const DriverClaims& claims);

}  // namespace detail

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)

namespace riserva::detail {

RISERVA_INLINE std::vector<DriverType> driver_types(const DriverClaims& claims) {
  const double mean = check_between("the claim frequency", claims.frequency, 0, 10);
  if (!claims.shape || mean == 0) return {{mean, 1}};
  const double shape = check_between("the shape of the drivers' frequencies", *claims.shape, 0.01, 1e9);
  const double step = std::min<>(0.08, 0.5 / std::sqrt(shape));
  const auto density = [&](double x) { return std::exp(shape * (x - std::expm1(x))); };
  constexpr double negligible = 1e-18;
  constexpr double lowest = -28;

  std::vector<DriverType> types;
  for (int k = 0; density(k * step) > negligible; ++k)
    types.push_back({mean * std::exp(k * step), density(k * step)});
  int k = -1;
  for (; density(k * step) > negligible && k * step > lowest; --k)
    types.push_back({mean * std::exp(k * step), density(k * step)});
  // The drivers below are as good as free of claims, and their shares form a geometric series.
  types.push_back({mean * std::exp(k * step), density(k * step) / -std::expm1(-shape * step)});

  double total = 0;
  for (const DriverType& type : types) total += type.share;
  for (DriverType& type : types) type.share /= total;
  return types;
}

}  // namespace riserva::detail
#endif
