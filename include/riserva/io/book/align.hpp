#pragma once

#include <optional>
#include <set>
#include <vector>

#include "riserva/claims/data.hpp"

// Puts a book's triangles on the same axes, where that loses nothing and guesses nothing.
namespace riserva::detail {

/// The triangle on other axes of the same grains. Cells that it lacks hold `absent`. Nothing if one of its
/// own would be lost.
template <TriangleKind Kind>
std::optional<Triangle<double, Kind>> moved_onto(const Triangle<double, Kind>& triangle, const Axes& axes,
                                                 std::optional<double> absent) {
  const Axes& own = triangle.axes();
  const int step = months_in(own.ages().grain);
  const int shift = (own.ages().first - axes.ages().first) / step;
  if (own.ages().grain != axes.ages().grain || shift < 0 ||
      (own.ages().first - axes.ages().first) % step != 0 || own.valuation() > axes.valuation())
    return std::nullopt;
  const auto offset = static_cast<std::size_t>(shift);
  for (std::size_t i = 0; i < own.rows(); ++i) {
    const auto row = axes.find_row(own.origins()[i]);
    if (row && axes.origins()[*row] != own.origins()[i]) return std::nullopt;
    for (std::size_t j = 0; j < own.columns(); ++j) {
      if (triangle.find(i, j).value_or(0) != 0 && (!row || j + offset >= axes.columns())) return std::nullopt;
    }
  }
  const auto cell = [&](std::size_t i, std::size_t j) {
    const auto row = own.find_row(axes.origins()[i]);
    return row && j >= offset && j - offset < own.columns() && !own.is_future(*row, j - offset)
               ? triangle.find(*row, j - offset)
               : absent;
  };
  return Triangle<double, Kind>(axes, cell, triangle.warnings());
}

/// The axes that hold both, if they have the same grains.
inline Axes union_of(const Axes& a, const Axes& b) {
  if (a.origins()[0].grain() != b.origins()[0].grain() || a.ages().grain != b.ages().grain ||
      a.ages().first != b.ages().first || a.year_end() != b.year_end())
    return a;
  std::set<Period> origins(a.origins().begin(), a.origins().end());
  origins.insert(b.origins().begin(), b.origins().end());
  const Month valuation = std::max<>(a.valuation(), b.valuation());
  Ages ages = a.ages();
  const int steps = (valuation - origins.begin()->first() + 1 - ages.first) / months_in(ages.grain);
  ages.count = static_cast<std::size_t>(steps) + 1;
  return {{origins.begin(), origins.end()}, ages, valuation};
}

}  // namespace riserva::detail
