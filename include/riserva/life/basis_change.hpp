#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "riserva/life/premiums.hpp"
#include "riserva/life/reserves.hpp"

namespace riserva {

/// How the insurer meets the gap between the old reserve and the one that a new basis asks for.
enum class ReserveTopUp {
  at_once,      ///< All of it on the day.
  new_premium,  ///< To the reserve of a contract priced on the new basis, then the premiums' difference.
  spread        ///< In level yearly amounts.
};

inline Names<ReserveTopUp> names_of(ReserveTopUp) {
  return {{ReserveTopUp::at_once, "at-once"},
          {ReserveTopUp::new_premium, "new-premium"},
          {ReserveTopUp::spread, "spread"}};
}

struct BasisChangeYear {
  int duration = 0;
  double old_reserve = 0;
  double full_reserve = 0;  ///< On the new basis, with the policyholder's premiums alone.
  double reserve = 0;       ///< What is held: the full reserve less the value of the top-ups to come.
  double top_up = 0;        ///< Paid by the insurer at the start of the year, if the life is in force.
};

struct BasisChangeResult {
  std::vector<BasisChangeYear> years{};  ///< From the change to the end of the term.
  double gap = 0;                        ///< The full reserve less the old one, on the day.
  double immediate_top_up = 0;
  double new_premium = 0;  ///< The first premium of the same contract, priced on the new basis.
  std::vector<Field> options{};
  Warnings warnings{};
  std::optional<double> premium_factor{};  ///< With `new_premium`: the new premiums over the old.
};

/// A move to another basis while the policyholder's premium stays as it is.
struct BasisChange {
  int duration = 0;  ///< The anniversary of the change.
  ReserveTopUp top_up = ReserveTopUp::at_once;
  double immediate_share = 0;  ///< With `spread`: the share of the gap that is met on the day.

  /// With `spread`: the anniversary by which the reserve is full. By default the end of the term.
  /// If it isn't after the change, the gap is met on the day.
  std::optional<int> until{};

  /// The contract must be priced. Throws InputError.
  [[nodiscard]] BasisChangeResult fit(const LifeContract& contract, const LifeBasis& old_basis,
                                      const LifeBasis& new_basis) const;
};

/// What is held at any duration: the old reserve before the change, and then the new one less the top-ups to
/// come.
double reserve_held(const BasisChangeResult& change, const LifeContract& contract, const LifeBasis& old_basis,
                    const LifeBasis& new_basis, double duration);

Summary summarize(const BasisChangeResult& result);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

RISERVA_INLINE BasisChangeResult BasisChange::fit(const LifeContract& contract, const LifeBasis& old_basis,
                                                  const LifeBasis& new_basis) const {
  const std::size_t old_years = detail::contract_years(contract, old_basis.table);
  const auto after = detail::prospects(contract, new_basis);
  const std::size_t years = after.size() - 1;
  const auto before = detail::prospects(contract, old_basis, std::max<>(years, old_years));
  kit::check_between("the duration of the change", duration, 0, static_cast<double>(years - 1));
  kit::check_share("the immediate share", immediate_share);
  if (until) kit::check_between("the end of the top-ups", *until, 0, static_cast<double>(years));
  if (top_up != ReserveTopUp::spread && (until || immediate_share > 0)) {
    kit::refuse("until and immediate_share apply only to a top-up that is spread. Choose that, or drop them");
  }

  const auto change = static_cast<std::size_t>(duration);
  const double factor = detail::equivalence_factor(after[0]);
  BasisChangeResult result{.gap = after[change].reserve() - before[change].reserve(),
                           .new_premium = factor * contract.years[0].premium,
                           .options = {{"change_at", duration, Style::plain},
                                       {"top_up", top_up},
                                       {"immediate_share", immediate_share, Style::ratio},
                                       {"until", until, Style::plain},
                                       kit::interest_field("old_interest", old_basis),
                                       kit::interest_field("new_interest", new_basis),
                                       kit::table_field("old_table", old_basis),
                                       kit::table_field("new_table", new_basis)}};
  detail::add_basis_warnings(result.warnings, old_basis, contract.age, old_years);
  detail::add_basis_warnings(result.warnings, new_basis, contract.age, years);

  if (top_up == ReserveTopUp::new_premium) result.premium_factor = factor;

  // The top-ups are `scale` times the premiums of `shape`.
  const std::size_t end = until ? static_cast<std::size_t>(*until) : years;
  const LifeContract shape =
      top_up == ReserveTopUp::new_premium ? contract : detail::unit_premiums(contract, end);
  const auto values = detail::prospects(shape, new_basis);
  double scale = top_up == ReserveTopUp::new_premium ? factor - 1 : 0;
  if (top_up == ReserveTopUp::spread && end > change)
    scale = (1 - immediate_share) * result.gap / values[change].premiums;
  result.immediate_top_up = result.gap - scale * values[change].premiums;
  for (std::size_t t = change; t <= years; ++t) {
    result.years.push_back({static_cast<int>(t), before[t].reserve(), after[t].reserve(),
                            after[t].reserve() - scale * values[t].premiums,
                            t < years ? scale * shape.years[t].premium : 0});
  }
  if (result.years[0].reserve < result.years[0].full_reserve) {
    result.warnings.push_back(
        {"reserve_below_basis",
         "The reserve held is below the new basis's, and counts on top-ups that are still to be paid"});
  }
  return result;
}

RISERVA_INLINE double reserve_held(const BasisChangeResult& change, const LifeContract& contract,
                                   const LifeBasis& old_basis, const LifeBasis& new_basis, double duration) {
  const double since = duration - change.years.at(0).duration;
  if (since < 0) return life_reserve_at(contract, old_basis, duration);
  if (change.premium_factor) {
    // These top-ups fall due with the premiums, instalments and all.
    LifeContract repriced = contract;
    for (auto& year : repriced.years) year.premium *= *change.premium_factor;
    return life_reserve_at(repriced, new_basis, duration);
  }
  const auto k = static_cast<std::size_t>(since);
  const auto lacking = [&](std::size_t t) {
    return t < change.years.size() ? change.years[t].full_reserve - change.years[t].reserve : 0;
  };
  const double share = since - std::floor(since);
  return life_reserve_at(contract, new_basis, duration) -
         (share == 0 ? lacking(k) : std::lerp(lacking(k) - change.years.at(k).top_up, lacking(k + 1), share));
}

RISERVA_INLINE Summary summarize(const BasisChangeResult& result) {
  Table table{"basis_change",
              {{"duration", Style::plain}, {"old_reserve"}, {"full_reserve"}, {"reserve"}, {"top_up"}}};
  for (const auto& y : result.years)
    table.rows.push_back({y.duration, y.old_reserve, y.full_reserve, y.reserve, y.top_up});
  return {.title = "Change of basis",
          .tables = {std::move(table)},
          .figures = {{"gap", result.gap},
                      {"immediate_top_up", result.immediate_top_up},
                      {"new_premium", result.new_premium}},
          .options = result.options,
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
