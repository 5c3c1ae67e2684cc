#pragma once

#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

#include "riserva/distributions/laws/band.hpp"
#include "riserva/distributions/laws/standard_normal.hpp"
#include "riserva/distributions/random/samplers.hpp"

// Closed forms for Boost.Math's continuous families. Those that need the incomplete gamma function
// are templates, so that only a program which uses one pays for compiling it.
namespace riserva::detail {

using InDoubles =
    boost::math::policies::policy<boost::math::policies::promote_double<false>,
                                  boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

struct NormalLaw {
  double centre;
  double std_dev;

  [[nodiscard]] double mean() const { return centre; }
  [[nodiscard]] double variance() const { return std_dev * std_dev; }
  [[nodiscard]] static double skewness() { return 0; }
  [[nodiscard]] double cdf(double x) const { return normal_survival((centre - x) / std_dev); }
  [[nodiscard]] double survival(double x) const { return normal_survival((x - centre) / std_dev); }
  [[nodiscard]] double quantile(double p) const { return centre + std_dev * normal_quantile(p); }
  [[nodiscard]] double stop_loss_premium(double x) const { return normal_stop_loss(centre, std_dev, x); }
  double draw(RandomStream& stream) const { return centre + std_dev * draw_normal(stream); }
};

struct LognormalLaw {
  double location;
  double scale;

  [[nodiscard]] double mean() const { return std::exp(location + scale * scale / 2); }
  [[nodiscard]] double variance() const { return mean() * mean() * std::expm1(scale * scale); }
  [[nodiscard]] double skewness() const {
    return (std::exp(scale * scale) + 2) * std::sqrt(std::expm1(scale * scale));
  }
  [[nodiscard]] double score(double x) const { return x > 0 ? (std::log(x) - location) / scale : -unlimited; }
  [[nodiscard]] double cdf(double x) const { return normal_survival(-score(x)); }
  [[nodiscard]] double survival(double x) const { return normal_survival(score(x)); }
  [[nodiscard]] double quantile(double p) const { return std::exp(location + scale * normal_quantile(p)); }
  [[nodiscard]] double stop_loss_premium(double x) const { return lognormal_stop_loss(location, scale, x); }
  [[nodiscard]] double limited_moment(double limit, int order) const;
  double draw(RandomStream& stream) const { return std::exp(location + scale * draw_normal(stream)); }
};

/// The regularised incomplete gamma functions, for any x.
template <class Real>
Real gamma_below(Real shape, Real x) {
  if (x <= 0 || x == unlimited) return x <= 0 ? 0 : 1;
  // Boost 1.74 overflows on the way to 0 when the shape is large and x is tiny.
  return shape > 170 && x < 1 ? 0 : boost::math::gamma_p(shape, x, InDoubles());
}

template <class Real>
Real gamma_above(Real shape, Real x) {
  if (x <= 0 || x == unlimited) return x <= 0 ? 1 : 0;
  return shape > 170 && x < 1 ? 1 : boost::math::gamma_q(shape, x, InDoubles());
}

template <class Real = double>
struct GammaLaw {
  Real shape;
  Real scale;

  [[nodiscard]] double mean() const { return shape * scale; }
  [[nodiscard]] double variance() const { return shape * scale * scale; }
  [[nodiscard]] double skewness() const { return 2 / std::sqrt(shape); }
  [[nodiscard]] double cdf(double x) const { return gamma_below(shape, x / scale); }
  [[nodiscard]] double survival(double x) const { return gamma_above(shape, x / scale); }
  [[nodiscard]] double quantile(double p) const {
    return scale * boost::math::gamma_p_inv(shape, p, InDoubles());
  }
  [[nodiscard]] double stop_loss_premium(double x) const {
    return std::max<>(0.0, mean() * gamma_above(shape + 1, x / scale) - x * survival(x));
  }
  [[nodiscard]] double limited_moment(double limit, int order) const {
    double whole = 1;
    for (int k = 0; k < order; ++k) whole *= scale * (shape + k);
    if (limit == unlimited) return whole;
    return whole * gamma_below(shape + order, limit / scale) + whole_power(limit, order) * survival(limit);
  }
  double draw(RandomStream& stream) const { return scale * draw_gamma(stream, shape); }
};

template <class Real = double>
struct WeibullLaw {
  Real shape;
  Real scale;

  [[nodiscard]] double raw(int order) const {
    return whole_power(scale, order) * std::tgamma(1 + order / shape);
  }
  [[nodiscard]] double mean() const { return raw(1); }
  [[nodiscard]] double variance() const { return raw(2) - raw(1) * raw(1); }
  [[nodiscard]] double skewness() const {
    return skewness_from(variance(), raw(3) - raw(1) * (3 * variance() + raw(1) * raw(1)));
  }
  [[nodiscard]] Real hazard(double x) const { return x > 0 ? std::pow(x / scale, shape) : 0; }
  [[nodiscard]] double cdf(double x) const { return -std::expm1(-hazard(x)); }
  [[nodiscard]] double survival(double x) const { return std::exp(-hazard(x)); }
  [[nodiscard]] double quantile(double p) const { return scale * std::pow(-std::log1p(-p), 1 / shape); }
  [[nodiscard]] double stop_loss_premium(double x) const {
    // The hazard of a steep Weibull underflows well above 0.
    return hazard(x) < 1e-200 ? mean() - x : mean() * gamma_above(1 / shape, hazard(x));
  }
  [[nodiscard]] double limited_moment(double limit, int order) const {
    if (hazard(limit) < 1e-200) return whole_power(limit, order);
    return raw(order) * gamma_below(order / shape, hazard(limit));
  }
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

RISERVA_INLINE double LognormalLaw::limited_moment(double limit, int order) const {
  const double whole = std::exp(order * (location + order * scale * scale / 2));
  if (limit == unlimited) return whole;
  return whole * normal_survival(order * scale - score(limit)) + whole_power(limit, order) * survival(limit);
}

}  // namespace riserva::detail
#endif
