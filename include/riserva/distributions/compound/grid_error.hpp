#pragma once

#include <functional>
#include <vector>

#include "riserva/distributions/compound/aggregate_loss.hpp"

namespace riserva::detail {

/// The layer of a year's total whose figures are wanted. By default it is the whole total.
struct GridQuestion {
  double priority = 0;
  double cover = unlimited;
  std::function<double(const AggregateLoss&)> premium{};  ///< If it is more than the layer's mean.

  /// The highest of the layer's finite terms.
  [[nodiscard]] double top() const { return cover == unlimited ? priority : priority + cover; }
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

/// Relative errors of the amounts (mean, standard deviation and premium) and of the percentiles.
struct GridErrors {
  double amounts = 0;
  double percentiles = 0;

  /// A chosen grid is refined until this holds.
  [[nodiscard]] bool is_settled() const { return amounts <= 1e-4 && percentiles <= 2e-3; }

  /// Where claims are smaller than the step, the true error can be 2.4 times the measured one. So a price
  /// without a warning is within 0.5%.
  [[nodiscard]] bool is_doubtful() const { return amounts > 2e-3 || percentiles > 1e-2; }
};

/// What is reported about a total, to be compared between two grids.
struct GridFigures {
  std::vector<double> amounts{};
  std::vector<double> percentiles{};  ///< Of the total, held within the layer.
  bool hides_claims = false;          ///< A percentile is 0 only because small claims were rounded to 0.

  /// `positive` is the exact probability of a total above 0.
  GridFigures(const AggregateLoss& total, const GridQuestion& question, const std::vector<double>& levels,
              double positive) {
    const double end = question.priority + question.cover;
    const bool is_whole = question.priority == 0 && end == unlimited;
    const ThreeMoments moments = finite_moments([&](int order) {
      if (order == 3) return 0.0;
      if (is_whole) return order == 1 ? total.mean() : total.variance();
      const double mean = total.band_moment(question.priority, end, 1);
      return order == 1 ? mean : total.band_moment(question.priority, end, 2) - mean * mean;
    });
    const double mean = moments[0].value_or(0);
    // A layer that is always exhausted has no spread but rounding.
    amounts = {mean, std::sqrt(std::max<>(moments[1].value_or(0), 1e-10 * mean * mean)),
               question.premium && moments[0] ? question.premium(total) : 0};
    percentiles.reserve(levels.size());
    for (const double level : levels) {
      percentiles.push_back(std::clamp(total.outcomes.quantile(level), question.priority, end));
      hides_claims = hides_claims || (percentiles.back() == 0 && level > 1 - positive + 1e-9);
    }
  }

  /// Percentiles that differ by no more than `resolution` count as equal.
  [[nodiscard]] GridErrors gap_to(const GridFigures& other, double cover, double resolution = 0) const {
    const auto gap = [](double a, double b, double ignored, double widest) {
      const double beyond = std::abs(a - b) - ignored;
      return beyond > 0 ? beyond / std::min<>(std::max<>(std::abs(a), std::abs(b)), widest) : 0;
    };
    GridErrors errors;
    for (std::size_t k = 0; k < amounts.size(); ++k)
      errors.amounts = std::max<>(errors.amounts, gap(amounts[k], other.amounts[k], 0, unlimited));
    for (std::size_t k = 0; k < percentiles.size(); ++k)
      errors.percentiles =
          std::max<>(errors.percentiles, gap(percentiles[k], other.percentiles[k], resolution, cover));
    return errors;
  }
};

/// Puts the errors in the result. Rounding claims up or down is meant to give a bound, so it isn't warned of.
inline void record_errors(AggregateLoss& total, const GridErrors& errors, Discretization rule) {
  total.grid_error = errors.amounts;
  total.percentile_error = errors.percentiles;
  if (!errors.is_doubtful() || rule == Discretization::lower || rule == Discretization::upper) return;
  const auto per_cent = [](double share) { return std::round(1e4 * share) / 100; };
  total.warnings.push_back(
      {"coarse_grid", concat("A second grid puts the error at about ", per_cent(errors.amounts),
                             "% in the mean, the standard deviation or the premium, and ",
                             per_cent(errors.percentiles), "% in the percentiles. The step of ",
                             total.step.value_or(0), " is too large. Take a smaller one, or simulate")});
}

}  // namespace riserva::detail
#endif
