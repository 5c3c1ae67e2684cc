#pragma once

#include <concepts>

namespace riserva {

/// A type that answers the verbs as members, as the library's own distributions do. The free
/// functions below give it the spelling of Boost.Math's.
template <class D>
concept MemberDistribution = requires(const D& d, double x) {
  d.mean();
  d.variance();
  d.cdf(x);
  d.quantile(x);
};

template <MemberDistribution D>
double mean(const D& d) {
  return d.mean();
}

template <MemberDistribution D>
double variance(const D& d) {
  return d.variance();
}

template <MemberDistribution D>
  requires requires(const D& d) { d.skewness(); }
double skewness(const D& d) {
  return d.skewness();
}

/// P(X ≤ x).
template <MemberDistribution D>
double cdf(const D& d, double x) {
  return d.cdf(x);
}

/// The smallest x with P(X ≤ x) ≥ probability.
template <MemberDistribution D>
double quantile(const D& d, double probability) {
  return d.quantile(probability);
}

/// Anything that answers Boost.Math's free functions, Boost.Math's own distributions included.
template <class D>
concept Distribution = requires(const D& d, double x) {
  { mean(d) } -> std::convertible_to<double>;
  { variance(d) } -> std::convertible_to<double>;
  { cdf(d, x) } -> std::convertible_to<double>;
  { quantile(d, x) } -> std::convertible_to<double>;
};

}  // namespace riserva
