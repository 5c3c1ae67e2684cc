#pragma once

#include <boost/math/special_functions/beta.hpp>
#include <cmath>

#include "riserva/distributions/laws/continuous.hpp"

namespace riserva::detail {

enum class CountFamily { poisson, negative_binomial, binomial };

/// A binomial count. Large numbers of trials are halved at a beta-distributed order statistic.
double draw_binomial(RandomStream& stream, double trials, double p);

/// A member of Panjer's class. Its variance is mean · (1 + odds), where the odds are 0 for the Poisson,
/// (1 - p) / p for the negative binomial and -p for the binomial.
struct CountModel {
  CountFamily family;
  double size;  ///< The Poisson's mean, the negative binomial's successes, or the binomial's trials.
  double odds;

  [[nodiscard]] double mean() const { return family == CountFamily::poisson ? size : size * std::abs(odds); }
  [[nodiscard]] double variance() const { return mean() * (1 + odds); }
  [[nodiscard]] double third_cumulant() const { return variance() * (1 + 2 * odds); }
  [[nodiscard]] double skewness() const { return skewness_from(variance(), third_cumulant()); }

  /// A count that is exceeded with a probability below 1e-10.
  [[nodiscard]] double ceiling() const {
    const double bound = std::ceil(mean() + 7 * std::sqrt(variance()) + 8 + 24 * std::max<>(odds, 0.0));
    return family == CountFamily::binomial ? std::min<>(bound, size) : bound;
  }

  double draw(RandomStream& stream) const {
    if (family == CountFamily::binomial) return draw_binomial(stream, size, -odds);
    return draw_poisson(stream, family == CountFamily::poisson ? size : odds * draw_gamma(stream, size));
  }
};

template <CountFamily Family, class Real = double>
struct CountLaw : CountModel {
  CountLaw(double count_size, double count_odds) : CountModel{Family, count_size, count_odds} {}

  [[nodiscard]] double cdf(double x) const { return side(x, true); }
  [[nodiscard]] double survival(double x) const { return side(x, false); }

  /// Boost.Math's own rounds outwards, so that below the median it is one too small.
  [[nodiscard]] double quantile(double p) const {
    const auto reached = [&](double k) {
      return p < 0.5 ? cdf(k) >= p * (1 - 1e-14) : survival(k) <= (1 - p) * (1 + 1e-14);
    };
    double low = -1;
    double high = ceiling();
    while (!reached(high)) high *= 2;
    for (double middle = std::floor((low + high) / 2); middle > low && middle < high;
         middle = std::floor((low + high) / 2))
      (reached(middle) ? high : low) = middle;
    return high;
  }

  [[nodiscard]] double stop_loss_premium(double x) const {
    if (x == unlimited || mean() == 0) return x < 0 ? -x : 0;
    // k·P(N = k) / E[N] is the probability of k - 1 in a neighbour from the same family.
    const double shift = Family == CountFamily::poisson ? 0 : Family == CountFamily::binomial ? -1 : 1;
    return std::max<>(0.0, mean() * CountLaw(size + shift, odds).survival(x - 1) - x * survival(x));
  }

  [[nodiscard]] double band_moment(double from, double to, int order) const {
    if (order == 1 && to > from) return std::max<>(0.0, stop_loss_premium(from) - stop_loss_premium(to));
    // The distribution function is flat between whole numbers, and all but certain below `sure`.
    const double sure = quantile(1e-30);
    const double step = to > from ? 1 : -1;
    double at = to > from ? std::clamp(sure, from, to) : std::clamp(2 * ceiling(), to, from);
    double sum = whole_power(std::abs(at - from), order);
    while (at != to) {
      const double next = step > 0 ? std::min<>(std::floor(at) + 1, to) : std::max<>(std::ceil(at) - 1, to);
      const double beyond = step > 0 ? survival(at) : cdf(next);
      const double term =
          beyond * (whole_power(std::abs(next - from), order) - whole_power(std::abs(at - from), order));
      sum += term;
      if (beyond < 1e-17 && term <= 1e-17 * sum) break;
      at = next;
    }
    return sum;
  }

 private:
  [[nodiscard]] double side(double x, bool below) const {
    const Real k = std::floor(x);
    if (k < 0) return below ? 0 : 1;
    if (mean() == 0 || k == unlimited || (Family == CountFamily::binomial && k >= size)) return below ? 1 : 0;
    if constexpr (Family == CountFamily::poisson) {
      return below ? gamma_above<Real>(k + 1, size) : gamma_below<Real>(k + 1, size);
    } else {
      const Real b = Family == CountFamily::binomial ? size - k : size;
      const Real at = Family == CountFamily::binomial ? -odds : odds / (1 + odds);
      return below ? boost::math::ibetac(k + 1, b, at, InDoubles())
                   : boost::math::ibeta(k + 1, b, at, InDoubles());
    }
  }
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

RISERVA_INLINE double draw_binomial(RandomStream& stream, double trials, double p) {
  double count = 0;
  while (trials > 16) {
    const double rank = std::ceil(trials / 2);
    const double below = draw_gamma(stream, rank);
    const double split = below / (below + draw_gamma(stream, trials + 1 - rank));
    count += split <= p ? rank : 0;
    trials = split <= p ? trials - rank : rank - 1;
    p = split <= p ? (p - split) / (1 - split) : p / split;
  }
  for (int k = 0; k < static_cast<int>(trials); ++k) count += draw_uniform(stream) < p ? 1 : 0;
  return count;
}

}  // namespace riserva::detail
#endif
