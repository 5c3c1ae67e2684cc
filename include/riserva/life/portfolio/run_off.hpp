#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "riserva/life/portfolio/valuation.hpp"

namespace riserva {

/// Expected amounts in a year after the valuation date, not discounted. A premium or an annuity in
/// advance that is due on its first day belongs to it, and so does a benefit due on its last.
struct LifeRunOffYear {
  int year = 0;  ///< From 1.
  double premiums = 0;
  double death_benefits = 0;
  double annuities = 0;
  double maturities = 0;
  double policies = 0;  ///< In force at its end.
  double reserve = 0;   ///< For those, at its end. Claims that await their anniversary are not in it.
};

struct LifeRunOff {
  std::vector<LifeRunOffYear> years{};

  /// Of the present value of all benefits less premiums, for independent lives and certain interest.
  double loss_variance = 0;
  Warnings warnings{};
};

/// Projects a portfolio on the valuation's reserving basis, with deaths uniform within a year and no
/// lapses. Throws as the valuation does.
LifeRunOff life_run_off(const LifePortfolio& portfolio, const LifeValuation& valuation);

Summary summarize(const LifeRunOff& result);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)
#include "riserva/life/portfolio/projection.hpp"

namespace riserva {
namespace detail {

/// Amounts on lives that are a share r of the way through one policy year, scaled back to its
/// start. Whatever follows is a polynomial in r, so these sums of amount × r^k stand for them all.
struct YearWeights {
  std::array<double, 3> sums{};
  std::array<double, 2> counts{};

  void add(double amount, double count, double r, double q) {
    const double lives = count / (1 - r * q);
    sums = {sums[0] + lives * amount, sums[1] + lives * amount * r, sums[2] + lives * amount * r * r};
    counts = {counts[0] + lives, counts[1] + lives * r};
  }
};

inline LifeRunOffYear& run_off_row(std::vector<LifeRunOffYear>& years, std::size_t k) {
  while (years.size() <= k) years.push_back({.year = static_cast<int>(years.size()) + 1});
  return years[k];
}

/// For a cohort on one life with yearly payments.
class CohortRunOff {
 public:
  CohortRunOff(const PolicyTerms& terms, const LifeBasis& pricing, const LifeBasis& holding) {
    const LifeContract contract = priced_contract(terms.policy(), pricing);
    maturity_ = contract.maturity_benefit;
    values_ = prospects(contract, holding);
    for (std::size_t t = 0; t + 1 < values_.size(); ++t)
      years_.push_back(policy_year(contract, holding, t).whole());
    on_anniversary_.resize(values_.size());
    within_year_.resize(values_.size());
  }

  /// Answers with the variance of one policy's loss.
  double add(const PolicyRow& row, double count) {
    const auto t = static_cast<std::size_t>(row.duration);
    const double r = row.duration - static_cast<double>(t);
    (r == 0 ? on_anniversary_ : within_year_)[t].add(row.sum_assured, count, r, r == 0 ? 0 : years_[t].q);
    if (r == 0) return square(row.sum_assured) * values_[t].variance;
    LifePeriod rest = years_[t];
    rest.q *= (1 - r) / (1 - r * rest.q);
    rest.discount = std::pow(rest.discount, 1 - r);
    return square(row.sum_assured) * rest.back_from(values_[t + 1]).variance;
  }

  void project(std::vector<LifeRunOffYear>& years) const {
    for (std::size_t t = 0; t < values_.size(); ++t) {
      if (on_anniversary_[t].counts[0] > 0) project_from_anniversary(t, years);
      if (within_year_[t].counts[0] > 0) project_from_within(t, years);
    }
  }

 private:
  static void add_start(LifeRunOffYear& row, const LifePeriod& year, double amount) {
    row.premiums += amount * year.premium;
    row.annuities += amount * year.in_advance;
  }

  void add_end(LifeRunOffYear& row, std::size_t t, double dying, double surviving) const {
    row.death_benefits += dying * years_[t].on_death;
    row.annuities += surviving * years_[t].on_survival;
    if (t + 1 == years_.size()) row.maturities += surviving * maturity_;
  }

  void project_from_anniversary(std::size_t from, std::vector<LifeRunOffYear>& years) const {
    double amount = on_anniversary_[from].sums[0];
    double count = on_anniversary_[from].counts[0];
    if (from == years_.size()) run_off_row(years, 0).maturities += amount * maturity_;
    for (std::size_t t = from; t < years_.size(); ++t) {
      LifeRunOffYear& out = run_off_row(years, t - from);
      const double q = years_[t].q;
      add_start(out, years_[t], amount);
      add_end(out, t, amount * q, amount * (1 - q));
      if (t + 1 == years_.size()) break;
      amount *= 1 - q;
      count *= 1 - q;
      out.policies += count;
      out.reserve += amount * values_[t + 1].reserve();
    }
  }

  /// Each year of the projection holds the end of one policy year and the start of the next.
  void project_from_within(std::size_t from, std::vector<LifeRunOffYear>& years) const {
    const auto& [sums, counts] = within_year_[from];
    double alive = 1;
    for (std::size_t t = from; t < years_.size(); ++t) {
      LifeRunOffYear& out = run_off_row(years, t - from);
      const double dying = alive * years_[t].q * (t == from ? sums[0] - sums[1] : sums[0]);
      alive *= 1 - years_[t].q;
      add_end(out, t, dying, alive * sums[0]);
      if (t + 1 == years_.size()) break;
      const LifePeriod& next = years_[t + 1];
      const auto line = ReserveStretch::over(next, values_[t + 1], values_[t + 2]);
      add_start(out, next, alive * sums[0]);
      out.policies += alive * (counts[0] - next.q * counts[1]);
      out.reserve += alive * (line.opening * (sums[0] - next.q * sums[1]) +
                              (line.closing - line.opening) * (sums[1] - next.q * sums[2]));
    }
  }

