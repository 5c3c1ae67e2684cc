#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "riserva/core/checks.hpp"
#include "riserva/core/summary.hpp"

namespace riserva {
namespace detail {

/// Central moments that divide by n.
struct CentralMoments {
  double mean = 0;
  double second = 0;
  double third = 0;
  double fourth = 0;

  [[nodiscard]] double skewness() const { return second > 0 ? third / second / std::sqrt(second) : 0; }
};

/// Sums run side by side in a fixed order, which vectorises without reordering any addition.
CentralMoments central_moments(std::span<const double> values);

/// The position, from 0, of the smallest of n sorted values whose share at or below it reaches p.
std::size_t quantile_rank(double p, std::size_t n);

}  // namespace detail

/// What independent draws say about their distribution, and how precisely.
struct SampleStatistics {
  double mean = 0;
  double std_dev = 0;  ///< Divides by n - 1.
  double skewness = 0;
  double mean_error = 0;     ///< The Monte Carlo standard error of `mean`.
  double std_dev_error = 0;  ///< The Monte Carlo standard error of `std_dev`.
  std::vector<Percentile> percentiles{};
};

/// Moments and percentiles of at least two draws, which are left in their order. A percentile's
/// error is half the distance between the draws one binomial standard deviation either side of it.
SampleStatistics sample_statistics(std::span<const double> draws,
                                   const std::vector<double>& probabilities = {});

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)
#include "riserva/core/huge_pages.hpp"
#include "riserva/core/wide_vectors.hpp"

namespace riserva {
namespace detail {

inline CentralMoments sum_central_moments(std::span<const double> values) {
  constexpr std::size_t width = 8;
  using Sums = std::array<double, width>;
  const std::size_t whole = values.size() / width * width;
  const auto average = [&](const Sums& sums) {
    double total = 0;
    for (const double sum : sums) total += sum;
    return total / static_cast<double>(values.size());
  };

  // Measuring from one of the values keeps the mean of a constant sample exact.
  const double base = values[0];
  Sums first{};
  for (std::size_t k = 0; k < whole; k += width) {
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < width; ++lane) first[lane] += values[k + lane] - base;
  }
  for (std::size_t k = whole; k < values.size(); ++k) first[0] += values[k] - base;
  const double mean = base + average(first);

  Sums second{};
  Sums third{};
  Sums fourth{};
  const auto add = [&](std::size_t lane, double value) {
    const double d = value - mean;
    second[lane] += d * d;
    third[lane] += d * d * d;
    fourth[lane] += d * d * (d * d);
  };
  for (std::size_t k = 0; k < whole; k += width) {
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < width; ++lane) add(lane, values[k + lane]);
  }
  for (std::size_t k = whole; k < values.size(); ++k) add(0, values[k]);
  return {mean, average(second), average(third), average(fourth)};
}

RISERVA_INLINE CentralMoments central_moments(std::span<const double> values) {
  CentralMoments moments;
  with_wide_vectors([&] { moments = sum_central_moments(values); });
  return moments;
}

RISERVA_INLINE std::size_t quantile_rank(double p, std::size_t n) {
  // The slack stops a product such as 0.07 × 100 from rounding up to the next rank.
  const double rank = std::ceil(p * static_cast<double>(n) * (1 - 1e-14));
  return static_cast<std::size_t>(std::clamp(rank, 1.0, static_cast<double>(n))) - 1;
}

