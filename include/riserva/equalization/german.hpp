#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "riserva/distributions/approximations.hpp"
#include "riserva/equalization/rule.hpp"

namespace riserva {

/// The reasoning behind the German cap: the multiple of σ P that covers the deviations of so many
/// independent years, discounted from the middle of that time.
struct GermanCapModel {
  double years = 12;
  double interest = 0.035;

  /// The standard deviations that are safe enough. See `normal_power_safety_factor`.
  double safety_factor = 1.8;

  [[nodiscard]] double multiple() const;
};

/// The standard deviations above its mean that a loss of this skewness stays within, with this probability.
inline double normal_power_safety_factor(double probability, double skewness) {
  return NormalPower({.mean = 0, .std_dev = 1, .skewness = skewness}).quantile(probability);
}

/// The three conditions for holding a German fund. One that the data can't settle is empty, and
/// counts as met.
struct GermanConditions {
  std::optional<bool> large_enough{};  ///< The mean premium of the last three years.
  bool volatile_enough = false;        ///< The loss ratio's standard deviation.
  std::optional<bool> had_loss{};      ///< Claims and expenses above the premium, once in the window.

  [[nodiscard]] bool met() const {
    return large_enough.value_or(true) && volatile_enough && had_loss.value_or(true);
  }
};

/// Germany's rule of 1978. The cap is `max_multiple` σ P, and each year adds `interest` times the cap
/// and (mean ratio - ratio) P. For hail and credit the multiple is 6 and the window 30 years. A fund
/// whose conditions fail is released, unless they will hold next year: it then stays as it is.
struct GermanRule {
  static constexpr const char* name = "German";

  double max_multiple = 4.5;
  double interest = 0.035;
  ObservationWindow window{.years = 15};

  /// The rule's own is 250,000 marks. It has no default, since the library doesn't know the currency.
  std::optional<double> min_premium{};
  double min_std_dev = 0.05;
  std::optional<double> expense_ratio{};  ///< For the years that have none of their own.
  int release_years = 5;                  ///< After a lapse, the balance goes in so many equal parts.

  /// For the last year of `history`, which is one of the three years of premium but not in the window.
  [[nodiscard]] GermanConditions conditions(std::span<const LossRatioYear> history) const;

  [[nodiscard]] FundStep step(const FundState& state) const;

  [[nodiscard]] std::size_t years_observed(std::span<const LossRatioYear> history) const {
    return window.years_observed(history);
  }

  [[nodiscard]] Warnings review(const FundState& state) const;

  [[nodiscard]] std::vector<Field> options() const;

  [[nodiscard]] Warnings warnings() const;
};

namespace detail {

/// The history, and a next year that repeats the last.
std::vector<LossRatioYear> with_year_repeated(std::span<const LossRatioYear> history);

/// The year's part of a release that is spread evenly over so many years from the lapse.
double release_part(const FundState& state, int years);

/// The warnings for a run of either German rule, from the conditions of each year.
Warnings german_review(const FundState& state,
                       const std::function<GermanConditions(std::span<const LossRatioYear>)>& conditions);

}  // namespace detail

}  // namespace riserva

#if RISERVA_DEFINES(EQUALIZATION)

