#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "riserva/io/triangle/assemble.hpp"

// Signs that a file means something other than what it was read as.
namespace riserva::detail {

/// In a file of records every gap is filled with zeros, so one wrong label can change the whole
/// triangle without leaving a hole.
inline Warnings doubts_about_records(const RawTriangles& raw, const FileCalendar& calendar,
                                     const TriangleFile& file) {
  std::map<Month, std::size_t> months;
  std::map<Month, std::size_t> origins;
  std::map<Period, Month> last_of;
  bool never_before_origin = calendar.by_age;
  for (const RawSegment& segment : raw.segments) {
    for (const RawCell& cell : segment.cells) {
      if (cell.value.value_or(0) == 0) continue;
      months.try_emplace(calendar.month(cell), cell.line);
      origins.try_emplace(cell.origin.last(), cell.line);
      Month& last = last_of[calendar.origin(cell)];
      last = std::max<>(last, calendar.month(cell));
      never_before_origin = never_before_origin && cell.development >= cell.origin.year();
    }
  }
  Warnings warnings;
  if (last_of.size() < 3) return warnings;
  std::vector<std::string> lone;
  if (!file.valuation && months.size() > 1 && months.rbegin()->first - std::next(months.rbegin())->first > 36)
    lone.push_back(concat("line ", months.rbegin()->second));
  if (std::next(origins.begin())->first - origins.begin()->first > 120)
    lone.push_back(concat("line ", origins.begin()->second));
  warn_at(warnings, lone, "lone_date",
          "A record lies years away from all the others, and the time between counts as free of payments. "
          "Check its year");

  const auto& [oldest, oldest_ends] = *last_of.begin();
  const auto& [newest, newest_ends] = *last_of.rbegin();
  if (never_before_origin) {
    warnings.push_back(
        {"looks_calendar",
         "The developments are read as ages, but none is below its origin's number. If they are "
         "calendar periods, write both as years in four digits",
         raw.name});
  } else if (calendar.by_age && !file.age_unit &&
             oldest_ends - newest_ends >= newest.last() - oldest.last()) {
    warnings.push_back(
        {"age_unit",
         "The oldest origin's payments run far past the newest's, as if the ages counted shorter "
         "periods than they are read as. State what they count with --age-unit",
         raw.name});
  }
  return warnings;
}

/// A doubt if the values look to be of the other kind. Totals seldom fall, and increments seldom keep rising.
template <TriangleKind Kind>
Warnings doubts_about_kind(const Triangle<double, Kind>& triangle, const std::string& name) {
  double pairs = 0;
  double falls = 0;
  double clear_falls = 0;
  double steep_falls = 0;
  for (std::size_t i = 0; i < triangle.rows(); ++i) {
    for (std::size_t j = 1; j < triangle.columns(); ++j) {
      if (!triangle.is_observed(i, j) || triangle.find(i, j - 1).value_or(0) <= 0) continue;
      const double ratio = triangle(i, j) / triangle(i, j - 1);
      ++pairs;
      if (ratio < 1) ++falls;
      if (ratio < 0.98) ++clear_falls;
      if (ratio < 0.85) ++steep_falls;
    }
  }
  if (pairs < 5) return {};
  // Incurred may fall for years as case reserves are released, but it then levels off.
  if (std::same_as<Kind, Cumulative> && (steep_falls > 0.4 * pairs || clear_falls > 0.75 * pairs))
    return {{"looks_incremental",
             "The values are read as cumulative, but most fall with age. If they are increments, say "
             "--incremental",
             name}};
  if (std::same_as<Kind, Incremental> && falls < 0.1 * pairs)
    return {{"looks_cumulative",
             "The values are read as increments, but hardly any fall with age. If they are totals, leave out "
             "--incremental, or for counts say --counts-cumulative",
             name}};
  return {};
}

/// Two ways in which a table of running totals reaches past its true diagonal, so that nothing seems to be
/// left.
inline Warnings doubts_about_shape(const CumulativeTriangle& triangle, const std::string& name) {
  const Axes& axes = triangle.axes();
  const Month diagonal = axes.calendar(axes.rows() - 1, 0).last();
  if (axes.rows() < 3 || diagonal >= axes.valuation()) return {};
  std::size_t moves_before = 0;
  std::size_t moves_after = 0;
  std::size_t late_starts = 0;
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    std::size_t start = 0;
    while (start < axes.columns() && triangle.find(i, start).value_or(0) == 0) ++start;
    if (start == axes.diagonal(i, 0) && start < axes.columns()) ++late_starts;
    for (std::size_t j = 1; j < axes.columns(); ++j) {
      if (triangle.is_observed(i, j) && triangle.is_observed(i, j - 1) &&
          triangle(i, j) != triangle(i, j - 1))
        ++(axes.calendar(i, j).last() > diagonal ? moves_after : moves_before);
    }
  }
  if (late_starts == axes.rows())
    return {{"looks_calendar",
             "The columns are read as ages, but each origin starts one column later than the one before. If "
             "they are calendar periods, head them with their years",
             name}};
  if (moves_after > 0 || moves_before < axes.rows() || triangle.find(axes.rows() - 1, 0).value_or(0) == 0)
    return {};
  return {
      {"looks_carried",
       concat("No value changes after ", diagonal,
              ", as if the latest ones were copied into the future cells. If so, say --valuation ", diagonal),
       name}};
}

inline ReadTriangle with_warnings(const ReadTriangle& read, const Warnings& more) {
  if (more.empty()) return read;
  return {read.totals.with_warnings(more),
          read.increments ? std::optional(read.increments->with_warnings(more)) : std::nullopt};
}

}  // namespace riserva::detail
