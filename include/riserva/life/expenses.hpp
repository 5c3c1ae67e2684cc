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

RISERVA_INLINE LifeExpenseResult LifeExpenses::fit(const LifeContract& contract,
                                                   const LifeBasis& basis) const {
  kit::check_share("the acquisition expense on the sum assured", acquisition_on_sum);
  kit::check_non_negative("the acquisition expense on the premium", acquisition_on_premium);
  kit::check_share("the collection expense", collection);
  kit::check_share("the administration expense", administration);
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
  const double running = yearly * in_force[0].premiums;
  const double taken = collection + acquisition_on_premium * first / net;
  if (taken >= 1) {
    kit::refuse("collection and acquisition take ", 100 * taken,
                "% of the premiums, but must take less than 100%. Lower them");
  }
  const double gross = (net + acquisition_on_sum * contract.sum_assured + running) / (1 - taken);
  const double initial =
      acquisition_on_sum * contract.sum_assured + acquisition_on_premium * gross * first / net;

  const double share = first / net;
  LifeExpenseResult result{
      .premium = {first, initial * share, collection * gross * share, running * share, gross * share},
      .options = {{"acquisition_on_sum", acquisition_on_sum, Style::ratio},
                  {"acquisition_on_premium", acquisition_on_premium, Style::ratio},
                  {"collection", collection, Style::ratio},
                  {"administration", administration, Style::ratio}}};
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
          .options = result.options};
}

}  // namespace riserva
#endif
