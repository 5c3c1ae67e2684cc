#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <vector>

#include "riserva/io/triangle/calendar.hpp"
#include "riserva/triangle/records.hpp"
#include "riserva/triangle/reshape.hpp"

// The last step of reading a triangle: one segment's cells become a Triangle.
namespace riserva::detail {

/// The last month in which the cells have a value.
std::optional<Month> last_month(const std::vector<RawCell>& cells, const FileCalendar& calendar);

/// The diagonal beyond which a file holds only the zeros or dashes that fill its rectangle, if it does.
template <TriangleKind Kind>
std::optional<Month> diagonal_before_zeros(const std::vector<RawCell>& cells, const FileCalendar& calendar) {
  Period newest = calendar.origin(cells[0]);
  for (const RawCell& cell : cells) newest = std::max<>(newest, calendar.origin(cell));
  std::optional<Month> diagonal;
  for (const RawCell& cell : cells) {
    if (calendar.origin(cell) == newest)
      diagonal = std::min<>(diagonal.value_or(calendar.month(cell)), calendar.month(cell));
  }
  for (const RawCell& cell : cells) {
    if (cell.value.value_or(0) != 0) diagonal = std::max<>(diagonal, std::optional(calendar.month(cell)));
  }
  const bool filled = std::all_of(cells.begin(), cells.end(), [&](const RawCell& cell) {
    return calendar.month(cell) <= diagonal || cell.value;
  });
  if (!filled || last_month(cells, calendar) <= diagonal) return std::nullopt;
  if (diagonal <= newest.last()) return diagonal;
  // In a closed book, zeros are filling only if they follow totals that were not zero.
  const bool drops = std::all_of(cells.begin(), cells.end(), [&](const RawCell& cell) {
    return calendar.month(cell) != diagonal || cell.value.value_or(0) != 0;
  });
  return std::same_as<Kind, Cumulative> && drops ? diagonal : std::nullopt;
}

/// The axes that hold the cells up to the valuation.
Axes listed_axes(const std::vector<RawCell>& cells, const FileCalendar& calendar, Month valuation,
                 Warnings& warnings);

/// A triangle in which a past cell that isn't listed is unknown.
template <TriangleKind Kind>
Triangle<double, Kind> from_listed_cells(std::vector<RawCell> cells, const FileCalendar& calendar,
                                         const TriangleFile& file) {
  Warnings warnings = calendar.warnings;
  if (file.valuation) {
    const Month stated = file.valuation->with_year_end(calendar.year_end).last();
    std::erase_if(cells, [&](const RawCell& cell) { return calendar.month(cell) > stated; });
    if (cells.empty())
      refuse("there is no cell up to the valuation ", *file.valuation, ". Choose a later one");
  }
  auto valuation = last_month(cells, calendar);
  // A row of dashes is an origin with nothing paid, so its first cell is past.
  for (const RawCell& cell : cells) {
    if (cell.is_dash && calendar.month(cell) < calendar.origin(cell).first() + months_in(calendar.age_grain))
      valuation = std::max<>(valuation, std::optional(calendar.month(cell)));
  }
  if (!valuation) refuse("every cell is empty. Enter the amounts");
  if (const auto diagonal = diagonal_before_zeros<Kind>(cells, calendar)) {
    valuation = diagonal;
    warnings.push_back({"future_zeros",
                        concat("Every cell after ", *diagonal, " is 0, so those cells are taken as future"),
                        ""});
  }
  if (file.valuation &&
      file.valuation->with_year_end(calendar.year_end).last() - *valuation >= months_in(calendar.age_grain)) {
    warnings.push_back(
        {"late_valuation",
         concat("The data ends at ", *valuation, ", before the stated valuation, and is valued there"),
         file.valuation->label()});
  }

  const Axes axes = listed_axes(cells, calendar, *valuation, warnings);
  Matrix<double> values = Matrix<double>::Constant(to_index(axes.rows()), to_index(axes.columns()), unknown);
  for (const RawCell& cell : cells) {
    if (!cell.value || calendar.month(cell) > *valuation) continue;
    const auto i = static_cast<std::size_t>(
        std::lower_bound(axes.origins().begin(), axes.origins().end(), calendar.origin(cell)) -
        axes.origins().begin());
    const int offset = calendar.month(cell) - axes.calendar(i, 0).last();
    const int step = months_in(calendar.age_grain);
    if (offset % step != 0)
      refuse("line ", cell.line, ": the ages of origin ", axes.origins()[i],
             " fall between those of the others. Give every origin the same ages");
    at(values, i, static_cast<std::size_t>(offset / step)) = *cell.value;
  }
  const auto value = [&](std::size_t i, std::size_t j) {
    return std::isnan(at(values, i, j)) ? std::nullopt : std::optional(at(values, i, j));
  };
  Triangle<double, Kind> triangle(axes, value, std::move(warnings));
  if (!file.grain && !file.age_grain) return triangle;
  const Grain origins = file.grain.value_or(calendar.origin_grain);
  const Grain ages = file.age_grain.value_or(origins);
  return origins == calendar.origin_grain && ages == calendar.age_grain
             ? triangle
             : coarsen(triangle, {origins, ages, calendar.year_end});
}

/// A triangle of records, in which a past cell that isn't listed is 0. `last` is the file's last month.
IncrementalTriangle from_records(const std::vector<RawCell>& cells, const RawTriangles& raw,
                                 const FileCalendar& calendar, const TriangleFile& file, Month last);

}  // namespace riserva::detail

