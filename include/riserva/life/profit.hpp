#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "riserva/life/premiums.hpp"

namespace riserva {

/// Expected amounts at the end of a policy year, for a contract in force at its start.
struct LifeProfitYear {
  int year = 0;         ///< From 1.
  double in_force = 0;  ///< The realistic probability of that start.
  double reserve = 0;   ///< Held at the end for a survivor.
  double profit = 0;    ///< The three margins that follow.
  double financial_margin = 0;
  double mortality_margin = 0;
  double reserving_margin = 0;   ///< From holding another reserve than the first-order one. Else 0.
  double cash_flow = 0;          ///< Premiums with interest, less benefits.
  double premium_margin = 0;     ///< The premium less the realistic one, with interest.
  double realistic_reserve = 0;  ///< At the end: benefits less actual premiums, on the realistic basis.

  // The year's account: profit = premium + investment_income - benefits - reserve_increase.
  double premium = 0;
  double investment_income = 0;
  double benefits = 0;
  double reserve_increase = 0;
};

struct LifeProfit {
  std::vector<LifeProfitYear> years{};

  /// The profits' value at issue on the realistic basis. It is minus the realistic reserve at issue.
  double total = 0;
  double realistic_premium = 0;  ///< The first premium, had the contract been priced on that basis.
  std::vector<Field> options{};
  Warnings warnings{};
};

enum class NegativeReserves { keep, zero };

inline Names<NegativeReserves> names_of(NegativeReserves) {
  return {{NegativeReserves::keep, "keep"}, {NegativeReserves::zero, "zero"}};
}

/// The expected profit of a contract and when it emerges, with no expenses or lapses.
struct LifeProfitTest {
  LifeBasis realistic{};                 ///< The second-order basis: what is expected to happen.
  std::optional<LifeBasis> reserving{};  ///< For the reserves held. By default the first-order basis.
  NegativeReserves negative_reserves = NegativeReserves::keep;

  /// The contract must be priced. Nothing is held before issue. Throws InputError.
  [[nodiscard]] LifeProfit fit(const LifeContract& contract, const LifeBasis& first_order) const;
};

/// The tables `profits` and `accounts`.
Summary summarize(const LifeProfit& result);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {
namespace detail {

/// What is left at the end of a year that opens and closes with these reserves.
inline double year_surplus(const PolicyYear& year, double opening, double closing) {
  return (opening - year.back_from({.benefits = closing}).reserve()) * (1 + year.interest);
}

/// Homans' split: interest is changed first and mortality second, which for yearly payments gives
/// (V + P)(i'' - i') and (C - V)(q' - q'').
inline LifeProfitYear profit_year(const PolicyYear& first, const PolicyYear& realistic, double opening,
                                  double closing, double maturity) {
  PolicyYear between = first;
  between.interest = realistic.interest;
  PolicyYear undiscounted = realistic;
  undiscounted.interest = 0;
  const Prospect paid = undiscounted.back_from({.benefits = maturity});
  LifeProfitYear row{.reserve = closing,
                     .profit = year_surplus(realistic, opening, closing),
                     .reserving_margin = year_surplus(first, opening, closing),
                     .cash_flow = year_surplus(realistic, 0, maturity),
                     .premium = paid.premiums,
                     .benefits = paid.benefits,
                     .reserve_increase = (1 - realistic.q) * (closing - maturity) - opening};
  row.financial_margin = year_surplus(between, opening, closing) - row.reserving_margin;
  row.mortality_margin = row.profit - row.financial_margin - row.reserving_margin;
  row.investment_income = row.profit - row.premium + row.benefits + row.reserve_increase;
  return row;
}

}  // namespace detail

RISERVA_INLINE LifeProfit LifeProfitTest::fit(const LifeContract& contract,
                                              const LifeBasis& first_order) const {
  const LifeBasis& holding = reserving ? *reserving : first_order;
  std::size_t years = 0;
  LifeProfit result;
  for (const LifeBasis* basis : {&first_order, &realistic, &holding}) {
    const std::size_t own = detail::contract_years(contract, basis->table);
    years = std::max<>(years, own);
    detail::add_basis_warnings(result.warnings, *basis, contract.age, own);
  }
  const auto held = detail::prospects(contract, holding, years);
  const auto expected = detail::prospects(contract, realistic, years);
  const double realistic_share = detail::equivalence_factor(expected[0]);
  result.realistic_premium = realistic_share * contract.years[0].premium;

  double in_force = 1;
  double opening = 0;
  for (std::size_t t = 0; t < years && in_force > 0; ++t) {
    const detail::PolicyYear year = detail::policy_year(contract, realistic, t);
    double closing = held[t + 1].reserve();
    if (negative_reserves == NegativeReserves::zero) closing = std::max<>(closing, 0.0);
    LifeProfitYear row =
        detail::profit_year(detail::policy_year(contract, first_order, t), year, opening, closing,
                            t + 1 == contract.years.size() ? contract.maturity_benefit : 0);
    row.year = static_cast<int>(t + 1);
    row.in_force = in_force;
    row.premium_margin = (1 - realistic_share) * year.back_from({}).premiums * (1 + year.interest);
    row.realistic_reserve = expected[t + 1].reserve();
    result.total += row.profit * in_force * realistic.interest.discount(row.year);
    result.years.push_back(row);
    in_force *= 1 - year.q;
    opening = closing;
  }
  result.options = {kit::interest_field("interest", first_order),
                    kit::interest_field("realistic_interest", realistic),
                    kit::interest_field("reserving_interest", holding),
                    {"negative_reserves", negative_reserves},
                    kit::table_field("table", first_order),
                    kit::table_field("realistic_table", realistic),
                    kit::table_field("reserving_table", holding)};
  return result;
}

RISERVA_INLINE Summary summarize(const LifeProfit& result) {
  Table profits{"profits",
                {{"year", Style::plain},
                 {"reserve"},
                 {"profit"},
                 {"financial_margin"},
                 {"mortality_margin"},
                 {"reserving_margin"},
                 {"cash_flow"},
                 {"premium_margin"},
                 {"realistic_reserve"}}};
  Table accounts{"accounts",
                 {{"year", Style::plain},
                  {"in_force", Style::ratio},
                  {"premium"},
                  {"investment_income"},
                  {"benefits"},
                  {"reserve_increase"},
                  {"profit"}},
                 {},
                 Prominence::detail};
  for (const auto& y : result.years) {
    profits.rows.push_back({y.year, y.reserve, y.profit, y.financial_margin, y.mortality_margin,
                            y.reserving_margin, y.cash_flow, y.premium_margin, y.realistic_reserve});
    accounts.rows.push_back(
        {y.year, y.in_force, y.premium, y.investment_income, y.benefits, y.reserve_increase, y.profit});
  }
  return {.title = "Expected profit",
          .tables = {std::move(profits), std::move(accounts)},
          .figures = {{"total_profit", result.total}, {"realistic_premium", result.realistic_premium}},
          .options = result.options,
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
