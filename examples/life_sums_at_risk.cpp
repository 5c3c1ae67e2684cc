// An endowment's sums at risk, reinsured at risk premium above a retention.

#include <riserva/io.hpp>
#include <riserva/life.hpp>
#include <riserva/reinsurance.hpp>

#include "reference.hpp"

using namespace riserva;

int main() {
  const LifeBasis basis{read_life_table("examples/data/life/lt1.csv"), 0.02};
  const auto contract = LevelPremiums{}.price(Endowment{.age = 50, .term = 10, .sum_assured = 1000}, basis);

  const LifeReserves reserves = life_reserves(contract, basis);
  const std::vector<double> sums_at_risk = reserves.sums_at_risk();
  std::vector<double> rates = reserves.death_rates();
  for (double& rate : rates) rate /= 1.02;  // The premium is due a year before the claim.
  const auto above_400 = reinsure_at_risk_premium(sums_at_risk, rates, Surplus{.retention = 400});
  std::cout << above_400;

  // Pitacco's table has a sum at risk of 909.54 and a risk premium of 3.01 in the first year.
  check_figure("Ceded in year 1", above_400.years[0].ceded_sum, 909.54 - 400, 0.005);
  const auto all = reinsure_at_risk_premium(sums_at_risk, rates, QuotaShare{.share = 1});
  check_figure("Premium for ceding it all", all.years[0].premium, 3.01, 0.005);
}
