#pragma once

#include "riserva/distributions/compound/aggregate_loss.hpp"
#include "riserva/distributions/compound/frequency.hpp"
#include "riserva/distributions/compound/grid.hpp"
#include "riserva/distributions/compound/panjer.hpp"
#include "riserva/distributions/summarize.hpp"

namespace riserva {

/// The distribution of the sum of a random number of independent claims, on a grid. Throws InputError
/// for a grid past the limits, or claims that can be negative.
AggregateLoss aggregate(const ClaimFrequency& frequency, const AnyDistribution& severity,
                        const Grid& grid = {});

/// The distribution of the sum of independent lines, by FFT. They may be negative.
AggregateLoss sum_of_independent(const std::vector<AnyDistribution>& lines, const Grid& grid = {});

/// One distribution on a grid.
inline AggregateLoss discretize(const AnyDistribution& loss, const Grid& grid = {}) {
  return sum_of_independent({loss}, grid);
}

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)
#include "riserva/distributions/compound/fft.hpp"

namespace riserva {
namespace detail {

inline GridPlan compound_grid(const CountModel& count, const AnyDistribution& severity, const Grid& grid) {
  // Claims of 0, which are most of those to a high layer, take no room.
  const double positive = count.mean() > 0 ? severity.survival(0) : 0;
  const CountModel paying = thinned(count, positive);
  const auto limited = [&](double limit, int order) {
    return severity.band_moment(0, limit, order) / positive;
  };
  const auto span_losing = [&](double lost) {
    if (positive == 0) return 0.0;
    const double largest = amount_exceeded(severity, positive * lost / std::max<>(paying.mean(), 1.0));
    const double most = paying.ceiling();
    const double mean = limited(largest, 1);
    const double variance = std::max<>(0.0, limited(largest, 2) - mean * mean);
    const double drift = grid.discretization == Discretization::lower ? grid.step.value_or(0) : 0;
    return most * drift + std::min<>(most * largest, most * mean + 7 * std::sqrt(most * variance) + largest);
  };
  return plan_grid(grid, span_losing, [&] {
    return positive > 0 ? limited(amount_exceeded(severity, positive / 10), 1) / 50 : 0;
  });
}

}  // namespace detail

RISERVA_INLINE AggregateLoss aggregate(const ClaimFrequency& frequency, const AnyDistribution& severity,
                                       const Grid& grid) {
  if (const double negative = severity.cdf(-(std::numeric_limits<double>::min)()); negative > 1e-12) {
    kit::refuse("a claim is negative with probability ", negative,
                ", but the grid starts at 0. Put a deductible of 0 on each claim, or simulate");
  }
  const detail::CountModel& count = frequency.model();
  const detail::GridPlan plan = detail::compound_grid(count, severity, grid);
  const detail::Lattice claim = detail::to_lattice(severity, 0, plan, grid.discretization);
  const bool squares = grid.method == CompoundMethod::panjer && count.family == detail::CountFamily::binomial;
  const auto compound = grid.method == CompoundMethod::fft ? detail::compound_by_fft
                        : squares                          ? detail::compound_by_squaring
                                                           : detail::compound_by_panjer;
  AggregateLoss total = detail::from_grid(compound(count, claim, plan.points), 0, plan,
                                          detail::compound_cumulants(count, claim.raw),
                                          1e-11 + 1e-15 * count.mean() * claim.above_zero);
  detail::check_resolution(total, claim, grid.discretization);
  if (squares) {
    total.warnings.push_back({"binomial_convolution",
                              "Panjer's recursion is unstable for the binomial, so the same probabilities "
                              "were found by direct convolution"});
  }
  detail::add_part(total, "One claim", severity);
  total.options = {{"method", grid.method},
                   {"discretize", grid.discretization},
                   {"expected_count", count.mean(), Style::plain}};
  return total;
}

RISERVA_INLINE AggregateLoss sum_of_independent(const std::vector<AnyDistribution>& lines, const Grid& grid) {
  if (lines.empty()) kit::refuse("there are no lines to add up. Give at least one");
  if (grid.method != CompoundMethod::fft) kit::refuse("Panjer's recursion can't add up lines. Use the FFT");
  const auto lowest = [](const AnyDistribution& line) { return std::min<>(line.quantile(1e-13), 0.0); };
  const auto span_losing = [&](double lost) {
    double span = 0;
    for (const auto& line : lines)
      span += detail::amount_exceeded(line, lost / static_cast<double>(lines.size())) - lowest(line);
    return span;
  };
  const detail::GridPlan plan = detail::plan_grid(grid, span_losing, [&] {
    double spread = 0;
    for (const auto& line : lines) spread = std::max<>(spread, line.quantile(0.95) - line.quantile(0.05));
    return spread / 1000;
  });

  detail::PaddedFft fft(plan.points);
  std::vector<detail::Lattice> lattices;
  std::vector<double> masses;
  detail::ThreeMoments cumulants{0.0, 0.0, 0.0};
  double start = 0;
  for (const auto& line : lines) {
    const double own_start = std::floor(lowest(line) / plan.step) * plan.step;
    start += own_start;
    auto& lattice = lattices.emplace_back(detail::to_lattice(line, own_start, plan, grid.discretization));
    // One sure trial has the line's own cumulants.
    auto own = detail::compound_cumulants({detail::CountFamily::binomial, 1, -1}, lattice.raw);
    // A line that is itself a total knows its third moment, but not how much of it lies beyond this grid.
    if (own[2]) own[2] = line.skewness() * std::pow(line.variance(), 1.5);
    for (std::size_t k = 0; k < own.size(); ++k)
      cumulants[k] = cumulants[k] && own[k] ? std::optional(*cumulants[k] + *own[k]) : std::nullopt;
    if (masses.empty()) {
      masses = lattice.masses;
    } else {
      auto spectrum = fft.forward(masses);
      const auto factor = fft.forward(lattice.masses);
      for (std::size_t k = 0; k < spectrum.size(); ++k) spectrum[k] *= factor[k];
      masses = fft.inverse(spectrum);
    }
    masses.resize(plan.points);
    lattice.masses = std::vector<double>();
  }
  if (cumulants[0]) *cumulants[0] += start;
  AggregateLoss total = detail::from_grid(std::move(masses), start, plan, cumulants, 1e-11);
  for (std::size_t k = 0; k < lines.size(); ++k) {
    detail::check_resolution(total, lattices[k], grid.discretization);
    detail::add_part(total, kit::concat("Line ", k + 1), lines[k]);
  }
  total.options = {{"method", grid.method}, {"discretize", grid.discretization}};
  return total;
}

}  // namespace riserva
#endif
