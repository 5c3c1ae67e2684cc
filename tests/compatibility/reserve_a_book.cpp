// Reserves a book from a payments file with three methods, and adds a discounted margin.

#include <cmath>
#include <iostream>
#include <riserva/claims.hpp>
#include <riserva/io.hpp>
#include <stdexcept>

using namespace riserva;

int main() {
  const auto payments = read_triangle<Incremental>(
      "tests/data/awkward/payments_iso.csv",
      {.origin = "loss date", .development = "paid date", .value = "amount", .year_end = 6});
  const ClaimsData book{.paid = to_cumulative(payments),
                        .exposure = Series::starting(2019, {14'000, 13'000, 11'000, 10'000, 12'000})};

  const auto table = compare(book, {Mack{}, BornhuetterFerguson{.loss_ratio = 0.72}, CapeCod{.decay = 0.75}});
  std::cout << table;

  const auto risk = OneYear{.cost_of_capital = {.rate = 0.06, .interest = 0.03}}.fit(book);
  const auto value = discount(cash_flows(risk), {.interest = 0.03, .timing = PaymentTiming::mid_period});
  std::cout << value << "With the margin: " << value.present_value + risk.cost_of_capital_margin << '\n';
  write_json(std::cout, summarize(risk));

  for (const auto& method : table.methods) {
    if (!method.estimate) throw std::runtime_error(method.error);
  }
  if (std::abs(value.reserve - 5967.92) > 0.01 || value.present_value >= value.reserve ||
      risk.cost_of_capital_margin <= 0) {
    throw std::runtime_error("the reserve, its discount or its margin is wrong");
  }
}
