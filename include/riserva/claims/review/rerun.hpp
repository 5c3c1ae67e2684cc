#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "riserva/claims/cash_flows.hpp"
#include "riserva/claims/review/selection.hpp"

// A prior review's methods on today's data.
namespace riserva::detail {

/// The data without the origins after `last`.
inline ClaimsData up_to_origin(ClaimsData data, Period last) {
  const auto cut = [&](auto& triangle) {
    if (!triangle) return;
    std::vector<Period> origins = triangle->axes().origins();
    std::erase_if(origins, [&](Period origin) { return origin > last; });
    const auto whole = *triangle;
    triangle.emplace(Axes(origins, whole.axes().ages(), whole.axes().valuation()),
                     [&](std::size_t i, std::size_t j) { return whole.find(i, j); });
  };
  for (auto* part :
       {&data.paid, &data.incurred, &data.open, &data.reported_by_age, &data.claims, &data.closed_so_far})
    cut(*part);
  for (auto* part : {&data.payments, &data.closed, &data.closed_without_payment, &data.reopened}) cut(*part);
  if (data.exposure) data.exposure = begun_by(*data.exposure, last.last(), last.last().number());
  return data;
}

/// The prior's methods and choices on today's data. Its assumptions may not cover the new origins, which a
/// method then does without.
inline SelectionResult rerun(const Selection& prior, const SelectionResult& before, const ClaimsData& data,
                             Warnings& warnings) {
  const ClaimsData old_origins = up_to_origin(data, before.origins.back().origin);
  std::vector<MethodOutcome> outcomes;
  std::vector<std::string> moved_tails;
  std::vector<std::string> moved_ages;
  std::vector<std::string> moved_steps;
  std::vector<std::string> moved_costs;
  for (const AnyMethod& method : prior.methods) {
    const auto weighs = [&](const OriginChoice& choice) { return choice.weights.contains(method.name()); };
    if (std::none_of(before.choices.begin(), before.choices.end(), weighs)) continue;
    MethodOutcome outcome = compare(data, {method}).methods[0];
    if (!outcome.estimate) outcome = compare(old_origins, {method}).methods[0];
    if (auto& estimate = outcome.estimate; estimate && estimate->axes && before.axes) {
      std::erase_if(estimate->origins,
                    [&](const auto& row) { return row.origin > before.origins.back().origin; });
      if (!estimate->future_payments && (data.paid || data.payments)) {
        ReserveEstimate whole = *estimate;
        whole.origins.resize(estimate->axes->rows());
        estimate->future_payments = cash_flows(whole, data);
      }
      const int growth = estimate->axes->age_in_months(estimate->axes->columns() - 1) -
                         before.axes->age_in_months(before.axes->columns() - 1);
      if (estimate->has_choices_by_age && !estimate->axes->ages().regular_labels &&
          !before.axes->ages().regular_labels && estimate->axes->ages().first != before.axes->ages().first)
        moved_ages.push_back("method " + method.name());
      if (estimate->axes->ages().grain != before.axes->ages().grain &&
          !estimate->axes->ages().regular_labels && !before.axes->ages().regular_labels && estimate->average)
        moved_steps.push_back("method " + method.name());
      if (estimate->has_own_current_costs && estimate->axes->valuation() != before.axes->valuation())
        moved_costs.push_back("method " + method.name());
      const bool is_given =
          estimate->tail_kind == TailKind::factor || estimate->tail_kind == TailKind::reserve;
      if (is_given && growth >= months_in(before.axes->ages().grain))
        moved_tails.push_back("method " + method.name());
    }
    outcomes.push_back(std::move(outcome));
  }
  warn_at(warnings, moved_ages, "ages_moved",
          "Ages are counted back from the valuation, so on today's data the prior's choices by age fall on "
          "other months. Experience includes that");
  warn_at(warnings, moved_steps, "ages_moved",
          "Today's ages have another grain than the prior's, so its windows, bounds, tails and patterns act "
          "on steps of "
          "another length. Experience includes that. Give both reviews the same age-grain");
  warn_at(warnings, moved_costs, "costs_moved",
          "On today's data, the prior's own costs count as today's, and so lose their growth since then. "
          "Experience includes that, and higher costs today show under assumptions");
  warn_at(warnings, moved_tails, "tail_moved",
          "The triangle has grown, so on today's data the prior's given tail starts at a later age. "
          "Experience includes "
          "that, and a lower tail today shows under assumptions");
  const Axes& axes = old_origins.paid       ? old_origins.paid->axes()
                     : old_origins.payments ? old_origins.payments->axes()
                                            : need(old_origins.incurred, "incurred", "the movement").axes();
  // An origin that the prior lacks is only a filler here: it counts as new.
  std::vector<OriginChoice> select;
  for (const Period origin : axes.origins()) select.push_back({.origin = origin, .ultimate = 0});
  for (const OriginChoice& choice : before.choices) {
    if (!axes.find_row(choice.origin.value())) continue;
    if (!choice.weights.empty()) select.push_back({.origin = choice.origin, .weights = choice.weights});
    if (choice.ultimate) select.push_back({.origin = choice.origin, .ultimate = choice.ultimate});
  }
  try {
    return weigh(std::move(outcomes), select, old_origins);
  } catch (const InputError& error) {
    refuse("the prior review can't run on today's data: ", error.what());
  }
}

/// An origin's exposure at the prior and in its rerun.
struct ExposureGrowth {
  double before = 0;
  double now = 0;
};

/// That of the first method with weight for the origin whose prior rests on it. Nothing if there is none.
inline std::optional<ExposureGrowth> exposure_growth(const SelectionResult& before, std::size_t row,
                                                     const SelectionResult& again) {
  const Period origin = before.origins[row].origin;
  for (const MethodOutcome& later : again.methods) {
    if (!later.estimate || !later.estimate->rests_on_exposure ||
        !before.choices[row].weights.contains(later.name))
      continue;
    const Reserve<>* then = outcome_named(before.methods, later.name).find(origin);
    const Reserve<>* now = later.find(origin);
    if (then != nullptr && now != nullptr && then->exposure && now->exposure)
      return ExposureGrowth{*then->exposure, *now->exposure};
  }
  return std::nullopt;
}

/// Of what an origin has earned today, the share that it had earned at the prior. It goes by the exposure
/// where the methods do, and else by time.
inline double share_earned_before(const SelectionResult& before, std::size_t row,
                                  const SelectionResult& again, std::size_t rerun_row) {
  const auto exposure = exposure_growth(before, row, again);
  return exposure && exposure->before > 0 && exposure->before <= exposure->now
             ? exposure->before / exposure->now
             : before.earned[row] / again.earned[rerun_row];
}

inline void warn_of_restated_exposure(const SelectionResult& before, const SelectionResult& again,
                                      Warnings& warnings) {
  std::vector<std::string> places;
  for (std::size_t k = 0; k < before.origins.size(); ++k) {
    const auto exposure =
        before.earned[k] < 1 || before.choices[k].ultimate ? std::nullopt : exposure_growth(before, k, again);
    if (exposure && std::abs(exposure->now - exposure->before) > 0.02 * exposure->before)
      places.push_back(concat("origin ", before.origins[k].origin));
  }
  warn_at(warnings, places, "restated_exposure",
          "Today's exposure differs from the prior's by over 2%, and the prior's loss ratio was applied to "
          "it. Experience "
          "includes that. If it was only put on another level, give it as a method's own, under a new name "
          "for that method");
}

}  // namespace riserva::detail
