#pragma once

#include <functional>

#include "riserva/distributions/compound/aggregate_loss.hpp"
#include "riserva/distributions/compound/frequency.hpp"
#include "riserva/distributions/compound/panjer.hpp"

// One step can't serve both ordinary claims and a heavy tail. A grid that ends at x still gives the total's
// distribution up to x, so the mass beyond it is taken from a coarser and longer grid, and so on.
#if RISERVA_DEFINES(DISTRIBUTIONS)
#include "riserva/distributions/compound/fft.hpp"

namespace riserva::detail {

/// Makes a total on a grid that starts at or below all its mass.
using TotalOnGrid = std::function<AggregateLoss(double step, double end)>;

struct TailLevels {
  static constexpr double growth = 32;  ///< Each level is this many times as long as the one before.

  double points = 1U << 15U;
  double unit = 0;           ///< An amount that each step should divide.
  double top = 0;            ///< An amount that must be reached if any mass gets there.
  double negligible = 1e-9;  ///< Past `top`, the mass that may be left.
};

/// Spreads the mass beyond a fine grid as the same share at the top of a coarser one is spread.
inline void graft_tail(AggregateLoss& fine, const AggregateLoss& coarse) {
  std::vector<double> values = fine.outcomes.values();
  std::vector<double> masses = fine.outcomes.probabilities();
  values.pop_back();
  masses.pop_back();
  const std::vector<double>& tail = coarse.outcomes.probabilities();
  std::size_t first = tail.size() - 1;
  double left = fine.lost_mass;
  while (first > 0 && tail[first] < left) left -= tail[first--];
  const double least = fine.grid_end + fine.step.value_or(0);
  for (std::size_t k = first; k < tail.size(); ++k) {
    values.push_back(std::max<>(coarse.outcomes.values()[k], least));
    masses.push_back(k == first ? left : tail[k]);
  }
  fine.outcomes = {values, std::move(masses)};
  fine.lost_mass = std::min<>(fine.lost_mass, coarse.lost_mass);
  fine.grid_end = coarse.grid_end;
}

inline void extend_tail(AggregateLoss& total, const TotalOnGrid& on_grid, const TailLevels& levels) {
  while (total.lost_mass > (total.grid_end < levels.top ? 0 : levels.negligible) && total.grid_end < 1e100) {
    double width = TailLevels::growth * std::max<>(total.grid_end - total.grid_start, total.step.value_or(0));
    if (total.grid_end < levels.top) width = std::min<>(width, 1.01 * (levels.top - total.grid_start));
    graft_tail(total, on_grid(step_dividing(levels.unit, width / levels.points), total.grid_start + width));
  }
}

/// A count and a claim that is never negative, with what a grid for their total depends on.
class CompoundModel {
 public:
  CompoundModel(const ClaimFrequency& frequency, AnyDistribution claim, Discretization rule)
      : frequency_(frequency),
        claim_(std::move(claim)),
        rule_(rule),
        // Claims of 0, which are most of those to a high layer, take no room.
        positive_(frequency.mean() > 0 ? claim_.survival(0) : 0),
        paying_(thinned(frequency.model(), positive_)) {}

  [[nodiscard]] double paying_count() const { return paying_.mean(); }
  [[nodiscard]] double positive_probability() const { return frequency_.any_claim_probability(positive_); }
  [[nodiscard]] double probability_above(double amount) const {
    return frequency_.any_claim_probability(std::clamp(claim_.survival(amount), 0.0, 1.0));
  }

  /// A step that blurs no ordinary claim.
  [[nodiscard]] double fine_step() const { return positive_ > 0 ? limited(exceeded_by(0.1), 1) / 50 : 0; }

  /// The largest claim if it is a point mass, as at a limit, and else 0.
  [[nodiscard]] double cap() const {
    constexpr double remote = 1e-13;
    const double largest = positive_ > 0 ? exceeded_by(remote) : 0;
    if (largest == 0 || claim_.survival(largest * (1 - 1e-9)) < 2 * remote * positive_) return 0;
    // The search ends a rounding short of the limit.
    const double scale = std::pow(10, 10 - std::floor(std::log10(largest)));
    return scale >= 1 ? std::round(largest * scale) / scale : std::round(largest);
  }

