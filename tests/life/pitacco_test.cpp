// Every numerical table in chapter 5 of E. Pitacco, "Matematica attuariale delle assicurazioni vita".

#include "life/bases.hpp"
#include "riserva/io/sheet.hpp"

namespace riserva::test {
namespace {

/// Compares each printed cell with `row(t)`. The book rounds to 0.01, and its life tables are known
/// only by a fit to these figures, which leaves up to another 0.001.
void check_printed(const std::string& name, const std::function<std::vector<double>(std::size_t)>& row) {
  Sheet sheet("tests/data/pitacco/" + name + ".csv");
  std::size_t cells = 0;
  while (sheet.next()) {
    const auto ours = row(static_cast<std::size_t>(sheet.integer(0)));
    for (std::size_t k = 1; k < sheet.header().size(); ++k) {
      const auto printed = sheet.optional_number(k);
      if (!printed) continue;
      CAPTURE(sheet.place(k));
      CHECK_THAT(ours.at(k - 1), near(*printed, 0.006));
      ++cells;
    }
  }
  CHECK(cells >= 30);
}

LifeContract endowment_of_15(double interest = 0.02) {
  return LevelPremiums{}.price(Endowment{.age = 50, .term = 15, .sum_assured = 1000}, first_order(interest));
}

}  // namespace

TEST_CASE("Pitacco's four tables of risk and savings premiums") {
  const auto check = [](const std::string& name, const LifeContract& product, int premiums) {
    const auto result =
        life_reserves(LevelPremiums{.years = premiums}.price(product, first_order()), first_order());
    check_printed(name, [&](std::size_t t) -> std::vector<double> {
      const ReserveYear y = t < 10 ? result.years[t] : ReserveYear{};
      return {y.premium,         y.natural_premium,     y.risk_premium,
              y.savings_premium, result.prospective[t], t > 0 ? result.years[t - 1].sum_at_risk : 0};
    });
    CHECK(result.warnings.empty());
  };
  check("term", TermInsurance{50, 10, 1000}, 10);
  check("term_single", TermInsurance{50, 10, 1000}, 1);
  check("pure_endowment", PureEndowment{50, 10, 1000}, 10);
  check("endowment", Endowment{50, 10, 1000}, 10);
}

TEST_CASE("Pitacco's change of basis from 3% to 1%") {
  const LifeContract contract = endowment_of_15(0.03);
  const auto change = [&](ReserveTopUp top_up) {
    return BasisChange{.duration = 8, .top_up = top_up}.fit(contract, first_order(0.03), first_order(0.01));
  };
  const auto old = life_reserves(contract, first_order(0.03)).prospective;
  const std::vector ways{change(ReserveTopUp::at_once), change(ReserveTopUp::new_premium),
                         change(ReserveTopUp::spread)};
  check_printed("basis_change", [&](std::size_t t) -> std::vector<double> {
    if (t < 8) return {old[t]};
    return {ways[0].years[t - 8].old_reserve, ways[0].years[t - 8].reserve, ways[1].years[t - 8].reserve,
            ways[2].years[t - 8].reserve};
  });
  CHECK_THAT(contract.years[0].premium, near(55.13, 0.005));
  CHECK_THAT(ways[1].new_premium, near(64.27, 0.005));
  CHECK_THAT(ways[1].years[0].top_up, near(64.27 - 55.13, 0.01));
  CHECK_THAT(ways[1].immediate_top_up, near(509.62 - 473.51, 0.01));
  CHECK_FALSE(has_warning(ways[0].warnings, "reserve_below_basis"));
  CHECK(has_warning(ways[2].warnings, "reserve_below_basis"));
}

TEST_CASE("a shortened top-up reaches the full reserve on time") {
  const auto change = [&](int until, double share) {
    return BasisChange{8, ReserveTopUp::spread, share, until}.fit(endowment_of_15(0.03), first_order(0.03),
                                                                  first_order(0.01));
  };
  const auto two_years = change(10, 0);
  CHECK_THAT(two_years.years[0].reserve, near(473.51, 0.01));
  CHECK_THAT(two_years.years[1].top_up,
             near((570.03 - 473.51) / (1 + (1 - pitacco_table().q(58)) / 1.01), 0.01));
  CHECK_THAT(two_years.years[2].reserve, near(687.83, 0.01));
  CHECK(two_years.years[2].top_up == 0);
  CHECK_THAT(change(5, 0).immediate_top_up, near(570.03 - 473.51, 0.01));
  CHECK_THAT(change(15, 0.5).years[0].reserve, near((570.03 + 473.51) / 2, 0.01));
}

TEST_CASE("Pitacco's profits, cash flows and premium margins") {
  const auto check = [](const std::string& name, const LifeContract& contract, double total) {
    const auto result = LifeProfitTest{.realistic = second_order()}.fit(contract, first_order());
    check_printed(name + "_profit", [&](std::size_t t) -> std::vector<double> {
      const LifeProfitYear y = t > 0 ? result.years[t - 1] : LifeProfitYear{};
      return {y.reserve, y.profit, y.financial_margin, y.mortality_margin};
    });
    check_printed(name + "_cash", [&](std::size_t t) -> std::vector<double> {
      return {result.years[t - 1].profit, result.years[t - 1].cash_flow, result.years[t - 1].premium_margin};
    });
    CHECK_THAT(result.total, near(total, 0.005));
    const LifeProfitYear& second = result.years[1];
    CHECK_THAT(second.investment_income,
               close_to(0.03 * (result.years[0].reserve + contract.years[1].premium)));
  };
  check("term", LevelPremiums{}.price(TermInsurance{40, 10, 1000}, first_order()), 1.93);
  check("endowment", endowment_of_15(), 55.99);  // Printed as 55.90, which its own yearly profits don't give.
}

TEST_CASE("Pitacco's timing of profit under three reserving rates") {
  std::vector<LifeProfit> results;
  for (const double rate : {0.0, 0.02, 0.04}) {
    results.push_back(LifeProfitTest{second_order(), first_order(rate), NegativeReserves::zero}.fit(
        endowment_of_15(), first_order()));
    CHECK_THAT(results.back().total, near(55.99, 0.005));
  }
  check_printed("profit_timing", [&](std::size_t t) {
    std::vector<double> row;
    for (const auto& result : results) {
      const LifeProfitYear y = t > 0 ? result.years[t - 1] : LifeProfitYear{};
      row.insert(row.end(), {y.reserve, y.profit});
    }
    return row;
  });
  const auto realistic = LifeProfitTest{second_order(), second_order()}.fit(endowment_of_15(), first_order());
  CHECK_THAT(realistic.years[0].profit, close_to(realistic.total * 1.03));
  for (std::size_t t = 1; t < 15; ++t) CHECK_THAT(realistic.years[t].profit, near(0, 1e-9));
}

TEST_CASE("Pitacco's reserves with expenses") {
  const auto check = [](const std::string& name, const LifeExpenseResult& result) {
    check_printed(name, [&](std::size_t t) -> std::vector<double> {
      const ExpenseReserves& r = result.reserves[t];
      return {r.net, r.acquisition, r.administration, r.zillmer, r.inventory, r.total};
    });
    const GrossPremium& p = result.premium;
    CHECK_THAT(p.net + p.acquisition + p.collection + p.administration, close_to(p.gross));
    return p.gross;
  };
  const LifeContract whole_life = LevelPremiums{.years = 15}.price(WholeLife{50, 1000}, first_order());
  check("whole_life_expenses",
        LifeExpenses{.acquisition_on_sum = 0.02, .collection = 0.04, .administration = 0.001}.fit(
            whole_life, first_order()));
  const LifeExpenses expenses{.acquisition_on_premium = 0.55, .collection = 0.04, .administration = 0.0015};
  CHECK_THAT(check("endowment_expenses", expenses.fit(endowment_of_15(), first_order())), near(66.60, 0.005));
  CHECK_THROWS_WITH(LifeExpenses{.collection = 1}.fit(whole_life, first_order()), says("100%"));
}

TEST_CASE("Pitacco's decreasing term meets the financing condition with 7 premiums, not 8") {
  const int years = GENERATE(7, 8, 10);
  const auto contract =
      LevelPremiums{.years = years}.price(DecreasingTermInsurance{40, 10, 1000}, first_order());
  CHECK(has_warning(life_reserves(contract, first_order()).warnings, "negative_reserve") == (years > 7));
}

TEST_CASE("surrender and paid-up values follow Pitacco's formulas") {
  const LifeExpenses expenses{.acquisition_on_premium = 0.55, .collection = 0.04, .administration = 0.0015};
  const auto values =
      SurrenderByReserve{expenses, {0, 0, 0.9}, {0.95}}.fit(endowment_of_15(), first_order()).years;
  CHECK(values[1].surrender_value == 0);
  CHECK_THAT(values[4].surrender_value, near(0.9 * 272.63, 0.01));
  CHECK_THAT(values[13].paid_up_sum, near(0.95 * 917.95 / (1 / 1.02 + 0.0015), 0.01));
  const auto proportional = ProportionalSurrender{0.04}.fit(endowment_of_15()).years[4];
  CHECK_THAT(proportional.paid_up_sum, close_to(1000.0 / 3));
  CHECK_THAT(proportional.surrender_value, close_to(1000.0 / 3 / std::pow(1.04, 10)));
  const auto paid = LevelPremiums{.years = 5}.price(WholeLife{50, 1000}, first_order());
  CHECK(SurrenderByReserve{expenses}.fit(paid, first_order()).years[4].paid_up_sum == 1000);
  CHECK_THROWS_WITH(ProportionalSurrender{}.fit(paid), says("maturity benefit"));
}

}  // namespace riserva::test
