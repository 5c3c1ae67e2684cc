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

/// Throws InputError if the day is before the birth.
int age_on(Date birth, Date day, AgeBasis basis = AgeBasis::last_birthday);

/// The calendar year that holds the middle of the first policy year, for a policy that has this duration on
/// this day. It is what `LifePolicy::issue_year` takes.
int issue_year_of(Date valuation, double duration = 0);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

RISERVA_INLINE double years_between(Date start, Date end) {
  using namespace std::chrono;
  if (!start.ok() || !end.ok()) kit::refuse("a date doesn't exist. Correct its day or its month");
  const auto anniversary = [&](int count) {
    const Date date = start + years(count);
    return date.ok() ? sys_days(date) : sys_days(date.year() / date.month() / last);
  };
  int whole = static_cast<int>(end.year()) - static_cast<int>(start.year());
  if (anniversary(whole) > sys_days(end)) --whole;
  const sys_days latest = anniversary(whole);
  return whole + static_cast<double>((sys_days(end) - latest).count()) /
                     static_cast<double>((anniversary(whole + 1) - latest).count());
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
