#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include "riserva/core/limits.hpp"
#include "riserva/core/names.hpp"
#include "riserva/distributions/any_distribution.hpp"

namespace riserva {

/// How a loss is put on a grid. The bounds are named after the distribution function, as in R's actuar.
enum class Discretization {
  mean,      ///< Shared between the two nearest points, so that the mean is kept.
  rounding,  ///< To the nearest point.
  lower,     ///< Up to the next point: probabilities are too low, and percentiles too high.
  upper      ///< Down to the last point: probabilities are too high, and percentiles too low.
};

inline Names<Discretization> names_of(Discretization) {
  return {{Discretization::mean, "mean"},
          {Discretization::rounding, "rounding"},
          {Discretization::lower, "lower"},
          {Discretization::upper, "upper"}};
}

enum class CompoundMethod { fft, panjer };

inline Names<CompoundMethod> names_of(CompoundMethod) {
  return {{CompoundMethod::fft, "fft"}, {CompoundMethod::panjer, "panjer"}};
}

/// Multiples of a step. Whichever of `step` and `points` isn't given is chosen. With both, they start at 0.
struct Grid {
  std::optional<double> step{};
  std::optional<std::size_t> points{};
  Discretization discretization = Discretization::mean;
  CompoundMethod method = CompoundMethod::fft;
  std::vector<double>
      percentiles{};  ///< The probabilities whose error is measured. By default the usual ones.
};

namespace detail {

/// The smallest amount from 0 up that is exceeded with at most this probability.
double amount_exceeded(const AnyDistribution& d, double probability);

}  // namespace detail

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

struct GridPlan {
  double step;
  std::size_t points;
  double first = 0;  ///< The first point, as a whole number of steps.

  [[nodiscard]] double start() const { return first * step; }
};

RISERVA_INLINE double amount_exceeded(const AnyDistribution& d, double probability) {
  double high = 1;
  while (d.survival(high) > probability && high < 1e290) high *= 4;
  if (high >= 1e290) refuse("the tail is too heavy for any grid. Put a limit on the loss");
  return first_point([&](double x) { return d.survival(x) <= probability; }, 0, high);
}

/// The next of 1, 2, 2.5, 5, 10, 20, ..., so that round limits and priorities fall on points.
inline double round_step(double least) {
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double multiple : {1.0, 2.0, 2.5, 5.0}) {
    if (multiple * decade >= least * (1 - 1e-9)) return multiple * decade;
  }
  return 10 * decade;
}

/// A step of at least `least` that divides `unit`, if that is larger, and is round if it can be.
inline double step_dividing(double unit, double least) {
  const double round = round_step(least);
  if (unit < least || std::abs(std::remainder(unit, round)) < 1e-12 * unit) return round;
  return unit / std::floor(unit / least * (1 + 1e-9));
}

inline void check_grid(const Grid& grid) {
  if (grid.step) check_positive("the grid's step", *grid.step);
  if (grid.points && (*grid.points < 2 || *grid.points > limits::grid_points))
    refuse("the grid has ", *grid.points, " points, but must have from 2 to ", limits::grid_points);
}

/// `span_losing(p)` is a width that holds all but p of the mass, and `fine_step` a step that blurs
/// nothing. Where a heavy tail won't allow both, the far tail is given up before the body.
inline GridPlan plan_grid(const Grid& grid, const std::function<double(double)>& span_losing,
                          const std::function<double()>& fine_step, double unit = 0) {
  check_grid(grid);
  if (grid.step && grid.points) return {*grid.step, *grid.points};

  const std::size_t most = grid.points.value_or(grid.method == CompoundMethod::fft ? 1U << 20U : 1U << 17U);
  const double wanted = grid.step ? *grid.step : fine_step();
  double span = span_losing(1e-9);
  for (const double lost : {1e-7, 1e-5, 1e-4}) {
    if (wanted == 0 || span <= wanted * static_cast<double>(most)) break;
    if (const double shorter = span_losing(lost); shorter < span / 2) span = shorter;
  }
  if (span == 0) return {grid.step.value_or(1), grid.points.value_or(2)};

  const auto points_for = [&](double step, std::size_t least, std::size_t greatest) {
    const double needed =
        std::clamp(span / step + 2, static_cast<double>(least), static_cast<double>(greatest));
    return std::bit_ceil(static_cast<std::size_t>(needed));
  };
  // Rounding up moves each claim by as much as a step, so the grid is kept longer than the span.
  span *= 1.05;
  if (grid.step) return {*grid.step, points_for(*grid.step, 1024, limits::grid_points)};
  const std::size_t points =
      grid.points ? *grid.points : points_for(wanted > 0 ? wanted / 2 : span, 1U << 16U, most);
  const double step = step_dividing(unit, span / static_cast<double>(points - 1));
  return {step, grid.points ? points : points_for(step, 2, points)};
}

}  // namespace riserva::detail
#endif
