#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "riserva/io/series/read.hpp"
#include "riserva/io/triangle/read.hpp"

// Whether two files of a book were added up over the same segments.
namespace riserva::detail {

/// A column with more names than this is not taken for one of segments.
inline constexpr std::size_t most_segment_names = 1000;

/// The names in each column of a file that could mark a segment: a few names, one of which has several
/// origins.
inline std::map<std::string, std::set<std::string>> segment_names(const Source& source,
                                                                  const TriangleFile& file,
                                                                  const std::vector<std::string>& columns) {
  struct Names {
    std::size_t column;
    std::map<std::string, std::string> first_origins{};
    bool spans = false;
  };
  Sheet sheet(source, file.text);
  RowSelection selection(sheet, file.where, {});
  const auto origin = sheet.find_column({file.origin});
  std::map<std::string, Names> found;
  for (const std::string& name : columns) {
    if (const auto column = sheet.find_column({name}))
      sheet.fill_down(found.try_emplace(name, Names{*column}).first->second.column);
  }
  for (const std::size_t column : selection.columns()) sheet.fill_down(column);
  while (!found.empty() && sheet.next_with_totals()) {
    if (!selection.segment(sheet)) continue;
    for (auto& [name, names] : found) {
      if (is_total(sheet.text(names.column)) || sheet.text(names.column).empty()) continue;
      const std::string_view label = origin ? sheet.text(*origin) : std::string_view();
      const auto& first =
          names.first_origins.try_emplace(plain_name(sheet.text(names.column)), label).first->second;
      names.spans = names.spans || !origin || first != label;
    }
    std::erase_if(found,
                  [](const auto& entry) { return entry.second.first_origins.size() > most_segment_names; });
  }
  std::map<std::string, std::set<std::string>> names;
  for (const auto& [name, own] : found) {
    for (const auto& entry : own.first_origins) {
      if (own.spans) names[name].insert(entry.first);
    }
  }
  return names;
}

/// By each segment's plain key.
using SegmentOrigins = std::map<std::string, std::set<Period>>;

inline SegmentOrigins origins_in(const ReadSeries& read) {
  SegmentOrigins origins;
  for (const auto& [key, series, error] : read.segments) {
    if (!series) continue;
    for (const Series::Entry& entry : series->entries()) origins[plain_key(key)].insert(entry.period);
  }
  return origins;
}

/// None for records, where no row means 0.
inline SegmentOrigins origins_in(const ReadTriangles& read) {
  SegmentOrigins origins;
  for (const auto& [key, triangle, error] : read.segments) {
    if (!triangle || read.is_records) continue;
    for (const Period origin : triangle->totals.axes().origins()) origins[plain_key(key)].insert(origin);
  }
  return origins;
}

/// The segments and origins that have losses, and that another file lacks though it has the segment.
inline std::vector<std::string> losses_without(const SegmentOrigins& given, const ReadTriangles& losses) {
  std::vector<std::string> places;
  for (const auto& [key, triangle, error] : losses.segments) {
    const auto own = given.find(plain_key(key));
    if (!triangle || own == given.end()) continue;
    const std::vector<double> latest = triangle->totals.latest();
    for (std::size_t i = 0; i < latest.size(); ++i) {
      const Period origin = triangle->totals.axes().origins()[i];
      if (latest[i] != 0 && !own->second.contains(origin))
        places.push_back(concat(key_label(key), " origin ", origin));
    }
  }
  return places;
}

}  // namespace riserva::detail
