#pragma once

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

}  // namespace riserva::test
