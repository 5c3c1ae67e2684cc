#include <cmath>
#include <functional>

#include "life/bases.hpp"

namespace riserva::test {
namespace {

double on_two_lives(const LifeContract& contract, Lives lives, int second_age,
                    const LifeBasis& basis = standard_basis()) {
  return state_reserves(markov_contract(contract, basis, {lives, second_age}), basis.interest).benefits.at(0);
}

/// The Society of Actuaries' standard model.
SicknessDeathModel standard_sickness() {
  const auto death = [](double x) { return 5e-4 + 7.58e-5 * std::exp(0.087 * x); };
  return {[](double x) { return 4e-4 + 3.47e-6 * std::exp(0.138 * x); },
          [](double x) { return 3.47e-6 * std::exp(0.138 * (110 - x)); }, death,
          [death](double x) { return 1.4 * death(x); }};
}

}  // namespace

TEST_CASE("two lives on the standard table") {
  const auto [x, y, expected] = GENERATE(
      table<int, int, std::vector<double>>({{60, 60, {13.249683, 16.558466, 1.654391, 0.369063, 0.211502}},
                                            {60, 70, {11.221959, 15.690418, 0.786344, 0.465621, 0.252837}},
                                            {65, 60, {12.373812, 16.080052, 2.530262, 0.410771, 0.234283}}}));
  check_near(
      {on_two_lives(LifeAnnuity{x}, Lives::joint, y), on_two_lives(LifeAnnuity{x}, Lives::last_survivor, y),
       on_two_lives(LifeAnnuity{x}, Lives::reversionary, y), on_two_lives(WholeLife{x}, Lives::joint, y),
       on_two_lives(WholeLife{x}, Lives::last_survivor, y)},
      expected, 1e-6);
}

TEST_CASE("a state's reserve is found by its name") {
  const LifeBasis basis = standard_basis();
  const auto reserves =
      state_reserves(markov_contract(LifeAnnuity{60}, basis, {Lives::last_survivor, 70}), basis.interest);
  CHECK_THAT(reserves.reserve_in(reserves.states[1], 5),
             close_to(on_two_lives(LifeAnnuity{65}, Lives::joint, 75) +
                      on_two_lives(LifeAnnuity{75}, Lives::reversionary, 65)));
  CHECK_THROWS_WITH(reserves.reserve_in("retired", 5),
                    says("no state \"retired\"") && says(reserves.states[0]));
}

TEST_CASE("a cover on the second death has a reserve for each state, in a portfolio too") {
  LifePolicy both{.product = LifeProduct::whole_life,
                  .age = 60,
                  .sum_assured = 100'000,
                  .duration = 10,
                  .lives = Lives::last_survivor,
                  .second_age = 60};
  LifePolicy widow = both;
  widow.alive = Alive::second;
  const auto values = LifeValuation{standard_basis()}.fit(LifePortfolio({both, widow})).policies;
  check_near({values[0].premium, values[0].reserve, values[1].reserve}, {1277.3021, 15214.4888, 27479.3715},
             1e-4);
  CHECK_THROWS_WITH(priced_contract(both, standard_basis()), says("priced_markov_contract"));
  widow.lives = Lives::joint;
  CHECK_THROWS_WITH(LifePortfolio({widow}), says("has ended"));
}

TEST_CASE("joint plus last survivor is the sum of the two single lives") {
  RandomStream stream(21, GENERATE(range<std::uint64_t>(0, 6)));
  const LifeBasis basis = random_life_basis(stream);
  const int x = life_pick(stream, 70, 100);
  const int y = life_pick(stream, 60, 100);
  const int per_year = life_pick(stream, 1, 2);
  const std::vector<std::function<LifeContract(int)>> products{[](int age) { return WholeLife{age}; },
                                                               [](int age) {
                                                                 return Endowment{age, 12};
                                                               },
                                                               [&](int age) {
                                                                 return LifeAnnuity{
                                                                     .age = age,
                                                                     .timing = AnnuityTiming::in_arrears,
                                                                     .deferral = 2,
                                                                     .per_year = per_year,
                                                                     .escalation = 0.02};
                                                               }};
  for (const auto& product : products) {
    CHECK_THAT(on_two_lives(product(x), Lives::joint, y, basis) +
                   on_two_lives(product(x), Lives::last_survivor, y, basis),
               close_to(actuarial_value(product(x), basis) + actuarial_value(product(y), basis)));
  }
}

TEST_CASE("the engine reproduces the single life, and a portfolio's shared work reproduces the engine") {
  RandomStream stream(22, GENERATE(range<std::uint64_t>(0, 3)));
  const LifeBasis basis = random_life_basis(stream);
  const auto policies = varied_policies(stream, 60);
  const auto values = LifeValuation{basis}.fit(LifePortfolio(policies)).policies;
  for (std::size_t k = 0; k < policies.size(); ++k) {
    const LifePolicy& policy = policies[k];
    const double reserve = state_reserves(priced_markov_contract(policy, basis), basis.interest)
                               .reserve(policy.duration, static_cast<std::size_t>(policy.alive));
    CHECK_THAT(values[k].reserve, close_to(policy.count * reserve));
    if (policy.lives == Lives::single)
      CHECK_THAT(life_reserve_at(priced_contract(policy, basis), basis, policy.duration), close_to(reserve));
  }
}

TEST_CASE("the standard sickness-death model") {
  const auto annuity = DisabilityIncome{.age = 65, .term = 55}.contract(standard_sickness());
  const StateValues sick = state_reserves(annuity, 0.05).benefits;
  check_near({sick.at(0, DisabilityIncome::healthy), sick.at(0, DisabilityIncome::sick)},
             {2.884668, 8.812148}, 1e-6);
  const auto cover =
      DisabilityIncome{.age = 55, .term = 65, .income = 12'000, .death_benefit = 100'000}.contract(
          standard_sickness());
  check_near(state_probabilities(cover.model, DisabilityIncome::healthy, 10), {0.740829, 0.116852, 0.142319},
             1e-6);
  CHECK_THAT(with_net_premiums(cover, 0.05).premiums[0].amounts[0], near(6622.40, 0.005));
}

TEST_CASE("a Markov model is checked") {
  MarkovContract contract{.model = {.states = {"in", "out"}, .years = 1, .probabilities = {0.9, 0.2, 0, 1}}};
  CHECK_THROWS_WITH(state_reserves(contract, 0), says("add up to 1.1"));
  contract.model.probabilities[1] = 0.1;
  contract.annuities = {{0, {1}, PaymentDue::in_advance, 12}};
  CHECK_THROWS_WITH(state_reserves(contract, 0), says("12 times a year"));
}

TEST_CASE("independent and dependent rates of decrement") {
  check_near(dependent_rates({0.1, 0.2}, DecrementTiming::uniform_separately), {0.09, 0.19}, 1e-15);
  check_near(dependent_rates({0.1, 0.2}),
             {0.28 * std::log(0.9) / std::log(0.72), 0.28 * std::log(0.8) / std::log(0.72)}, 1e-15);
  for (const auto timing : {DecrementTiming::constant_forces, DecrementTiming::uniform_separately})
    check_near(independent_rates(dependent_rates({0.02, 0.3, 0, 0.5}, timing), timing), {0.02, 0.3, 0, 0.5},
               1e-12);
  CHECK_THROWS_WITH(independent_rates({0.6, 0.5}), says("1.1"));
}

}  // namespace riserva::test
