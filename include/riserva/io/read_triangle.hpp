#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/io/triangle/assemble.hpp"
#include "riserva/io/triangle/doubts.hpp"
#include "riserva/io/triangle/forms.hpp"

namespace riserva {
namespace detail {

/// The last month in which any segment has a value.
std::optional<Month> last_month(const RawTriangles& raw, const FileCalendar& calendar);

/// The last month of a long file's records, with those that the filters drop. Faults in those are no
/// concern of the selection, so they give nothing.
std::optional<Month> last_unfiltered_month(const Source& source, const TriangleFile& file);

}  // namespace detail

/// One triangle for each combination of values in the columns `by`, in the file's order. A segment
/// that can't be built holds the reason. Throws InputError for a fault of the file as a whole.
template <TriangleKind Kind>
std::vector<Segment<Triangle<double, Kind>>> read_triangles_by(const Source& source,
                                                               const std::vector<std::string>& by,
                                                               const TriangleFile& file = {}) {
  kit::check_between("the year end", file.year_end, 1, 12);
  Sheet sheet(source, file.text);
  detail::Selection selection(sheet, file.where, by);
  const TriangleFile defaults;
  const bool is_long = file.development != defaults.development || file.value != defaults.value ||
                       sheet.find_column({file.development, file.value});
  const auto raw = is_long ? detail::read_long_form<Kind>(sheet, selection, file)
                           : detail::read_wide_form<Kind>(sheet, selection, file);
  auto calendar = detail::interpret_labels<Kind>(raw, file);
  if (is_long && std::same_as<Kind, Incremental>)
    kit::extend(calendar.warnings, detail::doubts_about_records(raw, calendar, file));
  Month last = detail::last_month(raw, calendar).value_or(Month());

  const bool is_filtered =
      is_long && std::same_as<Kind, Incremental> && !file.where.empty() && !file.valuation;
  const Month end = is_filtered ? detail::last_unfiltered_month(source, file).value_or(last) : last;
  if (end > last) {
    calendar.warnings.push_back(
        {"quiet_selection",
         kit::concat("The selected rows end at ", last, " and the file at ", end,
                     ", so nothing was paid in between. If they were valued earlier, give the valuation"),
         ""});
    last = end;
  }

  const auto build = [&](const std::vector<detail::RawCell>& cells) {
    if constexpr (std::same_as<Kind, Incremental>) {
      if (is_long) return detail::from_records(cells, raw, calendar, file, last);
    }
    return detail::from_listed_cells<Kind>(cells, calendar, file);
  };
  std::vector<Segment<Triangle<double, Kind>>> segments;
  std::size_t cells = 0;
  for (std::size_t k = 0; k < raw.keys.size(); ++k) {
    auto& segment = segments.emplace_back(Segment<Triangle<double, Kind>>{raw.keys[k], {}, raw.errors[k]});
    try {
      if (segment.error.empty()) segment.content = detail::with_kind_check(build(raw.cells[k]), raw.name);
    } catch (const InputError& error) {
      segment.error = kit::concat(raw.name, ": ", error.what());
    }
    cells += segment.content ? segment.content->rows() * segment.content->columns() : 0;
    if (cells > 2 * limits::cells)
      kit::refuse(raw.name, ": the triangles have more than ", limits::cells,
                  " past cells. Choose a longer grain or fewer segments");
  }
  return segments;
}

/// Reads a wide or long file whose values are of the given kind. Throws InputError, with the line
/// and the way out, for whatever can't be read in just one way.
template <TriangleKind Kind>
Triangle<double, Kind> read_triangle(const Source& source, const TriangleFile& file = {}) {
  auto segment = std::move(read_triangles_by<Kind>(source, {}, file).front());
  if (!segment.content) throw InputError(segment.error);
  return std::move(*segment.content);
}

}  // namespace riserva

#if RISERVA_DEFINES(IO)

namespace riserva::detail {

RISERVA_INLINE std::optional<Month> last_month(const RawTriangles& raw, const FileCalendar& calendar) {
  std::optional<Month> last;
  for (const auto& cells : raw.cells) last = std::max<>(last, last_month(cells, calendar));
  return last;
}

RISERVA_INLINE std::optional<Month> last_unfiltered_month(const Source& source, const TriangleFile& file) {
  std::vector<std::string> columns;
  columns.reserve(file.where.size());
  for (const KeyPart& part : file.where) columns.push_back(part.column);
  try {
    Sheet sheet(source, file.text);
    Selection all(sheet, {}, columns);
    const auto raw = read_long_form<Incremental>(sheet, all, file);
    return last_month(raw, interpret_labels<Incremental>(raw, file));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace riserva::detail
#endif
