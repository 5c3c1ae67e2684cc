#include <cmath>
#include <utility>

#include "life/bases.hpp"

namespace riserva::test {
namespace {

std::vector<double> kinds_of(const LifeFlows& flows) {
  return {flows.premiums,  flows.expenses,   flows.death_benefits,
          flows.annuities, flows.surrenders, flows.maturities};
}

BestEstimate with_experience(const LifeBasis& basis) {
  return {.basis = basis,
          .lapses = {0.1, 0.05},
          .expense = 5,
          .expense_inflation = 0.02,
          .premium_expense = 0.03,
          .surrender = {{0.5, 0.9}},
          .pricing = basis};
}

}  // namespace

TEST_CASE("a best estimate worked by hand") {
  const LifePolicy policy{.product = LifeProduct::endowment,
                          .age = 59,
                          .term = 3,
                          .sum_assured = 1000,
                          .duration = 1,
                          .premium = 300};
  const BestEstimate options{
      .basis = {LifeTable::from_qx(59, {0.05, 0.1, 0.2, 1}), RateCurve::from_forward_rates({0.25, 0})},
      .lapses = {0.9, 0.5},
      .expense = 10,
      .expense_inflation = 0.1,
      .premium_expense = 0.02,
      .surrender = {{0.3, 0.6}, SurrenderBase::sum_assured},
      .shocks = {{.lapses = -1}, {.expenses = 0.5}, {.mortality = 0.5}}};
  const auto result = options.fit(LifePortfolio({policy}));
  // After a year 0.1 have died and 0.45 lapse. Both later dates are discounted by 0.8.
  check_near(kinds_of(result.total), {300 + 108, 16 + 0.36 * 17, 80 + 72, 0, 216, 288}, 1e-10);
  check_near(kinds_of(result.cash_flows[0]), {300, 16, 100, 0, 270, 0}, 1e-10);
  check_near(kinds_of(result.cash_flows[1]), {135, 0.45 * 17, 90, 0, 0, 360}, 1e-10);
  check_near({result.shocks[0].total.net(), result.shocks[1].effect, result.shocks[2].total.death_benefits},
             {800 + 16 + 0.72 * 17 - 516, 11.06, 120 + 102}, 1e-10);

  BestEstimate refund = options;
  refund.surrender = {{1}, SurrenderBase::premiums_paid};
  CHECK_THAT(refund.fit(LifePortfolio({policy})).total.surrenders, close_to(216));
  refund.surrender = {};
  CHECK(has_warning(refund.fit(LifePortfolio({policy})).warnings, "no_surrender_value"));
}

TEST_CASE("a best estimate on the first-order basis, with no lapses or expenses, is the net reserve") {
  RandomStream stream(31, GENERATE(range<std::uint64_t>(0, 4)));
  LifeBasis basis = random_life_basis(stream);
  basis.interest = life_pick(stream, -1, 6) / 100.0;
  const LifePortfolio portfolio(varied_policies(stream, 80));
  const auto net = LifeValuation{basis}.fit(portfolio);
  const auto best = BestEstimate{.basis = basis, .pricing = basis}.fit(portfolio);
  for (std::size_t k = 0; k < portfolio.size(); ++k)
    CHECK_THAT(best.policies[k].net(), close_to(net.policies[k].reserve));
  CHECK(has_warning(best.warnings, "net_premium_used"));
  CHECK_THROWS_WITH(BestEstimate{basis}.fit(portfolio), says("premium is needed"));
}

TEST_CASE("surrendering for the whole reserve changes nothing on the first-order basis") {
  RandomStream stream(32);
  auto policies = varied_policies(stream, 60);
  // Only a reserve that is never negative is paid in full.
  for (LifePolicy& policy : policies) policy.premium_term = 1;
  const LifePortfolio portfolio(policies);
  const auto best =
      BestEstimate{.basis = first_order(), .lapses = {0.2}, .surrender = {{1}}, .pricing = first_order()}.fit(
          portfolio);
  CHECK(best.total.surrenders > 0);
  CHECK_THAT(best.best_estimate, close_to(LifeValuation{first_order()}.fit(portfolio).reserve));
}

TEST_CASE("without interest, the cash flows add up to the present values") {
  RandomStream stream(33);
  BestEstimate options = with_experience(first_order(0));
  options.step = GENERATE(ProjectionStep::year, ProjectionStep::month);
  const auto result = options.fit(LifePortfolio(varied_policies(stream, 40)));
  std::vector<double> sums(6);
  for (const LifeFlows& flows : result.cash_flows) {
    for (std::size_t kind = 0; kind < 6; ++kind) sums[kind] += kinds_of(flows)[kind];
  }
  check_near(sums, kinds_of(result.total), 1e-7);
}

TEST_CASE("monthly steps pay claims sooner, and lose a year's lapses in a year") {
  const LifeBasis basis = standard_basis();
  const LifePortfolio cover({{.product = LifeProduct::term,
                              .age = 50,
                              .term = 10,
                              .premium_term = 1,
                              .sum_assured = 1,
                              .duration = 2}});
  const double yearly = BestEstimate{basis}.fit(cover).best_estimate;
  CHECK_THAT((BestEstimate{.basis = basis, .step = ProjectionStep::month}.fit(cover).best_estimate),
             close_to(yearly * 0.05 / (12 * (std::pow(1.05, 1.0 / 12) - 1))));
  const LifePortfolio saving({{.product = LifeProduct::pure_endowment,
                               .age = 50,
                               .term = 10,
                               .premium_term = 1,
                               .sum_assured = 1,
                               .duration = 2}});
  const auto result =
      BestEstimate{
          .basis = basis, .lapses = {0.1}, .step = ProjectionStep::month, .shocks = {{.interest = -0.05}}}
          .fit(saving);
  CHECK(result.cash_flows.size() == 96);
  CHECK_THAT(result.shocks[0].total.maturities, close_to(basis.table.survival(52, 8) * std::pow(0.9, 7)));
}

TEST_CASE("a count of n equals n rows") {
  RandomStream stream(34);
  const LifeBasis basis = random_life_basis(stream);
  const auto points = varied_policies(stream, 40);
  std::vector<LifePolicy> rows;
  for (LifePolicy policy : points) {
    const auto count = static_cast<std::size_t>(std::exchange(policy.count, 1));
    rows.insert(rows.end(), count, policy);
  }
  const auto figures = [&](const LifePortfolio& portfolio) {
    const auto run_off = life_run_off(portfolio, {basis});
    const auto loaded = LoadedValuation{basis, {0.02, 0.1, 0.03, 0.001}}.fit(portfolio).total;
    std::vector<double> all = kinds_of(with_experience(basis).fit(portfolio).total);
    kit::extend(all, {portfolio.policy_count(), LifeValuation{basis}.fit(portfolio).reserve,
                      std::sqrt(run_off.loss_variance), run_off.years[1].policies, run_off.years[1].reserve,
                      loaded.total_reserve, loaded.surrender_value});
    return all;
  };
  check_near(figures(LifePortfolio(points)), figures(LifePortfolio(rows)), 1e-7);
}

TEST_CASE("a run-off with instalments, guarantees and two lives uses up the reserve") {
  RandomStream stream(35);
  const LifeBasis basis = first_order(0);
  auto policies = varied_policies(stream, 60);
  for (LifePolicy& policy : policies) policy.duration = std::floor(policy.duration);
  const LifePortfolio portfolio(policies);
  double left = LifeValuation{basis}.fit(portfolio).reserve;
  for (const auto& year : life_run_off(portfolio, {basis}).years) {
    left -= year.death_benefits + year.annuities + year.maturities - year.premiums;
    CHECK_THAT(year.reserve, near(left, 1e-7));
  }
  std::erase_if(policies, [](const LifePolicy& policy) { return policy.lives != Lives::single; });
  double variances = 0;
  for (const LifePolicy& policy : policies)
    variances +=
        policy.count * variance(life_loss_distribution(priced_contract(policy, first_order()), first_order(),
                                                       static_cast<int>(policy.duration)));
  CHECK_THAT(life_run_off(LifePortfolio(policies), {first_order()}).loss_variance, close_to(variances));
}

TEST_CASE("a portfolio's loadings and surrender values are those of its contracts") {
  const LifeExpenses expenses{0.02, 0.3, 0.04, 0.0015};
  const LifePolicy policy{.product = LifeProduct::endowment,
                          .age = 50,
                          .term = 15,
                          .premium_term = 10,
                          .sum_assured = 1000,
                          .duration = 4,
                          .count = 2,
                          .frequency = GENERATE(1, 4)};
  const LifeContract contract = priced_contract(policy, first_order());
  const auto alone = expenses.fit(contract, first_order());
  const auto total = LoadedValuation{first_order(), expenses, {0, 0.9}}.fit(LifePortfolio({policy})).total;
  check_near({total.gross_premium, total.zillmer_reserve, total.total_reserve, total.surrender_value},
             {2 * alone.premium.gross, 2 * alone.reserves[4].zillmer, 2 * alone.reserves[4].total,
              1.8 * alone.reserves[4].zillmer},
             1e-9);
}

}  // namespace riserva::test
