#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "riserva/core/linkage.hpp"

namespace riserva::detail {

/// Ranks from 1, where ties share their mean.
std::vector<double> mean_ranks(std::span<const double> values);

/// Spearman's correlation of two lists of one length, or nothing if either is constant.
std::optional<double> rank_correlation(std::span<const double> a, std::span<const double> b);

}  // namespace riserva::detail

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

RISERVA_INLINE std::vector<double> mean_ranks(std::span<const double> values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return values[a] < values[b]; });
  std::vector<double> ranks(values.size());
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && values[order[end]] == values[order[first]]) ++end;
    for (std::size_t k = first; k < end; ++k) ranks[order[k]] = static_cast<double>(first + end + 1) / 2;
  }
  return ranks;
}

RISERVA_INLINE std::optional<double> rank_correlation(std::span<const double> a, std::span<const double> b) {
  const auto x = mean_ranks(a);
  const auto y = mean_ranks(b);
  const double centre = static_cast<double>(x.size() + 1) / 2;
  double xx = 0;
  double yy = 0;
  double xy = 0;
  for (std::size_t k = 0; k < x.size(); ++k) {
    xx += (x[k] - centre) * (x[k] - centre);
    yy += (y[k] - centre) * (y[k] - centre);
    xy += (x[k] - centre) * (y[k] - centre);
  }
  return xx > 0 && yy > 0 ? std::optional(xy / std::sqrt(xx * yy)) : std::nullopt;
}

}  // namespace riserva::detail
#endif
