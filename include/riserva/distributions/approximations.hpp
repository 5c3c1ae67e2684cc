#pragma once

#include <boost/math/distributions/gamma.hpp>
#include <cmath>

#include "riserva/distributions/from_moments.hpp"
#include "riserva/distributions/moments.hpp"

// Distributions that stand in for one of which only moments are known.
namespace riserva {

/// mean + std_dev · (Z + skewness / 6 · (Z² - 1)) for a standard normal Z, held at the parabola's
/// vertex where that would turn back. It is good in the upper tail for a skewness up to about 1.
/// `mean`, `variance` and `skewness` are this distribution's own, which are near the given ones.
class NormalPower {
 public:
  /// Throws InputError unless the standard deviation is positive.
  explicit NormalPower(const LossMoments& moments)
      : given_{kit::check_finite("the mean", moments.mean),
               kit::check_positive("the standard deviation", moments.std_dev),
               kit::check_finite("the skewness", moments.skewness)} {}

  [[nodiscard]] const LossMoments& given_moments() const { return given_; }

  [[nodiscard]] double mean() const;
  [[nodiscard]] double variance() const { return detail::moment_about(*this, mean(), 2); }
  [[nodiscard]] double skewness() const {
    return detail::skewness_from(variance(), detail::moment_about(*this, mean(), 3));
  }

  [[nodiscard]] double cdf(double x) const { return detail::normal_survival(-score(x)); }
  [[nodiscard]] double survival(double x) const { return detail::normal_survival(score(x)); }

  [[nodiscard]] double quantile(double probability) const {
    const double z = detail::normal_quantile(kit::check_probability("the probability", probability));
    return amount(3 + given_.skewness * z < 0 ? vertex() : z);
  }

  [[nodiscard]] double stop_loss_premium(double priority) const {
    const double z = score(priority);
    if (std::isinf(z)) return z < 0 ? mean() - priority : 0;
    return excess(z) - (given_.skewness < 0 && has_vertex() ? excess(vertex()) : 0);
  }

 private:
  [[nodiscard]] bool has_vertex() const { return std::abs(given_.skewness) > 0.05; }
  [[nodiscard]] double vertex() const { return -3 / given_.skewness; }
  [[nodiscard]] double amount(double z) const {
    return given_.mean + given_.std_dev * (z + given_.skewness / 6 * (z * z - 1));
  }

  /// The Z that gives x, which is infinite beyond the vertex.
  [[nodiscard]] double score(double x) const;

  /// E[amount(Z) - amount(z); Z > z].
  [[nodiscard]] double excess(double z) const {
    return given_.std_dev * detail::normal_density(z) * (1 + given_.skewness * z / 6) -
           (amount(z) - given_.mean) * detail::normal_survival(z);
  }

  LossMoments given_;
};

/// A distribution moved along by a fixed amount.
template <Distribution D>
class Translated {
 public:
  Translated(D base, double shift) : base_(std::move(base)), shift_(kit::check_finite("the shift", shift)) {}

  [[nodiscard]] const D& base() const { return base_; }
  [[nodiscard]] double shift() const { return shift_; }

  [[nodiscard]] double mean() const { return checked_mean(base_) + shift_; }
  [[nodiscard]] double variance() const { return checked_variance(base_); }
  [[nodiscard]] double skewness() const { return checked_skewness(base_); }
  [[nodiscard]] double cdf(double x) const { return detail::law_of(base_).cdf(x - shift_); }
  [[nodiscard]] double survival(double x) const {
    return detail::law_survival(detail::law_of(base_), x - shift_);
  }
  [[nodiscard]] double quantile(double probability) const {
    return detail::law_of(base_).quantile(kit::check_probability("the probability", probability)) + shift_;
  }
  [[nodiscard]] double band_moment(double from, double to, int order) const {
    return detail::law_band(detail::law_of(base_), from - shift_, to - shift_, order);
  }
  double draw(RandomStream& stream) const { return detail::law_draw(detail::law_of(base_), stream) + shift_; }

 private:
  D base_;
  double shift_;
};

/// The normal with the first two moments.
inline boost::math::normal normal_approximation(const LossMoments& moments) {
  return normal_from_moments(moments.mean, moments.std_dev);
}

/// The shifted gamma with exactly these three moments. Throws InputError unless the skewness is positive.
Translated<boost::math::gamma_distribution<>> translated_gamma(const LossMoments& moments);

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {

RISERVA_INLINE double NormalPower::mean() const {
  if (!has_vertex()) return given_.mean;
  const double turn = vertex();
  return given_.mean + given_.std_dev * given_.skewness / 6 *
                           (std::abs(turn) * detail::normal_density(turn) -
                            (turn * turn + 1) * detail::normal_survival(std::abs(turn)));
}

RISERVA_INLINE double NormalPower::score(double x) const {
  if (std::isinf(x)) return x;
  const double g = given_.skewness;
  if (g > 0 && x < amount(vertex())) return -unlimited;
  if (g < 0 && x >= amount(vertex())) return unlimited;
  const double shifted = (x - given_.mean) / given_.std_dev + g / 6;
  return 2 * shifted / (1 + std::sqrt(std::max<>(0.0, 1 + 2 * g * shifted / 3)));
}

RISERVA_INLINE Translated<boost::math::gamma_distribution<>> translated_gamma(const LossMoments& moments) {
  const double std_dev = kit::check_positive("the standard deviation", moments.std_dev);
  const double skewness = kit::check_positive("the skewness of a translated gamma", moments.skewness);
  return {boost::math::gamma_distribution<>(4 / (skewness * skewness), std_dev * skewness / 2),
          kit::check_finite("the mean", moments.mean) - 2 * std_dev / skewness};
}

}  // namespace riserva
#endif
