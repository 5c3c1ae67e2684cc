#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "riserva/life/best_estimate.hpp"
#include "riserva/life/portfolio/projection.hpp"

#if RISERVA_DEFINES(LIFE)

namespace riserva {
namespace detail {

inline void add_flows(LifeFlows& to, const LifeFlows& more) {
  for (const auto kind : {&LifeFlows::premiums, &LifeFlows::expenses, &LifeFlows::death_benefits,
                          &LifeFlows::annuities, &LifeFlows::surrenders, &LifeFlows::maturities})
    to.*kind += more.*kind;
}

/// One projection of a portfolio, cohort by cohort. Each date that a cohort's policies start from is
/// projected once.
class BestEstimateRun {
 public:
  BestEstimateRun(const BestEstimate& options, const LifePortfolio& portfolio, const PolicyGroups& groups)
      : options_(&options),
        groups_(&groups),
        bases_(options.basis, groups),
        result_{.portfolio = portfolio, .step = options.step} {
    if (options.pricing) pricing_.emplace(*options.pricing, groups);
    reserve_in_huge_pages(result_.policies, portfolio.size());
    result_.policies.resize(portfolio.size());
  }

  BestEstimateResult run(const CohortRows& rows) && {
    for (std::size_t c = 0; c < groups_->cohorts.size(); ++c) add_cohort(groups_->cohorts[c].terms, rows[c]);
    if (!faults_.empty()) throw PolicyError(std::move(faults_));
    for (const LifeFlows& policy : result_.policies) add_flows(result_.total, policy);
    result_.best_estimate = check_finite("the best estimate", result_.total.net());
    for (const auto& [per_year, grid] : grids_) {
      const auto gap = static_cast<std::size_t>(per_year / static_cast<int>(options_->step));
      for (std::size_t k = 0; k < grid.by_step.size(); ++k) {
        if (grid.by_step[k].of == DateFlows().of) continue;
        result_.cash_flows.resize(std::max<>(result_.cash_flows.size(), k / gap + 1));
        add_flows(result_.cash_flows[k / gap], by_kind(grid.by_step[k]));
      }
    }
    add_curve_warnings(
        result_.warnings, options_->basis.interest,
        std::ceil(static_cast<double>(result_.cash_flows.size()) / static_cast<int>(options_->step)));
    bases_.warn_of_tables(result_.warnings);
    if (pricing_) pricing_->warn_of_tables(result_.warnings);
    net_premiums_.warn(
        result_.warnings, "net_premium_used",
        "A policy has no office premium, so its net premium on the pricing basis was projected");
    forfeits_.warn(result_.warnings, "no_surrender_value",
                   "A policy that saves was taken to lapse for nothing, which lowers the best estimate. Give "
                   "surrender values");
    odd_premiums_.warn(result_.warnings, "implausible_value",
                       "An endowment's premiums are far too small or too large for its sum. Check whether "
                       "they are by the year or by the instalment (--premium-per)");
    if (const LifeFlows& all = result_.total;
        all.expenses > all.premiums + all.death_benefits + all.annuities + all.maturities)
      result_.warnings.push_back({"implausible_value",
                                  "The expenses exceed the premiums and the benefits together. Give them in "
                                  "the policies' own unit of money"});
    return std::move(result_);
  }

 private:
  /// What the cohorts with the same steps share, by the steps from the valuation date.
  struct Grid {
    std::vector<double> discounts;
    std::vector<double> prices;
    std::vector<DateFlows> by_step;
  };

  struct Held {
    std::uint32_t row = 0;
    StepShare at{};
    double premium = 0;  ///< Negative if it isn't known.
    double count = 0;
    double sum = 0;
  };

  Grid& grid_of(int per_year) {
    Grid& grid = grids_[per_year];
    for (auto k = static_cast<int>(grid.prices.size()); k <= (limits::age + 1) * per_year; ++k) {
      const double time = static_cast<double>(k) / per_year;
      grid.discounts.push_back(options_->basis.interest.discount(time));
      grid.prices.push_back(options_->expense * std::pow(1 + options_->expense_inflation, time));
    }
    grid.by_step.resize(std::max<std::size_t>(grid.by_step.size(), 1));
    return grid;
  }

  [[nodiscard]] LifeFlows by_kind(const DateFlows& flows) const {
    const auto& of = flows.of;
    return {of[DateFlows::premiums],
            of[DateFlows::expenses] + options_->premium_expense * of[DateFlows::premiums],
            of[DateFlows::deaths],
            of[DateFlows::in_advance] + of[DateFlows::in_arrears],
            of[DateFlows::surrenders],
            of[DateFlows::maturities]};
  }

