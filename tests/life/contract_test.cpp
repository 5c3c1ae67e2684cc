#include "life/bases.hpp"

namespace riserva::test {
namespace {

/// Every kind of payment at once, some of them within the year.
LifeContract random_life_contract(RandomStream& stream, const LifeBasis& basis) {
  const auto amount = [&](int most) { return static_cast<double>(life_pick(stream, 0, most)); };
  const auto times = [&] { return std::vector{1, 1, 1, 2, 12}[stream() % 5]; };
  LifeContract contract{
      .age = life_pick(stream, 20, 60), .maturity_benefit = amount(1000), .per_year = {1, times(), times()}};
  contract.years.resize(static_cast<std::size_t>(life_pick(stream, 2, 25)));
  for (ContractYear& year : contract.years) year = {0, amount(1000), amount(20), amount(20)};
  return VaryingPremiums{{1 + amount(3), amount(3)}, times()}.price(contract, basis);
}

}  // namespace

TEST_CASE("the identities of life reserves hold for any contract and basis") {
  RandomStream stream(5, GENERATE(range<std::uint64_t>(0, 30)));
  const LifeBasis basis = random_life_basis(stream);
  const LifeContract contract = random_life_contract(stream, basis);
  const auto result = life_reserves(contract, basis);
  check_near(result.retrospective, result.prospective, 1e-8);

  double hattendorff = 0;
  for (std::size_t t = 0; t < result.years.size(); ++t) {
    const ReserveYear& y = result.years[t];
    const double v = 1 / (1 + basis.interest.forward_rate(t));
    CHECK_THAT(y.risk_premium + y.savings_premium, close_to(y.premium));
    const auto loss = life_loss_distribution(contract, basis, y.duration);
    CHECK_THAT(mean(loss), near(result.prospective[t], 1e-8));
    CHECK_THAT(variance(loss), close_to(result.loss_variances[t]));
    if (detail::periods_per_year(contract.per_year) > 1) continue;
    const ContractYear& flows = contract.years[t];
    const double at_risk = flows.death_benefit - flows.annuity_in_arrears - result.prospective[t + 1];
    CHECK_THAT(y.risk_premium, near(v * y.q * at_risk, 1e-9));
    CHECK_THAT(y.interest,
               near((result.prospective[t] + flows.premium - flows.annuity_in_advance) * (1 / v - 1), 1e-9));
    hattendorff += std::pow(basis.interest.discount(y.duration + 1) * at_risk, 2) *
                   basis.table.survival(contract.age, y.duration + 1) * y.q;
  }
  if (hattendorff > 0) CHECK_THAT(variance(life_loss_distribution(contract, basis)), close_to(hattendorff));

  const LifeBasis realistic = random_life_basis(stream);
  const double total = -life_reserves(contract, realistic).prospective[0];
  CHECK_THAT(LifeProfitTest{realistic}.fit(contract, basis).total, near(total, 1e-8));
  CHECK_THAT(LifeProfitTest({realistic, random_life_basis(stream), NegativeReserves::zero})
                 .fit(contract, basis)
                 .total,
             near(total, 1e-8));
}

TEST_CASE("term plus pure endowment is the endowment") {
  RandomStream stream(6, GENERATE(range<std::uint64_t>(0, 10)));
  const LifeBasis basis = random_life_basis(stream);
  const int age = life_pick(stream, 0, 70);
  const int term = life_pick(stream, 1, 30);
  const LevelPremiums premiums{.years = life_pick(stream, 1, term)};
  const auto reserves = [&](const LifeContract& product) {
    return life_reserves(premiums.price(product, basis), basis).prospective;
  };
  auto sum = reserves(TermInsurance{age, term, 700});
  const auto pure = reserves(PureEndowment{age, term, 1000});
  for (std::size_t t = 0; t < sum.size(); ++t) sum[t] += pure[t];
  check_near(reserves(Endowment{age, term, 1000, 700}), sum, 1e-9);
}

TEST_CASE("the profit of a cover for life counts the years that only the realistic table has") {
  const LifeBasis pricing{LifeTable::from_qx(60, {0.5, 1}), 0};
  const LifeBasis realistic{LifeTable::from_qx(60, {0.5, 0.5, 0.5, 1}), 0};
  const auto annuity = SinglePremium{}.price(LifeAnnuity{.age = 60}, pricing);
  CHECK_THAT(LifeProfitTest{realistic}.fit(annuity, pricing).total, close_to(1.5 - 1.875));
}

TEST_CASE("monthly payments agree with the closed forms for uniform deaths") {
  const LifeBasis basis = first_order(0.05);
  const double i12 = 12 * (std::pow(1.05, 1.0 / 12) - 1);
  const double d12 = 12 * (1 - std::pow(1.05, -1.0 / 12));
  const double monthly =
      (0.05 * 0.05 / 1.05 * actuarial_value(LifeAnnuity{.age = 65}, basis) - (0.05 - i12)) / (i12 * d12);
  CHECK_THAT(actuarial_value(LifeAnnuity{.age = 65, .per_year = 12}, basis), close_to(monthly));
  CHECK_THAT(
      actuarial_value(LifeAnnuity{.age = 65, .timing = AnnuityTiming::in_arrears, .per_year = 12}, basis),
      close_to(monthly - 1.0 / 12));
  LifeContract assurance = WholeLife{.age = 65};
  const double yearly = actuarial_value(assurance, basis);
  assurance.per_year.death_benefit = 12;
  const auto priced = LevelPremiums{.per_year = 12}.price(assurance, basis);
  CHECK_THAT(priced.years[0].premium, close_to(0.05 / i12 * yearly / monthly));
  const double date = 3 + 5.0 / 12;
  CHECK_THAT(life_reserve_at(priced, basis, date + 1e-8) - life_reserve_at(priced, basis, date),
             near(priced.years[0].premium / 12, 1e-8));
}

TEST_CASE("a deferred temporary annuity is the sum of its payments") {
  const LifeAnnuity annuity{
      .age = 60, .amount = 100, .timing = AnnuityTiming::in_arrears, .deferral = 5, .years = 2};
  const auto paid_at = [](double time) {
    return 100 * pitacco_table().survival(60, time) / std::pow(1.02, time);
  };
  CHECK_THAT(actuarial_value(annuity, first_order()), close_to(paid_at(6) + paid_at(7)));
}

TEST_CASE("between anniversaries the reserve is interpolated across the payments") {
  const LifeBasis basis = first_order();
  const auto check = [&](const LifeContract& contract, double at_start, double at_end) {
    const auto v = life_reserves(contract, basis).prospective;
    CHECK(life_reserve_at(contract, basis, 3) == v[3]);
    CHECK_THAT(life_reserve_at(contract, basis, 3.25),
               close_to(0.75 * (v[3] + at_start) + 0.25 * (v[4] + at_end)));
    CHECK_THROWS_WITH(life_reserve_at(contract, basis, 80), says("duration 80"));
  };
  const auto endowment = LevelPremiums{}.price(Endowment{50, 10, 1000}, basis);
  check(endowment, endowment.years[3].premium, 0);
  check(SinglePremium{}.price(LifeAnnuity{65, 100, AnnuityTiming::in_advance}, basis), -100, 0);
  check(SinglePremium{}.price(LifeAnnuity{65, 100, AnnuityTiming::in_arrears}, basis), 0, 100);
  const auto natural = NaturalPremiums{}.price(ScheduledTermInsurance{50, {900, 800, 1000}}, basis);
  check_near(life_reserves(natural, basis).prospective, {0, 0, 0, 0}, 1e-12);
  CHECK_THAT(life_reserve_at(natural, basis, 1.25), close_to(0.75 * 800 * basis.table.q(51) / 1.02));
}

TEST_CASE("recurrent premiums at no interest make a whole life pure saving") {
  const auto result = life_reserves(
      RecurrentPremiums{{100, 50, 70}}.price(WholeLife{.age = 50}, first_order(0)), first_order(0));
  check_near({result.prospective.begin(), result.prospective.begin() + 5}, {0, 100, 150, 220, 220}, 1e-9);
  for (const ReserveYear& year : result.years) CHECK_THAT(year.sum_at_risk, near(0, 1e-9));
  const auto deferred =
      RecurrentPremiums{{100, 100}}.price(PureEndowment{.age = 50, .term = 2}, first_order());
  const auto growth = [](int age) { return 1.02 / (1 - pitacco_table().q(age)); };
  CHECK_THAT(deferred.maturity_benefit, close_to((100 * growth(50) + 100) * growth(51)));
}

TEST_CASE("the four death benefits linked to the reserve") {
  const LifeBasis basis = first_order();
  const auto shape = LevelPremiums{}.price(PureEndowment{50, 10, 1000}, basis);
  const auto check = [&](const ReserveLinkedBenefit& link, const std::function<double(double)>& benefit) {
    const LifeContract contract = link.price(shape, basis);
    const auto reserves = life_reserves(contract, basis).retrospective;
    CHECK_THAT(reserves[10], close_to(1000));
    for (std::size_t t = 0; t < 10; ++t)
      CHECK_THAT(contract.years[t].death_benefit, close_to(benefit(reserves[t + 1])));
  };
  check({.extra = 200}, [](double v) { return v + 200; });
  check({.share = 0.3}, [](double v) { return 1.3 * v; });
  check({.extra = 200, .at_most = 800}, [](double v) { return std::min(v + 200, 800.0); });
  check({.extra = 200, .at_least = 800}, [](double v) { return std::max(v + 200, 800.0); });
  CHECK_THAT(ReserveLinkedBenefit{}.price(shape, basis).years[0].premium,
             close_to(1000 * 0.02 / 1.02 / (std::pow(1.02, 10) - 1)));
}

TEST_CASE("a malformed life contract is refused") {
  CHECK_THROWS_WITH(LevelPremiums{.years = 11}.price(Endowment{50, 10}, first_order()),
                    says("premium term of 11"));
  CHECK_THROWS_WITH(actuarial_value(Endowment{.age = 50}, first_order()), says("the term is 0"));
  CHECK_THROWS_WITH(actuarial_value(WholeLife{.age = 125}, first_order()), says("age 125"));
  CHECK_THROWS_WITH(actuarial_value(ScheduledTermInsurance{50, {1, -1}}, first_order()),
                    says("policy year 2"));
  CHECK_THROWS_WITH(LifeExpenses{}.fit(Endowment{50, 10}, first_order()), says("no premiums"));
}

}  // namespace riserva::test
