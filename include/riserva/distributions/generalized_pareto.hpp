#pragma once

#include <cmath>

#include "riserva/distributions/laws/band.hpp"

namespace riserva {

/// P(X > x) = (1 + shape · (x - location) / scale)^(-1 / shape) from `location` on. A shape of 0 is the
/// exponential, and a negative one has an upper end. Moments of order 1 / shape and above are infinite.
class GeneralizedPareto {
 public:
  /// Throws InputError unless the scale is positive.
  GeneralizedPareto(double shape, double scale, double location = 0)
      : shape_(kit::check_finite("the generalized Pareto's shape", shape)),
        scale_(kit::check_positive("the generalized Pareto's scale", scale)),
        location_(kit::check_finite("the generalized Pareto's location", location)) {}

  [[nodiscard]] double shape() const { return shape_; }
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] double location() const { return location_; }

  [[nodiscard]] double mean() const { return location_ + excess_moment(scale_, 1); }
  [[nodiscard]] double variance() const { return excess_moment(scale_, 2) / (2 - 2 * shape_); }
  [[nodiscard]] double skewness() const {
    require_moment(3);
    return 2 * (1 + shape_) * std::sqrt(1 - 2 * shape_) / (1 - 3 * shape_);
  }

  /// -log P(X > x).
  [[nodiscard]] double cumulative_hazard(double x) const {
    const double z = std::max<>(x - location_, 0.0) / scale_;
    if (shape_ == 0) return z;
    return shape_ * z <= -1 ? unlimited : std::log1p(shape_ * z) / shape_;
  }

  [[nodiscard]] double cdf(double x) const { return -std::expm1(-cumulative_hazard(x)); }
  [[nodiscard]] double survival(double x) const { return std::exp(-cumulative_hazard(x)); }

  [[nodiscard]] double quantile(double probability) const {
    return location_ +
           scale_ * growth(shape_, -std::log1p(-kit::check_probability("the probability", probability)));
  }

  /// See `layer_moment`. A band may also run downwards.
  [[nodiscard]] double band_moment(double from, double to, int order) const;

 private:
  /// (exp(rate · t) - 1) / rate.
  static double growth(double rate, double t) { return rate == 0 ? t : std::expm1(rate * t) / rate; }

  void require_moment(int order) const {
    if (order * shape_ >= 1 - 1e-15) throw InfiniteMoment(order);
  }

  [[nodiscard]] double excess_moment(double scale, int order) const;

  double shape_;
  double scale_;
  double location_;
};

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {

RISERVA_INLINE double GeneralizedPareto::band_moment(double from, double to, int order) const {
  if (to == unlimited) require_moment(order);
  if (to < from || (order > 1 && to != unlimited)) return detail::band_by_quadrature(*this, from, to, order);
  if (from < location_) {
    const double certain = std::min<>(to, location_) - from;
    return detail::whole_power(certain, order) + detail::raised_moment(certain, 1, order, [&](int k) {
             return to > location_ ? band_moment(location_, to, k) : 0;
           });
  }
  // The excess over `from` is generalized Pareto again.
  const double scale = scale_ + shape_ * (from - location_);
  if (scale <= 0) return 0;
  if (to == unlimited) return survival(from) * excess_moment(scale, order);
  return survival(from) * scale *
         growth(shape_ - 1, GeneralizedPareto(shape_, scale).cumulative_hazard(to - from));
}

RISERVA_INLINE double GeneralizedPareto::excess_moment(double scale, int order) const {
  require_moment(order);
  double moment = 1;
  for (int k = 1; k <= order; ++k) moment *= k * scale / (1 - k * shape_);
  return moment;
}

}  // namespace riserva
#endif