#if RISERVA_DEFINES(IO)

namespace riserva::detail {

RISERVA_INLINE std::optional<Month> last_month(const std::vector<RawCell>& cells,
                                               const FileCalendar& calendar) {
  std::optional<Month> last;
  for (const RawCell& cell : cells) {
    if (cell.value && !cell.is_dash) last = std::max<>(last.value_or(Month()), calendar.month(cell));
  }
  return last;
}

RISERVA_INLINE Axes listed_axes(const std::vector<RawCell>& cells, const FileCalendar& calendar,
                                Month valuation, Warnings& warnings) {
  std::set<Period> origins;
  std::set<Period> unborn;
  std::optional<int> youngest;
  int oldest = 0;
  for (const RawCell& cell : cells) {
    const Period origin = calendar.origin(cell);
    (calendar.month(cell) <= valuation ? origins : unborn).insert(origin);
    if (calendar.month(cell) > valuation) continue;
    const int age = calendar.month(cell) - origin.first() + 1;
    youngest = std::min<>(youngest.value_or(age), age);
    oldest = std::max<>(oldest, age);
  }
  std::vector<std::string> missing;
  for (Period origin = *origins.begin(); origin < *origins.rbegin(); origin = origin + 1) {
    if (!origins.contains(origin)) missing.push_back(concat("origin ", origin));
  }
  warn_at(warnings, missing, "missing_origin",
          "The file has no row for an origin between its first and its last, so that origin has no reserve");
  std::vector<std::string> blank;
  for (const Period origin : unborn) {
    if (!origins.contains(origin)) blank.push_back(concat("origin ", origin));
  }
  warn_at(warnings, blank, "missing_origin",
          "An origin after the last diagonal has no value, so it has no reserve. Enter 0 if it has begun and "
          "nothing was paid");

  const int step = months_in(calendar.age_grain);
  const int first = (youngest.value_or(step) - 1) % step + 1;
  return {{origins.begin(), origins.end()},
          {static_cast<std::size_t>((oldest - first) / step + 1), calendar.age_grain, first, calendar.labels},
          valuation};
}

RISERVA_INLINE IncrementalTriangle from_records(const std::vector<RawCell>& cells, const RawTriangles& raw,
                                                const FileCalendar& calendar, const TriangleFile& file,
                                                Month last) {
  const bool dated = raw.development.kind == DevelopmentLabel::Kind::date;
  PaymentGrouping grouping{.grain = file.grain.value_or(
                               raw.dated_origins && !calendar.by_age ? Grain::year : calendar.origin_grain),
                           .year_end = calendar.year_end,
                           .valuation = file.valuation};
  grouping.age_grain = file.age_grain.value_or(file.grain || dated ? grouping.grain : calendar.age_grain);
  if (grouping.grain < calendar.origin_grain || (!dated && grouping.age_grain < calendar.age_grain)) {
    refuse("the file's periods are longer than the grain that was asked for. Choose ",
           name_of(std::max<>(calendar.origin_grain, calendar.age_grain)), " or longer");
  }
  Warnings warnings = calendar.warnings;
  Month valuation = last;
  if (dated || file.valuation) valuation = valuation_of_payments(last, grouping, warnings);
  if (!dated)
    valuation =
        last + floor_divide(valuation - last, months_in(calendar.age_grain)) * months_in(calendar.age_grain);
  if (const auto diagonal =
          dated || file.valuation ? std::nullopt : diagonal_before_zeros<Incremental>(cells, calendar);
      diagonal &&
      std::count_if(cells.begin(), cells.end(),
                    [&](const RawCell& cell) { return calendar.month(cell) == last; }) == 1 &&
      raw.keys.size() == 1) {
    valuation = *diagonal;
    warnings.push_back({"future_zeros",
                        concat("Every cell after ", *diagonal, " is 0, so those cells are taken as future"),
                        ""});
  }

  std::vector<Movement> movements;
  movements.reserve(cells.size());
  for (const RawCell& cell : cells)
    movements.push_back({calendar.origin(cell).last(), calendar.month(cell), cell.value.value_or(unknown)});
  return sum_movements(movements, grouping, valuation, calendar.labels, std::move(warnings));
}

}  // namespace riserva::detail
#endif
