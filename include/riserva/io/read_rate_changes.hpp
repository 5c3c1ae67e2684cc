#pragma once

#include <vector>

#include "riserva/claims/levels.hpp"
#include "riserva/io/sheet.hpp"

namespace riserva {

struct RateChangeFile {
  SegmentKey where{};  ///< Only the rows with these values.
  TextOptions text{};
  int year_end = 12;  ///< For a year that stands in place of a date.
};

/// Reads the columns `date` and `change`, or any two columns in that order. A period stands for its first
/// day. The account goes to `text.accounts`. Throws InputError for a date that is given twice, and for a
/// change of 100% or more that has no per cent sign.
std::vector<RateChange> read_rate_changes(const Source& source, const RateChangeFile& file = {});

}  // namespace riserva

#if RISERVA_DEFINES(IO)
#include <chrono>
#include <cmath>
#include <map>
#include <string>

#include "riserva/io/series/rows.hpp"

namespace riserva {

RISERVA_INLINE std::vector<RateChange> read_rate_changes(const Source& source, const RateChangeFile& file) {
  Sheet sheet(source, file.text);
  detail::RowSelection selection(sheet, file.where, {});
  SeriesFile names;
  if (const auto found = sheet.find_column({"date", "effective_date"})) names.period = sheet.header()[*found];
  if (const auto found = sheet.find_column({"change", "rate_change"})) names.value = sheet.header()[*found];
  const detail::SeriesColumns columns = detail::series_columns(sheet, selection, names);
  std::vector<RateChange> changes;
  std::map<Date, std::size_t> lines;
  std::vector<std::string> early;
  while (sheet.next()) {
    if (!selection.segment(sheet)) {
      sheet.skip("filter");
      continue;
    }
    const Time time = sheet.time(columns.label, file.year_end);
    const Month month = time.period.first();
    const Date date = time.date.value_or(std::chrono::year(month.year()) / month.number() / 1);
    const double change = sheet.rate(columns.value);
    const bool is_bare = sheet.unit_divisor(columns.value) == 1 &&
                         sheet.text(columns.value).find('%') == std::string_view::npos;
    if (change <= -1 || (change >= 1 && is_bare))
      sheet.fail(columns.value, kit::concat("would change the rates by ", 100 * change,
                                            "%. Write a rise of 5% as 0.05 or 5%"));
    if (const auto [other, is_new] = lines.try_emplace(date, sheet.line()); !is_new)
      sheet.fail(columns.label,
                 kit::concat("is also in line ", other->second,
                             ". Join the two changes, or name each one's segment as the losses do"));
    if (!changes.empty() && date < changes.back().date) early.push_back(kit::concat("line ", sheet.line()));
    changes.push_back({date, change});
  }
  static_cast<void>(selection.keys(sheet));
  SheetUse use{{columns.label, columns.value},
               {},
               kit::concat("rate changes from ", kit::date_label(lines.begin()->first), " to ",
                           kit::date_label(lines.rbegin()->first)),
               selection.warnings(sheet)};
  kit::extend(use.columns, selection.columns());
  // A list that runs from the newest to the oldest is in order too.
  if (early.size() + 1 < changes.size())
    kit::warn_at(
        use.warnings, early, "changes_out_of_order",
        kit::concat("In ", sheet.name(),
                    ", the rate changes are out of order. Each was taken at its date, so check the dates"));
  sheet.settle(std::move(use));
  return changes;
}

}  // namespace riserva
#endif
