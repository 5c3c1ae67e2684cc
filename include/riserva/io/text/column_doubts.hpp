#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "riserva/io/sheet.hpp"
#include "riserva/io/text/units.hpp"

// Doubts that a file's headings raise.
namespace riserva::detail {

/// For columns of money that a calculation sets against each other.
inline void warn_of_mixed_scales(SheetUse& use, const Sheet& sheet,
                                 std::initializer_list<std::optional<std::size_t>> columns) {
  std::vector<std::string> headings;
  bool differ = false;
  for (const auto& column : columns) {
    if (!column || *column >= sheet.header().size()) continue;
    headings.push_back(quote(sheet.heading_with_unit(*column)));
    differ = differ || money_scale(headings.back()) != money_scale(headings[0]);
  }
  if (differ)
    warn_at(use.warnings, headings, "mixed_units",
            concat("In ", sheet.name(),
                   ", the headings give amounts in different units, and they were used as they stand. Put "
                   "them all in one unit"));
}

/// For a file whose figures are all meant as inputs, but for those with a heading among the `harmless` words.
inline void warn_of_unused_figures(SheetUse& use, const Sheet& sheet, std::string_view harmless) {
  std::vector<std::string> unused;
  for (std::size_t k = 0; k < sheet.header().size(); ++k) {
    const std::string& heading = sheet.header()[k];
    if (!heading.empty() && std::count(use.columns.begin(), use.columns.end(), k) == 0 &&
        !mentions(heading, harmless) && !mentions(heading, "id no band note notes ") &&
        sheet.holds_figures(k))
      unused.push_back(quote(heading));
  }
  warn_at(
      use.warnings, unused, "unused_column",
      concat("In ", sheet.name(),
             ", a column of figures was not used. If it should be, give it a name that the manual lists"));
}

}  // namespace riserva::detail
