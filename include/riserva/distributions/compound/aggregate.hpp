#pragma once

#include "riserva/distributions/compound/aggregate_loss.hpp"
#include "riserva/distributions/compound/frequency.hpp"
#include "riserva/distributions/compound/grid.hpp"
#include "riserva/distributions/compound/grid_error.hpp"
#include "riserva/distributions/compound/levels.hpp"
#include "riserva/distributions/compound/sum.hpp"
#include "riserva/distributions/summarize.hpp"

namespace riserva {
namespace detail {

/// As `aggregate`, on a grid that is chosen and checked for one layer of the total.
AggregateLoss aggregate_for(const GridQuestion& question, const ClaimFrequency& frequency,
                            const AnyDistribution& severity, const Grid& grid);

}  // namespace detail

/// The distribution of the sum of a random number of independent claims, on a grid. Its error is measured
/// against a second grid. Throws InputError for a grid past the limits, or claims that can be negative.
inline AggregateLoss aggregate(const ClaimFrequency& frequency, const AnyDistribution& severity,
                               const Grid& grid = {}) {
  return detail::aggregate_for({}, frequency, severity, grid);
}

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

/// Finds a total whose figures hold on a second grid, or says how far they don't.
class GridSearch {
 public:
  GridSearch(CompoundModel model, GridQuestion question, const Grid& grid)
      : model_(std::move(model)),
        question_(std::move(question)),
        grid_(grid),
        levels_(grid.percentiles.empty() ? default_percentiles() : grid.percentiles),
        positive_(model_.positive_probability()),
        cap_(grid.step && grid.points ? 0 : model_.cap()),
        trifle_(1e-6 * model_.fine_step()),
        noticeable_(model_.probability_above(trifle_)) {
    for (const double level : levels_) check_probability("a percentile's probability", level);
  }

  [[nodiscard]] AggregateLoss run() const {
    const bool is_free = !grid_.step && !grid_.points && grid_.discretization == Discretization::mean;
    AggregateLoss total = is_free && positive_ > 0 ? refined() : checked();
    if (is_remote(total)) {
      total.warnings.push_back(
          {"remote_layer", concat("The year's losses pass ", question_.priority,
                                  " so seldom, if ever, that a grid's rounding hides it. The price is tiny, "
                                  "but its digits can't be trusted")});
    }
    check_lost_mass(total);
    return total;
  }

 private:
  static constexpr double first_points = 1U << 15U;

  [[nodiscard]] bool is_remote(const AggregateLoss& total) const {
    return question_.priority > 0 && total.outcomes.survival(question_.priority) < 1e-9 * positive_;
  }

  [[nodiscard]] GridFigures figures_of(const AggregateLoss& total, const std::vector<double>& levels) const {
    return {total, question_, levels, grid_.discretization == Discretization::mean ? noticeable_ : 0};
  }

  void extend(AggregateLoss& total, double points, double top, double negligible) const {
    extend_tail(total, [&](double step, double end) { return model_.total_to(step, end); },
                {points, cap_, top, negligible});
  }

  /// With `fineness` times the first number of points up to the highest figure. The tail past that is left
  /// until the search is over.
  [[nodiscard]] AggregateLoss total_at(double start, double end, double fineness) const {
    const double step = step_dividing(cap_, (end - start) / (first_points - 2)) / fineness;
    AggregateLoss total = model_.total_to(step, end, grid_.method);
    const double highest = *std::max_element(levels_.begin(), levels_.end());
    extend(total, first_points * fineness, question_.top(),
           question_.cover == unlimited ? (1 - highest) / 2 : 1);
    return total;
  }

  /// The smallest amount above 0 that a figure turns on, or a step if rounding has hidden it.
  [[nodiscard]] double least_amount(const AggregateLoss& total) const {
    const GridFigures figures = figures_of(total, levels_);
    double least = figures.hides_claims ? *total.step : question_.priority + question_.cover;
    for (const double amount : figures.percentiles)
      least = amount > trifle_ ? std::min<>(least, amount) : least;
    return least;
  }

