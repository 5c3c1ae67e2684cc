#pragma once

#include <optional>
#include <string>

#include "riserva/io/source.hpp"

namespace riserva::tool {

/// What a first day that is shown as "Dec-17" stands for. A spreadsheet stores a typed month so.
enum class ShownMonths { months, dates };

/// Which cells of a workbook to read.
struct SheetChoice {
  std::optional<std::string>
      sheet{};  ///< A name, or a position from 1. By default the only one with content.
  std::optional<std::string> range{};  ///< As "B3:L14".
  bool decimal_is_stated = false;      ///< Whether --decimal is given, which is meant for text.
  bool unit_is_stated = false;         ///< Whether a flag gives the unit of its rates, as a heading might.
  ShownMonths shown_months = ShownMonths::months;
};

bool is_workbook(const Source& source);

/// A sheet as text, in which lines and columns are numbered as in the sheet. Formulas give their saved
/// values.
Source read_workbook(const Source& source, const SheetChoice& choice);

}  // namespace riserva::tool
