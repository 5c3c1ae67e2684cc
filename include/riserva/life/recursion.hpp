#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "riserva/core/real.hpp"
#include "riserva/life/basis.hpp"
#include "riserva/life/contract.hpp"

// The one backward recursion, from which every premium, reserve, profit and variance follows.
namespace riserva::detail {

/// What lies ahead of a contract in force, valued at one date.
struct Prospect {
  double benefits = 0;
  double premiums = 0;
  double variance = 0;  ///< Of the benefits less the premiums.

  [[nodiscard]] double reserve() const { return benefits - premiums; }
};

/// The prospect at each anniversary from 0 to `years`, before what is due at the start of a year.
std::vector<Prospect> prospects(const LifeContract& contract, const LifeBasis& basis, std::size_t years);

inline std::vector<Prospect> prospects(const LifeContract& contract, const LifeBasis& basis) {
  return prospects(contract, basis, contract_years(contract, basis.table));
}

}  // namespace riserva::detail

#if RISERVA_DEFINES(LIFE)

namespace riserva::detail {

/// The time from one possible payment date to the next.
struct LifePeriod {
  double q = 0;
  double discount = 1;
  double premium = 0;      ///< At the start.
  double in_advance = 0;   ///< At the start.
  double on_death = 0;     ///< Valued at the end.
  double on_survival = 0;  ///< At the end.

  static LifePeriod of(const ContractYear& year, double q, double discount) {
    return {q, discount, year.premium, year.annuity_in_advance, year.death_benefit, year.annuity_in_arrears};
  }

  [[nodiscard]] double sum_at_risk(const Prospect& next) const {
    return on_death - on_survival - next.reserve();
  }

  /// Fouret's equation for the values, and Hattendorff's for the variance.
  [[nodiscard]] Prospect back_from(const Prospect& next) const {
    const double kept = discount * (1 - q);
    return {in_advance + discount * q * on_death + kept * on_survival + kept * next.benefits,
            premium + kept * next.premiums,
            discount * kept * (q * square(sum_at_risk(next)) + next.variance)};
  }
};

/// One year of a contract under one death rate and one rate of interest.
struct PolicyYear {
  ContractYear flows{};
  PaymentsPerYear per_year{};
  double q = 0;
  double interest = 0;
  FractionalAge fractional_age = FractionalAge::uniform_deaths;

  /// In a guaranteed year: the value at its end of the guaranteed years that follow.
  std::optional<double> guaranteed{};

  /// What a death in period `k` leaves of the guaranteed annuity, valued at the end of that period.
  [[nodiscard]] double left_to_heirs(int k) const {
    if (!guaranteed) return 0;
    const int count = periods();
    const double discount = std::pow(1 + interest, -1.0 / count);
    double value = *guaranteed;
    for (int date = count; date > k; --date) {
      if (date < count) value *= discount;
      if (date % (count / per_year.annuity) == 0)
        value +=
            (flows.annuity_in_arrears + (date < count ? flows.annuity_in_advance : 0)) / per_year.annuity;
    }
    return value;
  }

  [[nodiscard]] int periods() const {
    return per_year.premiums * per_year.annuity * per_year.death_benefit == 1 ? 1
                                                                              : periods_per_year(per_year);
  }

  /// The year as one period, which is exact when nothing is paid within it.
  [[nodiscard]] LifePeriod whole() const {
    LifePeriod year = LifePeriod::of(flows, q, 1 / (1 + interest));
    if (guaranteed) year.on_death += flows.annuity_in_arrears + *guaranteed;
    return year;
  }

  [[nodiscard]] LifePeriod period(int k) const {
    const int count = periods();
    if (count == 1) return whole();
    const auto instalment = [&](double amount, int times, int date) {
      return date % (count / times) == 0 ? amount / times : 0;
    };
    const double alive = survival_within(q, static_cast<double>(k) / count, fractional_age);
    const double left = survival_within(q, static_cast<double>(k + 1) / count, fractional_age);
    const double discount = std::pow(1 + interest, -1.0 / count);
    const int claim_interval = count / per_year.death_benefit;
    return {
        alive > 0 ? 1 - left / alive : 1,
        discount,
        instalment(flows.premium, per_year.premiums, k),
        instalment(flows.annuity_in_advance, per_year.annuity, k),
        flows.death_benefit * std::pow(discount, claim_interval - 1 - k % claim_interval) + left_to_heirs(k),
        instalment(flows.annuity_in_arrears, per_year.annuity, k + 1)};
  }

  /// The prospect at the start of period `first`, from the one at the end of the year.
  [[nodiscard]] Prospect back_from(Prospect next, int first = 0) const {
    if (periods() == 1 && first == 0) return whole().back_from(next);
    for (int k = periods() - 1; k >= first; --k) next = period(k).back_from(next);
    return next;
  }
};

inline PolicyYear policy_year(const LifeContract& contract, const LifeBasis& basis, std::size_t t) {
  PolicyYear year{contract.years[t], contract.per_year, basis.table.q(contract.age, t),
                  basis.interest.forward_rate(t), basis.fractional_age};
  if (!contract.is_guaranteed(t)) return year;
  Prospect certain;
  for (auto later = static_cast<std::size_t>(contract.guaranteed_until); --later > t;)
    certain =
        PolicyYear{contract.years[later], contract.per_year, 0, basis.interest.forward_rate(later)}.back_from(
            certain);
  year.guaranteed = certain.benefits;
  return year;
}

/// Nobody reaches the end of a cover for life, but its reserve tends to the last death benefit.
inline Prospect final_prospect(const LifeContract& contract, std::size_t years) {
  return {.benefits =
              contract.for_life ? contract.years[years - 1].death_benefit : contract.maturity_benefit};
}

RISERVA_INLINE std::vector<Prospect> prospects(const LifeContract& contract, const LifeBasis& basis,
                                               std::size_t years) {
  std::vector<Prospect> values(years + 1);
  Prospect next = values[years] = final_prospect(contract, years);
  for (std::size_t t = years; t-- > 0;) values[t] = next = policy_year(contract, basis, t).back_from(next);
  if (!std::isfinite(next.reserve()))
    refuse("the contract's value overflows. Check its amounts and the interest rate");
  return values;
}

/// The contract with no benefits, and a premium of 1 at the start of each year before `until`.
inline LifeContract unit_premiums(const LifeContract& contract, std::size_t until) {
  LifeContract unit{.age = contract.age,
                    .years = std::vector<ContractYear>(contract.years.size()),
                    .for_life = contract.for_life};
  for (std::size_t t = 0; t < std::min<>(until, unit.years.size()); ++t) unit.years[t].premium = 1;
  return unit;
}

/// The reserve at the start of a period, and the straight line on which it moves within it.
struct ReserveStretch {
  double due = 0;      ///< Before the payments at the start.
  double opening = 0;  ///< After them.
  double closing = 0;  ///< At the end, before the annuity that is then due.

  static ReserveStretch over(const LifePeriod& period, const Prospect& start, const Prospect& end) {
    return {start.reserve(), start.reserve() + period.premium - period.in_advance,
            end.reserve() + period.on_survival};
  }

  [[nodiscard]] double at(double share) const {
    return share == 0 ? due : opening + share * (closing - opening);
  }
};

}  // namespace riserva::detail
#endif
