#pragma once

#include <functional>
#include <vector>

#include "riserva/claims.hpp"

namespace riserva::test {

/// A triangle from the year 2001 whose cells follow a formula in the row and the column.
inline CumulativeTriangle made_triangle(std::size_t size, const std::function<double(double, double)>& cell) {
  std::vector<std::vector<double>> rows(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; i + j < size; ++j)
      rows[i].push_back(cell(static_cast<double>(i), static_cast<double>(j)));
  }
  return CumulativeTriangle(rows, {.first_origin = 2001});
}

inline CumulativeTriangle with_cell(const CumulativeTriangle& triangle, std::size_t row, std::size_t column,
                                    double value) {
  return triangle.transform(
      [&](std::size_t i, std::size_t j, double own) { return i == row && j == column ? value : own; });
}

inline std::vector<double> ultimates_of(const ReserveEstimate& estimate) {
  std::vector<double> all;
  all.reserve(estimate.origins.size());
  for (const auto& row : estimate.origins) all.push_back(row.ultimate);
  return all;
}

}  // namespace riserva::test
