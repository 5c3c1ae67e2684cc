#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "riserva/life/expenses.hpp"
#include "riserva/life/portfolio/valuation.hpp"

namespace riserva {

/// Of one row, with all the policies that it stands for, or of the portfolio.
struct LoadedPolicyValue {
  double gross_premium = 0;  ///< Yearly or single, whether or not any is still due.
  double zillmer_reserve = 0;
  double administration_reserve = 0;
  double total_reserve = 0;  ///< The sum of those two.
  double surrender_value = 0;
};

struct LoadedValuationResult {
  LifePortfolio portfolio{};
  std::vector<LoadedPolicyValue> policies{};  ///< In the portfolio's order.
  LoadedPolicyValue total{};
  std::vector<Field> options{};
  Warnings warnings{};
};

/// What LifeExpenses and SurrenderByReserve give for one contract, for every policy at its duration.
struct LoadedValuation {
  LifeBasis basis{};  ///< That of the premiums.
  LifeExpenses expenses{};

  /// The share of the Zillmer reserve that is granted at duration 1, 2, ... The last holds from then on.
  /// Nothing is granted in the first year, or once an annuity is in payment.
  std::vector<double> surrender_shares{1};

  /// Throws a PolicyError that lists every policy that a table doesn't cover.
  [[nodiscard]] LoadedValuationResult fit(const LifePortfolio& portfolio) const;
};

Summary summarize(const LoadedValuationResult& result);

/// The same, but the rows of `policies` are made only as they are written.
Summary summarize_lazily(const std::shared_ptr<const LoadedValuationResult>& held);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)
#include "riserva/life/portfolio/cohort.hpp"

namespace riserva {

RISERVA_INLINE LoadedValuationResult LoadedValuation::fit(const LifePortfolio& portfolio) const {
  detail::check_expenses(expenses);
  LoadedValuationResult result{.portfolio = portfolio,
                               .policies = std::vector<LoadedPolicyValue>(portfolio.size()),
                               .options = detail::expense_options(expenses),
                               .warnings = LifeValuation{basis}.fit(portfolio).warnings};
  for (const double share : surrender_shares)
    kit::check_value(kit::ValueKind::share, "a share of the reserve", share, result.warnings);
  kit::extend(result.options, {{"surrender_shares", kit::join(surrender_shares, limits::age)},
                               kit::table_field("table", basis),
                               kit::interest_field("interest", basis)});
  const auto groups = portfolio.groups_on({&basis});
  detail::CohortBases bases(basis, *groups);
  const detail::CohortRows rows(*groups);
  for (std::size_t c = 0; c < groups->cohorts.size(); ++c) {
    const detail::PolicyTerms& terms = groups->cohorts[c].terms;
    const detail::CohortReserves unit(terms, bases, expenses);
    for (const std::uint32_t k : rows[c]) {
      const double duration = groups->rows[k].duration;
      const double sum = groups->rows[k].sum_assured * groups->counts[k];
      const double zillmer = sum * unit.zillmer(duration, terms.state());
      const double administration = sum * unit.administration(duration, terms.state());
      const bool in_payment = (terms.lives != Lives::reversionary || terms.alive != Alive::both) &&
                              detail::is_annuity(terms.product) && duration >= terms.deferral;
      result.policies[k] = {
          sum * unit.gross_premium(), zillmer, administration, zillmer + administration,
          in_payment ? 0 : detail::granted_share(surrender_shares, duration) * std::max<>(zillmer, 0.0)};
    }
  }
  for (const LoadedPolicyValue& policy : result.policies) {
    using Loaded = LoadedPolicyValue;
    for (const auto figure :
         {&Loaded::gross_premium, &Loaded::zillmer_reserve, &Loaded::administration_reserve,
          &Loaded::total_reserve, &Loaded::surrender_value})
      result.total.*figure += policy.*figure;
  }
  return result;
}

RISERVA_INLINE Summary summarize(const LoadedValuationResult& result) {
  return with_all_rows(summarize_lazily(kit::unowned(result)));
}

RISERVA_INLINE Summary summarize_lazily(const std::shared_ptr<const LoadedValuationResult>& held) {
  const LoadedValuationResult& result = *held;
  const std::vector<Column> columns{{"gross_premium"},
                                    {"zillmer_reserve"},
                                    {"administration_reserve"},
                                    {"total_reserve"},
                                    {"surrender_value"}};
  const auto add = [](std::vector<Value>& row, const LoadedPolicyValue& value) {
    row.insert(row.end(), {value.gross_premium, value.zillmer_reserve, value.administration_reserve,
                           value.total_reserve, value.surrender_value});
  };
  Summary summary{
      .title = "Life reserves with expenses", .options = result.options, .warnings = result.warnings};
  summary.tables.push_back(detail::policy_table(
      result.portfolio, columns,
      [held, add](std::vector<Value>& row, std::size_t k) { add(row, held->policies.at(k)); }));
  std::vector<Value> totals;
  add(totals, result.total);
  for (std::size_t k = 0; k < columns.size(); ++k) summary.total.push_back({columns[k].name, totals[k]});
  return summary;
}

}  // namespace riserva
#endif
