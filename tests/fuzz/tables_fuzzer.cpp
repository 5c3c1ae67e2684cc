// Any text, given to each of the other readers in turn, is read or refused.

#include "fuzz.hpp"
#include "riserva/io.hpp"

void riserva::fuzz::read_as_other_tables(std::string_view bytes) {
  const Source source = Source::from_text(std::string(bytes));
  may_refuse([&] { read_pattern(source); });
  may_refuse([&] { read_series(source); });
  may_refuse([&] { read_books({.main = source, .exposure = {source}}); });
  may_refuse([&] { read_rate_curve(source); });
  may_refuse([&] { read_rate_changes(source); });
  may_refuse([&] { read_life_policies(source); });
  may_refuse([&] { read_claim_listing(source); });
  may_refuse([&] { read_risk_profile(source); });
  may_refuse([&] { read_limit_factors(source); });
  may_refuse([&] { read_risk_experience(source); });
  may_refuse([&] { read_loss_ratio_history(source); });
  may_refuse([&] { read_finnish_lines(source); });
  may_refuse([&] { read_tariff_book(source, {.factors = {"zone", "age"}}); });
  may_refuse([&] { read_relativities(source); });
  may_refuse([&] { read_bonus_malus(source); });
}
