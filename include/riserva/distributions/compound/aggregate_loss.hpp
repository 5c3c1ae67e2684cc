#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/core/values.hpp"
#include "riserva/distributions/compound/grid.hpp"
#include "riserva/distributions/discrete.hpp"
#include "riserva/distributions/statistics/sample_statistics.hpp"
#include "riserva/distributions/summarize.hpp"

namespace riserva {

/// A figure was asked for that lies beyond a total's grid.
class BeyondGrid : public InputError {
 public:
  BeyondGrid(const std::string& message, double end) : InputError(message), end_(end) {}
  [[nodiscard]] double grid_end() const { return end_; }

 private:
  double end_;
};

/// The distribution of a total, from a grid or a simulation. The mass beyond a grid is held as one
/// outcome at its own mean, so the moments and the stop-loss premiums within the grid lose nothing.
/// A figure that depends on how that mass is spread is refused, unless the mass is negligible.
struct AggregateLoss {
  /// More lost mass than this gives the warning `mass_lost`.
  static constexpr double negligible_mass = 1e-6;

  DiscreteDistribution outcomes;
  detail::ThreeMoments cumulants{};  ///< The mean, the variance and the third central moment, if finite.
  double lost_mass = 0;              ///< The probability of a total beyond `grid_end`.
  double grid_end = unlimited;
  std::optional<double> step{};
  std::optional<std::size_t> points{};
  std::optional<std::size_t> replicates{};
  Table parts{"parts",
              {{"part"}, {"mean"}, {"std_dev"}, {"skewness", Style::ratio}}};  ///< What was added up.
  std::vector<Field> options{};
  Warnings warnings{};
  double grid_start = 0;
  /// The largest relative error of the mean, the standard deviation and any premium, from a second grid.
  std::optional<double> grid_error{};
  std::optional<double> percentile_error{};  ///< The same for the percentiles of `Grid::percentiles`.
  bool is_year_total = false;                ///< Such a total is refused by a treaty on each risk.

  [[nodiscard]] detail::LossBasis loss_basis() const { return {is_year_total}; }

  [[nodiscard]] double mean() const { return cumulant(1); }
  [[nodiscard]] double variance() const { return cumulant(2); }
  [[nodiscard]] double skewness() const { return detail::skewness_from(cumulant(2), cumulant(3)); }
  [[nodiscard]] double cdf(double x) const { return outcomes.cdf(past_rounding(within_reach(x))); }
  [[nodiscard]] double survival(double x) const { return outcomes.survival(past_rounding(within_reach(x))); }

  /// Throws InputError if it lies beyond the grid.
  [[nodiscard]] double quantile(double probability) const {
    const double x = outcomes.quantile(probability);
    if (lost_mass > 0 && x > grid_end) refuse_beyond(kit::concat("the percentile ", probability * 100));
    return x;
  }

  /// See `layer_moment`. A band may also run downwards.
  [[nodiscard]] double band_moment(double from, double to, int order) const;

  double draw(RandomStream& stream) const {
    if (lost_mass > negligible_mass) refuse_beyond("a share of the draws");
    return outcomes.quantile(detail::draw_uniform(stream));
  }

 private:
  /// A point that stands for x may have been rounded to just above it.
  static double past_rounding(double x) { return std::isinf(x) ? x : x + 1e-13 * std::abs(x); }

  [[nodiscard]] double cumulant(int order) const {
    const auto& value = cumulants[static_cast<std::size_t>(order) - 1];
    if (!value) throw InfiniteMoment(order);
    return *value;
  }

  [[nodiscard]] double within_reach(double x) const {
    if (lost_mass > negligible_mass && x >= grid_end + step.value_or(0))
      refuse_beyond(kit::concat("the amount ", x));
    return x;
  }

  [[noreturn]] void refuse_beyond(const std::string& what) const {
    throw BeyondGrid(
        kit::concat(what, " lies beyond the grid, which ends at ", grid_end,
                    " and leaves out a probability of ", lost_mass, ". Take a larger step or more points"),
        grid_end);
  }
};

namespace detail {

void add_part(AggregateLoss& total, std::string name, const AnyDistribution& part);

/// Adds the grid's figures and the parts to the summary of the total, or of a share of it.
Summary aggregate_summary(const AggregateLoss& total, const AnyDistribution& shown,
                          const std::vector<double>& probabilities);

/// The usual levels, as far as the grid reaches.
std::vector<double> levels_within(const AggregateLoss& total);

}  // namespace detail

inline Summary summarize(const AggregateLoss& total, const std::vector<double>& probabilities) {
  return detail::aggregate_summary(total, total, probabilities);
}

inline Summary summarize(const AggregateLoss& total) {
  return summarize(total, detail::levels_within(total));
}

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)
#include "riserva/distributions/compound/lattice.hpp"

