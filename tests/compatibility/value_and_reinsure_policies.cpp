// Values a policy file, and reinsures each policy's sum at risk.

#include <cmath>
#include <iostream>
#include <riserva/io.hpp>
#include <riserva/life.hpp>
#include <riserva/reinsurance.hpp>
#include <stdexcept>
#include <vector>

using namespace riserva;

int main() {
  const LifeBasis basis{read_life_table("examples/data/life/lt1.csv"), 0.02};
  const auto portfolio = read_life_policies("examples/data/life/policies.csv");
  const auto valued = LifeValuation{.basis = basis}.fit(portfolio);
  std::cout << valued;

  double ceded_at_issue = 0;
  for (std::size_t k = 0; k < portfolio.size(); ++k) {
    const auto reserves = life_reserves(priced_contract(portfolio[k], basis), basis);
    const auto cession =
        reinsure_at_risk_premium(reserves.sums_at_risk(), reserves.death_rates(), Surplus{.retention = 400});
    ceded_at_issue += cession.years.front().ceded_sum;
    if (cession.years.front().ceded_sum > 600)
      throw std::runtime_error("more is ceded than lies above the retention");
  }
  if (std::abs(valued.reserve - 2764.13) > 0.01 || ceded_at_issue <= 0)
    throw std::runtime_error("the reserve or the cession is wrong");
}
