#pragma once

#include <map>
#include <string>
#include <vector>

#include "riserva/core/series.hpp"
#include "riserva/io/series/file.hpp"

namespace riserva {

/// One series for each combination of values in the columns `by`. A period may be repeated if its
/// value is the same, as premium is in a long file.
std::vector<Segment<Series>> read_series_by(const Source& source, const std::vector<std::string>& by,
                                            const SeriesFile& file = {});

/// Reads a value for each period: exposure, claim counts or inflation rates. Throws InputError.
inline Series read_series(const Source& source, const SeriesFile& file = {}) {
  return read_series_by(source, {}, file).front().content.value_or(Series());
}

/// Reads a two-column table of a value for each whole number: costs by age, or rates by term.
std::map<int, double> read_numbered(const Source& source, const TextOptions& text = {});

}  // namespace riserva

#if RISERVA_DEFINES(IO)
#include "riserva/io/series/read.hpp"

namespace riserva {

RISERVA_INLINE std::vector<Segment<Series>> read_series_by(const Source& source,
                                                           const std::vector<std::string>& by,
                                                           const SeriesFile& file) {
  return detail::read_all_series(source, by, file).segments;
}

RISERVA_INLINE std::map<int, double> read_numbered(const Source& source, const TextOptions& text) {
  Sheet sheet(source, text);
  const auto columns = detail::series_columns(sheet, detail::RowSelection(sheet, {}, {}), {});
  std::map<int, double> values;
  while (sheet.next()) {
    if (!values.try_emplace(sheet.integer(columns.label), sheet.rate(columns.value)).second)
      sheet.fail(columns.label, "is given twice. Keep one row");
  }
  if (values.empty()) kit::refuse(sheet.name(), " has a header but no data under it");
  sheet.settle({{columns.label, columns.value}});
  return values;
}

}  // namespace riserva
#endif
