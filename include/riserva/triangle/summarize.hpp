#pragma once

#include <functional>
#include <string>

#include "riserva/core/summary.hpp"
#include "riserva/triangle/triangle.hpp"

namespace riserva {
namespace kit {

/// A detail table with a row for each origin and a column for each of the first `columns` ages.
Table table_by_age(std::string name, const Axes& axes, std::size_t columns, Style style,
                   const std::function<Value(std::size_t, std::size_t)>& cell);

template <RealNumber Real>
Table table_by_age(std::string name, const Axes& axes, const Matrix<Real>& values,
                   Style style = Style::amount) {
  return table_by_age(std::move(name), axes, to_size(values.cols()), style,
                      [&](std::size_t i, std::size_t j) { return Value(at(values, i, j)); });
}

template <RealNumber Real, TriangleKind Kind>
Table table_by_age(std::string name, const Triangle<Real, Kind>& triangle, Style style = Style::amount) {
  return table_by_age(std::move(name), triangle.axes(), triangle.columns(), style,
                      [&](std::size_t i, std::size_t j) { return Value(triangle.find(i, j)); });
}

}  // namespace kit

/// The triangle as a table. Unknown cells read "NA", and future ones are empty.
template <RealNumber Real, TriangleKind Kind>
Summary summarize(const Triangle<Real, Kind>& triangle) {
  const auto cell = [&](std::size_t i, std::size_t j) {
    return triangle.state(i, j) == CellState::unknown ? Value("NA") : Value(triangle.find(i, j));
  };
  Table table = kit::table_by_age("triangle", triangle.axes(), triangle.columns(), Style::amount, cell);
  table.prominence = Prominence::headline;
  return {.title = kit::concat(std::same_as<Kind, Cumulative> ? "Cumulative" : "Incremental", " triangle at ",
                               triangle.axes().valuation()),
          .tables = {std::move(table)},
          .warnings = triangle.warnings()};
}

}  // namespace riserva

#if RISERVA_DEFINES(TRIANGLE)

namespace riserva::kit {

RISERVA_INLINE Table table_by_age(std::string name, const Axes& axes, std::size_t columns, Style style,
                                  const std::function<Value(std::size_t, std::size_t)>& cell) {
  Table table{std::move(name), {{"origin", Style::plain}}, {}, Prominence::detail};
  for (std::size_t j = 0; j < columns; ++j) table.columns.push_back({concat(axes.age(j)), style});
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    auto& row = table.rows.emplace_back(1, axes.origins()[i].label());
    for (std::size_t j = 0; j < columns; ++j) row.push_back(cell(i, j));
  }
  return table;
}

}  // namespace riserva::kit
#endif
