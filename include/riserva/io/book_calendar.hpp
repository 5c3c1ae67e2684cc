#pragma once

#include <optional>
#include <string_view>

#include "riserva/core/period.hpp"

namespace riserva {
namespace detail {

/// A year in two digits, in the century that suits a period that is known in full.
inline Period with_century(Period period, Period known) {
  if (period.grain() != Grain::year || period.year() >= 100 || known.year() < 1800) return period;
  return period + (known.year() - period.year() + 50) / 100 * 100;
}

}  // namespace detail

/// The calendar that a book's main file settles. Its other files are read onto it.
struct BookCalendar {
  Period first_origin{};  ///< It gives the grain, and where periods end.
  int year_end = 12;
  Grain age_grain = Grain::year;
  Month valuation{};
  int months_per_age = 12;             ///< What a bare age of the main file counts.
  int months_at_age_zero = 0;          ///< The age in months that its label 0 would stand for.
  std::optional<int> year_n{};         ///< The year that "N" stands for, where origins are N-9 to N.
  bool years_from_first_days = false;  ///< Its years were given by their first days, so their names are ours.

  /// Whether the valuation falls at the end of an origin, so that none is unfinished.
  [[nodiscard]] bool ends_with_origin() const {
    return (valuation - first_origin.last()) % months_in(first_origin.grain()) == 0;
  }

  /// A period as a user names it. A year ends as the book's do, and one of two digits is the nearest to them.
  [[nodiscard]] Period period(std::string_view label) const {
    return detail::with_century(Period::parse(label, year_end), first_origin);
  }
};

}  // namespace riserva
