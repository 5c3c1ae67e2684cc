// The worksheet of R. R. Cerchiara, "La tariffazione RCA in Italia", and a tariff that meets its need.

#include <riserva/io.hpp>
#include <riserva/tariff.hpp>

#include "reference.hpp"

using namespace riserva;

int main() {
  // The scale and the book are made up, since the source stops before the drift.
  const auto scale = BonusMalus::ladder({0.7, 0.75, 0.8, 0.9, 1, 1.3, 1.7}, {-1, 2, 5});
  const auto drift =
      BonusMalusDrift{.claims = DriverClaims{.frequency = 0.0936}}.fit(scale, {60, 10, 10, 8, 7, 3, 2});

  const RateNeed need{.average_cost = 3500,
                      .large_claims = 0.91,
                      .reserve_adequacy = 1.02,
                      .cost_trend = 1.156,
                      .defence_costs = 1.005,
                      .frequency = 0.085,
                      .late_reports = 1.08,
                      .reopenings = 1.04,
                      .frequency_trend = 0.98,
                      .guarantee_fund = guarantee_fund_coefficient(0.025),
                      .investment_return = 0.926,
                      .acquisition = 0.10,
                      .settlement = 0.04,
                      .general = 0.08,
                      .safety = 0.01,
                      .earned_premium = 385,
                      .current_tariff = 1.0789,
                      .bonus_malus = drift.correction};
  const auto sheet = need.worksheet();
  std::cout << drift << '\n' << sheet;
  check_figure("Pure premium", sheet.pure_premium, 335.38, 0.005);
  check_figure("Tariff premium", sheet.tariff_premium, 435.56, 0.005);

  const auto cells =
      read_tariff_cells("examples/data/tariff_cells.csv", {.factors = {"zone", "power", "age"}});
  std::cout << '\n' << MultiplicativeTariff{.mean_premium = sheet.need * sheet.current_premium}.fit(cells);
}
