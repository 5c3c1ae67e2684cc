// The worked figures are from R. R. Cerchiara, "La tariffazione RCA in Italia".

#include "riserva/distributions/random/random_stream.hpp"
#include "riserva/tariff.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("the rate need gives Cerchiara's worksheet") {
  RateNeed inputs{
      3500,  0.91, 1.02, 1.156, 1.005, 0.085, 1.08,   1.04, 0.98, guarantee_fund_coefficient(0.025),
      0.926, 0.10, 0.04, 0.08,  0.01,  385,   1.0789, 1.02};
  const auto sheet = inputs.worksheet();
  REQUIRE(sheet.lines.size() == 26);
  const auto line = [&](std::size_t number) { return sheet.lines[number - 1].value; };
  check_near({line(6), line(14), line(20), line(23)}, {3774.27, 335.38, 435.56, 415.38}, 0.005);
  check_near({line(11), line(12), line(19)}, {0.093563, 1.025641, 0.23}, 5e-7);
  CHECK_THAT(line(24), near(1.0486, 5e-5));
  CHECK(sheet.need == line(24) * 1.02);
  inputs.acquisition = 0.87;
  CHECK_THROWS_WITH(inputs.worksheet(), says("add up to 100%"));
  CHECK_THROWS_WITH(RateNeed{.average_cost = 1}.worksheet(), says("line 7, observed frequency"));
}

TEST_CASE("the coefficients that correct observed claims") {
  const LargeClaimAdjustment large{3000, 2700, 3325.0 / 3500};
  CHECK_THAT(large.adjusted_cost(), near(2842.11, 0.005));
  CHECK_THAT(large.coefficient(), near(1 - 0.0526, 5e-5));
  CHECK(capped_average_cost({10, 20, 900}, 60) == 30);
  CHECK_THAT(reserve_adequacy_coefficient(40, 60, 62), close_to(1.02));
  CHECK_THAT(defence_cost_coefficient(5, 1000), close_to(1.005));
  CHECK_THAT(late_report_coefficient({{100, 2}, {100, 14}}), close_to(1.08));
  CHECK_THAT(late_report_coefficient({{100, 2, 100}, {100, 14, 300}}), close_to(1.11));
  CHECK_THAT(reopening_coefficient(1000, 200, 0.2), close_to(1.04));
  CHECK_THAT(guarantee_fund_coefficient(0.025, 1.2), close_to(1 / 0.97));
  CHECK_THAT(investment_return_coefficient({{0.5, 60}, {2.5, 40}}, 0.04),
             close_to(0.6 / 1.04 + 0.4 / std::pow(1.04, 3)));
}

TEST_CASE("even renewals give the areas of the parallelogram method") {
  const Series shares = accident_year_shares({.first = Month(2004, 7)});
  check_near({shares.at(2004), shares.at(2005), shares.at(2006)}, {0.125, 0.75, 0.125}, 1e-12);
  CHECK_THAT(accident_year_shares({Month(2004, 7), 12, {1}}).at(2006), close_to(1.0 / 24));
  const Series growth = Series::starting(2004, {0.1, 0.05, 0.02});
  CHECK_THAT(cover_trend_coefficient(2003, growth, Series::starting(2004, {0.2, 0.7, 0.1})),
             close_to(1.1 * (0.2 + 1.05 * (0.7 + 0.1 * 1.02))));
  CHECK_THROWS_WITH(cover_trend_coefficient(2002, growth, shares), says("no value for 2003"));
  CHECK_THAT(current_tariff_coefficient(
                 2004, {{Month(2003, 7), 0.1}, {Month(2004, 7), 0.2}, {Month(2005, 3), -0.05}}),
             close_to(1.1 * 1.2 * 0.95 / (0.125 + 0.75 * 1.1 + 0.125 * 1.32)));
}

TEST_CASE("a bonus-malus that counts claim-free years has its closed-form mix") {
  // Class 3 follows any claim, and class 1 two years with none. E[p^k] is the gamma's Laplace transform.
  const auto system = BonusMalus::ladder({0.8, 1, 1.5}, {-1, 2});
  const DriverClaims claims = GENERATE(DriverClaims{0.1}, DriverClaims{0.1, 0.05}, DriverClaims{0.1, 1.2},
                                       DriverClaims{2, 0.5}, DriverClaims{0.3, 5000});
  const auto none_in = [&](double years) {
    return claims.shape ? std::pow(1 + years * claims.frequency / *claims.shape, -*claims.shape)
                        : std::exp(-years * claims.frequency);
  };
  const std::vector<double> settled{none_in(2), none_in(1) - none_in(2), 1 - none_in(1)};
  check_near(system.stationary_mix(claims), settled, 1e-10);
  check_near(system.mix_after({0, 0, 7}, claims, 2), settled, 1e-10);

  const auto drift =
      BonusMalusDrift{.claims = claims, .new_coefficients = {0.8, 1, 2}}.fit(system, {0, 0, 7});
  CHECK_THAT(drift.correction, close_to(1.5 / (none_in(1) + 2 * (1 - none_in(1)))));
  CHECK(has_warning(drift.warnings, "classes_alike") == claims.shape.has_value());
}

TEST_CASE("each class can have its own claims") {
  const auto system = BonusMalus::ladder({1, 2, 3}, {-1, 1, 2});
  // A negative binomial of shape 1 is geometric: 2/3, 2/9 and 1/9 for a mean of 0.5.
  check_near(system.next_mix({1, 0, 1}, {{0.5, 1}, {}, {std::log(2)}}),
             {1.0 / 3, 1.0 / 9 + 0.25, 1.0 / 18 + 0.25}, 1e-10);
}

TEST_CASE("class shares add up to 1, and a Poisson stationary mix stays put") {
  RandomStream stream(4, GENERATE(range<std::uint64_t>(0, 6)));
  const auto system = BonusMalus::ladder(std::vector<double>(2 + stream() % 17, 1),
                                         {-1, 1 + static_cast<int>(stream() % 3), 5, 8, 11});
  const double frequency = detail::to_uniform(stream());
  const auto stationary = system.stationary_mix({frequency});
  check_near(system.mix_after(stationary, {frequency}), stationary, 1e-13);
  for (const auto& mix : {stationary, system.stationary_mix({frequency, 1.5}),
                          system.mix_after(stationary, {frequency, 1.5}, 3)}) {
    CHECK_THAT(std::accumulate(mix.begin(), mix.end(), 0.0), near(1, 1e-12));
    CHECK(*std::min_element(mix.begin(), mix.end()) >= 0);
  }
}

TEST_CASE("a bonus-malus may have an entry class, but no rule that leads nowhere") {
  const BonusMalus entry(
      {{"new", 1, {"good", "bad"}}, {"good", 1, {"good", "bad"}}, {"bad", 2, {"good", "bad"}}});
  check_near(entry.stationary_mix({std::log(2)}), {0, 0.5, 0.5}, 1e-12);
  CHECK_THROWS_WITH(BonusMalus({{"A", 1, {"A", "B"}}}), says("class \"A\" moves after 1 claims to \"B\""));
  const BonusMalus split({{"A", 1, {"A"}}, {"B", 1, {"B"}}});
  CHECK_THROWS_WITH(split.stationary_mix({0.1}), says("never lead to each other"));
  CHECK(has_warning(BonusMalusDrift{.claims = DriverClaims{0.1}}.fit(split, {1, 1}).warnings,
                    "no_stationary_mix"));
}

}  // namespace riserva::test
