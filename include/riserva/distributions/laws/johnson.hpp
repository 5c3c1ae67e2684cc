#pragma once

#include <cmath>

#include "riserva/distributions/laws/standard_normal.hpp"

namespace riserva {

/// The shape of Johnson's SU distribution: W = tail · (sinh((Z + skew) / tail) - sinh(skew / tail)) for a
/// standard normal Z. Its median is 0. It leans to the right if the skew is positive, and tends to Z as
/// `tail` grows.
struct JohnsonShape {
  double skew = 0;
  double tail = 1;

  [[nodiscard]] double at_normal(double z) const {
    return tail * (std::sinh((z + skew) / tail) - std::sinh(lean()));
  }
  [[nodiscard]] double to_normal(double w) const {
    return tail * std::asinh(w / tail + std::sinh(lean())) - skew;
  }

  [[nodiscard]] double mean() const { return tail * (growth() - 1) * std::sinh(lean()); }
  [[nodiscard]] double std_dev() const { return tail * std::sqrt(unit_variance()); }

  [[nodiscard]] double skewness() const {
    const double first = growth() * std::sinh(lean());
    const double third = (std::pow(growth(), 9) * std::sinh(3 * lean()) - 3 * first) / 4;
    return (third - 3 * first * unit_variance() - first * first * first) / std::pow(unit_variance(), 1.5);
  }

  /// Without the normal's constant.
  [[nodiscard]] double log_density(double w) const {
    const double z = to_normal(w);
    return -z * z / 2 - std::log(std::cosh((z + skew) / tail));
  }

  /// The mean of max(W - w, 0).
  [[nodiscard]] double stop_loss(double w) const {
    const double z = to_normal(w);
    const double rising = std::exp(lean()) * detail::normal_survival(z - 1 / tail);
    const double falling = std::exp(-lean()) * detail::normal_survival(z + 1 / tail);
    return tail * growth() * (rising - falling) / 2 -
           (w + tail * std::sinh(lean())) * detail::normal_survival(z);
  }

 private:
  [[nodiscard]] double lean() const { return skew / tail; }
  [[nodiscard]] double growth() const { return std::exp(0.5 / (tail * tail)); }
  [[nodiscard]] double unit_variance() const {
    return std::expm1(1 / (tail * tail)) * (growth() * growth() * std::cosh(2 * lean()) + 1) / 2;
  }
};

}  // namespace riserva
