#pragma once

#include <vector>

#include "riserva/life/premiums.hpp"

namespace riserva {

/// The reserves at one anniversary.
struct ExpenseReserves {
  int duration = 0;
  double net = 0;
  double acquisition = 0;     ///< Minus the value of the acquisition loadings still to be collected.
  double administration = 0;  ///< The value of that expense, less the value of its loadings.
  double zillmer = 0;         ///< Net and acquisition.
  double inventory = 0;       ///< Net and administration.
  double total = 0;           ///< All three.
};

/// The first year's premium and its parts. Later ones are in proportion to the net premiums.
struct GrossPremium {
  double net = 0;
  double acquisition = 0;
  double collection = 0;
  double administration = 0;
  double gross = 0;
};

struct LifeExpenseResult {
  GrossPremium premium{};
  std::vector<ExpenseReserves> reserves{};  ///< For each anniversary, from 0 to the end.
  std::vector<Field> options{};
  Warnings warnings{};
};

/// Expenses as fractions, and the loadings that pay for them.
struct LifeExpenses {
  double acquisition_on_sum = 0;      ///< α: of the sum assured, at issue.
  double acquisition_on_premium = 0;  ///< δ: of the first year's gross premium, at issue.
  double collection = 0;              ///< β: of each gross premium.
  double administration = 0;          ///< γ: of the sum assured, at the start of each year in force.

  /// The contract must be priced. Throws InputError if the expenses would take the whole premium.
  [[nodiscard]] LifeExpenseResult fit(const LifeContract& contract, const LifeBasis& basis) const;
};

Summary summarize(const LifeExpenseResult& result);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

namespace detail {

inline void check_expenses(const LifeExpenses& expenses) {
  Warnings none;
  check_value(ValueKind::share, "the acquisition expense on the sum assured", expenses.acquisition_on_sum,
              none);
  check_non_negative("the acquisition expense on the premium", expenses.acquisition_on_premium);
  check_value(ValueKind::share, "the collection expense", expenses.collection, none);
  check_value(ValueKind::share, "the administration expense", expenses.administration, none);
}

inline std::vector<Field> expense_options(const LifeExpenses& expenses) {
  return {{"acquisition_on_sum", expenses.acquisition_on_sum, Style::ratio},
          {"acquisition_on_premium", expenses.acquisition_on_premium, Style::ratio},
          {"collection", expenses.collection, Style::ratio},
          {"administration", expenses.administration, Style::ratio}};
}

/// Values at issue of the gross premiums, and of the expenses that they pay for.
struct LoadedValues {
  double gross = 0;
  double initial = 0;
  double running = 0;
};

/// `net` and `in_force` are the values of the net premiums and of 1 a year. `share` is the first premium over
/// `net`.
inline LoadedValues loaded_values(const LifeExpenses& expenses, double sum_assured, double net, double share,
                                  double in_force) {
  const double running = expenses.administration * sum_assured * in_force;
  const double taken = expenses.collection + expenses.acquisition_on_premium * share;
  if (taken >= 1) {
    refuse("collection and acquisition take ", 100 * taken,
           "% of the premiums, but must take less than 100%. Lower them");
  }
  const double gross = (net + expenses.acquisition_on_sum * sum_assured + running) / (1 - taken);
  return {gross, expenses.acquisition_on_sum * sum_assured + expenses.acquisition_on_premium * gross * share,
          running};
}

}  // namespace detail

RISERVA_INLINE LifeExpenseResult LifeExpenses::fit(const LifeContract& contract,
                                                   const LifeBasis& basis) const {
  detail::check_expenses(*this);
  if (contract.sum_assured == 0 && acquisition_on_sum + administration > 0) {
    kit::refuse("expenses are reckoned on the sum assured, but the contract's is 0. Set its sum_assured");
  }
  const auto values = detail::prospects(contract, basis);
  const auto in_force = detail::prospects(detail::unit_premiums(contract, contract.years.size()), basis);
  detail::equivalence_factor(values[0]);

  // Everything here is a value at issue.
  const double net = values[0].premiums;
  const double first = contract.years[0].premium;
  const double yearly = administration * contract.sum_assured;
  const double share = first / net;
  const auto [gross, initial, running] =
      detail::loaded_values(*this, contract.sum_assured, net, share, in_force[0].premiums);
  LifeExpenseResult result{
      .premium = {first, initial * share, collection * gross * share, running * share, gross * share},
      .options = detail::expense_options(*this)};
  result.options.push_back(kit::table_field("table", basis));
  detail::add_basis_warnings(result.warnings, basis, contract.age, values.size() - 1);
  for (std::size_t t = 0; t < values.size(); ++t) {
    const double to_come = values[t].premiums / net;
    ExpenseReserves row{.duration = static_cast<int>(t),
                        .net = values[t].reserve(),
                        .acquisition = (t == 0 ? initial : 0) - initial * to_come,
                        .administration = yearly * in_force[t].premiums - running * to_come};
    row.zillmer = row.net + row.acquisition;
    row.inventory = row.net + row.administration;
    row.total = row.zillmer + row.administration;
    result.reserves.push_back(row);
  }
  return result;
}

RISERVA_INLINE Summary summarize(const LifeExpenseResult& result) {
  Table table{"expense_reserves",
              {{"duration", Style::plain},
               {"net"},
               {"acquisition"},
               {"administration"},
               {"zillmer"},
               {"inventory"},
               {"total"}}};
  for (const auto& r : result.reserves) {
    table.rows.push_back(
        {r.duration, r.net, r.acquisition, r.administration, r.zillmer, r.inventory, r.total});
  }
  return {.title = "Reserves with expenses",
          .tables = {std::move(table)},
          .figures = {{"net_premium", result.premium.net},
                      {"acquisition_loading", result.premium.acquisition},
                      {"collection_loading", result.premium.collection},
                      {"administration_loading", result.premium.administration},
                      {"gross_premium", result.premium.gross}},
          .options = result.options,
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
