// Goes from a file of policies to a rate table, and books an equalization reserve.

#include <cmath>
#include <iostream>
#include <riserva/equalization.hpp>
#include <riserva/io.hpp>
#include <riserva/tariff.hpp>
#include <stdexcept>

using namespace riserva;

int main() {
  const TariffBook book = read_tariff_book(
      "examples/data/motor_policies.csv",
      {.factors = {"age", "zone"}, .current_premium = "current", .bands = {{"age", {30, 60}}}});
  const TariffResult tariff =
      MultiplicativeTariff{.need = 1.05, .cap = 20'000, .tests = FactorTests::each}.fit(
          merge_thin_levels(book, 50));
  const auto commercial =
      CommercialTariff{.max_increase = 0.2, .adjusting = Adjusting::coefficients}.fit(tariff);
  std::cout << summarize(tariff, RowTables::left_out) << commercial.rate_table->reference_premium << '\n';

  const auto fund = roll_forward(RechVersVRule{.min_premium = 125},
                                 read_loss_ratio_history("examples/data/german_line.csv"), {2000});
  if (std::abs(commercial.mean_change - 0.05) > 1e-9 ||
      std::abs(fund.years.back().balance - 1662.675) > 0.001)
    throw std::runtime_error("a figure is wrong");
}
