#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "riserva/core/values.hpp"

// A cause's independent rate is the chance of leaving by it within a year if no other cause acted. Its
// dependent rate is that chance with all of them acting.
namespace riserva {

/// How exits fall within the year.
enum class DecrementTiming {
  constant_forces,    ///< Exits that are uniform in the table of all causes give the same rates.
  uniform_separately  ///< Uniform in each cause's own table.
};

/// Throws InputError for a rate outside 0 to 1, or for two rates of 1 under constant forces.
std::vector<double> dependent_rates(const std::vector<double>& independent,
                                    DecrementTiming timing = DecrementTiming::constant_forces);

/// Throws InputError unless the rates are at least 0, and add up to less than 1.
std::vector<double> independent_rates(const std::vector<double>& dependent,
                                      DecrementTiming timing = DecrementTiming::constant_forces);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {
namespace detail {

/// The integral over the year of the product of (1 - t q) for every cause but one.
inline double exposure_to(const std::vector<double>& independent, std::size_t cause) {
  std::vector<double> powers{1};
  for (std::size_t other = 0; other < independent.size(); ++other) {
    if (other == cause) continue;
    powers.push_back(0);
    for (std::size_t k = powers.size() - 1; k > 0; --k) powers[k] -= independent[other] * powers[k - 1];
  }
  double integral = 0;
  for (std::size_t k = 0; k < powers.size(); ++k) integral += powers[k] / static_cast<double>(k + 1);
  return integral;
}

}  // namespace detail

RISERVA_INLINE std::vector<double> dependent_rates(const std::vector<double>& independent,
                                                   DecrementTiming timing) {
  double force = 0;
  for (const double q : independent) force -= std::log1p(-kit::check_share("an independent rate", q));
  std::vector<double> rates = independent;
  if (timing == DecrementTiming::uniform_separately) {
    for (std::size_t k = 0; k < rates.size(); ++k) rates[k] *= detail::exposure_to(independent, k);
    return rates;
  }
  if (std::count(rates.begin(), rates.end(), 1.0) > 1)
    kit::refuse(
        "two independent rates are 1, so constant forces can't share the exits. Use uniform_separately");
  for (double& q : rates) {
    if (q > 0 && q < 1) q = std::expm1(-force) * std::log1p(-q) / force;
  }
  return rates;
}

RISERVA_INLINE std::vector<double> independent_rates(const std::vector<double>& dependent,
                                                     DecrementTiming timing) {
  double total = 0;
  for (const double q : dependent) total += kit::check_share("a dependent rate", q);
  if (total >= 1)
    kit::refuse("the dependent rates add up to ", total, ", but must add up to less than 1. Correct them");
  std::vector<double> rates = dependent;
  if (timing == DecrementTiming::constant_forces) {
    for (double& q : rates) q = q == 0 ? 0 : -std::expm1(std::log1p(-total) * q / total);
    return rates;
  }
  // Each pass raises the rates towards the answer, and never past it.
  for (int pass = 0; pass < 1'000'000; ++pass) {
    double change = 0;
    for (std::size_t k = 0; k < rates.size(); ++k) {
      const double next = dependent[k] / detail::exposure_to(rates, k);
      change = std::max<>(change, next - rates[k]);
      rates[k] = next;
    }
    if (change < 1e-15) return rates;
  }
  kit::refuse("the dependent rates add up to ", total,
              ", which is too close to 1 to undo. Use constant_forces");
}

}  // namespace riserva
#endif
