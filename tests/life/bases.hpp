#pragma once

#include <array>
#include <vector>

#include "riserva/distributions/random/random_stream.hpp"
#include "riserva/life.hpp"
#include "support/catch.hpp"

namespace riserva::test {

/// Pitacco's LT1, or with a lighter old age his LT2.
inline LifeTable pitacco_table(double g = 1.83e-5) {
  return LifeTable::from_law(HeligmanPollardLaw{0.00054, 0.017, 0.101, 0.00013, 10.72, 18.67, g, 1.11});
}

inline LifeBasis first_order(double interest = 0.02) { return {pitacco_table(), interest}; }
inline LifeBasis second_order() { return {pitacco_table(1.647e-5), 0.03}; }

inline int life_pick(RandomStream& stream, int low, int high) {
  return low + static_cast<int>(stream() % static_cast<unsigned>(high - low + 1));
}

/// Scaled mortality, and a curve that may be negative.
inline LifeBasis random_life_basis(RandomStream& stream) {
  std::vector<double> rates(static_cast<std::size_t>(life_pick(stream, 1, 20)));
  for (double& rate : rates) rate = life_pick(stream, -2, 8) / 100.0;
  return {pitacco_table().scaled(life_pick(stream, 5, 20) / 10.0), RateCurve::from_forward_rates(rates),
          stream() % 2 == 0 ? FractionalAge::uniform_deaths : FractionalAge::constant_force};
}

/// Dickson, Hardy and Waters' standard ultimate table.
inline LifeBasis standard_basis() {
  return {LifeTable::from_law(MakehamLaw{.a = 2.2e-4, .b = 2.7e-6, .c = 1.124}, 20, 130), 0.05};
}

/// Few ages and terms, so that policies share their work.
inline std::vector<LifePolicy> random_policies(RandomStream& stream, std::size_t count) {
  using enum LifeProduct;
  std::vector<LifePolicy> policies(count);
  for (LifePolicy& policy : policies) {
    policy.product = names_of(term)[stream() % 7].value;
    const bool annuity = policy.product == annuity_in_advance || policy.product == annuity_in_arrears;
    const int years = life_pick(stream, 5, 6);
    policy.age = life_pick(stream, 0, 1) * 70 + 45;
    if (policy.product != whole_life && (!annuity || stream() % 2 == 0)) policy.term = years;
    if (annuity || stream() % 2 == 0) policy.premium_term = life_pick(stream, 1, 3);
    if (annuity) policy.deferral = life_pick(stream, 0, 2);
    policy.sum_assured = life_pick(stream, 1, 1000);
    policy.duration = life_pick(stream, 0, policy.term ? 4 * years : 23) / 4.0;
  }
  return policies;
}

/// The same with counts, instalments, guarantees, rises and second lives. The lives are old, for speed.
inline std::vector<LifePolicy> varied_policies(RandomStream& stream, std::size_t count) {
  std::vector<LifePolicy> policies = random_policies(stream, count);
  for (LifePolicy& policy : policies) {
    const bool annuity = policy.product >= LifeProduct::annuity_in_advance;
    policy.age = policy.age == 45 ? 100 : 115;
    policy.count = life_pick(stream, 1, 3);
    policy.frequency = std::array{1, 1, 2, 12}[stream() % 4];
    if (policy.duration > 1 && stream() % 2 == 0) policy.duration -= 0.13;
    policy.lives = static_cast<Lives>(life_pick(stream, 0, 1) * life_pick(stream, 1, annuity ? 3 : 2));
    if (policy.lives != Lives::single) policy.second_age = life_pick(stream, 9, 11) * 10;
    if (policy.lives == Lives::last_survivor) policy.alive = static_cast<Alive>(stream() % 3);
    if (policy.lives == Lives::reversionary && stream() % 2 == 0) policy.alive = Alive::second;
    if (annuity) policy.escalation = life_pick(stream, 0, 1) * 0.03;
    if (annuity && policy.lives != Lives::reversionary) policy.guarantee = life_pick(stream, 0, 3);
  }
  return policies;
}

}  // namespace riserva::test
