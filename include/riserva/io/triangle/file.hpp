#pragma once

#include <optional>
#include <string>

#include "riserva/io/sheet.hpp"

namespace riserva {

/// How to read a triangle. A file is long, with one record a line, if it has the `development` or
/// the `value` column. Otherwise it is wide, with origins down and ages across.
struct TriangleFile {
  std::string origin = "origin";
  std::string development = "development";  ///< An age, a calendar period or a date.
  std::string value = "value";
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
};

}  // namespace riserva
