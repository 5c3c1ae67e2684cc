#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "riserva/core/series.hpp"
#include "riserva/io/series/doubts.hpp"
#include "riserva/io/triangle/read.hpp"

// The second step of reading a series: its labels go onto the calendar, and its amounts are added up.
namespace riserva::detail {

/// One part's value for each period.
inline PeriodSums sums_of_part(const std::map<SeriesLabel, SeriesValue>& values, const SeriesRows& rows,
                               const SeriesCalendar& calendar, const SeriesFile& file,
                               const std::string& name, SeriesDoubts& doubts) {
  // Beside a development, many dates of one period repeat its value. In a list of their own, they add up.
  const bool dates_add = file.kind == SeriesKind::amounts && !rows.has_development;
  std::map<Period, SeriesValue> own;
  for (const auto& [label, found] : values) {
    const Period period = file.kind != SeriesKind::amounts ? calendar.sum_period(calendar.period(label.first))
                                                           : calendar.period(label.first);
    const auto [kept, is_new] = own.try_emplace(period, found);
    if (!is_new && dates_add) kept->second.value += found.value;
    if (!is_new && !dates_add && kept->second.value != found.value)
      refuse(name, ", line ", found.line, ": ", found.value, " differs from ", kept->second.value,
             ", which line ", kept->second.line, " gives for ", period, ". Keep one value");
    if (found.changes) doubts.changing.insert(calendar.sum_period(period));
  }
  PeriodSums sums;
  std::map<Period, int> months;
  const bool is_cut = file.calendar && file.open_origin == OpenOrigin::to_date;
  const Month valuation = file.calendar ? file.calendar->valuation : Month();
  for (const auto& [period, found] : own) {
    const Period origin = calendar.sum_period(period);
    // A last period that is still running is taken to be given to date.
    const bool runs_on =
        is_cut && origin != period && origin.first() <= valuation && own.rbegin()->first.first() > valuation;
    const int length = months_in(period.grain());
    const int counted = runs_on ? std::clamp(valuation - period.first() + 1, 0, length) : length;
    if (counted == 0) doubts.later_rows += found.rows;
    sums[origin] += counted == length ? found.value : found.value * counted / length;
    months[origin] += counted;
  }
  if (is_cut && own.size() > 1 && !rows.has_development) {
    const auto last = own.rbegin();
    const auto before = std::next(last);
    const double gone = (valuation - last->first.first() + 1.0) / months_in(last->first.grain());
    // It must be nearer to a whole period than to its part, even with growth of a quarter.
    const double most = before->second.value * std::max<>((1 + gone) / 2, 1.25 * gone);
    doubts.last_looks_whole =
        doubts.last_looks_whole || (gone > 0 && gone < 1 && most > 0 && last->second.value > most);
  }
  for (const auto& [period, covered] : months) {
    const Month end = is_cut ? std::min<>(period.last(), valuation) : period.last();
    const bool in_book =
        file.calendar && period.last() >= file.calendar->first_origin.last() && period.first() <= valuation;
    if ((in_book || (!file.calendar && file.grain && file.kind == SeriesKind::amounts)) &&
        covered < end - period.first() + 1 - (end - period.first() + 1) % months_in(calendar.own))
      doubts.incomplete.insert(period);
  }
  return sums;
}

/// The sum of a segment's parts, without any that is named like a total and equals the sum of others.
inline PeriodSums sum_of_parts(const std::vector<std::pair<std::size_t, PeriodSums>>& parts,
                               const SeriesRows& rows, std::size_t kept, Sheet& sheet, Warnings& warnings,
                               SeriesDoubts& doubts) {
  RawTriangles raw{.name = sheet.name()};
  for (const auto& [part, sums] : parts) {
    RawSegment& segment = raw.segments.emplace_back(RawSegment{rows.keys[part]});
    for (const auto& [period, value] : sums) segment.cells.push_back({period, 0, value, 0});
  }
  mark_totals(raw, kept);
  add_warnings(warnings, raw.warnings);
  PeriodSums total;
  doubts.equal_parts = parts.size() > 1;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (raw.segments[k].sums_others) {
      for (const auto& entry : rows.parts[parts[k].first]) sheet.count_as_skipped("total", entry.second.rows);
      continue;
    }
    doubts.equal_parts = doubts.equal_parts && parts[k].second == parts[0].second;
    for (const auto& [period, value] : parts[k].second) total[period] += value;
  }
  return total;
}

