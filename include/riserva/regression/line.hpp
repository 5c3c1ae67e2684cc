#pragma once

#include <optional>
#include <vector>

#include "riserva/core/real.hpp"

namespace riserva {

template <RealNumber Real = double>
struct Point {
  Real x{};
  Real y{};
};

/// y = intercept + slope x
template <RealNumber Real = double>
struct Line {
  Real intercept{};
  Real slope{};

  Real operator()(const Real& x) const { return intercept + slope * x; }
};

/// The least-squares line, or nothing unless at least two values of x differ.
template <RealNumber Real>
std::optional<Line<Real>> fit_line(const std::vector<Point<Real>>& points) {
  if (points.size() < 2) return std::nullopt;
  Point<Real> centre{Real(0), Real(0)};
  for (const auto& point : points) {
    centre.x += point.x;
    centre.y += point.y;
  }
  centre.x /= static_cast<double>(points.size());
  centre.y /= static_cast<double>(points.size());
  Real xx(0);
  Real xy(0);
  for (const auto& point : points) {
    xx += (point.x - centre.x) * (point.x - centre.x);
    xy += (point.x - centre.x) * (point.y - centre.y);
  }
  if (xx == 0) return std::nullopt;
  return Line<Real>{centre.y - xy / xx * centre.x, xy / xx};
}

}  // namespace riserva
