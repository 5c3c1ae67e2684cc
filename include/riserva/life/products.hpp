#pragma once

#include <optional>
#include <vector>

#include "riserva/life/contract.hpp"

// The named products. Each converts to a LifeContract that has benefits and no premiums yet, and
// throws InputError if its terms make no sense. Ages are at entry, and terms in years.
namespace riserva {
namespace detail {

/// A contract whose years are all alike. With no term it is for life.
LifeContract level_contract(int age, std::optional<int> term, double sum_assured, const ContractYear& year);

}  // namespace detail

/// Pays on death within the term.
struct TermInsurance {
  int age = 0;
  int term = 0;
  double sum_assured = 1;

  operator LifeContract() const {
    return detail::level_contract(age, term, sum_assured, {.death_benefit = sum_assured});
  }
};

/// Pays the whole sum on death in the first year, and 1 / term of it less in each later one.
struct DecreasingTermInsurance {
  int age = 0;
  int term = 0;
  double sum_assured = 1;

  operator LifeContract() const {
    LifeContract contract = detail::level_contract(age, term, sum_assured, {});
    int left = term;
    for (ContractYear& year : contract.years) year.death_benefit = sum_assured * left-- / term;
    return contract;
  }
};

/// Pays on death the amount of that year. The largest is the sum assured.
struct ScheduledTermInsurance {
  int age = 0;
  std::vector<double> death_benefits{};

  operator LifeContract() const {
    LifeContract contract = detail::level_contract(age, static_cast<int>(death_benefits.size()), 0, {});
    for (std::size_t t = 0; t < death_benefits.size(); ++t) {
      contract.years[t].death_benefit = death_benefits[t];
      contract.sum_assured = std::max<>(contract.sum_assured, death_benefits[t]);
    }
    return contract;
  }
};

/// Pays on survival to the end of the term, or on earlier death.
struct Endowment {
  int age = 0;
  int term = 0;
  double sum_assured = 1;
  std::optional<double> death_benefit{};  ///< If it isn't the sum assured.

  operator LifeContract() const {
    LifeContract contract = detail::level_contract(age, term, sum_assured,
                                                   {.death_benefit = death_benefit.value_or(sum_assured)});
    contract.maturity_benefit = sum_assured;
    return contract;
  }
};

/// Pays on survival to the end of the term.
struct PureEndowment {
  int age = 0;
  int term = 0;
  double sum_assured = 1;

  operator LifeContract() const { return Endowment{age, term, sum_assured, 0.0}; }
};

/// Pays on death at any age.
struct WholeLife {
  int age = 0;
  double sum_assured = 1;

  operator LifeContract() const {
    return detail::level_contract(age, std::nullopt, sum_assured, {.death_benefit = sum_assured});
  }
};

enum class AnnuityTiming { in_advance, in_arrears };

/// Pays while the insured lives.
struct LifeAnnuity {
  int age = 0;
  double amount = 1;  ///< For a whole year. It stands for the sum assured.
  AnnuityTiming timing = AnnuityTiming::in_advance;
  int deferral = 0;            ///< The years before the first year of payment.
  std::optional<int> years{};  ///< The most years of payment. By default, for life.
  int per_year = 1;            ///< Instalments.
  int guarantee = 0;           ///< The first years of payment, which are paid even after a death within them.
  double escalation = 0;       ///< The rise after each year of payment, as a fraction.

  operator LifeContract() const {
    kit::check_between("the deferral", deferral, 0, limits::age - detail::check_age("the age at entry", age));
    if (years) kit::check_between("the annuity's years", *years, 1, limits::age);
    ContractYear paying;
    (timing == AnnuityTiming::in_advance ? paying.annuity_in_advance : paying.annuity_in_arrears) = amount;
    LifeContract contract =
        detail::level_contract(age, years ? std::optional(deferral + *years) : std::nullopt, amount, paying);
    std::fill_n(contract.years.begin(), deferral, ContractYear{});
    contract.per_year.annuity = per_year;
    kit::check_between("the guarantee", guarantee, 0, static_cast<double>(contract.years.size()) - deferral);
    contract.guaranteed_from = guarantee > 0 ? deferral : 0;
    contract.guaranteed_until = guarantee > 0 ? deferral + guarantee : 0;
    kit::check_between("the annuity's yearly rise, as a fraction,", escalation, -0.5, 0.5);
    double level = 1;
    for (auto year = contract.years.begin() + deferral; year != contract.years.end(); ++year) {
      year->annuity_in_advance *= level;
      year->annuity_in_arrears *= level;
      level *= 1 + escalation;
    }
    return contract;
  }
};

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva::detail {

RISERVA_INLINE LifeContract level_contract(int age, std::optional<int> term, double sum_assured,
                                           const ContractYear& year) {
  const int longest = limits::age + 1 - check_age("the age at entry", age);
  if (term) check_between("the term", *term, 1, longest);
  return {.age = age,
          .years = std::vector<ContractYear>(static_cast<std::size_t>(term.value_or(longest)), year),
          .sum_assured = check_non_negative("the sum assured", sum_assured),
          .for_life = !term};
}

}  // namespace riserva::detail
#endif
