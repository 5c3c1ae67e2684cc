#pragma once

#include <chrono>

#include "riserva/core/names.hpp"
#include "riserva/triangle/records.hpp"

namespace riserva {

/// How an exact age becomes a whole one. It should be the table's own way.
enum class AgeBasis { last_birthday, nearest_birthday, next_birthday };

inline Names<AgeBasis> names_of(AgeBasis) {
  return {{AgeBasis::last_birthday, "last"},
          {AgeBasis::nearest_birthday, "nearest"},
          {AgeBasis::next_birthday, "next"}};
}

/// Whole years, and the days since the last anniversary over the days of that year. The anniversary of 29
/// February is the 28th in a common year. It is negative if `end` is earlier. Throws InputError for a date
/// that doesn't exist.
double years_between(Date start, Date end);

/// A policy's duration on a day. It is `years_between`, unless that falls on the wrong side of one of the
/// year's `instalments`, as it can since months differ in length. It then counts calendar months.
double duration_on(Date issue, Date day, int instalments);

/// Throws InputError if the day is before the birth.
int age_on(Date birth, Date day, AgeBasis basis = AgeBasis::last_birthday);

/// The calendar year that holds the middle of the first policy year, for a policy that has this duration on
/// this day. It is what `LifePolicy::issue_year` takes.
int issue_year_of(Date valuation, double duration = 0);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)
#include <cmath>

namespace riserva {
namespace detail {

/// The whole steps of so many months from one date to another, and the share of the next that has passed.
inline double steps_between(Date start, Date end, int step) {
  using namespace std::chrono;
  if (!start.ok() || !end.ok()) refuse("a date doesn't exist. Correct its day or its month");
  const auto boundary = [&](int count) {
    const Date date = start + months(count * step);
    return date.ok() ? sys_days(date) : sys_days(date.year() / date.month() / last);
  };
  int whole = static_cast<int>((end.year() / end.month() - start.year() / start.month()).count()) / step;
  while (boundary(whole) > sys_days(end)) --whole;
  const sys_days latest = boundary(whole);
  return whole + static_cast<double>((sys_days(end) - latest).count()) /
                     static_cast<double>((boundary(whole + 1) - latest).count());
}

}  // namespace detail

RISERVA_INLINE double years_between(Date start, Date end) { return detail::steps_between(start, end, 12); }

RISERVA_INLINE double duration_on(Date issue, Date day, int instalments) {
  const double by_days = years_between(issue, day);
  if (instalments <= 1 || 12 % instalments != 0) return by_days;
  const double due = detail::steps_between(issue, day, 12 / instalments);
  const double counted = by_days * instalments;
  const bool is_between_the_same =
      std::floor(counted) == std::floor(due) && std::ceil(counted) == std::ceil(due);
  return is_between_the_same ? by_days : detail::steps_between(issue, day, 1) / 12;
}

RISERVA_INLINE int age_on(Date birth, Date day, AgeBasis basis) {
  const double exact = years_between(birth, day);
  if (exact < 0)
    kit::refuse("the birth on ", kit::date_label(birth), " is after ", kit::date_label(day),
                ". Correct it, with the year in four digits");
  return static_cast<int>(exact + (basis == AgeBasis::last_birthday      ? 0
                                   : basis == AgeBasis::nearest_birthday ? 0.5
                                                                         : 1));
}

RISERVA_INLINE int issue_year_of(Date valuation, double duration) {
  kit::check_between("the duration", duration, 0, limits::age + 1);
  const double now = static_cast<int>(valuation.year()) + years_between(valuation.year() / 1 / 1, valuation);
  return static_cast<int>(std::floor(now - duration + 0.5));
}

}  // namespace riserva
#endif
