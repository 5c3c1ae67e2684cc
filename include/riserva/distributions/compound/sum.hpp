#pragma once

#include <vector>

#include "riserva/distributions/compound/grid_error.hpp"
#include "riserva/distributions/compound/levels.hpp"

namespace riserva {

/// The distribution of the sum of independent lines, by FFT. They may be negative. The sum is known only
/// as far as each line's own grid reaches.
AggregateLoss sum_of_independent(const std::vector<AnyDistribution>& lines, const Grid& grid = {});

/// One distribution on a grid.
inline AggregateLoss discretize(const AnyDistribution& loss, const Grid& grid = {}) {
  return sum_of_independent({loss}, grid);
}

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {
namespace detail {

inline double lowest_of(const AnyDistribution& line) { return std::min<>(line.quantile(1e-13), 0.0); }

/// How far a line is known: to the end of its grid if it is a total that has lost mass.
inline double known_up_to(const AnyDistribution& line) {
  try {
    static_cast<void>(line.survival(1e300));
    return unlimited;
  } catch (const BeyondGrid& beyond) {
    return beyond.grid_end();
  }
}

/// `lattices` receives each line's moments on the grid.
inline AggregateLoss sum_on_grid(const std::vector<AnyDistribution>& lines, GridPlan plan,
                                 Discretization rule, std::vector<Lattice>& lattices) {
  PaddedFft fft(plan.points);
  std::vector<double> masses;
  ThreeMoments cumulants{0.0, 0.0, 0.0};
  RemoteMass remote;
  for (const auto& line : lines) {
    const double first = std::floor(lowest_of(line) / plan.step);
    plan.first += first;
    auto& lattice = lattices.emplace_back(to_lattice(line, first * plan.step, plan, rule));
    // One sure trial has the line's own cumulants.
    auto own = compound_cumulants(CountModel{CountFamily::binomial, 1, -1}, lattice.raw);
    // A line that is itself a total knows its third moment, but not how much of it lies beyond this grid.
    if (own[2]) own[2] = line.skewness() * std::pow(line.variance(), 1.5);
    for (std::size_t k = 0; k < own.size(); ++k)
      cumulants[k] = cumulants[k] && own[k] ? std::optional(*cumulants[k] + *own[k]) : std::nullopt;
    if (lattice.raw[0] && lattice.excess > 1e-7 * *lattice.raw[0])
      remote = {remote.probability + lattice.beyond, remote.excess + lattice.excess};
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
  if (cumulants[0]) *cumulants[0] += plan.start();
  if (remote.probability > 0) remote.excess /= remote.probability;
  return from_grid(std::move(masses), plan, cumulants, 1e-11, remote);
}

}  // namespace detail

RISERVA_INLINE AggregateLoss sum_of_independent(const std::vector<AnyDistribution>& lines, const Grid& grid) {
  using namespace detail;
  if (lines.empty()) refuse("there are no lines to add up. Give at least one");
  if (grid.method != CompoundMethod::fft) refuse("Panjer's recursion can't add up lines. Use the FFT");
  double known = unlimited;
  double start = 0;
  double spread = 0;
  for (const auto& line : lines) {
    known = std::min<>(known, known_up_to(line) - lowest_of(line));
    start += lowest_of(line);
  }
  const auto span_losing = [&](double lost) {
    if (known != unlimited) return known / 1.05;
    double span = -start;
    for (const auto& line : lines) span += amount_exceeded(line, lost / static_cast<double>(lines.size()));
    return span;
  };
  GridPlan plan = plan_grid(grid, span_losing, [&] {
    for (const auto& line : lines) spread = std::max<>(spread, line.quantile(0.95) - line.quantile(0.05));
    return spread / 1000;
  });
  const auto points_to = [&](double step, double width) {
    const double points =
        std::min<>({width / step + 2, known / step - 1, static_cast<double>(limits::grid_points)});
    return static_cast<std::size_t>(std::max<>(points, 2.0));
  };
  if (known != unlimited) plan.points = std::min<>(plan.points, points_to(plan.step, known));

  std::vector<Lattice> lattices;
  AggregateLoss total = sum_on_grid(lines, plan, grid.discretization, lattices);
  const double end = total.grid_end;
  const TotalOnGrid on_grid = [&](double step, double last) {
    std::vector<Lattice> unused;
    return sum_on_grid(lines,
                       {step, points_to(step, last - start + step * static_cast<double>(lines.size()))},
                       grid.discretization, unused);
  };
  if (known == unlimited && !(grid.step && grid.points) && grid.discretization == Discretization::mean)
    extend_tail(total, on_grid, {.negligible = 1e-8});

  std::vector<double> levels = grid.percentiles.empty() ? default_percentiles() : grid.percentiles;
  std::erase_if(levels, [&](double p) {
    return check_probability("a percentile's probability", p) >= total.outcomes.cdf(end - 2 * plan.step);
  });
  double reach = start;
  for (const double level : levels) reach = std::max<>(reach, total.quantile(level));
  const AggregateLoss finer =
      on_grid(plan.step / 2, std::min<>(end, reach + (reach - start) / 4 + 16 * plan.step));
  // The errors are measured from the lowest outcome, since a percentile or the mean may be near 0.
  const auto figures_of = [&](const AggregateLoss& sum) {
    GridFigures figures(sum, {}, levels, 0);
    figures.amounts[0] -= start;
    for (std::size_t k = 0; k < levels.size(); ++k)
      figures.percentiles[k] = sum.outcomes.quantile(levels[k]) - start;
    return figures;
  };
  const GridErrors gap = figures_of(total).gap_to(figures_of(finer), unlimited, plan.step);
  record_errors(total, {2 * gap.amounts, 2 * gap.percentiles}, grid.discretization);
  check_lost_mass(total);
  for (std::size_t k = 0; k < lines.size(); ++k) {
    check_resolution(total, lattices[k], grid.discretization);
    add_part(total, concat("Line ", k + 1), lines[k]);
    total.is_year_total = total.is_year_total || lines[k].loss_basis().is_year_total;
  }
  total.options = {{"method", grid.method}, {"discretize", grid.discretization}};
  return total;
}

}  // namespace riserva
#endif