namespace riserva {

RISERVA_INLINE double AggregateLoss::band_moment(double from, double to, int order) const {
  const double held =
      outcomes.band_moment(within_reach(from), to == unlimited ? to : within_reach(to), order);
  if (to != unlimited) return held;
  detail::finite_moment(cumulant(std::min<>(order, 3)), order);
  if (order == 1 || lost_mass == 0) return held;
  if (order > 3) refuse_beyond(kit::concat("a part of the moment of order ", order));
  // The one outcome that stands for the lost mass lacks its spread, which the exact moments have.
  const double centre = outcomes.mean();
  const double second = variance() - outcomes.variance();
  if (order == 2) return held + std::max<>(second, 0.0);
  const double third = cumulant(3) - detail::moment_about(outcomes, centre, 3);
  return held + std::max<>(third + 3 * (centre - from) * second, 0.0);
}

namespace detail {

RISERVA_INLINE void add_part(AggregateLoss& total, std::string name, const AnyDistribution& part) {
  total.parts.rows.push_back({std::move(name)});
  for (const Field& field : moment_fields(part)) total.parts.rows.back().push_back(field.value);
}

/// What a step is multiplied by to make it whole, so that three steps of 0.1 are exactly 0.3. Else 1.
inline double decimal_scale(double step) {
  double scale = 1;
  for (int digits = 0; digits < 13; ++digits, scale *= 10) {
    if (std::round(step * scale) / scale == step) return scale;
  }
  return 1;
}

/// The mass that is known to lie beyond a grid, even if it is too small to be missed from the sum.
struct RemoteMass {
  double probability = 0;
  double excess = 0;  ///< Its mean distance beyond the grid.
};

/// `noise` is the mass that rounding alone can lose.
inline AggregateLoss from_grid(std::vector<double> masses, const GridPlan& plan,
                               const ThreeMoments& cumulants, double noise, const RemoteMass& remote = {}) {
  const double scale = decimal_scale(plan.step);
  const double whole_step = scale > 1 ? std::round(plan.step * scale) : plan.step;
  std::vector<double> values(masses.size());
  long double held = 0;
  long double held_mean = 0;
  double rounding = 0;
  for (std::size_t k = 0; k < masses.size(); ++k) {
    values[k] = (plan.first + static_cast<double>(k)) * whole_step / scale;
    // The first point may hold nearly all, so it joins the sum last.
    if (k > 0) held += masses[k];
    held_mean += masses[k] * values[k];
    // A negative mass is owed by the next ones, so that rounding errors cancel and don't pile up.
    const double net = masses[k] + rounding;
    rounding = std::min<>(net, 0.0);
    masses[k] = std::clamp(net, 0.0, 1.0);
  }
  const double end = values.back();
  const double missing = std::min<>(1 - masses[0] - static_cast<double>(held), 1.0);
  const double lost = missing > noise ? missing : remote.probability;
  const bool has_own_mean = missing > noise && cumulants[0];
  values.push_back(std::max<>(end + plan.step, has_own_mean
                                                   ? (*cumulants[0] - static_cast<double>(held_mean)) / lost
                                                   : end + remote.excess));
  masses.push_back(lost);
  AggregateLoss total{{values, std::move(masses)}, cumulants, lost, end, plan.step, plan.points};
  total.grid_start = values[0];
  return total;
}

inline void check_lost_mass(AggregateLoss& total) {
  if (total.lost_mass <= AggregateLoss::negligible_mass) return;
  total.warnings.push_back(
      {"mass_lost",
       concat("A probability of ", total.lost_mass, " lies beyond the grid, which ends at ", total.grid_end,
              ". The moments allow for it, but percentiles there are unknown. Take a larger "
              "step or more points")});
}

/// Warns if the grid has changed a loss, or if most of the total falls on a handful of points.
inline void check_resolution(AggregateLoss& total, const Lattice& part, Discretization rule) {
  if (rule == Discretization::lower || rule == Discretization::upper ||
      has_warning(total.warnings, "coarse_grid"))
    return;
  const double step = total.step.value_or(0);
  const double positive = total.outcomes.survival(0);
  const double near_zero = positive - total.outcomes.survival(10 * step);
  const double blur = std::abs(part.square_ratio - 1);
  if (std::abs(part.mean_ratio - 1) < 1e-3 && blur < 1e-2 && (near_zero <= positive / 2 || blur < 1e-9))
    return;
  add_warnings(
      total.warnings,
      {{"coarse_grid", concat("The step of ", step,
                              " is large beside the losses, so the figures may be far off. Take a smaller "
                              "step, or simulate")}});
}

RISERVA_INLINE Summary aggregate_summary(const AggregateLoss& total, const AnyDistribution& shown,
                                         const std::vector<double>& probabilities) {
  Summary summary = summarize_distribution(shown, probabilities);
  summary.title = "Aggregate loss";
  summary.tables.insert(summary.tables.begin(), total.parts);
  summary.options = total.options;
  add_warnings(summary.warnings, total.warnings);
  check_percentiles(probabilities, summary.warnings);
  if (!total.replicates) {
    extend(summary.figures, {{"step", total.step, Style::plain},
                             {"points", total.points, Style::count},
                             {"lost_mass", total.lost_mass, Style::plain}});
    if (total.grid_start > 0) summary.figures.push_back({"grid_start", total.grid_start, Style::plain});
    if (total.grid_error) summary.figures.push_back({"grid_error", total.grid_error, Style::ratio});
    if (total.percentile_error)
      summary.figures.push_back({"percentile_error", total.percentile_error, Style::ratio});
    return summary;
  }
  const auto n = static_cast<double>(*total.replicates);
  if (const double* std_dev = summary.total[1].value.number())
    summary.figures.push_back({"monte_carlo_error", *std_dev / std::sqrt(n)});
  for (Percentile& p : summary.percentiles) {
    const double spread = std::max<>(std::sqrt(p.probability * (1 - p.probability) / n), 1 / n);
    const auto at = [&](double level) { return shown.quantile(std::clamp(level, 0.5 / n, 1 - 0.5 / n)); };
    p.monte_carlo_error = (at(p.probability + spread) - at(p.probability - spread)) / 2;
  }
  return summary;
}

RISERVA_INLINE std::vector<double> levels_within(const AggregateLoss& total) {
  std::vector<double> levels = default_percentiles();
  std::erase_if(levels, [&](double p) { return p >= 1 - total.lost_mass; });
  return levels;
}

}  // namespace detail

}  // namespace riserva
#endif
