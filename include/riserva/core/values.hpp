#pragma once

#include <algorithm>
#include <limits>
#include <string_view>
#include <vector>

#include "riserva/core/checks.hpp"
#include "riserva/core/warning.hpp"

// One check for each kind of value that people give. An impossible value is refused. An implausible one,
// such as 5 for 5%, is used as it is, with the warning `implausible_value`.
namespace riserva::kit {

enum class ValueKind {
  interest,      ///< A yearly rate above -100%. Plausible from -5% to 25%.
  growth,        ///< Inflation, a trend or a rate change, above -100%. Plausible from -50% to 75%.
  loss_ratio,    ///< Losses over premium, or the spread of that, from 0. Plausible up to 400%.
  share,         ///< From 0 to 1. All of those are plausible.
  premium_rate,  ///< A multiple of a premium, as for a reinstatement, from 0. Plausible up to 300%.
  index,         ///< A factor that is 1 for no change, above 0. Plausible from 0.1 to 10.
  mortality      ///< A year's probability of death, from 0 to 1.
};

/// Returns the value, and adds a warning that names it if it is implausible for its kind. `name` reads as
/// "the interest rate". Throws InputError if it is impossible.
double check_value(ValueKind kind, std::string_view name, double value, Warnings& warnings);

/// Refuses a probability that is not above 0 and below 1. If all are below 1%, it warns that levels in per
/// cent may have been given as fractions.
void check_percentiles(const std::vector<double>& probabilities, Warnings& warnings);

}  // namespace riserva::kit

#if RISERVA_DEFINES(CORE)

namespace riserva::kit {

RISERVA_INLINE double check_value(ValueKind kind, std::string_view name, double value, Warnings& warnings) {
  const auto expect = [&](double low, double high, std::string_view example) {
    if (value >= low && value <= high) return value;
    add_warnings(warnings, {{"implausible_value",
                             concat("It is unusual that ", name, " is ", value, ", which is ", 100 * value,
                                    "%. It was used as given. ", example),
                             ""}});
    return value;
  };
  if (kind == ValueKind::share || kind == ValueKind::mortality) {
    if (check_finite(name, value) > 1 && value <= 100)
      refuse(name, " is ", value, ", but must be from 0 to 1. Write ", value, "% as ", value / 100);
    return check_share(name, value);
  }
  if (kind == ValueKind::interest || kind == ValueKind::growth) {
    check_rate(name, value);
    return kind == ValueKind::interest ? expect(-0.05, 0.25, "Write 3% as 0.03")
                                       : expect(-0.5, 0.75, "Write a rise of 5% as 0.05");
  }
  if (kind == ValueKind::index) {
    check_positive(name, value);
    return expect(0.1, 10, "Write 115% as 1.15");
  }
  check_non_negative(name, value);
  return kind == ValueKind::loss_ratio ? expect(0, 4, "Write 72% as 0.72") : expect(0, 3, "Write 100% as 1");
}

RISERVA_INLINE void check_percentiles(const std::vector<double>& probabilities, Warnings& warnings) {
  double highest = 0;
  for (const double p : probabilities)
    highest = std::max<>(highest, check_probability("a percentile's probability", p));
  if (probabilities.empty() || highest >= 0.01) return;
  add_warnings(warnings,
               {{"implausible_value",
                 concat("The highest percentile that was asked for is at the level ", 100 * highest,
                        " per cent, far into the lower tail. On the command line, write 99.5% as 99.5"),
                 ""}});
}

}  // namespace riserva::kit
#endif
