#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "riserva/life/premiums.hpp"
#include "riserva/life/products.hpp"
#include "riserva/life/states/lives.hpp"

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

namespace kit {

constexpr bool is_annuity(LifeProduct product) {
  return product == LifeProduct::annuity_in_advance || product == LifeProduct::annuity_in_arrears;
}

}  // namespace kit

/// A policy in force, with level premiums, or several that are alike.
struct LifePolicy {
  std::string id{};
  LifeProduct product = LifeProduct::term;
  int age = 0;                        ///< At entry.
  std::optional<int> term{};          ///< Years from entry, a deferral included. By default for life.
  std::optional<int> premium_term{};  ///< 1 is a single premium. By default the whole term.
  double sum_assured = 0;             ///< Or an annuity's yearly amount.
  double duration = 0;                ///< Years since entry, which may be fractional.
  int deferral = 0;                   ///< Of an annuity.
  double count = 1;                   ///< How many policies it stands for. Amounts are those of one.
  std::string risk_class{};           ///< The sex or other class that picks its table.
  std::optional<double> premium{};    ///< The office premium of a whole year, for a best estimate.
  int frequency = 1;                  ///< Instalments of premiums and annuities in a year. It must divide 12.
  int guarantee = 0;      ///< An annuity's first years of payment, which a death within them doesn't stop.
  double escalation = 0;  ///< An annuity's yearly rise. `sum_assured` is its first year's amount.
  std::optional<int> issue_year{};  ///< For mortality that improves. See `issue_year_of`.
  Lives lives = Lives::single;
  int second_age = 0;  ///< At entry.
  std::string second_class{};
  Alive alive = Alive::both;
};

namespace detail {

/// Refuses terms that contradict each other.
void check_policy(const LifePolicy& policy);

/// Refuses a policy that the tables of its lives don't cover.
void check_policy_fits(const LifePolicy& policy, const LifeTable& table, const LifeTable& second_table);

inline void check_policy_fits(const LifePolicy& policy, const LifeBasis& basis) {
  const LifeTable& table = basis.table_for(policy.risk_class);
  if (policy.lives != Lives::single && policy.second_class.empty() && basis.table.empty())
    refuse("the second life has no class, and every table is for one. Fill in the column second_class");
  check_policy_fits(policy, table,
                    policy.lives == Lives::single ? table : basis.table_for(policy.second_class));
}

}  // namespace detail

/// A policy on one life as a contract, with its net premiums on this basis. Value it on the basis's
/// `for_life`. Throws InputError.
LifeContract priced_contract(const LifePolicy& policy, const LifeBasis& basis);

