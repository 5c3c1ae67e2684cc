#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "riserva/core/series.hpp"
#include "riserva/io/text/selection.hpp"

namespace riserva {

/// Which columns of a file hold a series.
struct SeriesFile {
  std::optional<std::string>
      period{};                        ///< By default `origin`, `year` or `period`, or else the first column.
  std::optional<std::string> value{};  ///< By default the only other one that holds numbers.
  /// The periods that dates stand for, by default years. Shorter periods are summed into it.
  std::optional<Grain> grain{};
  int year_end = 12;
  SegmentKey where{};  ///< Only the rows with these values.
  TextOptions text{};
};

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

namespace riserva {
namespace detail {

/// The label column and the value column of a two-column table, or of the named ones.
inline std::pair<std::size_t, std::size_t> label_and_value(const Sheet& sheet, const Selection& selection,
                                                           const SeriesFile& file) {
  std::vector<std::size_t> free;
  for (std::size_t k = 0; k < sheet.header().size(); ++k) {
    const bool labels_first = k + 1 < sheet.header().size() && free.empty() &&
                              !sheet.header()[k + 1].empty() &&
                              std::count_if(sheet.header().begin(), sheet.header().end(),
                                            [](const auto& name) { return !name.empty(); }) == 1;
    if (!selection.uses(k) && (!sheet.header()[k].empty() || labels_first)) free.push_back(k);
  }
  if (free.size() < 2) refuse(sheet.name(), " needs a column of labels and a column of values");
  const std::size_t label =
      file.period ? sheet.column(*file.period)
                  : sheet.find_column({"origin", "year", "period", "term", "age"}).value_or(free[0]);
  std::erase(free, label);
  if (!file.value && free.size() > 1 && free.size() < 50)
    std::erase_if(free, [&](std::size_t k) { return !sheet.holds_figures(k); });
  if (!file.value && free.size() != 1) {
    refuse(sheet.name(), " has several columns that could hold the values: ", join(sheet.header()),
           ". Keep one, or name it");
  }
  const std::size_t value = file.value ? sheet.column(*file.value) : free[0];
  if (is_figure(sheet.header()[value])) {
    refuse(sheet.name(), ", line ", sheet.header_line(), ": the table starts with the number ",
           quote(sheet.header()[value]), ". Add a header row");
  }
  return {label, value};
}

}  // namespace detail

RISERVA_INLINE std::vector<Segment<Series>> read_series_by(const Source& source,
                                                           const std::vector<std::string>& by,
                                                           const SeriesFile& file) {
  Sheet sheet(source, file.text);
  detail::Selection selection(sheet, file.where, by);
  const auto [period_column, value_column] = detail::label_and_value(sheet, selection, file);
  std::vector<std::map<Period, std::pair<double, std::size_t>>> values;
  while (sheet.next()) {
    if (kit::is_total(sheet.text(period_column))) continue;
    const auto segment = selection.segment(sheet);
    if (!segment) continue;
    values.resize(std::max<>(values.size(), *segment + 1));
    const Time time = sheet.time(period_column, file.year_end);
    const Period period =
        time.date ? Period::containing(time.period.last(), file.grain.value_or(Grain::year), file.year_end)
                  : time.period;
    const auto value = sheet.optional_number(value_column);
    if (!value) continue;
    const auto [first, line] = values[*segment].try_emplace(period, *value, sheet.line()).first->second;
    if (first != *value)
      sheet.fail(value_column, kit::concat("differs from ", first, ", which line ", line, " gives for ",
                                           period, ". Keep one value"));
  }
  std::vector<Segment<Series>> segments;
  for (const SegmentKey& key : selection.keys(sheet)) {
    std::vector<Series::Entry> entries;
    for (const auto& [period, found] : values[segments.size()]) {
      const Grain grain = file.grain.value_or(period.grain());
      const Period whole =
          grain > period.grain() ? Period::containing(period.last(), grain, file.year_end) : period;
      if (entries.empty() || entries.back().period != whole) entries.push_back({whole, 0});
      entries.back().value += found.first;
    }
    segments.push_back({key, Series(std::move(entries))});
  }
  return segments;
}

RISERVA_INLINE std::map<int, double> read_numbered(const Source& source, const TextOptions& text) {
  Sheet sheet(source, text);
  const auto [label, value] = detail::label_and_value(sheet, detail::Selection(sheet, {}, {}), {});
  std::map<int, double> values;
  while (sheet.next()) {
    if (!values.try_emplace(sheet.integer(label), sheet.number(value)).second)
      sheet.fail(label, "is given twice. Keep one row");
  }
  if (values.empty()) kit::refuse(sheet.name(), " has a header but no data under it");
  return values;
}

}  // namespace riserva
#endif
