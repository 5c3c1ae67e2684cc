#pragma once

#include <vector>

#include "riserva/life/portfolio/groups.hpp"

namespace riserva::detail {

/// A portfolio's legs on one basis, each for an amount of 1. Premiums count as negative.
struct SharedLifeValues {
  std::vector<double> values{};    ///< At the positions that the policies hold.
  std::vector<double> at_issue{};  ///< For each leg.
  bool reaches_assumed_end = false;
};

/// Each entry age's years as periods with no payments yet, so that no leg repeats their divisions.
class EntryAgePeriods {
 public:
  explicit EntryAgePeriods(const LifeBasis& basis) : basis_(basis) {}

  const std::vector<LifePeriod>& from(std::uint8_t age) {
    std::vector<LifePeriod>& periods = by_age_[age];
    for (std::size_t t = periods.size(), years = years_left(basis_.table, age); t < years; ++t) {
      periods.push_back(
          PolicyYear{.q = basis_.table.q(age, t), .interest = basis_.interest.forward_rate(t)}.whole());
    }
    return periods;
  }

 private:
  const LifeBasis& basis_;
  std::vector<std::vector<LifePeriod>> by_age_{limits::age + 1};
};

inline LifeContract leg_contract(const PolicyLeg& leg) {
  const LifePolicy unit = leg.terms.policy();
  return leg.is_premiums ? level_contract(unit.age, unit.term, 0, {.premium = 1}) : policy_benefits(unit);
}

/// Throws InputError if a policy doesn't fit the table.
inline SharedLifeValues shared_life_values(const PolicyGroups& groups, const LifeBasis& basis) {
  SharedLifeValues shared{.values = std::vector<double>(groups.value_count)};
  EntryAgePeriods ages(basis);
  for (const PolicyLeg& leg : groups.legs) {
    if (!leg.is_premiums) check_policy_fits(leg.terms.policy(1, leg.last_year), basis.table);
    const LifeContract contract = leg_contract(leg);
    const std::vector<LifePeriod>& periods = ages.from(leg.terms.age);
    const std::size_t years = std::min<>(contract.years.size(), periods.size());
    const std::size_t stride = leg.stride();
    const std::size_t opening_at = leg.pays_at_start() ? 1 : 0;
    double* const values = &shared.values[leg.first];

    Prospect next = final_prospect(contract, years);
    if (years <= leg.last_year + 1) values[stride * years] = next.reserve();
    for (std::size_t t = years; t-- > 0;) {
      const LifePeriod period = LifePeriod::of(contract.years[t], periods[t].q, periods[t].discount);
      const Prospect start = period.back_from(next);
      const auto line = ReserveStretch::over(period, start, next);
      next = start;
      if (t > leg.last_year) continue;
      values[stride * t] = line.due;
      values[stride * t + opening_at] = line.opening;
      values[stride * t + opening_at + 1] = line.closing;
    }
    shared.at_issue.push_back(next.reserve());
    shared.reaches_assumed_end |=
        !leg.is_premiums && reaches_assumed_end(basis.table, contract.age, leg.last_year, years);
  }
  return shared;
}

}  // namespace riserva::detail