namespace riserva {

RISERVA_INLINE double GermanCapModel::multiple() const {
  kit::check_positive("the years of compensation", years);
  kit::check_positive("the safety factor", safety_factor);
  return std::pow(1 + kit::check_rate("the interest rate", interest), -years / 2) * std::sqrt(years) *
         safety_factor;
}

RISERVA_INLINE GermanConditions GermanRule::conditions(std::span<const LossRatioYear> history) const {
  if (history.empty()) kit::refuse("the history is empty. Give at least one year");
  if (expense_ratio) kit::check_share("the expense ratio", *expense_ratio);
  GermanConditions found{.volatile_enough =
                             window.std_dev_for(history) >=
                             kit::check_non_negative("the least standard deviation", min_std_dev)};
  if (min_premium) {
    const auto recent = history.last(std::min<std::size_t>(3, history.size()));
    double total = 0;
    for (const LossRatioYear& year : recent) total += year.premium;
    found.large_enough = total / static_cast<double>(recent.size()) >=
                         kit::check_non_negative("the least premium", *min_premium);
  }
  const auto observed = history.first(history.size() - 1).last(std::min<>(window.years, history.size() - 1));
  if (observed.size() == window.years) found.had_loss = false;
  for (const LossRatioYear& year : observed) {
    if (!year.expense_ratio && !expense_ratio) found.had_loss.reset();
    if (year.loss_ratio + year.expense_ratio.value_or(expense_ratio.value_or(0)) > 1 + 1e-12) {
      found.had_loss = true;
      break;
    }
  }
  return found;
}

RISERVA_INLINE FundStep GermanRule::step(const FundState& state) const {
  kit::check_positive("the cap's multiple", max_multiple);
  Warnings unreported;
  kit::check_value(kit::ValueKind::share, "the interest rate", interest, unreported);
  kit::check_at_least("the years of release", release_years, 1);
  const LossRatioYear& year = state.history.back();
  FundStep step{.mean_loss_ratio = window.mean_for(state.history),
                .loss_ratio_std_dev = window.std_dev_for(state.history)};
  if (conditions(state.history).met()) {
    step.cap = max_multiple * *step.loss_ratio_std_dev * year.premium;
    step.interest = interest * *step.cap;
    step.experience = (*step.mean_loss_ratio - year.loss_ratio) * year.premium;
    return step;
  }
  const bool returns = state.opening > 0 && conditions(detail::with_year_repeated(state.history)).met();
  step.status = returns ? FundStatus::suspended : FundStatus::lapsed;
  if (!returns) step.experience = 0 - detail::release_part(state, release_years);
  return step;
}

namespace detail {

RISERVA_INLINE std::vector<LossRatioYear> with_year_repeated(std::span<const LossRatioYear> history) {
  std::vector<LossRatioYear> years(history.begin(), history.end());
  years.push_back(history.back());
  ++years.back().year;
  return years;
}

RISERVA_INLINE double release_part(const FundState& state, int years) {
  const auto is_held = [](const FundYear& past) { return past.status != FundStatus::lapsed; };
  const auto released = std::find_if(state.past.rbegin(), state.past.rend(), is_held) - state.past.rbegin();
  return state.opening / std::max<>(1.0, static_cast<double>(years - released));
}

RISERVA_INLINE Warnings
german_review(const FundState& state,
              const std::function<GermanConditions(std::span<const LossRatioYear>)>& conditions) {
  std::vector<std::string> too_small;
  std::vector<std::string> steady;
  std::vector<std::string> profitable;
  std::vector<std::string> assumed;
  std::vector<std::string> kept;
  for (std::size_t k = 0; k < state.past.size(); ++k) {
    const GermanConditions found =
        conditions(state.history.first(state.history.size() - state.past.size() + k + 1));
    const std::string year = kit::concat(state.past[k].year);
    if (state.past[k].status == FundStatus::suspended) {
      kept.push_back(year);
      continue;
    }
    if (found.large_enough == false) too_small.push_back(year);
    if (!found.volatile_enough) steady.push_back(year);
    if (found.had_loss == false) profitable.push_back(year);
    if (found.met() && !found.had_loss.has_value()) assumed.push_back(year);
  }
  Warnings warnings;
  kit::warn_at(warnings, too_small, "conditions_lapsed", "The premium is too small for a fund");
  kit::warn_at(warnings, steady, "conditions_lapsed", "The loss ratio varies too little for a fund");
  kit::warn_at(warnings, profitable, "conditions_lapsed",
               "No year in the window made a loss, so no fund is held");
  kit::warn_at(
      warnings, assumed, "condition_assumed",
      "A past loss was taken for granted, since the history lacks the whole window or its expense ratios");
  kit::warn_at(warnings, kept, "release_suspended",
               "The conditions for a fund fail, but will hold next year, so they release none of it. Its cap "
               "still applies");
  return warnings;
}

}  // namespace detail

RISERVA_INLINE Warnings GermanRule::warnings() const {
  Warnings found = window.warnings();
  kit::check_value(kit::ValueKind::interest, "the interest rate", interest, found);
  kit::check_value(kit::ValueKind::loss_ratio, "the least standard deviation", min_std_dev, found);
  return found;
}

RISERVA_INLINE Warnings GermanRule::review(const FundState& state) const {
  Warnings warnings = detail::german_review(state, [&](auto history) { return conditions(history); });
  if (!min_premium)
    warnings.push_back(
        {"condition_assumed", "The premium was taken to be large enough, since no minimum was given"});
  return warnings;
}

RISERVA_INLINE std::vector<Field> GermanRule::options() const {
  return {{"max_multiple", max_multiple, Style::plain},   {"interest", interest, Style::percent},
          {"window", window.years, Style::plain},         {"min_premium", min_premium},
          {"min_std_dev", min_std_dev, Style::percent},   {"expense_ratio", expense_ratio, Style::percent},
          {"release_years", release_years, Style::plain}, {"mean", window.mean, Style::percent},
          {"std_dev", window.std_dev, Style::percent}};
}

}  // namespace riserva
#endif
