// Any bytes as a table: every cell is read as text, as a number and as a time.

#include "fuzz.hpp"
#include "riserva/io/format.hpp"
#include "riserva/io/sheet.hpp"

void riserva::fuzz::read_as_table(std::string_view bytes) {
  may_refuse([&] {
    Sheet sheet(Source::from_text(std::string(bytes)));
    for (std::size_t line = sheet.header_line(); sheet.next(); line = sheet.line()) {
      require(sheet.line() > line);
      for (std::size_t k = 0; k < std::min<std::size_t>(sheet.header().size(), 8); ++k) {
        require(detail::valid_utf8(sheet.text(k)) == sheet.text(k));
        may_refuse([&] { require(std::isfinite(sheet.optional_number(k).value_or(0))); });
        may_refuse([&] { require(sheet.time(k).period.year() <= limits::year); });
      }
    }
  });
}
