#include <chrono>
#include <tuple>

#include "life/bases.hpp"
#include "riserva/io/read_life.hpp"

namespace riserva::test {
namespace {

Date life_day(int year, int month, int day) { return std::chrono::year(year) / month / day; }

}  // namespace

TEST_CASE("instalments, guarantees and rises on the standard table") {
  const auto result = LifeValuation{standard_basis()}.fit(read_life_policies(Source::from_text(
      "id,product,age,term,premium_term,sum_assured,duration,frequency,guarantee,escalation\n"
      "A,annuity_in_advance,65,,1,1,0,monthly,,\nB,annuity_in_advance,65,,1,1,0,,10,\nC,annuity_in_advance,"
      "65,,1,1,0,1,,2%\n"
      "D,endowment,40,20,,100000,10,12,,\n")));
  const auto& values = result.policies;
  check_near({values[0].premium, values[1].premium, values[2].premium}, {13.085951, 13.814095, 16.540361},
             1e-6);
  check_near({values[3].premium, values[3].reserve}, {3001.9385, 38015.0789}, 1e-4);
  CHECK(has_warning(result.warnings, "single_premium_due"));
}

TEST_CASE("pricing keeps a contract's instalments") {
  LifeContract contract = Endowment{40, 20, 100'000};
  contract.per_year.premiums = 12;
  CHECK_THAT(LevelPremiums{}.price(contract, standard_basis()).years[0].premium, near(3001.9385, 1e-4));
}

TEST_CASE("durations count days over the policy year's days") {
  const Date issue = life_day(2020, 2, 29);
  check_near({years_between(issue, life_day(2023, 2, 28)), years_between(issue, life_day(2024, 2, 28)),
              years_between(issue, life_day(2024, 2, 29))},
             {3, 3 + 365.0 / 366, 4}, 1e-15);
  CHECK(age_on(life_day(1980, 6, 1), issue) == 39);
  CHECK(age_on(life_day(1980, 6, 1), issue, AgeBasis::nearest_birthday) == 40);
}

TEST_CASE("a policy file as it is held, with every row and column accounted for") {
  const auto source = Source::from_text(
      "Pol;Plan;DOB;Start;term;premium_term;SA;count;sex;agent\n"
      "A;T;15/03/1980;01/01/2020;10;;1000;3;f;x\nB;T;15/03/1980;01/06/2025;10;;1000;1;M;x\nC;T;15/03/1960;01/"
      "01/2000;10;;1000;1;M;x\nTotal;;;;;;3000;;;\n");
  InputAccounts accounts;
  PolicyFile file{.text = {.accounts = &accounts},
                  .columns = {{PolicyField::id, "Pol"},
                              {PolicyField::product, "Plan"},
                              {PolicyField::issue_date, "Start"},
                              {PolicyField::sum_assured, "SA"}},
                  .products = {{"T", LifeProduct::term}}};
  CHECK_THROWS_WITH(read_life_policies(source, file), says("--valuation"));
  file.valuation = life_day(2025, 1, 1);
  CHECK_THROWS_WITH(read_life_policies(source, file),
                    says("--set-aside future") && says("--set-aside matured"));
  file.set_aside = {OutOfForce::future, OutOfForce::matured};
  const LifePortfolio portfolio = read_life_policies(source, file);
  CHECK(std::tuple(portfolio[0].age, portfolio[0].duration, portfolio[0].issue_year.value_or(0)) ==
        std::tuple(39, 5.0, 2020));
  CHECK(std::tuple(accounts[0].rows_used, accounts[0].rows_skipped(), accounts[0].total.value_or(0)) ==
        std::tuple(1U, 3U, 3000.0));
  CHECK(portfolio.warnings()[0].place == "\"agent\"");

  LifeBasis basis{.interest = 0.03, .class_tables = {{"F", pitacco_table(1.647e-5)}, {"M", pitacco_table()}}};
  const auto result = LifeValuation{basis}.fit(portfolio);
  CHECK_THAT(result.reserve,
             close_to(3 * life_reserve_at(LevelPremiums{}.price(TermInsurance{39, 10, 1000}, second_order()),
                                          second_order(), 5)));
  CHECK(has_warning(result.warnings, "unused_table"));
  basis.class_tables.erase("F");
  CHECK_THROWS_WITH(LifeValuation{basis}.fit(portfolio), says("\"A\"") && says("\"f\" has no table"));
}

TEST_CASE("mortality improves from each policy's year of issue") {
  const LifeTable table =
      LifeTable::from_qx(60, {0.1, 0.2, 1})
          .improved(ImprovementScale::by_age_and_year(60, 2021, {{0.1, 0}, {0.1, 0.05}}), 2020);
  check_near({table.entering_in(2020).q(60, 1), table.entering_in(2022).q(60),
              table.entering_in(2022).q(60, 1), table.entering_in(2019).q(60)},
             {0.18, 0.09, 0.18 * 0.95 * 0.95, 0.1 / 0.9}, 1e-15);
  LifePolicy policy{.age = 60, .term = 2, .premium_term = 1, .sum_assured = 1, .duration = 1};
  CHECK_THROWS_WITH(LifeValuation{{table}}.fit(LifePortfolio({policy})), says("--valuation"));
  LifePolicy later = policy;
  policy.issue_year = 2020;
  later.issue_year = 2021;
  const LifePortfolio portfolio({policy, later});
  CHECK_THAT(LifeValuation{{table}}.fit(portfolio).reserve, close_to(0.18 + 0.171));
  CHECK_THAT(BestEstimate{{table}}.fit(portfolio).best_estimate, close_to(0.18 + 0.171));

  policy.issue_year = later.issue_year = std::nullopt;
  const LifeValuation entered{{table.entering_in(2020)}};
  CHECK_FALSE(has_warning(entered.fit(LifePortfolio({policy, later})).warnings, "one_entry_year"));
  later.duration = 0;
  CHECK(has_warning(entered.fit(LifePortfolio({policy, later})).warnings, "one_entry_year"));
}

TEST_CASE("a change to a shorter table values the old basis to its own end") {
  const LifeBasis old{LifeTable::from_qx(90, {0.5, 0.5, 0.5, 1})};
  const LifeContract contract = SinglePremium{}.price(LifeAnnuity{90, 1000}, old);
  CHECK_THAT(BasisChange{1}.fit(contract, old, {LifeTable::from_qx(90, {0.5, 1})}).gap,
             close_to(1000 - 1750));
}

TEST_CASE(
    "a valuation doubts a missing term, a short curve, a factor in per cent and a closed table for "
    "premiums") {
  const LifePortfolio portfolio(
      {{.product = LifeProduct::endowment, .age = 90, .sum_assured = 1, .duration = 1}});
  const LifeValuation valuation{{LifeTable::from_qx(90, {0.1, 0.2}), RateCurve::from_spot_rates({0.02})},
                                LifeBasis{pitacco_table().scaled(80)}};
  for (const char* code : {"no_term", "short_curve", "implausible_value", "table_closed"})
    CHECK(has_warning(valuation.fit(portfolio).warnings, code));
}

}  // namespace riserva::test
