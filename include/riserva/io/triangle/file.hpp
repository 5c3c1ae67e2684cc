#pragma once

#include <optional>
#include <string>

#include "riserva/io/book_calendar.hpp"
#include "riserva/io/sheet.hpp"

namespace riserva {

/// What a cell that holds 0 means.
enum class Zeros { observed, not_known };

inline Names<Zeros> names_of(Zeros) { return {{Zeros::observed, "observed"}, {Zeros::not_known, "unknown"}}; }

/// Whether labels such as 2019-07-01 may show where years end. A `year_end` other than 12 always holds.
enum class YearEndFrom { labels, option };

/// Where the origins of a wide file stand.
enum class OriginsRun { down, across };

/// How to read a triangle. A file is long, with one record a line, if it has the `development` or
/// the `value` column. Otherwise it is wide, with origins down and ages across.
struct TriangleFile {
  std::string origin = "origin";
  std::string development = "development";  ///< An age, a calendar period or a date.
  std::string value = "value";   ///< If there is no such column, the only one left that holds numbers.
  std::optional<Grain> grain{};  ///< Of the origins. By default the file's own, or years for dated payments.
  std::optional<Grain>
      age_grain{};  ///< Of the ages. By default `grain` if that is given, else the file's own.
  /// What the file's ages count, if they are bare numbers. By default 12, 24, 36 or 3, 6, 9 are months,
  /// and 1, 2, 3 are the origins' periods.
  std::optional<Grain> age_unit{};
  int year_end = 12;                  ///< The month in which years end.
  std::optional<Period> valuation{};  ///< Later cells are dropped.
  SegmentKey where{};                 ///< Only the rows with these values.
  TextOptions text{};
  /// Columns whose segments are added up, such as lines of business or single claims. The increments of a
  /// long file add up without it.
  std::vector<std::string> sum_over{};
  OriginsRun origins_run = OriginsRun::down;
  Zeros zeros = Zeros::observed;
  YearEndFrom year_end_from = YearEndFrom::labels;
  std::optional<BookCalendar>
      calendar{};  ///< Of the book that the file belongs to, if another file settled it.
};

namespace detail {

/// What a file's cells hold. Balances, such as open claims, are read as totals are, but may well fall.
enum class Cells { totals, increments, balances };

}  // namespace detail

}  // namespace riserva
