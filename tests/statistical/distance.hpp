#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace riserva::test {

/// Kolmogorov's statistic exceeds this once in 10,000 samples from the right distribution.
inline constexpr double kolmogorov_limit = 2.23;

/// The largest gap between a sample's CDF and a continuous one, times sqrt(n).
template <class Cdf>
double kolmogorov(std::vector<double> sample, Cdf cdf) {
  std::sort(sample.begin(), sample.end());
  const auto n = static_cast<double>(sample.size());
  double gap = 0;
  for (std::size_t k = 0; k < sample.size(); ++k)
    gap = std::max(gap, std::abs(cdf(sample[k]) - (static_cast<double>(k) + 0.5) / n));
  return (gap + 0.5 / n) * std::sqrt(n);
}

/// The same between two samples of one size.
inline double kolmogorov_between(std::vector<double> a, std::vector<double> b) {
  std::sort(a.begin(), a.end());
  std::sort(b.begin(), b.end());
  std::ptrdiff_t gap = 0;
  for (const double x : a) {
    gap = std::max(gap, std::abs((std::upper_bound(a.begin(), a.end(), x) - a.begin()) -
                                 (std::upper_bound(b.begin(), b.end(), x) - b.begin())));
  }
  return static_cast<double>(gap) / std::sqrt(2.0 * static_cast<double>(a.size()));
}

}  // namespace riserva::test
