#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "riserva/life/recursion.hpp"

namespace riserva {

/// The policy year that starts `duration` years after issue, for a life in force then. Premiums are
/// valued at its start, and reserve + premium - annuity + interest + mutuality is the next reserve.
struct ReserveYear {
  int duration = 0;
  double q = 0;
  double premium = 0;  ///< The expected value of its instalments, if it has several.
  double annuity = 0;  ///< What a life that survives the year is paid.
  double death_benefit = 0;
  double sum_at_risk = 0;      ///< The death benefit, less the reserve and the annuity due at the end.
  double natural_premium = 0;  ///< The cost of the year's own benefits, with the maturity in the last.
  double reserve_premium = 0;  ///< The premium less the natural premium.
  double risk_premium = 0;     ///< The cost of the sum at risk.
  double savings_premium = 0;  ///< The premium less the risk premium.
  double interest = 0;
  double mutuality = 0;  ///< What survivors gain from those who die, or pay for them if negative.
};

/// A contract's net reserves. That of an anniversary stands before the premium and the annuity in
/// advance that are due then, and after the annuity in arrears. The last is the maturity benefit.
struct LifeReserves {
  int age = 0;
  std::vector<ReserveYear> years{};
  std::vector<double> prospective{};     ///< For each anniversary, from 0 to the end.
  std::vector<double> benefit_values{};  ///< Likewise: the value of the benefits to come.
  std::vector<double> premium_values{};  ///< Likewise: the value of the premiums to come.
  std::vector<double> loss_variances{};  ///< Likewise: the variance of benefits less premiums.

  /// Past premiums less past benefits, with interest and survivorship. It stops once the chance of
  /// being in force, discounted, is below 1e-6, since rounding would swamp the quotient.
  std::vector<double> retrospective{};
  std::vector<Field> options{};
  Warnings warnings{};

  /// By policy year, as life reinsurance takes them. The rates are not discounted.
  [[nodiscard]] std::vector<double> sums_at_risk() const { return by_year(&ReserveYear::sum_at_risk); }
  [[nodiscard]] std::vector<double> death_rates() const { return by_year(&ReserveYear::q); }

