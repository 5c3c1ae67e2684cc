#include "life/bases.hpp"
#include "riserva/io/read_life.hpp"

namespace riserva::test {

TEST_CASE("a portfolio's shared work gives what each contract gives alone") {
  RandomStream stream(7, GENERATE(range<std::uint64_t>(0, 4)));
  const LifeValuation valuation{random_life_basis(stream), random_life_basis(stream)};
  const auto policies = random_policies(stream, 200);
  const auto result = valuation.fit(LifePortfolio(policies));
  double total = 0;
  for (std::size_t k = 0; k < policies.size(); ++k) {
    const LifeContract contract = priced_contract(policies[k], valuation.basis);
    const double reserve = life_reserve_at(contract, *valuation.reserving, policies[k].duration);
    CHECK_THAT(result.policies[k].premium, close_to(contract.years[0].premium));
    CHECK_THAT(result.policies[k].reserve, close_to(reserve));
    total += reserve;
  }
  CHECK_THAT(result.reserve, close_to(total));
}

TEST_CASE("a run-off's reserves are the survivors' reserves, and its payments use them up") {
  RandomStream stream(8);
  const LifeBasis basis = first_order(0);
  auto policies = random_policies(stream, 60);
  const auto run_off = life_run_off(LifePortfolio(policies), {basis});
  for (const int year : {1, 3}) {
    double reserve = 0;
    double count = 0;
    for (const LifePolicy& policy : policies) {
      if (policy.duration + year >= policy.term.value_or(121 - policy.age)) continue;
      const double alive = basis.table.survival(policy.age + policy.duration, year);
      count += alive;
      reserve += alive * life_reserve_at(priced_contract(policy, basis), basis, policy.duration + year);
    }
    CHECK_THAT(run_off.years[static_cast<std::size_t>(year - 1)].reserve, close_to(reserve));
    CHECK_THAT(run_off.years[static_cast<std::size_t>(year - 1)].policies, close_to(count));
  }

  double variances = 0;
  for (LifePolicy& policy : policies) {
    policy.duration = std::floor(policy.duration);
    variances += variance(
        life_loss_distribution(priced_contract(policy, basis), basis, static_cast<int>(policy.duration)));
  }
  const LifePortfolio portfolio(policies);
  const auto whole = life_run_off(portfolio, {basis});
  double outgo = 0;
  for (const auto& y : whole.years) outgo += y.death_benefits + y.annuities + y.maturities - y.premiums;
  CHECK_THAT(outgo, close_to(LifeValuation{basis}.fit(portfolio).reserve));
  CHECK_THAT(whole.loss_variance, close_to(variances));
}

TEST_CASE("a run-off from the middle of a year counts only the deaths still to come") {
  const LifeBasis basis{LifeTable::from_qx(60, {0.2, 0.5, 1}), 0.21};
  const auto run_off = life_run_off(LifePortfolio({{"A", LifeProduct::term, 60, 2, 1, 100, 0.5}}), {basis});
  check_near({run_off.years[0].death_benefits, run_off.years[1].death_benefits}, {100.0 / 9, 400.0 / 9},
             1e-12);
  const DiscreteDistribution loss({100 / 1.1, 100 / 1.331, 0}, {1.0 / 9, 4.0 / 9, 4.0 / 9});
  CHECK_THAT(run_off.loss_variance, close_to(variance(loss)));
}

TEST_CASE("one pass lists every bad policy") {
  const auto source = Source::from_text(
      "id,product,age,term,premium_term,sum_assured,duration\n"
      "A,term,50,10,11,1000,5\nB,endowment,50,10,,1000,10.5\nC,term,50,10,,1000,5\nD,term,130,1,,1000,0\n"
      "E,tontine,50,10,,1000,5\nF,term,50,10,,#REF!,5\nG,whole_life,50,,,1000,71\nH,term,50,NA,,1000,5\n"
      "I,annuity_in_advance,65,,,100,5\n");
  try {
    read_life_policies(source, {.tables = {pitacco_table()}});
    FAIL("the file was accepted");
  } catch (const PolicyError& error) {
    const std::vector<std::string> expected{"\"A\", text, line 2: the premium term of 11",
                                            "line 3: the duration 10.5",
                                            "line 5: age 130",
                                            "tontine",
                                            "#REF!",
                                            "is now 121",
                                            "\"NA\"",
                                            "no premium term"};
    REQUIRE(error.faults().size() == expected.size());
    for (std::size_t k = 0; k < expected.size(); ++k) CHECK_THAT(error.faults()[k], says(expected[k]));
  }
  const LifePortfolio old({{"A", LifeProduct::term, 115, 10},
                           {"B", LifeProduct::term, 50, 10},
                           {"C", LifeProduct::whole_life, 50, {}, {}, 1, 71}});
  CHECK_THROWS_WITH(LifeValuation{first_order()}.fit(old),
                    says("2 policies") && says("\"A\"") && says("\"C\""));
}

TEST_CASE("a policy whose id reads like a total is still a policy") {
  const auto portfolio = read_life_policies(
      Source::from_text("id,product,age,term,premium_term,sum_assured,duration\n"
                        "A,term,50,10,,1000,5\nSUM,term,50,10,,1000,5\nTotal,,,,,2000,\n"));
  REQUIRE(portfolio.size() == 2);
  CHECK(portfolio[1].id == "SUM");
}

TEST_CASE("a valuation warns of negative reserves and repeated ids") {
  const LifePolicy policy{"A", LifeProduct::decreasing_term, 40, 10, {}, 1000, 6};
  const auto result = LifeValuation{first_order()}.fit(LifePortfolio({policy, policy}));
  CHECK(result.negative_reserves == result.reserve);
  CHECK(has_warning(result.warnings, "negative_reserve"));
  CHECK(has_warning(result.warnings, "repeated_id"));
}

}  // namespace riserva::test
