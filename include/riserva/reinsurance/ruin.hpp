#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "riserva/distributions/compound/panjer.hpp"
#include "riserva/reinsurance/retention.hpp"

// Ruin at any time in the future. In the compound Poisson model the premium comes in steadily at
// (1 + loading) times the expected claims, and the rate of claims plays no part.
namespace riserva {

/// exp(-2 · expected gain · fund / σ²): exact if the fund is a Brownian motion, and 1 with no gain.
double exponential_ruin_probability(const RiskPosition& position);

/// The positive R with E[exp(R·X)] = 1 + (1 + loading) · R · E[X]. Throws InputError unless the loading
/// is positive and the tail is no heavier than an exponential's.
double adjustment_coefficient(const AnyDistribution& severity, double loading);

/// Lundberg's bound on the probability of ruin: exp(-R · fund).
inline double lundberg_bound(const AnyDistribution& severity, double loading, double fund) {
  return std::exp(-adjustment_coefficient(severity, loading) * kit::check_non_negative("the fund", fund));
}

struct UltimateRuin {
  double probability = 1;
  double lower = 1;  ///< Sure bounds, which are far wider than the error of `probability`.
  double upper = 1;
  Warnings warnings{};
};

/// The probability of ruin in the compound Poisson model, from its renewal equation, for any claims with
/// a mean. It is 1 unless the loading is positive, and 0 where it is below 1e-150.
UltimateRuin ultimate_ruin_probability(const AnyDistribution& severity, double loading, double fund);

Summary summarize(const UltimateRuin& ruin);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE double exponential_ruin_probability(const RiskPosition& position) {
  stability_index(position);
  return std::exp(-2 * std::max<>(position.expected_gain, 0.0) * position.fund /
                  (position.std_dev * position.std_dev));
}

namespace detail {

inline double mean_claim(const AnyDistribution& severity) {
  if (const double negative = severity.cdf(-(std::numeric_limits<double>::min)()); negative > 1e-12)
    refuse("a claim is negative with probability ", negative, ", but ruin theory needs claims of 0 or more");
  return check_positive("the mean claim", severity.mean());
}

/// The integral of P(X > x) over each of `count` cells from 0 to `end`.
inline std::vector<double> survival_cells(const AnyDistribution& severity, double end, std::size_t count) {
  std::vector<double> cells(count);
  const double step = end / static_cast<double>(count);
  for (std::size_t k = 0; k < count; ++k)
    cells[k] = severity.band_moment(static_cast<double>(k) * step, static_cast<double>(k + 1) * step, 1);
  return cells;
}

inline std::vector<double> paired(const std::vector<double>& cells) {
  std::vector<double> pairs(cells.size() / 2);
  for (std::size_t k = 0; k < pairs.size(); ++k) pairs[k] = cells[2 * k] + cells[2 * k + 1];
  return pairs;
}

/// Solves ψ(u) = ∫ψ(u - x) g(x) dx + ∫ᵤ^∞ g from cell to cell, where `cells` and `beyond` are the integrals
/// of g. Within a cell ψ is taken at its `nearer` end with this weight, and else at the other.
inline double solve_renewal(const std::vector<double>& cells, double beyond, double nearer) {
  const std::size_t n = cells.size();
  std::vector<double> tails(n + 1, beyond);
  for (std::size_t k = n; k-- > 0;) tails[k] = tails[k + 1] + cells[k];
  std::vector<double> reversed(n);
  std::size_t reach = 0;
  for (std::size_t j = 1; j < n; ++j) {
    const double weight = nearer * cells[j] + (1 - nearer) * cells[j - 1];
    if (weight > 1e-150) reversed[n - (reach = j)] = weight;
  }
  std::vector<double> ruin(n + 1, tails[0]);
  for (std::size_t k = 1; k <= n; ++k) {
    const std::size_t terms = std::min<>(k - 1, reach);
    const double sum = dot_product(reversed.data() + (n - terms), &ruin[k - terms], terms) +
                       (1 - nearer) * cells[k - 1] * ruin[0] + tails[k];
    ruin[k] = sum < 1e-150 ? 0 : sum / (1 - nearer * cells[0]);
  }
  return ruin[n];
}

}  // namespace detail

RISERVA_INLINE double adjustment_coefficient(const AnyDistribution& severity, double loading) {
  kit::check_positive("the loading", loading);
  const double mean = detail::mean_claim(severity);
  const auto refuse_heavy = [] {
    kit::refuse("the claims' tail is too heavy for an adjustment coefficient. Put a limit on them, ",
                "or use ultimate_ruin_probability");
  };
  // In a heavy tail, each further factor of 1e-70 in probability takes a longer stretch of amounts.
  const auto at = [&](double p) {
    return severity.survival(1e280) > p ? unlimited : detail::amount_exceeded(severity, p);
  };
  const double end = at(1e-280);
  if (end == unlimited || end - at(1e-210) > 1.002 * (at(1e-210) - at(1e-140)) + 1e-9 * end) refuse_heavy();

  const auto root_up_to = [&](double reach) {
    const auto fine = detail::survival_cells(severity, reach, 1U << 13U);
    const auto root = [&](const std::vector<double>& cells) {
      const double step = reach / static_cast<double>(cells.size());
      const auto enough = [&](double r) {
        double sum = 0;
        for (std::size_t k = 0; k < cells.size() && cells[k] > 0; ++k)
          sum += cells[k] * std::expm1(r * step * (static_cast<double>(k) + 0.5));
        return sum >= loading * mean;
      };
      return detail::first_point(enough, 0, 2 * loading / mean);
    };
    // The error falls with the square of the step, so two steps show what is left of it.
    return (4 * root(fine) - root(detail::paired(fine))) / 3;
  };
  for (const double p : {1e-25, 1e-80, 1e-280}) {
    const double reach = at(p);
    const double r = root_up_to(reach);
    if (std::log(severity.survival(reach)) + r * reach < -25) return r;
  }
  refuse_heavy();
  return 0;
}

RISERVA_INLINE UltimateRuin ultimate_ruin_probability(const AnyDistribution& severity, double loading,
                                                      double fund) {
  const double mean = detail::mean_claim(severity);
  kit::check_non_negative("the fund", fund);
  if (kit::check_rate("the loading", loading) <= 0) return {};
  const double from_nothing = 1 / (1 + loading);
  if (fund == 0) return {from_nothing, from_nothing, from_nothing};

  const double typical = mean / severity.survival(0);
  const auto count =
      std::bit_ceil(static_cast<std::size_t>(std::clamp(32 * fund / typical, 2048.0, 32768.0)));
  auto cells = detail::survival_cells(severity, fund, count);
  for (double& cell : cells) cell *= from_nothing / mean;
  const double beyond = stop_loss_premium(severity, fund) * from_nothing / mean;
  const double fine = detail::solve_renewal(cells, beyond, 0.5);
  const double coarse = detail::solve_renewal(detail::paired(cells), beyond, 0.5);
  UltimateRuin ruin{fine, detail::solve_renewal(cells, beyond, 1), detail::solve_renewal(cells, beyond, 0)};
  // The error of the logarithm falls with the square of the step.
  if (coarse > 0)
    ruin.probability = std::min<>(std::max<>(fine * std::cbrt(fine / coarse), ruin.lower), ruin.upper);
  if (std::abs(fine - coarse) > 0.05 * fine)
    ruin.warnings.push_back(
        {"coarse_grid", "The fund is so many claims deep that the probability is rough. Go by its bounds"});
  return ruin;
}

RISERVA_INLINE Summary summarize(const UltimateRuin& ruin) {
  return {.title = "Ultimate ruin",
          .figures = {{"probability", ruin.probability, Style::plain},
                      {"lower", ruin.lower, Style::plain},
                      {"upper", ruin.upper, Style::plain}},
          .warnings = ruin.warnings};
}

}  // namespace riserva
#endif
