#pragma once

#include <optional>
#include <vector>

#include "riserva/life/recursion.hpp"

// Ways to pay for a contract. Each `price` answers with the contract whose net premiums are worth
// its benefits on the basis, in place of any that it had. It throws InputError if the contract
// doesn't fit the table, or the premiums don't fit the term.
namespace riserva {

/// The value at issue of a contract's benefits, which is its net single premium.
inline double actuarial_value(const LifeContract& contract, const LifeBasis& basis) {
  return detail::prospects(contract, basis)[0].benefits;
}

namespace detail {

void check_premium_term(double premium_term, std::size_t term);

}  // namespace detail

/// Premiums in given proportions.
struct VaryingPremiums {
  std::vector<double> pattern{};  ///< For year 1, 2, ... Later years have none.
  int per_year = 0;               ///< Instalments, which stop at death. 0 keeps the contract's.

  [[nodiscard]] LifeContract price(LifeContract contract, const LifeBasis& basis) const;
};

/// The same premium each year.
struct LevelPremiums {
  std::optional<int> years{};  ///< By default the whole term.
  int per_year = 0;            ///< Instalments, which stop at death. 0 keeps the contract's.

  [[nodiscard]] LifeContract price(LifeContract contract, const LifeBasis& basis) const {
    if (years) detail::check_premium_term(*years, contract.years.size());
    const std::size_t count = years ? static_cast<std::size_t>(*years) : contract.years.size();
    return VaryingPremiums{std::vector<double>(count, 1), per_year}.price(std::move(contract), basis);
  }
};

/// One premium, at issue.
struct SinglePremium {
  [[nodiscard]] LifeContract price(LifeContract contract, const LifeBasis& basis) const {
    return LevelPremiums{.years = 1, .per_year = 1}.price(std::move(contract), basis);
  }
};

/// Each year pays for its own benefits, so no reserve is carried over an anniversary.
struct NaturalPremiums {
  int per_year = 0;  ///< Instalments. 0 keeps the contract's.

  [[nodiscard]] LifeContract price(LifeContract contract, const LifeBasis& basis) const;
};

/// Single recurrent premiums: each buys, as a single premium, a slice of the benefits that remain.
/// So the premiums are given, and the contract's benefits give only the shape of those it ends with.
struct RecurrentPremiums {
  std::vector<double> amounts{};  ///< For year 1, 2, ...

  [[nodiscard]] LifeContract price(LifeContract contract, const LifeBasis& basis) const;
};

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {
namespace detail {

RISERVA_INLINE void check_premium_term(double premium_term, std::size_t term) {
  if (check_at_least("the premium term", premium_term, 1) > static_cast<double>(term)) {
    refuse("the premium term of ", premium_term, " years is past the term of ", term, ". Shorten it");
  }
}

/// The factor on the premiums that makes them worth the benefits.
inline double equivalence_factor(const Prospect& at_issue) {
  if (at_issue.premiums <= 0) refuse("the contract has no premiums. Price it first, as with LevelPremiums");
  return at_issue.benefits / at_issue.premiums;
}

inline LifeContract scale_premiums(LifeContract contract, double factor) {
  for (ContractYear& year : contract.years) year.premium *= factor;
  return contract;
}

}  // namespace detail

RISERVA_INLINE LifeContract VaryingPremiums::price(LifeContract contract, const LifeBasis& basis) const {
  detail::check_premium_term(static_cast<double>(pattern.size()), contract.years.size());
  for (std::size_t t = 0; t < contract.years.size(); ++t)
    contract.years[t].premium = t < pattern.size() ? pattern[t] : 0;
  if (per_year != 0) contract.per_year.premiums = per_year;
  const double factor = detail::equivalence_factor(detail::prospects(contract, basis)[0]);
  return detail::scale_premiums(std::move(contract), factor);
}

RISERVA_INLINE LifeContract NaturalPremiums::price(LifeContract contract, const LifeBasis& basis) const {
  if (per_year != 0) contract.per_year.premiums = per_year;
  detail::contract_years(contract, basis.table);
  for (std::size_t t = 0; t < contract.years.size(); ++t) {
    contract.years[t].premium = 1;
    const double maturity = t + 1 == contract.years.size() ? contract.maturity_benefit : 0;
    contract.years[t].premium =
        detail::equivalence_factor(detail::policy_year(contract, basis, t).back_from({.benefits = maturity}));
  }
  return contract;
}

RISERVA_INLINE LifeContract RecurrentPremiums::price(LifeContract contract, const LifeBasis& basis) const {
  const auto values = detail::prospects(contract, basis);
  detail::check_premium_term(static_cast<double>(amounts.size()), values.size() - 1);
  double slices = 0;
  for (std::size_t t = 0; t < contract.years.size(); ++t) {
    const double premium =
        t < amounts.size() ? kit::check_non_negative("a recurrent premium", amounts[t]) : 0;
    if (premium > 0 && values[t].benefits == 0) {
      kit::refuse("no benefits are left for the premium of year ", t + 1, " to buy. Drop that premium");
    }
    if (premium > 0) slices += premium / values[t].benefits;
    ContractYear& year = contract.years[t];
    year = {premium, slices * year.death_benefit, slices * year.annuity_in_advance,
            slices * year.annuity_in_arrears};
  }
  contract.maturity_benefit *= slices;
  contract.sum_assured *= slices;
  contract.per_year.premiums = 1;
  return contract;
}

}  // namespace riserva
#endif
