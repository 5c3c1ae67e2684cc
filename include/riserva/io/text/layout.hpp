#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "riserva/io/text/date.hpp"
#include "riserva/io/text/number.hpp"
#include "riserva/io/text/rows.hpp"
#include "riserva/io/text/units.hpp"

// Where the table of a text file is.
namespace riserva {
namespace detail {

struct TextLayout {
  Encoding encoding = Encoding::utf8;
  char separator = ',';
  std::size_t header_line = 1;
  std::vector<std::string> header{};
  std::vector<std::string> units{};  ///< The cells of a row of units under the header, if there is one.
  std::size_t units_line = 0;
  std::string several_tables{};  ///< For a sheet that holds several, a sentence that lists them.
  std::size_t title_rows = 0;    ///< Above the header.
};

}  // namespace detail

namespace kit {

/// Whether a cell holds a number or a date, in any convention.
bool is_figure(std::string_view cell);

}  // namespace kit

}  // namespace riserva

#if RISERVA_DEFINES(IO)

namespace riserva {
namespace kit {

RISERVA_INLINE bool is_figure(std::string_view cell) {
  return read_number(cell, Decimal::point) || read_number(cell, Decimal::comma) ||
         detail::read_date(cell, DateOrder::day_first) || detail::read_date(cell, DateOrder::month_first);
}

}  // namespace kit

}  // namespace riserva
#endif
