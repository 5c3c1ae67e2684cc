#include "riserva/reinsurance.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("inflation multiplies a stop-loss premium as in Cerchiara's table 1") {
  const auto [skew, growth] =
      GENERATE(table<double, double>({{0, 6.96}, {0.2, 5.67}, {0.5, 4.41}, {1, 3.18}}));
  CHECK_THAT(ceded_inflation(NormalPower({100, 10, skew}), StopLoss{115}, 0.1), near(growth, 0.005));
  CHECK_THAT(ceded_inflation(pareto(1.7, 1), ExcessOfLoss{5, 20}, 0.1), close_to(std::pow(1.1, 1.7) - 1));
}

TEST_CASE("the layer 100 xs 100 has its reference premiums, by the FFT and by simulation") {
  const auto layer = [](Reinstatements terms) {
    return ExcessOfLoss{.priority = 100, .limit = 100, .reinstatements = std::move(terms)};
  };
  const auto price = [&](const Reinstatements& terms) {
    return price_layer(poisson(0.5), pareto(1.2, 100), layer(terms), {.step = 0.5});
  };
  CHECK_THAT(price(Reinstatements::free(0)).premium, near(27.85, 0.005));
  CHECK_THAT(price(Reinstatements::free(1)).premium, near(31.94, 0.005));
  CHECK_THAT(price(Reinstatements::paid(1)).premium, near(24.98, 0.005));
  const LayerPrice twice = price(Reinstatements::paid(2));
  CHECK_THAT(twice.premium, near(24.51, 0.005));
  CHECK_THAT(twice.loaded({.expected_value = 0.2}), close_to(1.2 * twice.premium));

  ExcessOfLoss sold = layer(Reinstatements::paid(2));
  sold.premium = twice.premium;
  const auto drawn = simulate_cession(poisson(0.5), pareto(1.2, 100), sold, {.replicates = 20'000});
  CHECK_THAT(mean(drawn.ceded),
             near(twice.expected_loss, 4 * checked_std_dev(twice.ceded) / std::sqrt(20'000)));
  CHECK_THAT(drawn.reinstatement_premium, close_to(twice.reinstatement_premium, 0.05));
  CHECK_THAT(mean(drawn.ceded) + mean(drawn.retained), close_to(mean(drawn.gross)));
  CHECK(has_warning(summarize(drawn).warnings, "infinite_moment"));
}

TEST_CASE("loadings and the ECOMOR premium follow their formulas") {
  CHECK_THAT(loaded_premium(exponential(10), {0.1, 0.2, 0.01}), close_to(11 + 2 + 1));
  CHECK_THAT(loaded_premium(pareto(1.5, 1), {0.1}), close_to(3.3));
  CHECK_THROWS_AS(loaded_premium(pareto(1.5, 1), {.std_dev = 0.1}), InfiniteMoment);
  CHECK_THAT(ecomor_premium({20}, 300, 2.5), close_to(19 * mean_excess(pareto(2.5, 1), 300)));
  CHECK_THROWS_WITH(ecomor_premium({20}, 300, 0.8), says("must be above 1"));
}

TEST_CASE("burning cost indexes claims before the treaty sees them") {
  const std::vector<ExperienceYear> history{{2020, 1000, {{90}, {150}}}, {2021, 3000, {{120}}}};
  const auto plain = BurningCost{.loading = 0.45}.fit(history, ExcessOfLoss{100});
  check_near({plain.pooled_rate, plain.mean_rate, plain.loaded_pooled_rate},
             {70.0 / 4000, (0.05 + 20.0 / 3000) / 2, 1.45 * 70 / 4000}, 1e-15);
  const Series index{{2020, 100}, {2021, 120}, {2022, 150}};
  const auto indexed = BurningCost{0, index, index, 2022}.fit(history, ExcessOfLoss{100});
  CHECK_THAT(indexed.pooled_rate, close_to((35 + 125 + 50) / (1500.0 + 3750)));
  CHECK_THAT(BurningCost{}.fit(history).pooled_rate, close_to(0.09));
  CHECK(has_warning(BurningCost{}.fit(history, ExcessOfLoss{500}).warnings, "no_burn"));
  CHECK_THROWS_WITH(BurningCost{}.fit({}), says("empty"));
}

TEST_CASE("risk-premium reinsurance reproduces Cerchiara's table 2") {
  const std::vector<double> at_risk{1000, 959, 918, 875, 832, 787, 741, 695, 647, 597,
                                    547,  495, 441, 385, 328, 268, 206, 140, 72,  0};
  std::vector<double> rates{3.58, 3.98, 4.43, 4.93, 5.49, 6.11, 6.80, 7.57, 8.42, 9.36,
                            10.4, 11.6, 12.8, 14.2, 15.7, 17.4, 19.1, 21.0, 23.0, 25.2};
  CHECK_THROWS_WITH(reinsure_at_risk_premium(at_risk, rates, QuotaShare{1}), says("year 1 is 3.58"));
  for (double& rate : rates) rate /= 1000;
  std::vector<double> premiums;
  for (const auto& row : reinsure_at_risk_premium(at_risk, rates, ScheduledCession(at_risk)).years)
    premiums.push_back(row.premium);
  check_near(premiums, {3.58, 3.82, 4.07, 4.31, 4.57, 4.81, 5.04, 5.26, 5.45, 5.59,
                        5.69, 5.74, 5.64, 5.47, 5.15, 4.66, 3.93, 2.94, 1.66, 0},
             0.005);
  CHECK_THAT(reinsure_at_risk_premium(at_risk, rates, QuotaShare{0.4}).years[1].premium,
             close_to(0.4 * 959 * 0.00398));
  const auto surplus = reinsure_at_risk_premium(at_risk, rates, Surplus{500}).years;
  check_near({surplus[1].ceded_sum, surplus[11].ceded_sum}, {459, 0}, 1e-12);
  const auto line = reinsure_at_risk_premium(at_risk, rates, ScheduledCession::straight_line(600, 10));
  check_near({line.years[1].ceded_sum, line.years[10].ceded_sum}, {540, 0}, 1e-12);
}

TEST_CASE("the modified premium of a net-premium policy is its risk premium") {
  const std::vector<double> deaths{0.01, 0.02};
  CededPolicy policy{1000, {100, 100}, {0}, 0.5};
  for (const double q : deaths)
    policy.reserves.push_back(((policy.reserves.back() + 100) * 1.03 - 1000 * q) / (1 - q));
  const Surplus treaty{.retention = 400, .commission = 0.05};
  const auto modified = reinsure_at_modified_premium(policy, treaty, 0.03).years;
  for (std::size_t t = 0; t < 2; ++t)
    CHECK_THAT(modified[t].premium, close_to(0.6 * (1000 - policy.reserves[t + 1]) * deaths[t] / 1.03));
  const auto original = reinsure_on_original_terms(policy, treaty).years;
  check_near({original[0].ceded_sum, original[0].premium, original[0].commission, original[1].commission,
              original[1].ceded_reserve},
             {600, 60, 30, 3, 0.6 * policy.reserves[2]}, 1e-12);
}

}  // namespace riserva::test
