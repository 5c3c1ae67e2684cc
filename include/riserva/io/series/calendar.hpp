#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "riserva/io/series/rows.hpp"
#include "riserva/io/triangle/calendar.hpp"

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

}  // namespace riserva::detail
