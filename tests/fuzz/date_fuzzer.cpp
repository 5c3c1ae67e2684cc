// A date exists and reads back from its ISO form, and a period from its label.

#include "fuzz.hpp"
#include "riserva/io/triangle/cells.hpp"

void riserva::fuzz::read_as_date(std::string_view bytes) {
  static_cast<void>(detail::read_age(bytes));
  for (const DateOrder order : {DateOrder::day_first, DateOrder::month_first}) {
    const auto date = detail::read_date(bytes, order);
    if (date && date->year() >= std::chrono::year(1000))
      require(detail::read_iso_date(kit::date_label(*date)) == date);
  }
  const auto end = detail::read_period_label(bytes);
  if (!end || end->last.year() <= 1000) return;
  const Period period(end->last, end->grain);
  require(Period::parse(period.label()) == period);
}
