#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "riserva/core/huge_pages.hpp"
#include "riserva/life/portfolio/policy.hpp"

// What policies share, whatever the basis. A reserve is linear in the benefits and the premiums, and
// far fewer kinds of each occur than pairs of them. So a valuation rolls back each kind once, for an
// amount of 1, into one list of values, where every policy already knows its places.
namespace riserva::detail {

/// A policy without its id, sum and duration. A term of 0 stands for none.
struct PolicyTerms {
  LifeProduct product = LifeProduct::term;
  std::uint8_t age = 0;
  std::uint8_t term = 0;
  std::uint8_t premium_term = 0;
  std::uint8_t deferral = 0;

  static PolicyTerms of(const LifePolicy& policy) {
    const auto byte = [](int years) { return static_cast<std::uint8_t>(years); };
    return {policy.product, byte(policy.age), byte(policy.term.value_or(0)),
            byte(policy.premium_term.value_or(0)), byte(policy.deferral)};
  }

  [[nodiscard]] LifePolicy policy(double sum_assured = 1, double duration = 0) const;

  [[nodiscard]] std::uint64_t key() const {
    auto key = static_cast<std::uint64_t>(product);
    for (const std::uint8_t part : {age, term, premium_term, deferral}) key = key << 8U | part;
    return key;
  }
};

/// One kind of benefits, or of premiums.
struct PolicyLeg {
  PolicyTerms terms{};  ///< Premiums have only an age, and their own term as `term`.
  bool is_premiums = false;
  std::uint32_t last_year = 0;  ///< The latest policy year in use, from 0.
  std::uint32_t first = 0;      ///< Where its values start.

  /// Its values for each year are those of a ReserveStretch. Where one is the same as the next, as
  /// it is when nothing is paid between them, it is stored once.
  [[nodiscard]] bool pays_at_start() const {
    return is_premiums || terms.product == LifeProduct::annuity_in_advance;
  }
  [[nodiscard]] bool pays_at_end() const { return terms.product == LifeProduct::annuity_in_arrears; }
  [[nodiscard]] std::uint32_t stride() const { return pays_at_start() || pays_at_end() ? 2 : 1; }

  /// Premiums that have ended stay at the 0 of their last anniversary.
  [[nodiscard]] std::uint32_t year_at(double duration) const {
    const auto year = static_cast<std::uint32_t>(duration);
    return terms.term == 0 ? year : std::min<std::uint32_t>(year, terms.term);
  }

  /// The reserve lies on the line from this value to the next.
  [[nodiscard]] std::uint32_t position(double duration) const {
    return first + stride() * year_at(duration) +
           (pays_at_start() && duration != std::floor(duration) ? 1 : 0);
  }
};

/// The policies that differ only in their sums and durations.
struct PolicyCohort {
  PolicyTerms terms{};
  std::uint32_t benefits = 0;  ///< Positions among the legs.
  std::uint32_t premiums = 0;
};

struct PolicyRow {
  double sum_assured = 0;
  double duration = 0;
  std::uint32_t cohort = 0;
  std::uint32_t benefits_at = 0;  ///< Positions among the values.
  std::uint32_t premiums_at = 0;
  std::uint32_t year = 0;  ///< The duration, rounded down.
};

struct PolicyGroups {
  std::vector<PolicyRow> rows{};
  std::vector<PolicyCohort> cohorts{};
  std::vector<PolicyLeg> legs{};
  std::uint32_t value_count = 0;
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(LIFE)

namespace riserva::detail {

RISERVA_INLINE LifePolicy PolicyTerms::policy(double sum_assured, double duration) const {
  LifePolicy policy{
      .product = product, .age = age, .sum_assured = sum_assured, .duration = duration, .deferral = deferral};
  if (term > 0) policy.term = term;
  if (premium_term > 0) policy.premium_term = premium_term;
  return policy;
}

/// The policies must have passed `check_policy`.
inline PolicyGroups group_policies(const std::vector<LifePolicy>& policies) {
  PolicyGroups groups;
  std::unordered_map<std::uint64_t, std::uint32_t> cohorts;
  std::unordered_map<std::uint64_t, std::uint32_t> legs;
  const auto leg_of = [&](const PolicyLeg& leg) {
    const auto [found, is_new] =
        legs.try_emplace(2 * leg.terms.key() + (leg.is_premiums ? 1 : 0), groups.legs.size());
    if (is_new) groups.legs.push_back(leg);
    return found->second;
  };
  reserve_in_huge_pages(groups.rows, policies.size());
  for (const LifePolicy& policy : policies) {
    const PolicyTerms terms = PolicyTerms::of(policy);
    const auto [found, is_new] = cohorts.try_emplace(terms.key(), groups.cohorts.size());
    if (is_new) {
      PolicyTerms benefits = terms;
      benefits.premium_term = 0;
      const PolicyTerms premiums{.age = terms.age,
                                 .term = policy.premium_term ? terms.premium_term : terms.term};
      groups.cohorts.push_back({terms, leg_of({benefits}), leg_of({premiums, true})});
    }
    const PolicyCohort& cohort = groups.cohorts[found->second];
    for (PolicyLeg* leg : {&groups.legs[cohort.benefits], &groups.legs[cohort.premiums]}) {
      leg->last_year = std::max<>(leg->last_year, leg->year_at(policy.duration));
    }
    groups.rows.push_back({.sum_assured = policy.sum_assured,
                           .duration = policy.duration,
                           .cohort = found->second,
                           .year = static_cast<std::uint32_t>(policy.duration)});
  }
  for (PolicyLeg& leg : groups.legs) {
    leg.first = groups.value_count;
    groups.value_count += leg.stride() * (leg.last_year + 1) + 1;
  }
  for (PolicyRow& row : groups.rows) {
    row.benefits_at = groups.legs[groups.cohorts[row.cohort].benefits].position(row.duration);
    row.premiums_at = groups.legs[groups.cohorts[row.cohort].premiums].position(row.duration);
  }
  return groups;
}

}  // namespace riserva::detail
#endif
