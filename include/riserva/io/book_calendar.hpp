#pragma once

#include <optional>

#include "riserva/core/period.hpp"

namespace riserva {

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
};

}  // namespace riserva
