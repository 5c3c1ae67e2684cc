#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/core/summary.hpp"
#include "riserva/tariff/bonus_malus.hpp"

namespace riserva {

struct BonusMalusDriftResult {
  std::vector<BonusMalusClass> classes{};  ///< With next year's coefficients.
  std::vector<double> current_mix{};
  std::vector<double> next_mix{};
  std::vector<double> stationary_mix{};  ///< Empty if there is none, or `claims` wasn't given.
  double current_coefficient = 0;        ///< The mean over each mix.
  double next_coefficient = 0;
  std::optional<double> stationary_coefficient{};
  double correction = 1;  ///< The current mean over the next: line 25 of the rate need.
  Warnings warnings{};
};

/// How far the mean premium slides in a year as drivers change class.
struct BonusMalusDrift {
  std::optional<DriverClaims> claims{};  ///< Of the whole book.
  std::vector<DriverClaims>
      class_claims{};  ///< As observed in each class. If given, they drive next year's mix.
  std::vector<double> new_coefficients{};  ///< If the new tariff changes them.

  /// `mix` has today's count or share in each class. Throws InputError.
  [[nodiscard]] BonusMalusDriftResult fit(const BonusMalus& system, const std::vector<double>& mix) const;
};

Summary summarize(const BonusMalusDriftResult& result);

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)

namespace riserva {

RISERVA_INLINE BonusMalusDriftResult BonusMalusDrift::fit(const BonusMalus& system,
                                                          const std::vector<double>& mix) const {
  if (!claims && class_claims.empty())
    kit::refuse("there is no claim frequency. Give claims or class_claims");
  BonusMalusDriftResult result{
      .classes = system.classes(),
      .current_mix = system.shares(mix),
      .next_mix = class_claims.empty() ? system.mix_after(mix, *claims) : system.next_mix(mix, class_claims),
      .current_coefficient = system.mean_coefficient(mix)};
  if (!new_coefficients.empty() && new_coefficients.size() != mix.size()) {
    kit::refuse("there are ", mix.size(), " classes and ", new_coefficients.size(),
                " new coefficients. Give one for each class");
  }
  for (std::size_t k = 0; k < new_coefficients.size(); ++k)
    result.classes[k].coefficient = new_coefficients[k];
  const BonusMalus renewed(result.classes);
  result.next_coefficient = renewed.mean_coefficient(result.next_mix);
  result.correction = result.current_coefficient / result.next_coefficient;
  if (claims && system.has_stationary_mix()) {
    result.stationary_mix = system.stationary_mix(*claims);
    result.stationary_coefficient = renewed.mean_coefficient(result.stationary_mix);
  } else if (claims) {
    result.warnings.push_back(
        {"no_stationary_mix", "Some classes never lead to each other, so the long run depends on the start"});
  }
  // Few drivers have a claim a year, so a higher mean is likely to be in per cent.
  double frequency = claims ? claims->frequency : 0;
  for (std::size_t k = 0; k < class_claims.size(); ++k)
    frequency = std::max<>(frequency, result.current_mix[k] * class_claims[k].frequency);
  if (frequency > 1)
    result.warnings.push_back(
        {"implausible_value", kit::concat("It is unusual that the claim frequency reaches ", frequency,
                                          " a year. It was used as given. Write 8% as 0.08")});
  if (class_claims.empty() && claims->shape) {
    result.warnings.push_back({"classes_alike",
                               "Next year's mix gives every class the same drivers, though in a mature "
                               "book the worse classes have more claims. Give each class's frequency"});
  }
  return result;
}

RISERVA_INLINE Summary summarize(const BonusMalusDriftResult& result) {
  Table table{"classes",
              {{"class", Style::plain},
               {"coefficient", Style::ratio},
               {"current", Style::percent},
               {"next", Style::percent},
               {"stationary", Style::percent}}};
  for (std::size_t k = 0; k < result.classes.size(); ++k) {
    table.rows.push_back({result.classes[k].name, result.classes[k].coefficient, result.current_mix[k],
                          result.next_mix[k],
                          result.stationary_mix.empty() ? Value() : Value(result.stationary_mix[k])});
  }
  return {.title = "Bonus-malus drift",
          .tables = {std::move(table)},
          .figures = {{"current_coefficient", result.current_coefficient, Style::ratio},
                      {"next_coefficient", result.next_coefficient, Style::ratio},
                      {"stationary_coefficient", result.stationary_coefficient, Style::ratio},
                      {"correction", result.correction, Style::ratio}},
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
