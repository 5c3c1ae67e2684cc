#pragma once

#include <algorithm>
#include <vector>

#include "riserva/distributions/compound/grid.hpp"
#include "riserva/distributions/summarize.hpp"

namespace riserva::detail {

/// One loss on a grid, measured from the grid's start.
struct Lattice {
  std::vector<double> masses{};  ///< Up to the last point that has any.
  double above_zero = 0;         ///< 1 - masses[0], with all its digits.
  ThreeMoments raw{};            ///< Of the masses together with the tail beyond the grid.
  double mean_ratio = 1;         ///< On the grid over off it, of the loss cut at the grid's end.
  double square_ratio = 1;       ///< The same for the mean square.
  double beyond = 0;             ///< The probability of a loss beyond the grid.
  double excess = 0;  ///< The mean amount by which it passes the grid, counting 0 where it doesn't.
};

/// The probability that the loss lands beyond the point at x.
inline double beyond_point(const AnyDistribution& d, double x, double step, Discretization rule) {
  // The nudge keeps an atom that is meant to be on a point from rounding past it.
  constexpr double nudge = 1e-11;
  const double next = x + step;
  if (rule == Discretization::mean) return d.band_moment(x, next, 1) / (next - x);
  if (rule == Discretization::rounding) return d.survival(x + step / 2 + 1e-14 * std::abs(next));
  return d.survival(rule == Discretization::lower ? x + nudge * std::abs(x)
                                                  : next - nudge * std::max<>(std::abs(next), step));
}

inline Lattice to_lattice(const AnyDistribution& d, double start, const GridPlan& plan, Discretization rule) {
  const double step = plan.step;
  Lattice lattice;
  lattice.masses.reserve(plan.points);
  std::array<double, 3> sums{};
  double before = 1;
  while (lattice.masses.size() < plan.points && before > 0) {
    const auto k = static_cast<double>(lattice.masses.size());
    double beyond = std::min<>(before, beyond_point(d, start + k * step, step, rule));
    if (k == 0) lattice.above_zero = beyond;
    // What is left can't move a double, and would fill the convolutions with slow subnormal numbers.
    if (beyond < 1e-30 * lattice.above_zero) beyond = 0;
    lattice.masses.push_back(before - beyond);
    sums = {sums[0] + beyond, sums[1] + beyond * (2 * k + 1), sums[2] + beyond * (3 * k * (k + 1) + 1)};
    before = beyond;
  }

  const double width = static_cast<double>(lattice.masses.size()) * step;
  lattice.beyond = before;
  const double shift = rule == Discretization::lower   ? -step / 2
                       : rule == Discretization::upper ? step / 2
                                                       : 0;
  lattice.raw = finite_moments([&](int order) {
    const auto tail = [&](int k) {
      return finite_moment(d.band_moment(start + width + shift, unlimited, k), k);
    };
    return sums[static_cast<std::size_t>(order) - 1] * whole_power(step, order) +
           raised_moment(width, 1, order, tail);
  });
  if (lattice.raw[0]) lattice.excess = *lattice.raw[0] - sums[0] * step;
  if (const double exact = d.band_moment(start, start + width, 1); exact > 0) {
    lattice.mean_ratio = sums[0] * step / exact;
    lattice.square_ratio = sums[1] * step * step / d.band_moment(start, start + width, 2);
  }
  return lattice;
}

}  // namespace riserva::detail
