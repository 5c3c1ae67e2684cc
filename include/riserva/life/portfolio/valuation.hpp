#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "riserva/life/portfolio/groups.hpp"
#include "riserva/life/portfolio/portfolio.hpp"
#include "riserva/life/reserves.hpp"

namespace riserva {

/// Of one row, with all the policies that it stands for.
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

/// The same, but the rows of `policies` are made only as they are written.
Summary summarize_lazily(const std::shared_ptr<const LifeValuationResult>& held);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)
#include "riserva/life/portfolio/shared_values.hpp"

namespace riserva {

RISERVA_INLINE LifeValuationResult LifeValuation::fit(const LifePortfolio& portfolio) const {
  const LifeBasis& holding = reserving ? *reserving : basis;
  LifeValuationResult result{
      .portfolio = portfolio,
      .options = {kit::interest_field("interest", basis), kit::interest_field("reserving_interest", holding),
                  kit::table_field("table", basis), kit::table_field("reserving_table", holding)},
      .warnings = portfolio.warnings()};
  try {
    value_policies(result, holding);
  } catch (const InputError&) {
    portfolio.check_against({&basis, &holding});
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
  const auto held = result.portfolio.groups_on({&basis, &holding});
  const detail::PolicyGroups& groups = *held;
  const auto shared = detail::shared_life_values(groups, holding);
  const auto pricing = reserving ? detail::shared_life_values(groups, basis)
                                 : detail::SharedLifeValues{.at_issue = shared.at_issue};
  const std::vector<double>& at_issue = pricing.at_issue;
  std::vector<double> premiums;
  premiums.reserve(groups.cohorts.size());
  for (const auto& cohort : groups.cohorts)
    premiums.push_back(-at_issue[cohort.benefits] / at_issue[cohort.premiums]);

  std::vector<PolicyValue> policies;
  detail::reserve_in_huge_pages(policies, groups.rows.size());
  const double* const values = shared.values.data();
  double total = 0;
  double negative = 0;
  for (std::size_t k = 0; k < groups.rows.size(); ++k) {
    const detail::PolicyRow& row = groups.rows[k];
    const double share = row.duration * row.steps_per_year - row.step;
    const auto between = [&](const double* ends) { return ends[0] + share * (ends[1] - ends[0]); };
    const double amount = row.sum_assured * groups.counts[k];
    const double premium = amount * premiums[row.cohort];
    const double reserve =
        amount * between(values + row.benefits_at) + premium * between(values + row.premiums_at);
    policies.push_back({premium, reserve});
    total += reserve;
    negative += reserve < -detail::negative_reserve_tolerance * premium ? reserve : 0;
  }
  result.policies = std::move(policies);
  result.reserve = kit::check_finite("the total reserve", total);
  result.negative_reserves = negative;
  kit::add_warnings(result.warnings, pricing.warnings);
  kit::add_warnings(result.warnings, shared.warnings);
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

namespace detail {

/// The table `policies`: what identifies each row, then these columns, which `fill` adds to the row. Its rows
/// are deferred.
template <class Fill>
Table policy_table(const LifePortfolio& portfolio, const std::vector<Column>& columns, Fill fill) {
  Table table{"policies",
              {{"id", Style::plain},
               {"product", Style::plain},
               {"age", Style::plain},
               {"duration", Style::plain},
               {"sum_assured"}}};
  extend(table.columns, columns);
  const bool has_counts = !portfolio.groups().counts.is_usual();
  if (has_counts) table.columns.push_back({"policy_count", Style::plain});
  table.deferred.count = portfolio.size();
  table.deferred.fill = [portfolio, fill, has_counts, products = names_of(LifeProduct{})](
                            std::size_t k, std::vector<Value>& row) {
    LifePolicy policy = portfolio[k];
    row.emplace_back(std::move(policy.id));
    row.emplace_back(std::string(products[static_cast<std::size_t>(policy.product)].name));
    row.emplace_back(policy.age);
    row.emplace_back(policy.duration);
    row.emplace_back(policy.sum_assured);
    fill(row, k);
    if (has_counts) row.emplace_back(policy.count);
  };
  return table;
}

}  // namespace detail

RISERVA_INLINE Summary summarize(const LifeValuationResult& result) {
  return with_all_rows(summarize_lazily(kit::unowned(result)));
}

RISERVA_INLINE Summary summarize_lazily(const std::shared_ptr<const LifeValuationResult>& held) {
  const LifeValuationResult& result = *held;
  Summary summary{.title = "Life reserves",
                  .total = {{"reserve", result.reserve},
                            {"negative_reserves", result.negative_reserves},
                            {"policy_count", result.portfolio.policy_count(), Style::count}},
                  .options = result.options,
                  .warnings = result.warnings};
  summary.tables.push_back(detail::policy_table(result.portfolio, {{"premium"}, {"reserve"}},
                                                [held](std::vector<Value>& row, std::size_t k) {
                                                  row.emplace_back(held->policies.at(k).premium);
                                                  row.emplace_back(held->policies[k].reserve);
                                                }));
  return summary;
}

}  // namespace riserva
#endif