  [[nodiscard]] bool refunds_premiums() const {
    return options_->surrender.base == SurrenderBase::premiums_paid;
  }

  [[nodiscard]] DateFlows amounts_of(const Held& policy) const {
    const double premium = policy.count * std::max<>(policy.premium, 0.0);
    const double sum = policy.count * policy.sum;
    return {{premium, policy.count, sum, sum, sum, refunds_premiums() ? premium : sum, sum}};
  }

  const CohortReserves& reserves_of(const PolicyTerms& terms) {
    if (!pricing_)
      refuse(
          "surrender values by the reserve need the pricing basis. Give --pricing-interest, or another "
          "--surrender-base");
    if (reserves_) return *reserves_;
    const LifeContract shape = policy_shape(terms.policy());
    pricing_->lives(shape, terms).warn(result_.warnings, 0);
    add_warnings(result_.warnings, pricing_->first(terms).interest.warnings());
    return reserves_.emplace(terms, *pricing_, options_->surrender.loadings);
  }

  void add_lapses(CohortProjection& cohort, const PolicyTerms& terms) {
    const SurrenderScale& scale = options_->surrender;
    if (scale.shares.empty()) return cohort.add_lapses(options_->lapses, {});
    cohort.add_lapses(options_->lapses, [&](double duration, std::size_t state) {
      const double base = scale.base == SurrenderBase::reserve
                              ? std::max<>(reserves_of(terms).zillmer(duration, state), 0.0)
                          : refunds_premiums() ? cohort.premiums_before(duration)
                                               : 1;
      return granted_share(scale.shares, duration) * base;
    });
  }

  /// Fills `held_`, and answers with the longest duration.
  double gather(const PolicyTerms& terms, std::span<const std::uint32_t> rows, int per_year) {
    held_.clear();
    double longest = 0;
    for (const std::uint32_t k : rows) {
      const PolicyRow& row = groups_->rows[k];
      held_.push_back({k, StepShare::at(row.duration, per_year), groups_->office_premiums[k],
                       groups_->counts[k], row.sum_assured});
      longest = std::max<>(longest, row.duration);
    }
    check_policy_fits(terms.policy(1, longest), bases_.first(terms).table, bases_.second(terms));
    if (pricing_)
      check_policy_fits(terms.policy(1, longest), pricing_->first(terms).table, pricing_->second(terms));
    return longest;
  }

  void add_cohort(const PolicyTerms& terms, std::span<const std::uint32_t> rows) {
    CohortProjection cohort(terms, bases_, static_cast<int>(options_->step));
    const double longest = gather(terms, rows, cohort.steps_per_year());
    bases_.lives(cohort.shape(), terms)
        .warn(result_.warnings, static_cast<std::size_t>(longest), terms.alive);
    reserves_.reset();
    add_lapses(cohort, terms);
    Grid& grid = grid_of(cohort.steps_per_year());
    weights_.assign(cohort.steps() + 1, {});
    for (const Held& policy : held_) {
      DateFlows amounts = amounts_of(policy);
      if (policy.premium < 0 && pricing_) amounts = amounts_of(with_net_premium(policy, terms));
      add_policy_weights(weights_, cohort, terms.state(), policy.at, amounts, grid.by_step[0]);
    }
    values_.assign(weights_.size(), {});
    for (std::size_t start = 0; start < weights_.size(); ++start) {
      if (!weights_[start].is_used) continue;
      cohort.project(start, flows_);
      DateFlows value;
      for (std::size_t k = 0; k < flows_.size(); ++k) {
        flows_[k].of[DateFlows::expenses] *= grid.prices[k];
        value.add(flows_[k], grid.discounts[k]);
      }
      values_[start] = value;
      weights_[start].spread(flows_, grid.by_step);
    }
    for (const Held& policy : held_) value_policy(cohort, terms, policy);
  }

  Held with_net_premium(Held policy, const PolicyTerms& terms) {
    policy.premium = policy.sum * reserves_of(terms).net_premium();
    return policy;
  }

  [[nodiscard]] DateFlows unit_value(const CohortProjection& cohort, std::size_t state, StepShare at) const {
    if (at.share == 0) return values_[at.step];
    DateFlows opening = cohort.opening(at.step, state);
    opening.of[DateFlows::expenses] *= options_->expense;
    DateFlows after = values_[at.step];
    after.add(opening, -1);
    DateFlows value;
    value.add(after, 1 - at.share);
    value.add(cohort.closing(at.step, state), at.share);
    value.add(values_[at.step + 1], at.share * (1 - cohort.lapse(at.step, state)));
    return value;
  }