  /// An amount that the total exceeds with about this probability at most, in a year that has a claim.
  [[nodiscard]] double span_losing(double lost, double step = 0) const {
    if (positive_ == 0) return 0;
    const double largest = exceeded_by(lost / std::max<>(paying_.mean(), 1.0));
    const double most = paying_.ceiling();
    const double mean = limited(largest, 1);
    const double variance = std::max<>(0.0, limited(largest, 2) - mean * mean);
    const double drift = rule_ == Discretization::lower ? step : 0;
    return most * drift + std::min<>(most * largest, most * mean + 7 * std::sqrt(most * variance) + largest);
  }

  /// An amount that the total on a grid of this step is all but sure to exceed. The lower tail of a sum of
  /// positive claims is thinner than the normal's, and capping the claims only lowers the sum.
  [[nodiscard]] double sure_amount(double step) const {
    if (paying_.mean() < 200 || rule_ != Discretization::mean || std::abs(frequency_.weight() - 1) > 1e-15)
      return 0;
    double best = 0;
    for (const double share : {0.1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-8}) {
      const double largest = exceeded_by(share);
      const double mean = limited(largest, 1);
      const double square = limited(largest, 2) + step * std::min<>(step / 4, mean) +
                            std::max<>(paying_.odds, 0.0) * mean * mean;
      best = std::max<>(best, paying_.mean() * mean - 9 * std::sqrt(paying_.mean() * square));
    }
    return best;
  }

  /// The points from where the mass starts to just past `end`.
  [[nodiscard]] GridPlan plan_to(double step, double end, CompoundMethod method = CompoundMethod::fft) const {
    const double first =
        method == CompoundMethod::fft ? std::floor(std::min<>(sure_amount(step), end) / step) : 0;
    const double points =
        std::clamp(std::ceil(end / step - 1e-9) - first + 2, 2.0, static_cast<double>(limits::grid_points));
    return {step, static_cast<std::size_t>(points), first};
  }

  [[nodiscard]] Lattice lattice(const GridPlan& plan) const { return to_lattice(claim_, 0, plan, rule_); }

  [[nodiscard]] AggregateLoss total(const GridPlan& plan, const Lattice& claim, CompoundMethod method) const {
    const CountModel& count = frequency_.model();
    std::vector<double> masses = method == CompoundMethod::fft ? compound_by_fft(count, claim, plan)
                                 : count.family == CountFamily::binomial
                                     ? compound_by_squaring(count, claim, plan.points)
                                     : compound_by_panjer(count, claim, plan.points);
    if (frequency_.weight() != 1 && plan.first == 0) {
      for (double& mass : masses) mass *= frequency_.weight();
      masses[0] =
          std::max<>(0.0, 1 - frequency_.any_claim_probability(std::clamp(claim.above_zero, 0.0, 1.0)));
    }
    const double claims = frequency_.mean() * claim.above_zero;
    RemoteMass remote;
    if (claim.beyond > 0 && (!claim.raw[0] || claim.excess > 1e-7 * *claim.raw[0]))
      remote = {frequency_.any_claim_probability(std::min<>(claim.beyond, 1.0)), claim.excess / claim.beyond};
    return from_grid(std::move(masses), plan, compound_cumulants(frequency_, claim.raw),
                     1e-11 * std::min<>(claims, 1.0) + 1e-15 * (1 + claims), remote);
  }

  [[nodiscard]] AggregateLoss total_to(double step, double end,
                                       CompoundMethod method = CompoundMethod::fft) const {
    const GridPlan plan = plan_to(step, end, method);
    return total(plan, lattice(plan), method);
  }

 private:
  [[nodiscard]] double exceeded_by(double share) const { return amount_exceeded(claim_, positive_ * share); }
  [[nodiscard]] double limited(double limit, int order) const {
    return claim_.band_moment(0, limit, order) / positive_;
  }

  ClaimFrequency frequency_;
  AnyDistribution claim_;
  Discretization rule_;
  double positive_;
  CountModel paying_;
};

}  // namespace riserva::detail
#endif
