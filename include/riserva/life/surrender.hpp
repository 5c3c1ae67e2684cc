#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "riserva/life/expenses.hpp"

namespace riserva {

/// What a policyholder gets who stops paying at an anniversary, before its premium.
struct SurrenderYear {
  int duration = 0;
  double surrender_value = 0;  ///< In cash.
  double paid_up_sum = 0;      ///< Or this sum assured, with every benefit cut in proportion.
};

struct SurrenderValues {
  std::vector<SurrenderYear> years{};  ///< From duration 1 to the last before the end.
  Warnings warnings{};
};

/// Values from the Zillmer reserve, less a penalty. They are never below 0, and the sum stays whole
/// once every premium is paid.
struct SurrenderByReserve {
  LifeExpenses expenses{};

  /// The share of the reserve that is granted at duration 1, 2, ... The last holds from then on.
  std::vector<double> surrender_shares{1};
  std::vector<double> paid_up_shares{1};

  /// An annuity's deferral. Once it is in payment, it can't be surrendered.
  std::optional<int> in_payment_from{};

  /// The contract must be priced. Throws InputError.
  [[nodiscard]] SurrenderValues fit(const LifeContract& contract, const LifeBasis& basis) const;
};

/// The proportional rules for an endowment. The paid-up sum is the maturity benefit times the share
/// of the premiums that has been paid, and the surrender value is that sum discounted from maturity.
struct ProportionalSurrender {
  double discount_rate = 0;  ///< Usually above the rate of the premiums' basis.

  /// The contract must be priced, and have a maturity benefit. Throws InputError.
  [[nodiscard]] SurrenderValues fit(const LifeContract& contract) const;
};

Summary summarize(const SurrenderValues& result);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

RISERVA_INLINE SurrenderValues SurrenderByReserve::fit(const LifeContract& contract,
                                                       const LifeBasis& basis) const {
  for (const auto* shares : {&surrender_shares, &paid_up_shares}) {
    if (shares->empty()) kit::refuse("there is no share of the reserve to grant. Give at least one");
    for (const double share : *shares) kit::check_share("a share of the reserve", share);
  }
  const auto loaded = expenses.fit(contract, basis);
  const auto& reserves = loaded.reserves;
  const auto values = detail::prospects(contract, basis);
  const auto in_force = detail::prospects(detail::unit_premiums(contract, contract.years.size()), basis);
  SurrenderValues result{.warnings = loaded.warnings};
  for (std::size_t t = 1; t + 1 < values.size(); ++t) {
    const auto granted = [&](const std::vector<double>& shares) {
      return shares[std::min<>(t, shares.size()) - 1] * std::max<>(reserves[t].zillmer, 0.0);
    };
    const double cost =
        values[t].benefits + expenses.administration * contract.sum_assured * in_force[t].premiums;
    const double kept = values[t].premiums == 0 || cost == 0 ? 1 : granted(paid_up_shares) / cost;
    const bool is_in_payment = in_payment_from && static_cast<int>(t) >= *in_payment_from;
    result.years.push_back(
        {static_cast<int>(t), is_in_payment ? 0 : granted(surrender_shares), kept * contract.sum_assured});
  }
  return result;
}

RISERVA_INLINE SurrenderValues ProportionalSurrender::fit(const LifeContract& contract) const {
  SurrenderValues result;
  kit::check_value(kit::ValueKind::interest, "the discount rate for surrenders", discount_rate,
                   result.warnings);
  detail::check_contract(contract);
  double due = 0;
  for (const ContractYear& year : contract.years) due += year.premium;
  if (due == 0 || contract.maturity_benefit == 0 || contract.for_life) {
    kit::refuse(
        "the proportional rules need premiums and a maturity benefit. Price the contract, or use "
        "SurrenderByReserve");
  }
  double paid = 0;
  for (std::size_t t = 1; t < contract.years.size(); ++t) {
    paid += contract.years[t - 1].premium;
    const double sum = contract.maturity_benefit * paid / due;
    result.years.push_back({static_cast<int>(t),
                            sum / std::pow(1 + discount_rate, static_cast<double>(contract.years.size() - t)),
                            sum});
  }
  return result;
}

RISERVA_INLINE Summary summarize(const SurrenderValues& result) {
  Table table{"surrender_values", {{"duration", Style::plain}, {"surrender_value"}, {"paid_up_sum"}}};
  for (const auto& y : result.years) table.rows.push_back({y.duration, y.surrender_value, y.paid_up_sum});
  return {.title = "Surrender and paid-up values", .tables = {std::move(table)}, .warnings = result.warnings};
}

}  // namespace riserva
#endif
