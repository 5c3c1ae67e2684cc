#pragma once

#include <cstdint>
#include <functional>
#include <numeric>
#include <vector>

#include "riserva/core/memory.hpp"
#include "riserva/core/threads.hpp"
#include "riserva/distributions/compound/aggregate_loss.hpp"
#include "riserva/distributions/compound/frequency.hpp"

namespace riserva {

/// Year k is drawn from `RandomStream(seed, k)`, so the result is the same on any number of threads.
struct LossSimulation {
  std::size_t replicates = 100'000;
  std::uint64_t seed = 1;
  std::size_t threads = 0;  ///< 0 is one on each core.
  Progress progress{};
};

namespace detail {

void check_simulation(const ClaimFrequency& count, const LossSimulation& simulation, std::size_t results);

/// Calls `use(year, claims)` for each year, from several threads.
void simulate_years(const ClaimFrequency& count, const AnyDistribution& severity,
                    const LossSimulation& simulation,
                    const std::function<void(std::size_t, const std::vector<double>&)>& use);

AggregateLoss from_draws(const std::vector<double>& draws, const ClaimFrequency& count,
                         const LossSimulation& simulation);

/// Warns if few simulated years pass the amount, and throws InputError if none does.
void check_hits(AggregateLoss& total, double amount);

}  // namespace detail

/// The distribution of a year's total by simulation. Its moments are those of the draws, except that
/// one which is infinite in the model stays infinite. Throws InputError if a loss is possible and none is
/// drawn.
AggregateLoss aggregate(const ClaimFrequency& frequency, const AnyDistribution& severity,
                        const LossSimulation& simulation);

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {
namespace detail {

/// The doubles that each draw takes while it is made into a distribution.
inline constexpr std::size_t doubles_per_year = 8;

RISERVA_INLINE void check_simulation(const ClaimFrequency& count, const LossSimulation& simulation,
                                     std::size_t results) {
  check_replicates(simulation.replicates, results * doubles_per_year);
  if (count.model().ceiling() > 1e7 ||
      std::max<>(count.mean(), count.weight()) * static_cast<double>(simulation.replicates) > 1e11) {
    refuse(simulation.replicates, " years of ", count.mean(), " claims are too many to draw: the limits are ",
           "1e7 claims in a year and 1e11 in all. Ask for fewer replicates, or use a grid");
  }
}

RISERVA_INLINE void simulate_years(const ClaimFrequency& count, const AnyDistribution& severity,
                                   const LossSimulation& simulation,
                                   const std::function<void(std::size_t, const std::vector<double>&)>& use) {
  constexpr std::size_t batch = 256;
  const auto run = [&](std::size_t task) {
    std::vector<double> claims;
    for (std::size_t year = task * batch; year < std::min<>((task + 1) * batch, simulation.replicates);
         ++year) {
      RandomStream stream(simulation.seed, year);
      claims.resize(static_cast<std::size_t>(count.draw(stream)));
      for (double& claim : claims) claim = severity.draw(stream);
      use(year, claims);
    }
  };
  parallel_for((simulation.replicates + batch - 1) / batch, simulation.threads, run, simulation.progress);
}

RISERVA_INLINE AggregateLoss from_draws(const std::vector<double>& draws, const ClaimFrequency& count,
                                        const LossSimulation& simulation) {
  const CentralMoments moments = central_moments(draws);
  AggregateLoss total{{draws, std::vector<double>(draws.size(), 1 / static_cast<double>(draws.size()))},
                      {moments.mean, moments.second, moments.third}};
  total.replicates = draws.size();
  total.is_year_total = true;
  total.options = {{"method", "simulation"},
                   {"replicates", draws.size(), Style::count},
                   {"seed", simulation.seed, Style::plain},
                   {"expected_count", count.mean(), Style::plain}};
  return total;
}

RISERVA_INLINE void check_hits(AggregateLoss& total, double amount) {
  const auto years = static_cast<double>(total.replicates.value_or(0));
  const double hits = std::round(years * total.survival(amount));
  if (hits == 0) {
    refuse("none of the ", years, " simulated years reaches the layer, so its cost is unknown, not 0. ",
           "Use a grid, or more replicates");
  }
  // From 100 years, the mean's error is 10% at best.
  if (hits >= 100 || hits > years / 2) return;
  std::erase_if(total.warnings, [](const Warning& warning) { return warning.code == "seldom_reached"; });
  total.warnings.push_back(
      {"seldom_reached",
       concat("Only ", hits, " of the ", years, " simulated years reach the layer, so ",
              "the figures and their errors are unreliable. Use a grid, or more replicates")});
}

/// Draws that missed a rare large claim understate their own error too. The exact mean shows it.
inline void check_simulated_mean(AggregateLoss& total, double exact) {
  const double error =
      std::sqrt(total.outcomes.variance() / static_cast<double>(total.replicates.value_or(1)));
  if (has_warning(total.warnings, "seldom_reached") ||
      std::abs(total.mean() - exact) <= 5 * error + 0.005 * std::abs(exact))
    return;
  total.warnings.push_back(
      {"seldom_reached", concat("The simulated mean is ", total.mean(), ", but the exact one is ", exact,
                                ". The largest claims were seldom drawn. Use a grid, or more replicates")});
}

}  // namespace detail

RISERVA_INLINE AggregateLoss aggregate(const ClaimFrequency& frequency, const AnyDistribution& severity,
                                       const LossSimulation& simulation) {
  detail::check_simulation(frequency, simulation, 1);
  std::vector<double> draws(simulation.replicates);
  Warnings warnings;
  const AnyDistribution claim = detail::counted_claim(frequency, severity, warnings);
  detail::simulate_years(frequency, claim, simulation,
                         [&](std::size_t year, const std::vector<double>& claims) {
                           draws[year] = std::accumulate(claims.begin(), claims.end(), 0.0);
                         });
  AggregateLoss total = detail::from_draws(draws, frequency, simulation);
  total.warnings = std::move(warnings);
  detail::add_part(total, "One claim", claim);
  for (std::size_t k = 0; k < total.cumulants.size(); ++k) {
    if (total.parts.rows[0][k + 1].empty()) total.cumulants[k].reset();
  }
  if (frequency.mean() > 0 && claim.survival(0) > 0 && claim.cdf(-(std::numeric_limits<double>::min)()) == 0)
    detail::check_hits(total, 0);
  if (total.cumulants[0]) detail::check_simulated_mean(total, frequency.mean() * claim.mean());
  return total;
}

}  // namespace riserva
#endif
