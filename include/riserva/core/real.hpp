#pragma once

#include <cmath>
#include <concepts>

#include "riserva/core/linkage.hpp"

namespace riserva {

/// A number type that the deterministic methods accept: a built-in floating-point type, a
/// Boost.Multiprecision float or a Boost.Math autodiff variable.
template <class Real>
concept RealNumber = !std::integral<Real> && requires(const Real& x) {
  Real(0.5);
  static_cast<double>(x);
  Real(x * x + x / x - x);
  { x < x } -> std::convertible_to<bool>;
};

namespace kit {

template <RealNumber Real>
double to_double(const Real& x) {
  return static_cast<double>(x);
}

template <RealNumber Real>
Real magnitude(const Real& x) {
  return x < 0 ? Real(-x) : x;
}

/// The square root of a variance. At 0 its derivative is taken as 0, where autodiff would give NaN.
template <RealNumber Real>
Real root(const Real& variance) {
  using std::sqrt;
  return variance <= 0 ? Real(0) : Real(sqrt(variance));
}

template <RealNumber Real>
Real square(const Real& x) {
  return x * x;
}

}  // namespace kit

}  // namespace riserva
