#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include "riserva/claims/development/pattern.hpp"
#include "riserva/distributions/laws/standard_normal.hpp"
#include "riserva/distributions/statistics/ranks.hpp"

namespace riserva {

/// A statistic beside its mean and variance under the chain ladder's assumptions.
struct AssumptionTest {
  double statistic = 0;
  double mean = 0;
  double variance = 0;

  /// Two-sided, from the normal approximation.
  [[nodiscard]] double p_value() const {
    return 2 * detail::normal_survival(std::abs(statistic - mean) / std::sqrt(variance));
  }
};

/// Mack's test for calendar effects. It marks each ratio as above or below its age's median, and adds
/// up the smaller count of each diagonal. Nothing if no diagonal has two marked ratios.
std::optional<AssumptionTest> calendar_effect_test(const DevelopmentPattern<>& pattern);

/// Mack's test for correlation between an origin's successive ratios: Spearman's coefficient of each
/// pair of ages, weighted by its precision. Nothing if no two ages share two origins.
std::optional<AssumptionTest> factor_correlation_test(const DevelopmentPattern<>& pattern);

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva {
namespace detail {

/// The ratios in use at a step, by row.
inline std::map<std::size_t, double> used_ratios(const AgeToAge<>& step) {
  std::map<std::size_t, double> ratios;
  for (const auto& ratio : step.ratios) {
    if (ratio.use == RatioUse::used) ratios[ratio.row] = ratio.to / ratio.from;
  }
  return ratios;
}

}  // namespace detail

RISERVA_INLINE std::optional<AssumptionTest> calendar_effect_test(const DevelopmentPattern<>& pattern) {
  std::map<std::size_t, std::array<int, 2>> diagonals;
  for (std::size_t j = 0; j < pattern.steps.size(); ++j) {
    const auto ratios = detail::used_ratios(pattern.steps[j]);
    std::vector<double> sorted;
    sorted.reserve(ratios.size());
    for (const auto& entry : ratios) sorted.push_back(entry.second);
    std::sort(sorted.begin(), sorted.end());
    for (const auto& [row, ratio] : ratios) {
      const double median = (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
      if (ratio != median) ++diagonals[pattern.axes.diagonal(row, j)][ratio > median ? 1 : 0];
    }
  }
  AssumptionTest test;
  for (const auto& [diagonal, counts] : diagonals) {
    const int count = counts[0] + counts[1];
    const double n = count;
    double term = n / 2;  // To become n C(n - 1, m) / 2^n, with m = floor((n - 1) / 2).
    for (int k = 1; k <= (count - 1) / 2; ++k) term *= (n - k) / k / 4;
    if (count % 2 == 0) term /= 2;
    const double mean = n / 2 - term;
    test.statistic += std::min<>(counts[0], counts[1]);
    test.mean += mean;
    test.variance += n * (n - 1) / 4 - term * (n - 1) + mean - mean * mean;
  }
  return test.variance > 1e-12 ? std::optional(test) : std::nullopt;
}

RISERVA_INLINE std::optional<AssumptionTest> factor_correlation_test(const DevelopmentPattern<>& pattern) {
  double sum = 0;
  double weight = 0;
  for (std::size_t j = 1; j < pattern.steps.size(); ++j) {
    const auto earlier = detail::used_ratios(pattern.steps[j - 1]);
    std::vector<double> before;
    std::vector<double> after;
    for (const auto& [row, ratio] : detail::used_ratios(pattern.steps[j])) {
      if (!earlier.contains(row)) continue;
      before.push_back(earlier.at(row));
      after.push_back(ratio);
    }
    if (const auto correlation = detail::rank_correlation(before, after)) {
      sum += static_cast<double>(before.size() - 1) * *correlation;
      weight += static_cast<double>(before.size() - 1);
    }
  }
  return weight > 0 ? std::optional(AssumptionTest{sum / weight, 0, 1 / weight}) : std::nullopt;
}

}  // namespace riserva
#endif
