#pragma once

#include <vector>

#include "riserva/distributions/compound/aggregate.hpp"
#include "riserva/distributions/compound/simulate.hpp"
#include "riserva/reinsurance/treaties/annual.hpp"
#include "riserva/reinsurance/treaties/excess_of_loss.hpp"

namespace riserva {

/// The premium is (1 + expected_value) · mean + std_dev · σ + variance · σ².
struct PremiumLoading {
  TreatyPremium expected_value = 0;
  TreatyPremium std_dev = 0;
  TreatyPremium variance = 0;
};

/// Throws InfiniteMoment only for a moment that the loading uses.
double loaded_premium(const AnyDistribution& loss, const PremiumLoading& loading = {});

template <AmountTreaty T>
double expected_ceded_loss(const AnyDistribution& loss, const T& treaty) {
  return checked_mean(ceded(loss, treaty));
}

/// The growth of the expected ceded loss, as a fraction, when losses grow by `rate` and the terms stay
/// as they are. Throws InputError if nothing is ceded to begin with.
template <AmountTreaty T>
double ceded_inflation(const AnyDistribution& loss, const T& treaty, double rate) {
  const double before = kit::check_positive("the expected ceded loss", expected_ceded_loss(loss, treaty));
  return expected_ceded_loss(scaled_loss(loss, 1 + kit::check_rate("inflation", rate)), treaty) / before - 1;
}

/// The pure premium once the `rank`-th largest claim is known, if claims above it are Pareto. Throws
/// InputError unless the shape is above 1. Up to a shape of 2 the recovery's variance is infinite.
double ecomor_premium(const Ecomor& treaty, double ranked_claim, double pareto_shape);

struct LayerPrice {
  AggregateLoss layer_losses;  ///< The year's losses to the whole layer, before the annual terms.
  TransformedLoss ceded;       ///< What the reinsurer pays in the year.
  double expected_loss = 0;
  double premium = 0;                ///< Pure and up front.
  double reinstatement_premium = 0;  ///< Expected. With `premium` it makes up `expected_loss`.
  std::vector<Field> terms{};

  /// The up-front premium that, with the reinstatements it brings, is expected to total `loaded_premium`.
  [[nodiscard]] double loaded(const PremiumLoading& loading) const {
    return expected_loss > 0 ? loaded_premium(ceded, loading) * premium / expected_loss : 0;
  }
};

/// A year of an excess of loss, on a Grid or by a LossSimulation. The claims are of whatever the layer
/// counts as one loss, in the money of the treaty's start. Throws InfiniteMoment if the mean is infinite.
template <class How = Grid>
  requires std::same_as<How, Grid> || std::same_as<How, LossSimulation>
LayerPrice price_layer(const ClaimFrequency& frequency, const AnyDistribution& severity,
                       const ExcessOfLoss& layer, const How& how = {}) {
  const double cover = layer.annual_cover();
  AggregateLoss losses = aggregate(frequency, layer_loss(severity, layer.priority, layer.limit), how);
  const AnyDistribution year = losses;
  LayerPrice price{std::move(losses), ceded(year, StopLoss{layer.aggregate_deductible, cover, layer.share})};
  double extra = 0;
  layer.for_each_paid_reinstatement([&](double from, double width, double rate) {
    extra += rate * layer_moment(year, layer.aggregate_deductible + from, width) / layer.limit;
  });
  price.expected_loss = checked_mean(price.ceded);
  price.premium = price.expected_loss / (1 + extra);
  price.reinstatement_premium = price.premium * extra;

  const auto finite = [](double x) { return x == unlimited ? Value() : Value(x); };
  price.terms = {{"deductible", finite(layer.priority)},
                 {"limit", finite(layer.limit)},
                 {"share", finite(layer.share), Style::percent},
                 {"aggregate_deductible", finite(layer.aggregate_deductible)},
                 {"aggregate_limit", finite(cover)}};
  if (const auto& rates = layer.reinstatements.rates()) {
    kit::extend(price.terms, {{"reinstatements", rates->size(), Style::count},
                              {"reinstatement_rates", kit::join(*rates)}});
  }
  return price;
}

Summary summarize(const LayerPrice& price, const std::vector<double>& probabilities);

inline Summary summarize(const LayerPrice& price) {
  return summarize(price, detail::levels_within(price.layer_losses));
}

struct SimulatedCession {
  AggregateLoss gross;
  AggregateLoss ceded;
  AggregateLoss retained;
  double reinstatement_premium = 0;  ///< The mean.
  Warnings warnings{};
};

/// Puts simulated years of claims through any treaty or programme that needs no sums insured. Each
/// claim is its own event. The moments are those of the draws, with a warning if a claim's are infinite.
template <Treaty T>
SimulatedCession simulate_cession(const ClaimFrequency& frequency, const AnyDistribution& severity,
                                  const T& treaty, const LossSimulation& simulation = {}) {
  detail::check_simulation(frequency.model(), simulation, 3);
  Warnings warnings = treaty.cede({}).warnings;
  std::array<std::vector<double>, 4> draws;
  for (auto& column : draws) column.resize(simulation.replicates);
  detail::simulate_years(frequency.model(), severity, simulation,
                         [&](std::size_t year, const std::vector<double>& claims) {
                           const Cession cession = treaty.cede(insured_losses(claims));
                           draws[0][year] = cession.gross;
                           draws[1][year] = cession.ceded;
                           draws[2][year] = cession.retained;
                           draws[3][year] = cession.reinstatement_premium;
                         });
  if (detail::moment_fields(severity)[1].value.empty()) {
    warnings.push_back({"infinite_moment",
                        "A claim's variance is infinite, so the simulated moments of any part with no limit "
                        "are unreliable"});
  }
  const auto total = [&](std::size_t k) {
    AggregateLoss loss = detail::from_draws(draws[k], frequency.model(), simulation);
    loss.warnings = warnings;
    return loss;
  };
  return {total(0), total(1), total(2), detail::central_moments(draws[3]).mean, warnings};
}

Summary summarize(const SimulatedCession& result);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE double loaded_premium(const AnyDistribution& loss, const PremiumLoading& loading) {
  const double variance = loading.std_dev > 0 || loading.variance > 0 ? loss.variance() : 0;
  return (1 + loading.expected_value) * loss.mean() + loading.std_dev * std::sqrt(variance) +
         loading.variance * variance;
}

RISERVA_INLINE double ecomor_premium(const Ecomor& treaty, double ranked_claim, double pareto_shape) {
  return treaty.share * (treaty.rank - 1) * kit::check_positive("the ranked claim", ranked_claim) /
         (kit::check_above("the Pareto's shape", pareto_shape, 1) - 1);
}

RISERVA_INLINE Summary summarize(const LayerPrice& price, const std::vector<double>& probabilities) {
  Summary summary = detail::aggregate_summary(price.layer_losses, price.ceded, probabilities);
  summary.title = "Loss to the layer";
  summary.figures.insert(summary.figures.begin(), {{"premium", price.premium},
                                                   {"reinstatement_premium", price.reinstatement_premium}});
  kit::extend(summary.options, price.terms);
  return summary;
}

RISERVA_INLINE Summary summarize(const SimulatedCession& result) {
  AggregateLoss shown = result.retained;
  detail::add_part(shown, "Gross", result.gross);
  detail::add_part(shown, "Ceded", result.ceded);
  Summary summary = summarize(shown);
  summary.title = "Retained loss";
  summary.figures.push_back({"reinstatement_premium", result.reinstatement_premium});
  return summary;
}

}  // namespace riserva
#endif
