#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "riserva/life/premiums.hpp"
#include "riserva/life/products.hpp"

namespace riserva {

enum class LifeProduct : std::uint8_t {
  term,
  decreasing_term,
  pure_endowment,
  endowment,
  whole_life,
  annuity_in_advance,
  annuity_in_arrears
};

inline Names<LifeProduct> names_of(LifeProduct) {
  return {{LifeProduct::term, "term"},
          {LifeProduct::decreasing_term, "decreasing_term"},
          {LifeProduct::pure_endowment, "pure_endowment"},
          {LifeProduct::endowment, "endowment"},
          {LifeProduct::whole_life, "whole_life"},
          {LifeProduct::annuity_in_advance, "annuity_in_advance"},
          {LifeProduct::annuity_in_arrears, "annuity_in_arrears"}};
}

/// A policy in force, with level yearly premiums.
struct LifePolicy {
  std::string id{};
  LifeProduct product = LifeProduct::term;
  int age = 0;                        ///< At entry.
  std::optional<int> term{};          ///< Years from entry, a deferral included. By default for life.
  std::optional<int> premium_term{};  ///< 1 is a single premium. By default the whole term.
  double sum_assured = 0;             ///< Or an annuity's yearly amount.
  double duration = 0;                ///< Years since entry, which may be fractional.
  int deferral = 0;                   ///< Of an annuity.
};

namespace detail {

/// Refuses terms that contradict each other.
void check_policy(const LifePolicy& policy);

/// Refuses a policy that the table doesn't cover.
void check_policy_fits(const LifePolicy& policy, const LifeTable& table);

}  // namespace detail

/// The policy as a contract, with its net premiums on this basis. Throws InputError.
LifeContract priced_contract(const LifePolicy& policy, const LifeBasis& basis);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {
namespace detail {

RISERVA_INLINE void check_policy(const LifePolicy& policy) {
  using enum LifeProduct;
  const int longest = limits::age + 1 - check_age("the age at entry", policy.age);
  const int years = policy.term.value_or(longest);
  check_between("the term", years, 1, longest);
  check_non_negative("the sum assured", policy.sum_assured);
  if (policy.premium_term) check_premium_term(*policy.premium_term, static_cast<std::size_t>(years));
  if (check_non_negative("the duration", policy.duration) > years) {
    refuse("the duration ", policy.duration, " is past the term of ", years,
           " years. Correct it, or drop the policy");
  }
  if (policy.product == whole_life && policy.term) {
    refuse("a whole_life policy has the term ", years, ". Leave it empty, or choose the product term");
  }
  if ((policy.product == decreasing_term || policy.product == pure_endowment) && !policy.term) {
    refuse("a ", name_of(policy.product), " policy can't be for life. Give its term");
  }
  if (policy.product == annuity_in_advance || policy.product == annuity_in_arrears) {
    check_between("the deferral", policy.deferral, 0, years - 1);
    // Premiums for the whole term would cancel the annuity, and leave a reserve near 0.
    if (!policy.premium_term) refuse("an annuity has no premium term. Give one: 1 is a single premium");
  } else if (policy.deferral != 0) {
    refuse("the deferral is ", policy.deferral, ", but only an annuity has one. Leave it empty");
  }
  check_between("the product's number", static_cast<int>(policy.product), 0,
                static_cast<int>(annuity_in_arrears));
}

RISERVA_INLINE void check_policy_fits(const LifePolicy& policy, const LifeTable& table) {
  const std::size_t left = years_left(table, policy.age);
  if (policy.term) check_term(table, policy.age, static_cast<std::size_t>(*policy.term));
  if (!policy.term && policy.duration >= static_cast<double>(left)) {
    refuse("the insured is now ", policy.age + policy.duration, ", beyond the table's last age, ",
           table.last_age(), ". Correct the age or the duration, or use a longer table");
  }
}

/// The policy's benefits, with no premiums.
inline LifeContract policy_benefits(const LifePolicy& policy) {
  using enum LifeProduct;
  if (policy.product == annuity_in_advance || policy.product == annuity_in_arrears) {
    return LifeAnnuity{
        policy.age, policy.sum_assured,
        policy.product == annuity_in_advance ? AnnuityTiming::in_advance : AnnuityTiming::in_arrears,
        policy.deferral, policy.term ? std::optional(*policy.term - policy.deferral) : std::nullopt};
  }
  if (!policy.term) return WholeLife{policy.age, policy.sum_assured};
  if (policy.product == term) return TermInsurance{policy.age, *policy.term, policy.sum_assured};
  if (policy.product == decreasing_term)
    return DecreasingTermInsurance{policy.age, *policy.term, policy.sum_assured};
  if (policy.product == pure_endowment) return PureEndowment{policy.age, *policy.term, policy.sum_assured};
  return Endowment{policy.age, *policy.term, policy.sum_assured};
}

}  // namespace detail

RISERVA_INLINE LifeContract priced_contract(const LifePolicy& policy, const LifeBasis& basis) {
  detail::check_policy(policy);
  return LevelPremiums{.years = policy.premium_term}.price(detail::policy_benefits(policy), basis);
}

}  // namespace riserva
#endif
