#pragma once

#include <functional>

#include "riserva/distributions/laws/band.hpp"

// The families of claim sizes that Boost.Math lacks, or overflows on.
namespace riserva {
namespace detail {

struct ClaimFormulas {
  using Formula = std::function<double(double)>;

  double lowest = 0;
  double tail_index = unlimited;  ///< Moments of this order and above are infinite.
  Formula cdf{};                  ///< Asked only above `lowest`, as is `survival`.
  Formula survival{};
  Formula quantile{};
  std::function<double(double, int)> moment_above{};  ///< E[X^k; X > x], where it has a closed form.
};

}  // namespace detail

/// A continuous claim size, as `burr`, `loglogistic`, `loggamma` and `inverse_gaussian` make it.
class SkewedLoss {
 public:
  explicit SkewedLoss(detail::ClaimFormulas formulas) : formulas_(std::move(formulas)) {}

  [[nodiscard]] double mean() const { return band_moment(0, unlimited, 1); }
  [[nodiscard]] double variance() const { return detail::moment_about(*this, mean(), 2); }
  [[nodiscard]] double cdf(double x) const {
    return x <= formulas_.lowest ? 0 : x == unlimited ? 1 : formulas_.cdf(x);
  }
  [[nodiscard]] double survival(double x) const {
    return x <= formulas_.lowest ? 1 : x == unlimited ? 0 : formulas_.survival(x);
  }
  [[nodiscard]] double quantile(double probability) const;

  /// See `layer_moment`. A band may also run downwards.
  [[nodiscard]] double band_moment(double from, double to, int order) const;

 private:
  detail::ClaimFormulas formulas_;
};

/// P(X > x) = (1 + (x / scale)^power)^-shape.
SkewedLoss burr(double shape, double power, double scale);

/// P(X > x) = 1 / (1 + (x / scale)^shape).
inline SkewedLoss loglogistic(double shape, double scale) {
  return burr(1, kit::check_positive("the loglogistic's shape", shape),
              kit::check_positive("the loglogistic's scale", scale));
}

/// log X is gamma with this shape and rate. Claims start at 1, so the family depends on the unit of money.
SkewedLoss loggamma(double shape, double rate);

/// The variance is mean³ / shape.
SkewedLoss inverse_gaussian(double mean, double shape);

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)
#include <boost/math/special_functions/beta.hpp>

#include "riserva/distributions/laws/continuous.hpp"

namespace riserva {
namespace detail {

/// log(1 + exp(t)), which doesn't overflow.
inline double soft_plus(double t) { return std::max<>(t, 0.0) + std::log1p(std::exp(-std::abs(t))); }

/// P(Z > z) over the density at z. Far out both underflow, and Laplace's continued fraction takes over.
inline double mills_ratio(double z) {
  if (z < 20) return normal_survival(z) / normal_density(z);
  double fraction = z;
  for (int k = 12; k > 0; --k) fraction = z + k / fraction;
  return 1 / fraction;
}

}  // namespace detail

RISERVA_INLINE double SkewedLoss::quantile(double probability) const {
  kit::check_probability("the probability", probability);
  return formulas_.quantile(probability);
}

RISERVA_INLINE double SkewedLoss::band_moment(double from, double to, int order) const {
  if (to == unlimited && order >= formulas_.tail_index) throw InfiniteMoment(order);
  if (to == unlimited && formulas_.moment_above) {
    const double start = std::max<>(from, formulas_.lowest);
    return std::max<>(0.0, detail::whole_power(-from, order) * survival(start) +
                               detail::raised_moment(
                                   -from, 1, order, [&](int k) { return formulas_.moment_above(start, k); }));
  }
  if (order > 1 || to < from || from <= formulas_.lowest || to > 1.5 * from)
    return detail::band_by_quadrature(*this, from, to, order);
  // A grid asks for many narrow bands. Where Simpson's rule and Gauss's on two points agree, both are right.
  const double middle = (from + to) / 2;
  const double offset = (to - from) / std::sqrt(12.0);
  const double simpson = (survival(from) + 4 * survival(middle) + survival(to)) / 6;
  const double gauss = (survival(middle - offset) + survival(middle + offset)) / 2;
  if (std::abs(simpson - gauss) <= 1e-9 * gauss) return (0.4 * simpson + 0.6 * gauss) * (to - from);
  return detail::integrate([&](double x) { return survival(x); }, from, to);
}

RISERVA_INLINE SkewedLoss burr(double shape, double power, double scale) {
  kit::check_positive("the Burr's shape", shape);
  kit::check_positive("the Burr's power", power);
  kit::check_positive("the Burr's scale", scale);
  const auto log_base = [=](double x) { return x > 0 ? detail::soft_plus(power * std::log(x / scale)) : 0; };
  return SkewedLoss({.tail_index = shape * power,
                     .cdf = [=](double x) { return -std::expm1(-shape * log_base(x)); },
                     .survival = [=](double x) { return std::exp(-shape * log_base(x)); },
                     .quantile =
                         [=](double p) {
                           const double t = -std::log1p(-p) / shape;
                           return scale * std::exp((t + std::log(-std::expm1(-t))) / power);
                         },
                     .moment_above =
                         [=](double x, int k) {
                           const double a = shape - k / power;
                           const double t = log_base(x);
                           // Where exp(-t) underflows, the integral is its series' first term.
                           const double part = t > 600 ? std::exp(-a * t) / a
                                                       : boost::math::beta(a, 1 + k / power, std::exp(-t),
                                                                           detail::InDoubles());
                           return detail::whole_power(scale, k) * shape * part;
                         }});
}

RISERVA_INLINE SkewedLoss loggamma(double shape, double rate) {
  kit::check_positive("the loggamma's shape", shape);
  const detail::GammaLaw<> law{shape, 1 / kit::check_positive("the loggamma's rate", rate)};
  return SkewedLoss({.lowest = 1,
                     .tail_index = rate,
                     .cdf = [=](double x) { return law.cdf(std::log(x)); },
                     .survival = [=](double x) { return law.survival(std::log(x)); },
                     .quantile = [=](double p) { return std::exp(law.quantile(p)); },
                     .moment_above =
                         [=](double x, int k) {
                           return std::pow(1 - k / rate, -shape) *
                                  detail::gamma_above(shape, (rate - k) * std::log(x));
                         }});
}

RISERVA_INLINE SkewedLoss inverse_gaussian(double mean, double shape) {
  kit::check_positive("the inverse Gaussian's mean", mean);
  kit::check_positive("the inverse Gaussian's shape", shape);
  const auto score = [=](double x) { return std::sqrt(shape / x) * (x / mean - 1); };
  // The usual term exp(2 · shape / mean) · P(Z > z), written so that it doesn't overflow.
  const auto mirrored = [=](double x) {
    return detail::normal_density(score(x)) * detail::mills_ratio(std::sqrt(shape / x) * (x / mean + 1));
  };
  const auto below = [=](double x) { return x > 0 ? detail::normal_survival(-score(x)) + mirrored(x) : 0; };
  const auto above = [=](double x) {
    return x > 0 ? std::max<>(detail::normal_survival(score(x)) - mirrored(x), 0.0) : 1;
  };
  return SkewedLoss({.cdf = below, .survival = above, .quantile = [=](double p) {
                       const auto reached = [&](double x) {
                         return p < 0.5 ? below(x) >= p : above(x) <= 1 - p;
                       };
                       double high = mean;
                       while (!reached(high)) high *= 2;
                       return detail::first_point(reached, 0, high);
                     }});
}

}  // namespace riserva
#endif
