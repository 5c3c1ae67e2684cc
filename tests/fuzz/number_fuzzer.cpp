// A number is finite, reads back from its own digits, and means the same with the two marks swapped.

#include "fuzz.hpp"
#include "riserva/io/format.hpp"
#include "riserva/io/text/number.hpp"

void riserva::fuzz::read_as_number(std::string_view bytes) {
  static_cast<void>(detail::decimal_shown(bytes));
  require(!detail::is_dash(bytes) || !detail::is_missing(bytes));
  const auto value = kit::read_number(bytes, Decimal::comma);
  if (!value) return;
  require(kit::read_number(kit::full_digits(*value), Decimal::point) == value);
  std::string swapped(bytes);
  for (char& c : swapped) c = c == '.' ? ',' : c == ',' ? '.' : c;
  require(kit::read_number(swapped, Decimal::point) == value);
}
