#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>

// Neither Eigen nor Boost 1.74 has a minimiser that copes without derivatives and with a cost that is
// infinite in places.
#include "riserva/core/linkage.hpp"

namespace riserva::detail {

using ParameterPair = std::array<double, 2>;

}  // namespace riserva::detail

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

using PairCost = std::function<double(const ParameterPair&)>;

/// Nelder and Mead's simplex, restarted once in case it has collapsed. NaN counts as infinite.
inline ParameterPair minimize_pair(const PairCost& cost, ParameterPair start) {
  struct Vertex {
    ParameterPair at;
    double cost;
  };
  const auto vertex = [&](const ParameterPair& at) {
    const double value = std::abs(at[0]) + std::abs(at[1]) < 300 ? cost(at) : std::nan("");
    return Vertex{at, std::isnan(value) ? std::numeric_limits<double>::infinity() : value};
  };
  const auto between = [](const ParameterPair& a, const ParameterPair& b, double share) {
    return ParameterPair{a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])};
  };
  for (const double size : {0.2, 1e-3}) {
    std::array simplex{vertex(start), vertex({start[0] + size, start[1]}),
                       vertex({start[0], start[1] + size})};
    auto& [best, middle, worst] = simplex;
    for (int step = 0; step < 1000; ++step) {
      std::stable_sort(simplex.begin(), simplex.end(),
                       [](const auto& a, const auto& b) { return a.cost < b.cost; });
      if (std::hypot(worst.at[0] - best.at[0], worst.at[1] - best.at[1]) < 1e-10) break;
      const ParameterPair centre = between(best.at, middle.at, 0.5);
      const Vertex mirrored = vertex(between(centre, worst.at, -1));
      if (mirrored.cost < middle.cost) {
        const Vertex further = mirrored.cost < best.cost ? vertex(between(centre, worst.at, -2)) : mirrored;
        worst = further.cost < mirrored.cost ? further : mirrored;
      } else if (const Vertex inner = vertex(between(centre, worst.at, 0.5)); inner.cost < worst.cost) {
        worst = inner;
      } else {
        middle = vertex(between(best.at, middle.at, 0.5));
        worst = vertex(between(best.at, worst.at, 0.5));
      }
    }
    start = best.at;
  }
  return start;
}

/// The roots of the inverse Hessian's diagonal, or nothing if the point is no clear minimum.
inline std::optional<ParameterPair> curvature_errors(const PairCost& cost, const ParameterPair& at) {
  constexpr double h = 2e-4;
  const auto f = [&](double x, double y) { return cost({at[0] + x * h, at[1] + y * h}) / (h * h); };
  const double xx = f(1, 0) - 2 * f(0, 0) + f(-1, 0);
  const double yy = f(0, 1) - 2 * f(0, 0) + f(0, -1);
  const double xy = (f(1, 1) - f(1, -1) - f(-1, 1) + f(-1, -1)) / 4;
  const double determinant = xx * yy - xy * xy;
  if (!std::isfinite(determinant) || xx <= 0 || determinant <= 1e-7 * xx * yy) return std::nullopt;
  return ParameterPair{std::sqrt(yy / determinant), std::sqrt(xx / determinant)};
}

}  // namespace riserva::detail
#endif