/// The same for a policy on one life or two, as a Markov model.
MarkovContract priced_markov_contract(const LifePolicy& policy, const LifeBasis& basis);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {
namespace detail {

inline void check_policy_lives(const LifePolicy& policy) {
  if (policy.lives == Lives::single) {
    if (policy.alive != Alive::both || policy.second_age != 0)
      refuse("the policy is on a single life, but says something of a second. Give its lives as one of ",
             choices_of<Lives>());
    return;
  }
  check_age("the second life's age at entry", policy.second_age);
  if (policy.lives == Lives::reversionary && (!is_annuity(policy.product) || policy.guarantee != 0))
    refuse("a reversionary policy pays only an annuity, with no guarantee. Choose joint or last_survivor");
  if (policy.lives == Lives::joint ? policy.alive != Alive::both
                                   : policy.lives == Lives::reversionary && policy.alive == Alive::first)
    refuse("a ", name_of(policy.lives), " policy has ended when only the ", name_of(policy.alive),
           " life is alive. Drop it");
}

RISERVA_INLINE void check_policy(const LifePolicy& policy) {
  using enum LifeProduct;
  const int longest = limits::age + 1 - check_age("the age at entry", policy.age);
  const int years = policy.term.value_or(longest);
  check_between("the term", years, 1, longest);
  check_non_negative("the sum assured", policy.sum_assured);
  if (policy.premium_term) check_premium_term(*policy.premium_term, static_cast<std::size_t>(years));
  if (check_non_negative("the duration", policy.duration) > years) {
    refuse("the duration ", policy.duration, " is past the term of ", years,
           " years. Correct it, or drop the policy, as --set-aside matured does");
  }
  if (policy.product == whole_life && policy.term) {
    refuse("a whole_life policy has the term ", years, ". Leave it empty, or choose the product term");
  }
  if ((policy.product == decreasing_term || policy.product == pure_endowment) && !policy.term) {
    refuse("a ", name_of(policy.product), " policy can't be for life. Give its term");
  }
  check_non_negative("the count of policies", policy.count);
  if (policy.premium) check_non_negative("the premium", *policy.premium);
  if (policy.frequency < 1 || 12 % policy.frequency != 0)
    refuse("the frequency is ", policy.frequency, ", but must be 1, 2, 3, 4, 6 or 12 instalments a year");
  if (policy.issue_year) check_between("the year of issue", *policy.issue_year, 1, limits::year);
  check_policy_lives(policy);
  if (is_annuity(policy.product)) {
    check_between("the deferral", policy.deferral, 0, years - 1);
    check_between("the guarantee", policy.guarantee, 0, years - policy.deferral);
    check_between("the annuity's yearly rise, as a fraction,", policy.escalation, -0.5, 0.5);
    // Premiums for the whole term would cancel the annuity, and leave a reserve near 0.
    if (!policy.premium_term) refuse("an annuity has no premium term. Give one: 1 is a single premium");
  } else if (policy.deferral != 0) {
    refuse("the deferral is ", policy.deferral, ", but only an annuity has one. Leave it empty");
  } else if (policy.guarantee != 0 || policy.escalation != 0) {
    refuse("the policy has a guarantee or a yearly rise, but only an annuity can. Leave them empty");
  }
  check_between("the product's number", static_cast<int>(policy.product), 0,
                static_cast<int>(annuity_in_arrears));
}

RISERVA_INLINE void check_policy_fits(const LifePolicy& policy, const LifeTable& table,
                                      const LifeTable& second_table) {
  const auto check_alive = [&](const LifeTable& own, int age) {
    const auto left = static_cast<double>(years_left(own, age));
    if (policy.duration < left || (policy.term && policy.duration == left)) return;
    refuse("the insured is now ", age + policy.duration, ", beyond the table's last age, ", own.last_age(),
           ". Correct the age or the duration, or use a longer table");
  };
  if (policy.lives == Lives::single) {
    if (policy.term) check_term(table, policy.age, static_cast<std::size_t>(*policy.term));
    return check_alive(table, policy.age);
  }
  const std::size_t left = years_of_lives(policy.lives, years_left(table, policy.age),
                                          years_left(second_table, policy.second_age));
  if (static_cast<std::size_t>(policy.term.value_or(0)) > left)
    refuse("the term runs beyond the ", left,
           " years that the tables leave. Shorten it, make it for life, or use longer tables");
  if (policy.alive != Alive::second) check_alive(table, policy.age);
  if (policy.alive != Alive::first) check_alive(second_table, policy.second_age);
}

/// The policy's benefits, with no premiums.
inline LifeContract policy_benefits(const LifePolicy& policy) {
  using enum LifeProduct;
  if (is_annuity(policy.product)) {
    return LifeAnnuity{
        policy.age,
        policy.sum_assured,
        policy.product == annuity_in_advance ? AnnuityTiming::in_advance : AnnuityTiming::in_arrears,
        policy.deferral,
        policy.term ? std::optional(*policy.term - policy.deferral) : std::nullopt,
        policy.frequency,
        policy.guarantee,
        policy.escalation};
  }
  if (!policy.term) return WholeLife{policy.age, policy.sum_assured};
  if (policy.product == term) return TermInsurance{policy.age, *policy.term, policy.sum_assured};
  if (policy.product == decreasing_term)
    return DecreasingTermInsurance{policy.age, *policy.term, policy.sum_assured};
  if (policy.product == pure_endowment) return PureEndowment{policy.age, *policy.term, policy.sum_assured};
  return Endowment{policy.age, *policy.term, policy.sum_assured};
}

/// The policy's benefits, with premiums of 1 a year. A single premium has no instalments.
inline LifeContract policy_shape(const LifePolicy& policy) {
  LifeContract shape = policy_benefits(policy);
  if (policy.lives != Lives::single) shape = extended_for(std::move(shape), policy.second_age);
  const std::size_t paying =
      policy.premium_term ? static_cast<std::size_t>(*policy.premium_term) : shape.years.size();
  for (std::size_t t = 0; t < paying; ++t) shape.years[t].premium = 1;
  shape.per_year.premiums = policy.premium_term == 1 ? 1 : policy.frequency;
  return shape;
}

}  // namespace detail

RISERVA_INLINE LifeContract priced_contract(const LifePolicy& policy, const LifeBasis& basis) {
  detail::check_policy(policy);
  if (policy.lives != Lives::single)
    kit::refuse(
        "the policy is on two lives, so its reserve depends on who is alive. Use priced_markov_contract");
  return LevelPremiums{.years = policy.premium_term}.price(
      detail::policy_shape(policy), basis.for_life(policy.risk_class, policy.issue_year));
}

RISERVA_INLINE MarkovContract priced_markov_contract(const LifePolicy& policy, const LifeBasis& basis) {
  detail::check_policy(policy);
  SecondLife second{policy.lives, policy.second_age};
  if (policy.lives != Lives::single)
    second.table = basis.for_life(policy.second_class, policy.issue_year).table;
  return with_net_premiums(markov_contract(detail::policy_shape(policy),
                                           basis.for_life(policy.risk_class, policy.issue_year), second),
                           basis.interest);
}

}  // namespace riserva
#endif