  /// An endowment's premiums build its sum. They don't come to three times it, nor to under 40% of it with
  /// 8% interest.
  static bool is_odd_premium(const PolicyTerms& terms, const Held& policy) {
    if (terms.product != LifeProduct::endowment || policy.premium <= 0) return false;
    const double years = terms.premium_term > 0 ? terms.premium_term : terms.term;
    const double paid = policy.premium * years;
    return paid > 3 * policy.sum ||
           (paid < 0.4 * policy.sum && paid * std::pow(1.08, terms.term - years / 2) < 0.4 * policy.sum);
  }

  void value_policy(const CohortProjection& cohort, const PolicyTerms& terms, Held policy) {
    const auto place = [&] { return result_.portfolio.label(policy.row); };
    DateFlows value = unit_value(cohort, terms.state(), policy.at);
    const bool needs_premium =
        value.of[DateFlows::premiums] > 0 || (refunds_premiums() && value.of[DateFlows::surrenders] > 0);
    if (policy.premium < 0 && needs_premium) {
      if (!pricing_)
        return faults_.push_back(place() +
                                 ": its premium is needed, but isn't given. Fill in the column premium, or "
                                 "give --pricing-interest for a net one");
      policy = with_net_premium(policy, terms);
      net_premiums_.add(place);
    }
    if (is_odd_premium(terms, policy)) odd_premiums_.add(place);
    const bool saves = terms.product != LifeProduct::term && terms.product != LifeProduct::decreasing_term;
    if (saves && (options_->surrender.shares.empty() || (refunds_premiums() && policy.premium == 0)) &&
        cohort.lapses_from(policy.at.step))
      forfeits_.add(place);
    const DateFlows amounts = amounts_of(policy);
    for (std::size_t kind = 0; kind < DateFlows::kinds; ++kind) value.of[kind] *= amounts.of[kind];
    result_.policies[policy.row] = by_kind(value);
  }

  const BestEstimate* options_;
  const PolicyGroups* groups_;
  CohortBases bases_;
  std::optional<CohortBases> pricing_;
  BestEstimateResult result_;
  std::map<int, Grid> grids_;
  std::vector<std::string> faults_;
  FewPlaces net_premiums_;
  FewPlaces forfeits_;
  FewPlaces odd_premiums_;

  // Of the present cohort.
  std::optional<CohortReserves> reserves_;
  std::vector<Held> held_;
  std::vector<DateWeights> weights_;
  std::vector<DateFlows> values_;
  std::vector<DateFlows> flows_;
};

}  // namespace detail

RISERVA_INLINE BestEstimateResult BestEstimate::fit(const LifePortfolio& portfolio) const {
  Warnings warnings = portfolio.warnings();
  kit::add_warnings(warnings, detail::check_assumptions(*this));
  std::vector<const LifeBasis*> bases{&basis};
  if (pricing) bases.push_back(&*pricing);
  const auto groups = portfolio.groups_on(bases);
  const detail::CohortRows rows(*groups);
  BestEstimateResult result;
  try {
    result = detail::BestEstimateRun(*this, portfolio, *groups).run(rows);
  } catch (const InputError&) {
    portfolio.check_against(bases);
    throw;
  }
  for (const LifeShock& shock : shocks) {
    const BestEstimate changed = detail::shocked(*this, shock);
    const LifeFlows total = detail::BestEstimateRun(changed, portfolio, *groups).run(rows).total;
    result.shocks.push_back({shock, total, total.net() - result.best_estimate});
  }
  kit::add_warnings(warnings, result.warnings);
  result.warnings = std::move(warnings);
  result.options = {kit::table_field("table", basis),
                    kit::interest_field("interest", basis),
                    {"step", step},
                    {"lapses", kit::join(lapses, limits::age)},
                    {"expense", expense},
                    {"expense_inflation", expense_inflation, Style::ratio},
                    {"premium_expense", premium_expense, Style::ratio},
                    {"surrender_shares", kit::join(surrender.shares, limits::age)},
                    {"surrender_base", surrender.base}};
  kit::extend(result.options, detail::expense_options(surrender.loadings));
  if (pricing)
    kit::extend(result.options, {kit::table_field("pricing_table", *pricing),
                                 kit::interest_field("pricing_interest", *pricing)});
  return result;
}

}  // namespace riserva
#endif
