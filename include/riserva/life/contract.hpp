#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "riserva/life/table.hpp"

namespace riserva {

/// What changes hands in one policy year. Premiums and annuities are yearly amounts, due while the
/// insured lives.
struct ContractYear {
  double premium = 0;             ///< At the start.
  double death_benefit = 0;       ///< At the end, for a death within the year.
  double annuity_in_advance = 0;  ///< At the start.
  double annuity_in_arrears = 0;  ///< At the end.
};

/// Payment dates in a year. Premiums and annuities are split into equal instalments.
struct PaymentsPerYear {
  int premiums = 1;
  int annuity = 1;
  int death_benefit = 1;  ///< With 12, it is paid at the end of the month of death.
};

/// Any contract on one life. The named products only fill one in.
struct LifeContract {
  int age = 0;  ///< At entry.
  std::vector<ContractYear> years{};
  double maturity_benefit = 0;  ///< Paid to a survivor at the end of the last year.
  double sum_assured = 0;       ///< The nominal sum, on which expenses and paid-up values are reckoned.

  /// Whether the cover is for life. Its years then run to `limits::age`, and each table cuts them
  /// short at its own end.
  bool for_life = false;
  PaymentsPerYear per_year{};

  /// The policy years, counted from 0 and without the last, whose annuity goes on after a death within them.
  int guaranteed_from = 0;
  int guaranteed_until = 0;

  [[nodiscard]] bool is_guaranteed(std::size_t year) const {
    return static_cast<int>(year) >= guaranteed_from && static_cast<int>(year) < guaranteed_until;
  }
};

namespace detail {

/// The equal periods of a year that put every payment at the start or the end of one.
inline int periods_per_year(const PaymentsPerYear& per_year) {
  return std::lcm(std::lcm(per_year.premiums, per_year.annuity), per_year.death_benefit);
}

/// Checks the contract, and answers with the years that it can last under this table.
std::size_t contract_years(const LifeContract& contract, const LifeTable& table);

}  // namespace detail

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva::detail {

inline void check_contract(const LifeContract& contract) {
  if (contract.years.empty()) refuse("the contract has no years. Give it a term of at least 1");
  check_non_negative("the maturity benefit", contract.maturity_benefit);
  check_non_negative("the sum assured", contract.sum_assured);
  check_between("the end of the guarantee", contract.guaranteed_until, 0,
                static_cast<double>(contract.years.size()));
  check_between("the start of the guarantee", contract.guaranteed_from, 0, contract.guaranteed_until);
  for (const int count :
       {contract.per_year.premiums, contract.per_year.annuity, contract.per_year.death_benefit}) {
    check_between("the number of payments in a year", count, 1, 365);
  }
  check_between("the least common multiple of the payments in a year", periods_per_year(contract.per_year), 1,
                365);
  for (std::size_t t = 0; t < contract.years.size(); ++t) {
    const ContractYear& year = contract.years[t];
    for (const double amount :
         {year.premium, year.death_benefit, year.annuity_in_advance, year.annuity_in_arrears}) {
      if (!(amount >= 0) || std::isinf(amount))
        check_non_negative(concat("an amount in policy year ", t + 1), amount);
    }
  }
}

/// The years that a table leaves to a life of this age. Throws InputError if it has no such age.
inline std::size_t years_left(const LifeTable& table, int age) {
  table.check_entry(age);
  return static_cast<std::size_t>(table.last_age() - age) + 1;
}

inline void check_term(const LifeTable& table, int age, std::size_t term) {
  if (term > years_left(table, age)) {
    refuse("a term of ", term, " years from age ", age, " runs beyond the table's last age, ",
           table.last_age(), ". Shorten it, make it for life, or use a longer table");
  }
}

RISERVA_INLINE std::size_t contract_years(const LifeContract& contract, const LifeTable& table) {
  check_contract(contract);
  if (!contract.for_life) {
    check_term(table, contract.age, contract.years.size());
    return contract.years.size();
  }
  if (contract.years.size() < years_left(table, contract.age)) {
    refuse("the contract is for life, but its years stop before age ", table.last_age(), ". Add the rest");
  }
  return years_left(table, contract.age);
}

}  // namespace riserva::detail
#endif