  std::vector<LifePeriod> years_;
  std::vector<Prospect> values_;
  double maturity_ = 0;
  std::vector<YearWeights> on_anniversary_;
  std::vector<YearWeights> within_year_;
};

/// Adds what is in force at the end of each year, for the policies that are projected from the step `start`.
/// Their counts are the weights of the expenses.
inline void add_in_force(std::vector<LifeRunOffYear>& years, const CohortProjection& cohort,
                         std::size_t start, const DateWeights& weights,
                         const std::vector<StateChances>& chances,
                         const std::vector<std::array<Prospect, 4>>& values) {
  const auto per_year = static_cast<std::size_t>(cohort.steps_per_year());
  for (std::size_t k = per_year; k < chances.size(); k += per_year) {
    LifeRunOffYear& year = run_off_row(years, k / per_year - 1);
    const std::size_t date = start + k;
    for (std::size_t state = 0; state < cohort.live_states(); ++state) {
      const auto add = [&](const DateFlows& amounts, std::size_t step, double reserve) {
        if (cohort.is_open(step, state)) year.policies += chances[k][state] * amounts.of[DateFlows::expenses];
        year.reserve += chances[k][state] * amounts.of[DateFlows::deaths] * reserve;
      };
      const Prospect& value = values[date][state];
      add(weights.before, date - 1,
          value.reserve() + cohort.closing(date - 1, state).of[DateFlows::in_arrears]);
      if (date == cohort.steps()) continue;
      add(weights.on_date, date, value.reserve());
      add(weights.after, date, value.benefits - cohort.opening(date, state).of[DateFlows::in_advance]);
    }
  }
}

/// For a cohort with instalments, a guarantee or two lives.
inline void run_off_in_steps(LifeRunOff& result, const PolicyGroups& groups, const PolicyTerms& terms,
                             std::span<const std::uint32_t> rows, CohortBases& pricing,
                             CohortBases& holding) {
  const double premium = CohortReserves(terms, pricing, {}).net_premium();
  const CohortProjection cohort(terms, holding, 1);
  const auto values = cohort.prospects(holding.first(terms).interest, premium);
  std::vector<DateWeights> weights(cohort.steps() + 1);
  std::vector<DateFlows> by_step(1);
  for (const std::uint32_t k : rows) {
    const PolicyRow& row = groups.rows[k];
    const double count = groups.counts[k];
    const double sum = count * row.sum_assured;
    const StepShare at = StepShare::at(row.duration, cohort.steps_per_year());
    add_policy_weights(weights, cohort, terms.state(), at, {{sum * premium, count, sum, sum, sum, sum, sum}},
                       by_step[0]);
    const auto variance = [&](std::size_t step) {
      return sum * row.sum_assured * values[step][terms.state()].variance;
    };
    result.loss_variance +=
        at.share == 0 ? variance(at.step) : std::lerp(variance(at.step), variance(at.step + 1), at.share);
  }
  std::vector<DateFlows> flows;
  std::vector<StateChances> chances;
  for (std::size_t start = 0; start < weights.size(); ++start) {
    if (!weights[start].is_used) continue;
    cohort.project(start, flows, &chances);
    weights[start].spread(flows, by_step);
    add_in_force(result.years, cohort, start, weights[start], chances, values);
  }
  for (std::size_t k = 0; k < by_step.size(); ++k) {
    const auto& paid = by_step[k].of;
    if (paid == DateFlows().of) continue;
    LifeRunOffYear& year = run_off_row(result.years, k / terms.frequency);
    year.premiums += paid[DateFlows::premiums];
    year.death_benefits += paid[DateFlows::deaths];
    year.annuities += paid[DateFlows::in_advance] + paid[DateFlows::in_arrears];
    year.maturities += paid[DateFlows::maturities];
  }
}

}  // namespace detail

RISERVA_INLINE LifeRunOff life_run_off(const LifePortfolio& portfolio, const LifeValuation& valuation) {
  LifeRunOff result{.warnings = valuation.fit(portfolio).warnings};
  const LifeBasis& reserving = valuation.reserving ? *valuation.reserving : valuation.basis;
  const auto groups = portfolio.groups_on({&valuation.basis, &reserving});
  detail::CohortBases pricing(valuation.basis, *groups);
  detail::CohortBases holding(reserving, *groups);
  const detail::CohortRows rows(*groups);
  for (std::size_t c = 0; c < groups->cohorts.size(); ++c) {
    const detail::PolicyTerms& terms = groups->cohorts[c].terms;
    if (!terms.is_plain()) {
      detail::run_off_in_steps(result, *groups, terms, rows[c], pricing, holding);
      continue;
    }
    detail::CohortRunOff cohort(terms, pricing.first(terms), holding.first(terms));
    for (const std::uint32_t k : rows[c])
      result.loss_variance += groups->counts[k] * cohort.add(groups->rows[k], groups->counts[k]);
    cohort.project(result.years);
  }
  return result;
}

RISERVA_INLINE Summary summarize(const LifeRunOff& result) {
  Table table{"run_off",
              {{"year", Style::plain},
               {"premiums"},
               {"death_benefits"},
               {"annuities"},
               {"maturities"},
               {"reserve"},
               {"policies", Style::count}}};
  for (const auto& y : result.years) {
    table.rows.push_back(
        {y.year, y.premiums, y.death_benefits, y.annuities, y.maturities, y.reserve, y.policies});
  }
  return {.title = "Life run-off",
          .tables = {std::move(table)},
          .figures = {{"loss_std_dev", std::sqrt(result.loss_variance)}},
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
