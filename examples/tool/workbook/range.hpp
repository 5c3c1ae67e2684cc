#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "riserva/core/error.hpp"

namespace riserva::tool {

inline constexpr std::size_t last_sheet_row = 1U << 20U;
inline constexpr std::size_t last_sheet_column = 1U << 14U;

/// A column and a row, from 1. Either is 0 where a reference such as "B" or "3" leaves it out.
struct CellAddress {
  std::size_t column = 0;
  std::size_t row = 0;
};

inline std::optional<CellAddress> cell_address(std::string_view text) {
  CellAddress address;
  for (const char c : text) {
    if (kit::is_letter(c) && address.row == 0) {
      address.column = address.column * 26 + static_cast<std::size_t>(kit::to_lower(c) - 'a' + 1);
    } else if (kit::is_digit(c) && (c != '0' || address.row > 0)) {
      address.row = address.row * 10 + static_cast<std::size_t>(c - '0');
    } else if (c != '$') {
      return std::nullopt;
    }
    if (address.column > last_sheet_column || address.row > last_sheet_row) return std::nullopt;
  }
  return address.column + address.row > 0 ? std::optional(address) : std::nullopt;
}

struct CellRange {
  CellAddress first{1, 1};
  CellAddress last{last_sheet_column, last_sheet_row};

  [[nodiscard]] bool contains(CellAddress at) const {
    return at.row >= first.row && at.row <= last.row && at.column >= first.column && at.column <= last.column;
  }
};

inline CellRange cell_range(const std::string& text) {
  const std::size_t colon = std::min(text.find(':'), text.size());
  const auto first = cell_address(text.substr(0, colon));
  const auto last = cell_address(text.substr(std::min(colon + 1, text.size())));
  CellRange range;
  if (first) range.first = *first;
  if (last && last->column > 0) range.last.column = last->column;
  if (last && last->row > 0) range.last.row = last->row;
  if (!first || !last || range.first.column > range.last.column || range.first.row > range.last.row)
    kit::refuse("--range is ", kit::quote(text),
                ", but must run from top left to bottom right, as in B3:L14");
  return range;
}

}  // namespace riserva::tool
