#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "riserva/core/linkage.hpp"

// Neither Eigen nor Boost 1.74 has a minimiser that copes without derivatives and with a cost that is
// infinite in places.
namespace riserva::detail {

/// The point near `start` where the cost is lowest.
std::vector<double> minimize(const std::function<double(const std::vector<double>&)>& cost,
                             std::vector<double> start);

}  // namespace riserva::detail

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

using SearchPoint = std::vector<double>;
using PointCost = std::function<double(const SearchPoint&)>;

inline SearchPoint moved(SearchPoint from, const SearchPoint& direction, double distance) {
  for (std::size_t k = 0; k < from.size(); ++k) from[k] += distance * direction[k];
  return from;
}

inline double longest_part(const SearchPoint& point) {
  double longest = 0;
  for (const double part : point) longest = std::max<>(longest, std::abs(part));
  return longest;
}

/// Nelder and Mead's simplex, restarted once in case it has collapsed. NaN counts as infinite.
RISERVA_INLINE SearchPoint minimize(const PointCost& cost, SearchPoint start) {
  struct Vertex {
    SearchPoint at;
    double cost;
  };
  const auto vertex = [&](const SearchPoint& at) {
    const double value = longest_part(at) < 200 ? cost(at) : std::nan("");
    return Vertex{at, std::isnan(value) ? std::numeric_limits<double>::infinity() : value};
  };
  const auto between = [](const SearchPoint& a, const SearchPoint& b, double share) {
    return moved(a, moved(b, a, -1), share);
  };
  const std::size_t count = start.size();
  for (const double size : {0.2, 1e-3}) {
    std::vector<Vertex> simplex(count + 1, vertex(start));
    for (std::size_t k = 0; k < count; ++k) {
      SearchPoint corner = start;
      corner[k] += size;
      simplex[k + 1] = vertex(corner);
    }
    Vertex& best = simplex.front();
    Vertex& worst = simplex.back();
    for (int step = 0; step < 1000; ++step) {
      std::stable_sort(simplex.begin(), simplex.end(),
                       [](const auto& a, const auto& b) { return a.cost < b.cost; });
      if (longest_part(moved(worst.at, best.at, -1)) < 1e-10) break;
      SearchPoint centre = best.at;
      for (std::size_t k = 1; k < count; ++k)
        centre = between(centre, simplex[k].at, 1 / static_cast<double>(k + 1));
      const Vertex mirrored = vertex(between(centre, worst.at, -1));
      if (mirrored.cost < simplex[count - 1].cost) {
        const Vertex further = mirrored.cost < best.cost ? vertex(between(centre, worst.at, -2)) : mirrored;
        worst = further.cost < mirrored.cost ? further : mirrored;
      } else if (const Vertex inner = vertex(between(centre, worst.at, 0.5)); inner.cost < worst.cost) {
        worst = inner;
      } else {
        for (std::size_t k = 1; k <= count; ++k) simplex[k] = vertex(between(best.at, simplex[k].at, 0.5));
      }
    }
    start = best.at;
  }
  return start;
}

/// Independent directions, each one standard error long: the inverse Hessian is the sum of their outer
/// products. Each difference is taken over a fixed share of a standard error, so that rounding can't pass
/// for curvature. There are none if the point is no minimum, but on a slope or a flat that leads to an edge.
inline std::optional<std::vector<SearchPoint>> error_axes(const PointCost& cost, const SearchPoint& at) {
  constexpr double h = 4e-3;
  constexpr double flat =
      30;  // A standard error this large, in a logarithm, says that there is no curvature.
  const double centre = cost(at);
  const auto curvature = [&](const SearchPoint& axis) {
    return (cost(moved(at, axis, h)) - 2 * centre + cost(moved(at, axis, -h))) / (h * h);
  };
  const auto normalize = [&](SearchPoint& axis) {
    for (int attempt = 0; attempt < 20 && longest_part(axis) < 10 * flat; ++attempt) {
      const double bend = curvature(axis);
      const double factor = !std::isfinite(bend) ? 0.1 : bend < 0.01 ? 10 : 1 / std::sqrt(bend);
      for (double& part : axis) part *= factor;
      if (std::abs(factor - 1) < 0.01) return longest_part(axis) < flat;
    }
    return false;
  };
  std::vector<SearchPoint> axes(at.size(), SearchPoint(at.size()));
  for (std::size_t k = 0; k < axes.size(); ++k) {
    axes[k][k] = 0.1;
    if (!normalize(axes[k])) return std::nullopt;
    // The second round removes what the first left of a narrow ridge.
    for (std::size_t turn = 0; turn < 2 * k; ++turn) {
      const SearchPoint& other = axes[turn % k];
      const double shared = (curvature(moved(axes[k], other, 1)) - curvature(moved(axes[k], other, -1))) / 4;
      axes[k] = moved(axes[k], other, -shared);
      if (!std::isfinite(shared) || !normalize(axes[k])) return std::nullopt;
    }
    const double slope = (cost(moved(at, axes[k], h)) - cost(moved(at, axes[k], -h))) / (2 * h);
    if (!(std::abs(slope) < 0.01)) return std::nullopt;
  }
  return axes;
}

/// The standard errors of some functions of the point, by the delta method.
inline SearchPoint errors_of(const std::function<SearchPoint(const SearchPoint&)>& figures,
                             const SearchPoint& at, const std::vector<SearchPoint>& axes) {
  constexpr double h = 1e-5;
  SearchPoint errors(figures(at).size());
  for (const SearchPoint& axis : axes) {
    const SearchPoint change = moved(figures(moved(at, axis, h)), figures(moved(at, axis, -h)), -1);
    for (std::size_t k = 0; k < errors.size(); ++k) errors[k] = std::hypot(errors[k], change[k] / (2 * h));
  }
  return errors;
}

}  // namespace riserva::detail
#endif