struct ReadSeries {
  std::vector<Segment<Series>> segments{};
  InputAccount account{};
  /// Its rows are whole origins and run on past the valuation, so the open origin's is hardly to date.
  bool is_whole_and_ahead = false;
  bool last_looks_whole = false;  ///< See SeriesDoubts.
  /// Every row has a 1 beside its development, so it lists events, and is no count that is repeated.
  bool lists_events = false;
};

inline ReadSeries read_all_series(const Source& source, const std::vector<std::string>& by,
                                  const SeriesFile& file) {
  Sheet sheet(source, file.text);
  std::vector<std::string> split = by;
  if (file.kind == SeriesKind::amounts) extend(split, file.sum_over);
  RowSelection selection(sheet, file.where, split);
  const SeriesRows rows = read_series_rows(sheet, selection, file);
  const SeriesCalendar calendar = series_calendar(rows, file);

  std::map<std::string, std::size_t> numbers;
  std::vector<std::vector<std::pair<std::size_t, PeriodSums>>> groups;
  std::vector<SeriesDoubts> doubts;
  ReadSeries read{.lists_events = rows.has_development && rows.all_ones};
  for (std::size_t k = 0; k < rows.parts.size(); ++k) {
    SegmentKey key = rows.keys[k];
    key.resize(by.size());
    const auto [found, is_new] = numbers.try_emplace(plain_key(key), groups.size());
    if (is_new) read.segments.push_back({std::move(key)});
    groups.resize(read.segments.size());
    doubts.resize(read.segments.size());
    groups[found->second].emplace_back(
        k, sums_of_part(rows.parts[k], rows, calendar, file, sheet.name(), doubts[found->second]));
  }
  PeriodSums all;
  for (std::size_t k = 0; k < groups.size(); ++k) {
    Warnings warnings = selection.warnings(sheet);
    const PeriodSums sums = sum_of_parts(groups[k], rows, by.size(), sheet, warnings, doubts[k]);
    sheet.count_as_skipped("after the valuation", doubts[k].later_rows);
    read.last_looks_whole = read.last_looks_whole || doubts[k].last_looks_whole;
    std::vector<Series::Entry> entries;
    entries.reserve(sums.size());
    for (const auto& [period, value] : sums) {
      entries.push_back({period, value});
      all[period] += value;
    }
    extend(warnings, warnings_of(doubts[k], rows, file, sums, sheet.name()));
    read.segments[k].content = Series(std::move(entries)).with_warnings(warnings);
  }
  SheetUse use{rows.columns};
  if (file.kind == SeriesKind::growth) check_growth(sheet, rows, calendar);
  if (file.kind == SeriesKind::growth || file.calendar)
    use.warnings = check_calendar_dates(sheet, rows, calendar);
  if (file.kind == SeriesKind::amounts) warn_of_running_totals(sheet, rows, calendar, use.warnings);
  for (const auto& entry : all) {
    if (file.kind == SeriesKind::amounts) use.total = use.total.value_or(0) + entry.second;
  }
  if (!all.empty())
    use.contents = periods_in_words(all.size(), all.begin()->first, all.rbegin()->first, "value");
  if (const auto& book = file.calendar; book && !all.empty() && !rows.has_development) {
    read.is_whole_and_ahead = calendar.own == book->first_origin.grain() &&
                              all.rbegin()->first.first() > book->valuation && !book->ends_with_origin();
    warn_of_other_years(sheet, rows, calendar, *book, use.warnings);
  }
  read.account = sheet.settle(std::move(use));
  return read;
}

}  // namespace riserva::detail
