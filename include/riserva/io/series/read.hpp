#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "riserva/core/series.hpp"
#include "riserva/io/series/rows.hpp"
#include "riserva/io/text/units.hpp"
#include "riserva/io/triangle/read.hpp"

// The second step of reading a series: its labels go onto the calendar, and its amounts are added up.
namespace riserva::detail {

/// The periods that a series' labels stand for, and the longer ones that they are summed into.
struct SeriesCalendar {
  Grain own = Grain::year;
  std::optional<Grain> whole{};
  int period_end = 12;
  bool single_days = false;  ///< Its dates are those of single events.

  [[nodiscard]] Period period(Period label) const {
    return label.grain() < own ? Period::containing(label.last(), own, period_end) : label;
  }
  [[nodiscard]] Period sum_period(Period part) const {
    return whole > part.grain() ? Period::containing(part.last(), whole.value_or(own), period_end) : part;
  }
};

inline SeriesCalendar series_calendar(const SeriesRows& rows, const SeriesFile& file) {
  std::set<int> months;
  std::optional<Period> sample;
  for (const auto& part : rows.parts) {
    for (const auto& entry : part) {
      months.insert(entry.first.first.last() - Month());
      if (!sample || entry.first.first.grain() < sample->grain()) sample = entry.first.first;
    }
  }
  const auto& book = file.calendar;
  SeriesCalendar calendar{.whole = file.grain,
                          .period_end = book ? book->first_origin.last().number() : file.year_end,
                          .single_days = !rows.days.regular()};
  if (book && !file.grain && file.kind == SeriesKind::amounts) calendar.whole = book->first_origin.grain();
  if (book && book->first_origin.grain() != Grain::year && common_step(months) == Grain::year)
    calendar.period_end = book->year_end;
  if (!sample) return calendar;
  const Grain usual = file.grain.value_or(book ? book->first_origin.grain() : Grain::year);
  const auto spacing = common_step(months);
  if (rows.days.any()) {
    calendar.own = calendar.single_days ? usual : spacing.value_or(usual);
  } else {
    const bool widens = book ? spacing <= usual || file.kind != SeriesKind::amounts
                             : sample->grain() == Grain::month && months.size() > 2;
    calendar.own = widens ? std::max<>(sample->grain(), spacing.value_or(sample->grain())) : sample->grain();
  }
  if (!book && file.year_end == 12 && !calendar.single_days && calendar.own > sample->grain() &&
      !(calendar.whole > calendar.own))
    calendar.period_end = period_end_shown(*sample, rows.days);
  return calendar;
}

using PeriodSums = std::map<Period, double>;

/// What was noticed while a segment's values were added up.
struct SeriesDoubts {
  std::set<Period> changing{};
  std::set<Period> incomplete{};
  bool equal_parts = false;
  std::size_t later_rows = 0;
};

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

inline Warnings warnings_of(const SeriesDoubts& doubts, const SeriesRows& rows, const SeriesFile& file,
                            const PeriodSums& sums, const std::string& name) {
  Warnings warnings;
  const auto places = [](const std::set<Period>& periods) {
    std::vector<std::string> labels(periods.size());
    std::transform(periods.begin(), periods.end(), labels.begin(),
                   [](Period period) { return period.label(); });
    return labels;
  };
  warn_at(warnings, places(doubts.changing), "latest_value",
          concat("In ", name, ", a value changes with development, so the latest was taken"));
  warn_at(warnings, places(doubts.incomplete), "partial_exposure",
          concat("In ", name, ", some of the shorter periods within one are missing, so its sum is too low"));
  warn_at(
      warnings, rows.repeats, "repeated_value",
      concat(
          "In ", name,
          ", several rows give a period the same value, which counts once. If they add up, give their sum, "
          "or say --sum-over with a column that tells them apart"));
  if (doubts.equal_parts && rows.has_development)
    warnings.push_back({"repeated_value",
                        concat("In ", name, ", every ", join(file.sum_over),
                               " has the same values, and they were added up. If each row holds the whole "
                               "book's, give those in a file of their own"),
                        ""});
  const auto& book = file.calendar;
  if (book && book->years_from_first_days && !rows.days.any() && !sums.empty() &&
      sums.begin()->first.matches(book->first_origin + -1))
    warnings.push_back(
        {"year_names",
         concat("A year goes by the year in which it ends, so the first origin takes the value of ",
                book->first_origin.year(), ". If ", name, " names years by their start, write them as ",
                book->first_origin),
         ""});
  return warnings;
}

/// Refuses yearly rises that are listed by shorter periods, and warns of calendar years' beside other years.
inline Warnings check_growth(const Sheet& sheet, const SeriesRows& rows, const SeriesCalendar& calendar) {
  for (const std::size_t column : rows.columns) {
    if (calendar.own < Grain::year &&
        mentions(sheet.heading_with_unit(column), "annual annualised annualized yearly yoy pa "))
      sheet.fail_heading(
          column,
          concat("holds yearly rates, but each row is for a ", name_of(calendar.own),
                 " and must be the rise from the one before. Convert them, or keep one row for each year"));
  }
  const auto marks_calendar_year = [](const auto& part) {
    return std::all_of(part.begin(), part.end(),
                       [](const auto& entry) { return entry.first.first.last().number() % 12 <= 1; });
  };
  if (!rows.days.any() || calendar.own != Grain::year || calendar.period_end % 12 <= 1 ||
      !std::all_of(rows.parts.begin(), rows.parts.end(), marks_calendar_year))
    return {};
  return {{"year_names", concat("The dates in ", sheet.name(),
                                " mark calendar years, but each rate was given to the book's year that holds "
                                "its date. To keep their months, give rates by quarter or half-year")}};
}

/// Warns of amounts that are headed as running totals, where they are added up.
inline void warn_of_running_totals(const Sheet& sheet, const SeriesRows& rows, const SeriesCalendar& calendar,
                                   Warnings& warnings) {
  for (const std::size_t column : rows.columns) {
    const std::string& heading = sheet.header()[column];
    if (calendar.whole > calendar.own && !rows.has_development &&
        (mentions(heading, "ytd cumulative cum ") || fold(heading).find("yeartodate") != std::string::npos))
      warnings.push_back(
          {"looks_cumulative",
           concat("In ", sheet.name(),
                  ", a heading speaks of running totals, but its amounts were added up. Give each ",
                  name_of(calendar.own), "'s own amount"),
           quote(heading)});
  }
}

struct ReadSeries {
  std::vector<Segment<Series>> segments{};
  InputAccount account{};
  /// Its rows are whole origins and run on past the valuation, so the open origin's is hardly to date.
  bool is_whole_and_ahead = false;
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
  if (file.kind == SeriesKind::growth) use.warnings = check_growth(sheet, rows, calendar);
  if (file.kind == SeriesKind::amounts) warn_of_running_totals(sheet, rows, calendar, use.warnings);
  for (const auto& entry : all) {
    if (file.kind == SeriesKind::amounts) use.total = use.total.value_or(0) + entry.second;
  }
  if (!all.empty())
    use.contents = periods_in_words(all.size(), all.begin()->first, all.rbegin()->first, "value");
  if (const auto& book = file.calendar; book && !all.empty() && !rows.has_development) {
    read.is_whole_and_ahead = calendar.own == book->first_origin.grain() &&
                              all.rbegin()->first.first() > book->valuation && !book->ends_with_origin();
    if (calendar.own == Grain::year && book->year_end != 12 && rows.says_calendar)
      use.warnings.push_back(
          {"year_names", concat(sheet.name(),
                                " speaks of calendar years, but each value went to the book's year that "
                                "ends in it. Give the values by the book's years, or by quarter or month")});
    if (calendar.own == Grain::year && book->year_end == 12 && rows.has_split_years)
      use.warnings.push_back(
          {"year_names",
           concat(sheet.name(),
                  " has years that don't start in January, but each value went to a calendar year "
                  "of the book. Give the values by calendar years, or by quarter or month")});
  }
  read.account = sheet.settle(std::move(use));
  return read;
}

}  // namespace riserva::detail
