#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "riserva/distributions/distribution.hpp"
#include "riserva/distributions/laws/quadrature.hpp"

// Every verb comes down to the moments of a band: how far X gets on the way from `from` to `to`.
// Upwards that is a layer's loss, min(max(X - from, 0), to - from). Downwards it is the shortfall
// below `from`. A law is a MemberDistribution, and may give closed forms through these members:
//   survival(x), band_moment(from, to, order), limited_moment(limit, order) if X is never negative,
//   stop_loss_premium(priority), draw(stream), and values() or sample() if it is a sample.
namespace riserva::detail {

double whole_power(double x, int order);

/// E[(base + slope · B)^order] - base^order, from the moments of B.
template <class MomentOf>
double raised_moment(double base, double slope, int order, MomentOf moment_of) {
  double sum = 0;
  double choices = 1;
  for (int k = order; k >= 1; --k) {
    const double weight = choices * whole_power(base, order - k) * whole_power(slope, k);
    if (weight != 0) sum += weight * moment_of(k);
    choices *= static_cast<double>(k) / (order - k + 1);
  }
  return sum;
}

template <class Law>
double law_survival(const Law& law, double x) {
  if constexpr (requires { law.survival(x); }) {
    return law.survival(x);
  } else {
    return 1 - law.cdf(x);
  }
}

template <class Law>
double band_by_quadrature(const Law& law, double from, double to, int order) {
  const double sign = to > from ? 1 : -1;
  const Integrand beyond = [&](double t) {
    return sign > 0 ? law_survival(law, from + t) : law.cdf(from - t);
  };
  if (beyond(0) == 0) return 0;
  std::vector<double> marks;
  for (const double p : {1e-12, 1e-6, 1e-3, 0.05, 0.5, 0.95, 1 - 1e-3, 1 - 1e-6, 1 - 1e-12})
    marks.push_back(sign * (law.quantile(p) - from));
  if (sign < 0) std::reverse(marks.begin(), marks.end());
  return tail_integral(beyond, marks, std::abs(to - from), order);
}

/// For sorted values of equal probability.
double sample_band(std::span<const double> values, double from, double to, int order);

template <class Law>
double law_band(const Law& law, double from, double to, int order) {
  if (from == to) return 0;
  if constexpr (requires { law.band_moment(from, to, order); }) {
    return law.band_moment(from, to, order);
  } else if constexpr (requires { std::span<const double>(law.values()); }) {
    return sample_band(law.values(), from, to, order);
  } else {
    if constexpr (requires { law.sample()->values(); }) {
      if (law.sample()) return sample_band(law.sample()->values(), from, to, order);
    }
    if constexpr (requires { law.limited_moment(to, order); }) {
      if (from == 0 && to > 0) return law.limited_moment(to, order);
    }
    if constexpr (requires { law.stop_loss_premium(from); }) {
      if (order == 1 && to > from) {
        const double above = to == unlimited ? 0 : law.stop_loss_premium(to);
        const double layer = law.stop_loss_premium(from) - above;
        // The difference is kept unless it has lost most of its digits.
        if (layer >= 1e-8 * above) return layer;
      }
    }
    return band_by_quadrature(law, from, to, order);
  }
}

/// E[(X - centre)^order].
template <class Law>
double moment_about(const Law& law, double centre, int order) {
  return law_band(law, centre, unlimited, order) +
         whole_power(-1, order) * law_band(law, centre, -unlimited, order);
}

/// The skewness from central moments. A certain amount has none.
inline double skewness_from(double second, double third) {
  return second > 0 ? third / second / std::sqrt(second) : 0;
}

template <class Law>
double law_skewness(const Law& law) {
  if constexpr (requires { law.skewness(); }) {
    return law.skewness();
  } else {
    return skewness_from(law.variance(), moment_about(law, law.mean(), 3));
  }
}

}  // namespace riserva::detail

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

RISERVA_INLINE double whole_power(double x, int order) {
  double power = 1;
  for (int k = 0; k < order; ++k) power *= x;
  return power;
}

inline double band_depth(double x, double from, double to) {
  return std::abs(std::clamp(x, std::min<>(from, to), std::max<>(from, to)) - from);
}

RISERVA_INLINE double sample_band(std::span<const double> values, double from, double to, int order) {
  const auto first = std::upper_bound(values.begin(), values.end(), std::min<>(from, to));
  const auto last = std::lower_bound(first, values.end(), std::max<>(from, to));
  const auto through = to > from ? values.end() - last : first - values.begin();
  double sum = through > 0 ? static_cast<double>(through) * whole_power(std::abs(to - from), order) : 0;
  for (auto value = first; value != last; ++value) sum += whole_power(std::abs(*value - from), order);
  return sum / static_cast<double>(values.size());
}

}  // namespace riserva::detail
#endif