/// The values that would stand at `ranks` after sorting. A histogram finds the few bins that hold
/// them, and only those bins are copied and searched.
inline std::vector<double> order_statistics(std::span<const double> values,
                                            const std::vector<std::size_t>& ranks) {
  constexpr std::size_t bins = 2048;
  constexpr std::size_t batch = 256;
  const auto pilot = values.first(std::min<std::size_t>(values.size(), 1024));
  const auto [low, high] = std::minmax_element(pilot.begin(), pilot.end());
  const double start = *low;
  const double scale = *high - start > 1e-300 ? (bins - 1) / (*high - start) : 0;

  std::vector<std::uint16_t> bin_of;
  reserve_in_huge_pages(bin_of, values.size());
  bin_of.resize(values.size());
  std::vector<std::size_t> below(bins + 1);
  const auto place = [&](double value) {
    const double position = (value - start) * scale;
    const double above = position > 0 ? position : 0;
    return above < bins - 1.0 ? above : bins - 1.0;
  };
  for (std::size_t first = 0; first < values.size(); first += batch) {
    std::array<std::int32_t, batch> found{};
    const std::size_t count = std::min<>(batch, values.size() - first);
    if (count == batch) {
      std::array<double, batch> positions;
      with_wide_vectors([&] {
        // In one loop, the conversion would keep the bounds from being vectorised.
        for (std::size_t k = 0; k < batch; ++k) positions[k] = place(values[first + k]);
        for (std::size_t k = 0; k < batch; ++k) found[k] = static_cast<std::int32_t>(positions[k]);
      });
    } else {
      for (std::size_t k = 0; k < count; ++k) found[k] = static_cast<std::int32_t>(place(values[first + k]));
    }
    for (std::size_t k = 0; k < count; ++k) {
      bin_of[first + k] = static_cast<std::uint16_t>(found[k]);
      ++below[static_cast<std::size_t>(found[k]) + 1];
    }
  }
  for (std::size_t bin = 0; bin < bins; ++bin) below[bin + 1] += below[bin];

  const auto bin_at = [&](std::size_t rank) {
    return static_cast<std::size_t>(std::upper_bound(below.begin(), below.end(), rank) - below.begin()) - 1;
  };
  std::array<std::uint8_t, bins> wanted{};
  std::vector<std::vector<double>> kept(bins);
  for (const std::size_t rank : ranks) {
    const std::size_t bin = bin_at(rank);
    wanted[bin] = 1;
    kept[bin].reserve(below[bin + 1] - below[bin]);
  }
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (wanted[bin_of[k]] != 0) kept[bin_of[k]].push_back(values[k]);
  }

  std::vector<double> statistics;
  for (const std::size_t rank : ranks) {
    auto& members = kept[bin_at(rank)];
    const auto nth = members.begin() + static_cast<std::ptrdiff_t>(rank - below[bin_at(rank)]);
    std::nth_element(members.begin(), nth, members.end());
    statistics.push_back(*nth);
  }
  return statistics;
}

}  // namespace detail

RISERVA_INLINE SampleStatistics sample_statistics(std::span<const double> draws,
                                                  const std::vector<double>& probabilities) {
  if (draws.size() < 2) kit::refuse("the sample has ", draws.size(), " draws, but needs at least 2");
  const auto n = static_cast<double>(draws.size());
  const auto moments = detail::central_moments(draws);
  kit::check_finite("the fourth moment of the draws", moments.fourth);

  std::vector<std::size_t> ranks;
  for (const double p : probabilities) {
    kit::check_probability("a percentile's probability", p);
    const double spread = std::max<>(std::sqrt(p * (1 - p) / n), 1 / n);
    for (const double level : {p - spread, p, p + spread})
      ranks.push_back(detail::quantile_rank(level, draws.size()));
  }
  const auto found = moments.second > 0 && !ranks.empty() ? detail::order_statistics(draws, ranks)
                                                          : std::vector<double>(ranks.size(), moments.mean);

  SampleStatistics statistics{moments.mean, std::sqrt(moments.second * n / (n - 1)), moments.skewness()};
  statistics.mean_error = statistics.std_dev / std::sqrt(n);
  if (moments.second > 0) {
    statistics.std_dev_error =
        std::sqrt(std::max<>(0.0, moments.fourth / moments.second - moments.second) / (4 * n));
  }
  for (std::size_t k = 0; k < probabilities.size(); ++k) {
    statistics.percentiles.push_back(
        {probabilities[k], found[3 * k + 1], (found[3 * k + 2] - found[3 * k]) / 2});
  }
  return statistics;
}

}  // namespace riserva
#endif
