#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>

#include "riserva/core/checks.hpp"
#include "riserva/core/period.hpp"
#include "riserva/core/warning.hpp"

namespace riserva {

/// A development pattern from outside the triangle: an industry's, a larger book's, or last year's. A fitted
/// DevelopmentPattern converts to one.
struct GivenPattern {
  /// The factor to the ultimate, by evenly spaced ages. What is left at the last age is paid in the period
  /// after it.
  std::map<int, double> to_ultimate{};
  /// What the ages count. By default they are months if they rise by more than 1, and else whole periods of
  /// the triangle, from 1 or from 0.
  std::optional<Grain> unit{};
  bool end_is_assumed = false;  ///< Its factors just stop, and the last value of 1 was added for them.
  /// The length of the origins that it was made on. By default the book's, or the pattern's step if that is
  /// longer.
  std::optional<Grain> origins{};

  /// From the factor that leads from each age to the next. The last one leads to the ultimate.
  static GivenPattern from_factors(const std::map<int, double>& factors, std::optional<Grain> unit = {});

  /// From the share of the ultimate that each age has reached.
  static GivenPattern from_shares(const std::map<int, double>& developed, std::optional<Grain> unit = {});

  /// The distance between its ages. Throws InputError if it is uneven, or a factor isn't positive.
  [[nodiscard]] int step() const;
};

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva {

RISERVA_INLINE GivenPattern GivenPattern::from_factors(const std::map<int, double>& factors,
                                                       std::optional<Grain> unit) {
  GivenPattern pattern{factors, unit};
  const int step = pattern.step();
  double product = 1;
  std::for_each(pattern.to_ultimate.rbegin(), pattern.to_ultimate.rend(),
                [&](auto& entry) { entry.second = product *= entry.second; });
  pattern.to_ultimate[factors.rbegin()->first + step] = 1;
  pattern.end_is_assumed = factors.rbegin()->second != 1;
  return pattern;
}

RISERVA_INLINE GivenPattern GivenPattern::from_shares(const std::map<int, double>& developed,
                                                      std::optional<Grain> unit) {
  GivenPattern pattern{developed, unit};
  for (auto& [age, value] : pattern.to_ultimate) {
    const std::string name = kit::concat("the share developed at age ", age);
    if (kit::check_positive(name, value) > 3)
      kit::refuse(name, " is ", value, ". Write ", value, "% as ", value / 100);
    value = 1 / value;
  }
  return pattern;
}

RISERVA_INLINE int GivenPattern::step() const {
  if (to_ultimate.empty()) kit::refuse("the given pattern is empty. Give a value for each age");
  const int first = to_ultimate.begin()->first;
  const int distance = to_ultimate.size() > 1 ? std::next(to_ultimate.begin())->first - first
                       : first == 12          ? first
                                              : 1;
  int expected = first;
  for (const auto& [age, factor] : to_ultimate) {
    kit::check_between("an age of the given pattern", age, 0, 12'000);
    kit::check_positive(kit::concat("the given pattern's factor at age ", age), factor);
    if (age != expected)
      kit::refuse("the given pattern has age ", age, " where it needs ", expected, ". Space its ages evenly");
    expected += distance;
  }
  return distance;
}

}  // namespace riserva
#endif
