#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "riserva/life/portfolio/cohort.hpp"

namespace riserva::detail {

/// A portfolio's legs on one basis, each for an amount of 1. Premiums count as negative.
struct SharedLifeValues {
  std::vector<double> values{};    ///< At the positions that the policies hold.
  std::vector<double> at_issue{};  ///< For each leg.
  Warnings warnings{};
};

/// Each entry age's years as periods with no payments yet, so that no leg repeats their divisions.
class EntryAgePeriods {
 public:
  const std::vector<LifePeriod>& from(const LifeBasis& basis, std::uint8_t age) {
    std::vector<LifePeriod>& periods = by_age_[age];
    for (std::size_t t = periods.size(), years = years_left(basis.table, age); t < years; ++t) {
      periods.push_back(
          PolicyYear{.q = basis.table.q(age, t), .interest = basis.interest.forward_rate(t)}.whole());
    }
    return periods;
  }

 private:
  std::vector<std::vector<LifePeriod>> by_age_{limits::age + 1};
};

/// The leg's payments, on a contract that has the cohort's steps.
inline LifeContract leg_contract(const PolicyLeg& leg) {
  const LifePolicy unit = leg.terms.policy();
  LifeContract contract =
      leg.is_premiums ? level_contract(unit.age, unit.term, 0, {.premium = 1}) : policy_benefits(unit);
  contract.per_year = {unit.premium_term == 1 ? 1 : unit.frequency, unit.frequency, 1};
  return contract;
}

/// Writes the values of the steps that a leg's policies are in.
class LegValues {
 public:
  LegValues(const PolicyLeg& leg, std::vector<double>& all)
      : first_(leg.first_step),
        last_(leg.last_step),
        stride_(leg.stride()),
        opening_at_(leg.pays_at_start() ? 1 : 0),
        values_(&all[leg.first]) {}

  void end(std::size_t steps, double value) const {
    if (steps >= first_ && steps <= last_ + 1) values_[stride_ * (steps - first_)] = value;
  }

  void step(std::size_t k, const ReserveStretch& line) const {
    if (k < first_ || k > last_) return;
    double* const at = values_ + stride_ * (k - first_);
    at[0] = line.due;
    at[opening_at_] = line.opening;
    at[opening_at_ + 1] = line.closing;
  }

 private:
  std::size_t first_, last_, stride_, opening_at_;
  double* values_;
};

/// Rolls back a leg on one life, with `period(t, k)` for step k of year t. Answers with its value at issue.
template <class PeriodAt>
double roll_back(const LifeContract& contract, std::size_t years, std::size_t steps, const LegValues& out,
                 PeriodAt period_at) {
  Prospect next = final_prospect(contract, years);
  out.end(years * steps, next.reserve());
  for (std::size_t t = years; t-- > 0;) {
    for (std::size_t k = steps; k-- > 0;) {
      const LifePeriod period = period_at(t, k);
      const Prospect start = period.back_from(next);
      out.step(t * steps + k, ReserveStretch::over(period, start, next));
      next = start;
    }
  }
  return next.reserve();
}

/// The same for a leg on two lives, in the state that its policies are in.
inline double roll_back_states(const PolicyLeg& leg, LifeContract shape, CohortBases& bases,
                               const LegValues& out) {
  const PolicyTerms& terms = leg.terms;
  const LifeBasis& basis = bases.first(terms);
  // The premium term of a cover for life may outlast the tables.
  shape.for_life |= leg.is_premiums &&
                    shape.years.size() > years_of_lives(terms.lives, years_left(basis.table, terms.age),
                                                        years_left(bases.second(terms), terms.second_age));
  shape = extended_for(std::move(shape), terms.second_age);
  const MarkovContract contract = bases.lives(shape, terms).contract(terms.frequency);
  const StateValues rolled = leg.is_premiums
                                 ? state_values(contract.model, basis.interest, contract.premiums)
                                 : state_values(contract.model, basis.interest, contract.annuities,
                                                contract.lump_sums, contract.maturity);
  const double sign = leg.is_premiums ? -1 : 1;
  const std::size_t steps = contract.model.steps();
  out.end(steps, sign * rolled.values[steps * rolled.states + terms.state()]);
  for (std::size_t k = steps; k-- > 0;) {
    const std::size_t cell = k * rolled.states + terms.state();
    out.step(k, {sign * rolled.values[cell], sign * (rolled.values[cell] - rolled.at_start[cell]),
                 sign * (rolled.values[cell + rolled.states] + rolled.at_end[cell])});
  }
  return sign * rolled.values[0];
}

/// Throws InputError if a policy doesn't fit its table.
inline SharedLifeValues shared_life_values(const PolicyGroups& groups, const LifeBasis& whole_basis) {
  SharedLifeValues shared{.values = std::vector<double>(groups.value_count)};
  CohortBases bases(whole_basis, groups);
  std::map<const LifeBasis*, EntryAgePeriods> ages;
  std::size_t longest = 0;
  for (const PolicyLeg& leg : groups.legs) {
    const PolicyTerms& terms = leg.terms;
    const LifeBasis& basis = bases.first(terms);
    const std::size_t last_year = leg.last_step / terms.frequency;
    if (!leg.is_premiums)
      check_policy_fits(terms.policy(1, static_cast<double>(last_year)), basis.table, bases.second(terms));
    const LifeContract contract = leg_contract(leg);
    const LegValues out(leg, shared.values);
    const std::size_t years = std::min<>(contract.years.size(), years_left(basis.table, terms.age));
    if (terms.is_plain()) {
      const std::vector<LifePeriod>& periods = ages[&basis].from(basis, terms.age);
      shared.at_issue.push_back(roll_back(contract, years, 1, out, [&](std::size_t t, std::size_t) {
        return LifePeriod::of(contract.years[t], periods[t].q, periods[t].discount);
      }));
    } else if (terms.lives == Lives::single) {
      PolicyYear year;
      shared.at_issue.push_back(
          roll_back(contract, years, terms.frequency, out, [&](std::size_t t, std::size_t k) {
            if (k + 1 == terms.frequency) year = policy_year(contract, basis, t);
            return year.period(static_cast<int>(k));
          }));
    } else {
      shared.at_issue.push_back(roll_back_states(leg, contract, bases, out));
    }
    if (leg.is_premiums) continue;
    const InsuredLives lives = bases.lives(contract, terms);
    lives.warn(shared.warnings, last_year, terms.alive);
    longest = std::max<>(longest, lives.years());
  }
  add_curve_warnings(shared.warnings, whole_basis.interest, static_cast<double>(longest));
  bases.warn_of_tables(shared.warnings);
  return shared;
}

}  // namespace riserva::detail
