#pragma once

#include <cmath>

#include "riserva/core/checks.hpp"

// Laws of mortality, for LifeTable::from_law. Each `q` throws InputError for a parameter out of range.
namespace riserva {

/// The force of mortality is a + b c^age.
struct MakehamLaw {
  double a = 0;
  double b = 0;
  double c = 0;

  [[nodiscard]] double q(int age) const;
};

/// The force of mortality is b c^age.
struct GompertzLaw {
  double b = 0;
  double c = 0;

  [[nodiscard]] double q(int age) const { return MakehamLaw{.b = b, .c = c}.q(age); }
};

/// The odds of death, q / (1 - q), are a^((age + b)^c) + d exp(-e ln²(age / f)) + g h^age: childhood,
/// the accident hump and old age.
struct HeligmanPollardLaw {
  double a = 0;
  double b = 0;
  double c = 1;
  double d = 0;
  double e = 0;
  double f = 1;
  double g = 0;
  double h = 1;

  [[nodiscard]] double q(int age) const;
};

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

RISERVA_INLINE double MakehamLaw::q(int age) const {
  kit::check_positive("the law's b", b);
  kit::check_above("the law's c", c, 1);
  return -std::expm1(-kit::check_finite("the law's a", a) - b * std::pow(c, age) * (c - 1) / std::log(c));
}

RISERVA_INLINE double HeligmanPollardLaw::q(int age) const {
  for (const double value : {a, b, c, d, e, g, h}) kit::check_non_negative("a parameter of the law", value);
  kit::check_positive("the law's f", f);
  const double childhood = a == 0 ? 0 : std::pow(a, std::pow(age + b, c));
  const double hump = age == 0 ? 0 : d * std::exp(-e * std::pow(std::log(age / f), 2));
  const double odds = childhood + hump + g * std::pow(h, age);
  return odds / (1 + odds);
}

}  // namespace riserva
#endif
