#pragma once

#include <cmath>

#include "riserva/distributions/laws/law_of.hpp"

// Boost.Math's `mean` gives the largest double for an infinite mean. These throw InfiniteMoment.
namespace riserva {

/// What the approximations are made from.
struct LossMoments {
  double mean = 0;
  double std_dev = 0;
  double skewness = 0;
};

template <Distribution D>
double checked_mean(const D& d) {
  return detail::finite_moment(detail::law_of(d).mean(), 1);
}

template <Distribution D>
double checked_variance(const D& d) {
  return detail::finite_moment(detail::law_of(d).variance(), 2);
}

template <Distribution D>
double checked_std_dev(const D& d) {
  return std::sqrt(checked_variance(d));
}

/// 0 for a certain amount.
template <Distribution D>
double checked_skewness(const D& d) {
  return detail::finite_moment(detail::law_skewness(detail::law_of(d)), 3);
}

template <Distribution D>
LossMoments moments_of(const D& d) {
  return {checked_mean(d), checked_std_dev(d), checked_skewness(d)};
}

/// E[min(X, limit)^order], for an order from 1 to 20. The limit may be `unlimited`.
template <Distribution D>
double limited_moment(const D& d, double limit, int order) {
  kit::check_between("the order of the moment", order, 1, 20);
  if (limit != unlimited) kit::check_finite("the limit", limit);
  const auto& law = detail::law_of(d);
  const double start = std::min<>(limit, 0.0);
  const auto shortfall = [&](int k) { return detail::law_band(law, start, -unlimited, k); };
  return detail::finite_moment(detail::whole_power(start, order) +
                                   detail::law_band(law, start, limit, order) +
                                   detail::raised_moment(start, -1, order, shortfall),
                               order);
}

/// E[min(X, limit)].
template <Distribution D>
double limited_mean(const D& d, double limit) {
  return limited_moment(d, limit, 1);
}

/// E[X^order].
template <Distribution D>
double raw_moment(const D& d, int order) {
  return limited_moment(d, unlimited, order);
}

/// E[min(max(X - priority, 0), limit)^order]: a moment of the loss to the layer `limit` xs `priority`.
template <Distribution D>
double layer_moment(const D& d, double priority, double limit, int order = 1) {
  kit::check_between("the order of the moment", order, 1, 20);
  kit::check_finite("the priority", priority);
  if (limit != unlimited) kit::check_non_negative("the limit", limit);
  return detail::finite_moment(detail::law_band(detail::law_of(d), priority, priority + limit, order), order);
}

}  // namespace riserva
