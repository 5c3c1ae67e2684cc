#pragma once

#include <optional>
#include <vector>

#include "riserva/life/portfolio/groups.hpp"
#include "riserva/life/portfolio/portfolio.hpp"
#include "riserva/life/reserves.hpp"

namespace riserva {

struct PolicyValue {
  double premium = 0;  ///< The net yearly premium, or the single one, whether or not any is still due.
  double reserve = 0;
};

struct LifeValuationResult {
  LifePortfolio portfolio{};
  std::vector<PolicyValue> policies{};  ///< In the portfolio's order.
  double reserve = 0;                   ///< The sum of all reserves, negative ones included.
  double negative_reserves = 0;         ///< The sum of those below 0.
  std::vector<Field> options{};
  Warnings warnings{};
};

/// The net premium and the reserve of every policy, as `priced_contract` and `life_reserve_at` give them.
struct LifeValuation {
  LifeBasis basis{};                     ///< For the premiums.
  std::optional<LifeBasis> reserving{};  ///< For the reserves. By default the same.

  /// Throws a PolicyError that lists every policy that a table doesn't cover.
  [[nodiscard]] LifeValuationResult fit(const LifePortfolio& portfolio) const;

 private:
  void value_policies(LifeValuationResult& result, const LifeBasis& holding) const;

  static void warn_of_negatives(LifeValuationResult& result);
};

Summary summarize(const LifeValuationResult& result);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)
#include "riserva/life/portfolio/shared_values.hpp"

namespace riserva {

RISERVA_INLINE LifeValuationResult LifeValuation::fit(const LifePortfolio& portfolio) const {
  const LifeBasis& holding = reserving ? *reserving : basis;
  LifeValuationResult result{
      .portfolio = portfolio,
      .options = {kit::interest_field("interest", basis), kit::interest_field("reserving_interest", holding)},
      .warnings = portfolio.warnings()};
  try {
    value_policies(result, holding);
  } catch (const InputError&) {
    for (const LifeBasis* each : {&basis, &holding}) detail::years_left(each->table, each->table.first_age());
    portfolio.check_against(basis.table, holding.table);
    throw;
  }
  if (result.negative_reserves < 0) warn_of_negatives(result);
  if (basis.interest.forward_rates().size() > 1 || holding.interest.forward_rates().size() > 1) {
    result.warnings.push_back(
        {"curve_from_issue",
         "The curve's terms were counted from each policy's issue, not from the valuation date"});
  }
  return result;
}

RISERVA_INLINE void LifeValuation::value_policies(LifeValuationResult& result,
                                                  const LifeBasis& holding) const {
  const detail::PolicyGroups& groups = result.portfolio.groups();
  const auto shared = detail::shared_life_values(groups, holding);
  const auto at_issue = reserving ? detail::shared_life_values(groups, basis).at_issue : shared.at_issue;
  std::vector<double> premiums;
  premiums.reserve(groups.cohorts.size());
  for (const auto& cohort : groups.cohorts)
    premiums.push_back(-at_issue[cohort.benefits] / at_issue[cohort.premiums]);

  std::vector<PolicyValue> policies;
  detail::reserve_in_huge_pages(policies, groups.rows.size());
  const double* const values = shared.values.data();
  double total = 0;
  double negative = 0;
  for (const detail::PolicyRow& row : groups.rows) {
    const double share = row.duration - row.year;
    const auto between = [&](const double* ends) { return ends[0] + share * (ends[1] - ends[0]); };
    const double premium = row.sum_assured * premiums[row.cohort];
    const double reserve =
        row.sum_assured * between(values + row.benefits_at) + premium * between(values + row.premiums_at);
    policies.push_back({premium, reserve});
    total += reserve;
    negative += reserve < -detail::negative_reserve_tolerance * premium ? reserve : 0;
  }
  result.policies = std::move(policies);
  result.reserve = kit::check_finite("the total reserve", total);
  result.negative_reserves = negative;
  if (shared.reaches_assumed_end) result.warnings.push_back(detail::assumed_end_warning(holding.table));
}

RISERVA_INLINE void LifeValuation::warn_of_negatives(LifeValuationResult& result) {
  constexpr std::size_t most = 10;
  std::vector<std::string> places;
  for (std::size_t k = 0; k < result.policies.size() && places.size() <= most; ++k) {
    if (result.policies[k].reserve >= -detail::negative_reserve_tolerance * result.policies[k].premium)
      continue;
    places.push_back(places.size() < most ? result.portfolio.label(k) : "others");
  }
  detail::warn_of_negative_reserves(result.warnings, places);
}

RISERVA_INLINE Summary summarize(const LifeValuationResult& result) {
  Summary summary{.title = "Life reserves",
                  .total = {{"reserve", result.reserve},
                            {"negative_reserves", result.negative_reserves},
                            {"policy_count", result.policies.size(), Style::count}},
                  .options = result.options,
                  .warnings = result.warnings};
  Table& table = summary.tables.emplace_back(Table{"policies",
                                                   {{"id", Style::plain},
                                                    {"product", Style::plain},
                                                    {"age", Style::plain},
                                                    {"duration", Style::plain},
                                                    {"sum_assured"},
                                                    {"premium"},
                                                    {"reserve"}}});
  table.rows.reserve(result.policies.size());
  for (std::size_t k = 0; k < result.policies.size(); ++k) {
    const LifePolicy policy = result.portfolio[k];
    table.rows.push_back({policy.id, policy.product, policy.age, policy.duration, policy.sum_assured,
                          result.policies[k].premium, result.policies[k].reserve});
  }
  return summary;
}

}  // namespace riserva
#endif