  [[nodiscard]] AggregateLoss refined() const {
    // Many claims must all lie on the finest level, since each of them adds to the blur.
    const bool has_many = model_.paying_count() >= 20;
    const double start = grid_.method == CompoundMethod::fft ? model_.sure_amount(0) : 0;
    double end =
        std::max<>(has_many ? model_.span_losing(0.5) : 0, start + first_points * model_.fine_step());
    end = std::min<>(end, 1.05 * model_.span_losing(1e-9));
    if (const double top = 1.01 * (question_.priority + question_.cover); top > 1.02 * start)
      end = std::min<>(end, top);
    AggregateLoss total = total_at(start, end, 1);
    for (int attempt = 0; attempt < 6 && start == 0; ++attempt) {
      const double least = least_amount(total);
      if (least > end / 40 || *total.step < trifle_) break;
      end = 16 * least;
      total = total_at(start, end, 1);
    }

    GridFigures figures = figures_of(total, levels_);
    GridErrors errors;
    const int halvings = grid_.method == CompoundMethod::fft ? 5 : 2;
    for (int halving = 1; halving <= halvings; ++halving) {
      total = total_at(start, end, std::ldexp(1.0, halving));
      GridFigures finer = figures_of(total, levels_);
      errors = figures.gap_to(finer, question_.cover, trifle_);
      figures = std::move(finer);
      if (errors.is_settled() || is_remote(total)) break;
    }
    if (figures.hides_claims) errors.percentiles = 1;
    if (!is_remote(total)) record_errors(total, errors, grid_.discretization);
    extend(total, first_points, 0, 1e-9 * positive_);
    return total;
  }

  [[nodiscard]] GridPlan given_plan() const {
    if (grid_.step && grid_.points) return plan_grid(grid_, {}, {});
    const double step = grid_.step.value_or(0);
    const double start = grid_.method == CompoundMethod::fft ? model_.sure_amount(step) : 0;
    const auto span = [&](double lost) {
      const double end = model_.span_losing(lost, step);
      if (grid_.discretization != Discretization::mean)
        return std::clamp(question_.top(), end, model_.span_losing(1e-9, step));
      const double top = question_.priority + question_.cover;
      return (grid_.points && top > 1.01 * start ? std::min<>(end, top) : end) - start;
    };
    GridPlan plan = plan_grid(
        grid_, span, [&] { return model_.fine_step(); }, cap_);
    if (start > 0) plan.first = std::floor(model_.sure_amount(plan.step) / plan.step);
    return plan;
  }

  /// On the grid that was asked for, checked against one of half the step.
  [[nodiscard]] AggregateLoss checked() const {
    const GridPlan plan = given_plan();
    const Lattice claim = model_.lattice(plan);
    AggregateLoss total = model_.total(plan, claim, grid_.method);
    const double end = total.grid_end;
    const bool keeps_mean = grid_.discretization == Discretization::mean;
    if (keeps_mean && !(grid_.step && grid_.points))
      extend(total, first_points, question_.top(), 1e-8 * positive_);

    std::vector<double> levels = levels_;
    std::erase_if(levels, [&](double level) { return level >= 1 - total.lost_mass; });
    const GridFigures figures = figures_of(total, levels);
    double reach = question_.top();
    for (const double amount : figures.percentiles) reach = std::max<>(reach, amount);
    reach += (reach - std::min<>(reach, plan.start())) / 4 + 16 * plan.step;
    AggregateLoss finer = model_.total_to(plan.step / 2, std::min<>(reach, end));
    extend(finer, 2 * first_points, reach, 1);
    // Half the step leaves up to half the error. A percentile is only ever known to one step.
    const GridErrors gap = figures.gap_to(figures_of(finer, levels), question_.cover, plan.step);
    if (!is_remote(total) || !is_remote(finer))
      record_errors(total, {2 * gap.amounts, figures.hides_claims ? 1 : 2 * gap.percentiles},
                    grid_.discretization);
    check_resolution(total, claim, grid_.discretization);
    return total;
  }

  CompoundModel model_;
  GridQuestion question_;
  Grid grid_;
  std::vector<double> levels_;
  double positive_;
  double cap_;
  double trifle_;      ///< A percentile is known to within this, which is nothing beside an ordinary claim.
  double noticeable_;  ///< The probability of a larger claim.
};

RISERVA_INLINE AggregateLoss aggregate_for(const GridQuestion& question, const ClaimFrequency& frequency,
                                           const AnyDistribution& severity, const Grid& grid) {
  check_grid(grid);
  Warnings warnings;
  const AnyDistribution claim = counted_claim(frequency, severity, warnings);
  if (const double negative = claim.cdf(-(std::numeric_limits<double>::min)()); negative > 1e-12) {
    refuse("a claim is negative with probability ", negative,
           ", but the grid starts at 0. Put a deductible of 0 on each claim, or simulate");
  }
  AggregateLoss total = GridSearch({frequency, claim, grid.discretization}, question, grid).run();
  add_warnings(total.warnings, warnings);
  if (grid.method == CompoundMethod::panjer && frequency.model().family == CountFamily::binomial) {
    total.warnings.push_back({"binomial_convolution",
                              "Panjer's recursion is unstable for the binomial, so the same probabilities "
                              "were found by direct convolution"});
  }
  add_part(total, "One claim", claim);
  total.is_year_total = true;
  total.options = {{"method", grid.method},
                   {"discretize", grid.discretization},
                   {"expected_count", frequency.mean(), Style::plain}};
  return total;
}

}  // namespace riserva::detail
#endif
