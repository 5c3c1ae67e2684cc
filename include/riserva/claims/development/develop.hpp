#pragma once

#include <cmath>

#include "riserva/claims/development/borrow.hpp"

namespace riserva {
namespace detail {

/// The value moved to so many decimals. It keeps its derivatives.
template <RealNumber Real>
Real rounded_to(const Real& value, int decimals) {
  const double scale = std::pow(10, decimals);
  // Nudged, so that 1.0005 rounds up as it does on paper although it is stored a little lower.
  return (value - to_double(value)) + std::round(to_double(value) * scale * (1 + 1e-15)) / scale;
}

template <RealNumber Real>
void round_factors(DevelopmentPattern<Real>& pattern, int decimals) {
  for (auto& step : pattern.steps) step.factor = rounded_to(step.factor, decimals);
  if (pattern.tail_steps.empty() || pattern.tail() == 0) return;
  pattern.tail_steps.front() *= rounded_to(pattern.tail(), decimals) / pattern.tail();
}

/// The last steps of choosing factors: the floor, the rounding and the warnings.
template <RealNumber Real>
void settle_factors(DevelopmentPattern<Real>& pattern, const Triangle<Real, Cumulative>& triangle,
                    const Development& development) {
  for (auto& step : pattern.steps) {
    if (step.source == FactorSource::selected || step.source == FactorSource::unobserved ||
        !development.floor || step.factor >= *development.floor)
      continue;
    step.factor = Real(*development.floor);
    step.source = FactorSource::floor;
  }
  if (development.decimals) round_factors(pattern, *development.decimals);
  warn_of_untidy_values(triangle, pattern);
}

}  // namespace detail

/// The link ratios of a triangle and the factors chosen from them. It has a tail only if a given pattern
/// brings one. Throws InputError for an option that names an origin, age or period that the triangle doesn't
/// have.
template <RealNumber Real>
DevelopmentPattern<Real> develop(const Triangle<Real, Cumulative>& triangle,
                                 const Development& development = {}) {
  auto pattern = detail::average_ratios(triangle, development);
  if (development.pattern)
    detail::borrow(pattern, detail::lent_factors(development, triangle.axes(), pattern.warnings),
                   development);
  detail::settle_factors(pattern, triangle, development);
  return pattern;
}
RISERVA_INSTANCE(DevelopmentPattern<> develop(const CumulativeTriangle&, const Development&));

}  // namespace riserva