 private:
  [[nodiscard]] std::vector<double> by_year(double ReserveYear::*figure) const;
};

/// The reserves of a contract with its own premiums, on any basis. Throws InputError if the contract
/// is malformed or doesn't fit the table.
LifeReserves life_reserves(const LifeContract& contract, const LifeBasis& basis);

/// The reserve `duration` years after issue. Between two payment dates it lies on the straight line
/// from just after the first to just before the second. Throws InputError as `life_reserves` does,
/// and for a duration past the term.
double life_reserve_at(const LifeContract& contract, const LifeBasis& basis, double duration);

/// The table `years`, with a last row for the end of the term, and the table `movements`.
Summary summarize(const LifeReserves& result);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

RISERVA_INLINE std::vector<double> LifeReserves::by_year(double ReserveYear::*figure) const {
  std::vector<double> values;
  values.reserve(years.size());
  for (const ReserveYear& year : years) values.push_back(year.*figure);
  return values;
}

namespace detail {

/// Reserves this far below 0, for each unit of the amounts at stake, are more than rounding.
inline constexpr double negative_reserve_tolerance = 1e-10;

inline void warn_of_negative_reserves(Warnings& warnings, const std::vector<std::string>& places) {
  warn_at(
      warnings, places, "negative_reserve",
      "The reserve is negative, so the insurer is financing the policyholder and loses on a lapse. It was "
      "not floored. A shorter premium term avoids it");
}

inline ReserveYear reserve_year(const PolicyYear& year, const Prospect& start, const Prospect& end,
                                double maturity) {
  const Prospect own = year.back_from({.benefits = maturity});
  PolicyYear surviving = year;
  surviving.q = 0;
  const double annuity_value = surviving.back_from({}).benefits;
  ReserveYear row{.q = year.q,
                  .premium = own.premiums,
                  .annuity = year.flows.annuity_in_advance + year.flows.annuity_in_arrears,
                  .death_benefit = year.flows.death_benefit,
                  .sum_at_risk = year.period(year.periods() - 1).sum_at_risk(end),
                  .natural_premium = own.benefits,
                  .reserve_premium = own.premiums - own.benefits,
                  .savings_premium = end.reserve() / (1 + year.interest) - start.reserve() + annuity_value};
  row.risk_premium = row.premium - row.savings_premium;
  row.mutuality = -row.risk_premium * (1 + year.interest);
  row.interest = end.reserve() - start.reserve() - row.premium + row.annuity - row.mutuality;
  return row;
}

/// Kanner's equation, run forward from nothing.
inline std::vector<double> retrospective_reserves(const LifeContract& contract, const LifeBasis& basis,
                                                  std::size_t years) {
  std::vector<double> reserves{0};
  double in_force = 1;
  for (std::size_t t = 0; t < years; ++t) {
    const PolicyYear year = policy_year(contract, basis, t);
    const double kept = (1 - year.q) / (1 + year.interest);
    in_force *= kept;
    if (in_force < 1e-6) break;
    reserves.push_back((reserves.back() - year.back_from({}).reserve()) / kept);
  }
  return reserves;
}

inline void check_duration(double duration, const LifeContract& contract, std::size_t years) {
  const auto term = static_cast<double>(years);
  if (check_non_negative("the duration", duration) > term || (contract.for_life && duration == term)) {
    refuse("the duration ", duration, " is past the ", years,
           " years that the contract can last. Correct it");
  }
}

}  // namespace detail

RISERVA_INLINE LifeReserves life_reserves(const LifeContract& contract, const LifeBasis& basis) {
  const auto values = detail::prospects(contract, basis);
  const std::size_t years = values.size() - 1;
  LifeReserves result{.age = contract.age,
                      .retrospective = detail::retrospective_reserves(contract, basis, years),
                      .options = {kit::interest_field("interest", basis), kit::table_field("table", basis)}};
  std::vector<std::string> negative;
  for (std::size_t t = 0; t <= years; ++t) {
    result.prospective.push_back(values[t].reserve());
    result.benefit_values.push_back(values[t].benefits);
    result.premium_values.push_back(values[t].premiums);
    result.loss_variances.push_back(values[t].variance);
    if (values[t].reserve() < -detail::negative_reserve_tolerance * values[t].premiums) {
      negative.push_back(kit::concat("duration ", t));
    }
    if (t == years) break;
    const double maturity = t + 1 == contract.years.size() ? contract.maturity_benefit : 0;
    result.years.push_back(
        detail::reserve_year(detail::policy_year(contract, basis, t), values[t], values[t + 1], maturity));
    result.years.back().duration = static_cast<int>(t);
  }
  detail::warn_of_negative_reserves(result.warnings, negative);
  detail::add_basis_warnings(result.warnings, basis, contract.age, years);
  return result;
}

RISERVA_INLINE double life_reserve_at(const LifeContract& contract, const LifeBasis& basis, double duration) {
  const auto values = detail::prospects(contract, basis);
  detail::check_duration(duration, contract, values.size() - 1);
  const auto t = static_cast<std::size_t>(duration);
  if (duration == static_cast<double>(t)) return values[t].reserve();
  const detail::PolicyYear year = detail::policy_year(contract, basis, t);
  double position = (duration - static_cast<double>(t)) * year.periods();
  // A twelfth has no exact binary form, and the reserve jumps at a payment date.
  if (position > 0.5 && position < year.periods() - 0.5 && std::abs(position - std::round(position)) < 1e-9) {
    position = std::round(position);
  }
  const auto k = static_cast<int>(position);
  const detail::Prospect end = year.back_from(values[t + 1], k + 1);
  return detail::ReserveStretch::over(year.period(k), year.period(k).back_from(end), end).at(position - k);
}

RISERVA_INLINE Summary summarize(const LifeReserves& result) {
  Table years{"years",
              {{"duration", Style::plain},
               {"age", Style::plain},
               {"reserve"},
               {"premium"},
               {"natural_premium"},
               {"risk_premium"},
               {"savings_premium"},
               {"sum_at_risk"}}};
  Table movements{"movements",
                  {{"duration", Style::plain},
                   {"q", Style::ratio},
                   {"death_benefit"},
                   {"benefit_value"},
                   {"premium_value"},
                   {"retrospective_reserve"},
                   {"reserve_premium"},
                   {"annuity"},
                   {"interest"},
                   {"mutuality"},
                   {"loss_std_dev"}},
                  {},
                  Prominence::detail};
  for (std::size_t t = 0; t < result.years.size(); ++t) {
    const ReserveYear& y = result.years[t];
    years.rows.push_back({t, result.age + y.duration, result.prospective[t], y.premium, y.natural_premium,
                          y.risk_premium, y.savings_premium, y.sum_at_risk});
    movements.rows.push_back({t, y.q, y.death_benefit, result.benefit_values[t], result.premium_values[t],
                              t < result.retrospective.size() ? Value(result.retrospective[t]) : Value(),
                              y.reserve_premium, y.annuity, y.interest, y.mutuality,
                              std::sqrt(result.loss_variances[t])});
  }
  if (!result.prospective.empty()) {
    const auto term = static_cast<int>(result.years.size());
    years.rows.push_back({term, result.age + term, result.prospective.back(), {}, {}, {}, {}, {}});
  }
  return {.title = "Life reserves",
          .tables = {std::move(years), std::move(movements)},
          .options = result.options,
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
