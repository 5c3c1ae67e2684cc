#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "riserva/equalization/rule.hpp"

namespace riserva {

/// The reserve for credit insurance, by method 1 of annex D to Directive 73/239/EEC, in its text of 13 April
/// 2005. The technical result is the net premium times 1 - loss ratio - expense ratio. A deficit is charged
/// in full. Of a surplus, 75% is added, at most 12% of the premium, until the reserve is 150% of the highest
/// premium of this year and the four before. A fall in premium releases nothing.
struct CreditRule {
  static constexpr const char* name = "Credit";

  std::optional<double>
      expense_ratio{};  ///< For the years that have none of their own. Else they count as 0.

  [[nodiscard]] FundStep step(const FundState& state) const;
  [[nodiscard]] Warnings review(const FundState& state) const;
  [[nodiscard]] std::vector<Field> options() const {
    return {{"expense_ratio", expense_ratio, Style::percent}};
  }
};

}  // namespace riserva

#if RISERVA_DEFINES(EQUALIZATION)

namespace riserva {

RISERVA_INLINE FundStep CreditRule::step(const FundState& state) const {
  Warnings unreported;
  const double usual =
      kit::check_value(kit::ValueKind::share, "the expense ratio", expense_ratio.value_or(0), unreported);
  const LossRatioYear& year = state.history.back();
  double highest = 0;
  for (const LossRatioYear& past : state.history.last(std::min<std::size_t>(5, state.history.size())))
    highest = std::max<>(highest, past.premium);
  const double result = 1 - year.loss_ratio - year.expense_ratio.value_or(usual);
  const double change = year.premium * (result < 0 ? result : std::min<>(0.75 * result, 0.12));
  return {.experience = change, .cap = std::max<>(1.5 * highest, state.opening + std::min<>(change, 0.0))};
}

RISERVA_INLINE Warnings CreditRule::review(const FundState& state) const {
  std::vector<std::string> without;
  for (const LossRatioYear& year : state.history.last(state.past.size())) {
    if (!year.expense_ratio && !expense_ratio) without.push_back(kit::concat(year.year));
  }
  Warnings warnings;
  kit::warn_at(warnings, without, "no_expenses",
               "No expense ratio is given, so the technical result is the premium less the claims alone");
  return warnings;
}

}  // namespace riserva
#endif
