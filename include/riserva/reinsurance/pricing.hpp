#pragma once

#include <optional>
#include <vector>

#include "riserva/distributions/compound/aggregate.hpp"
#include "riserva/distributions/compound/simulate.hpp"
#include "riserva/reinsurance/treaties/annual.hpp"
#include "riserva/reinsurance/treaties/excess_of_loss.hpp"
#include "riserva/reinsurance/treaties/programme.hpp"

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

/// What underwriters quote of a layer. A figure is empty if the layer has no limit of that kind.
struct LayerOdds {
  std::optional<double> rate_on_line{};  ///< The pure up-front premium over the most that one loss recovers.
  double attachment_probability = 0;     ///< That the layer pays anything in the year.
  std::optional<double> exhaustion_probability{};         ///< That a claim goes through the whole limit.
  std::optional<double> annual_exhaustion_probability{};  ///< That the year's cover is used up.
};

struct LayerPrice {
  AggregateLoss layer_losses;  ///< The year's losses to the whole layer, before the annual terms.
  TransformedLoss ceded;       ///< What the reinsurer pays in the year.
  double expected_loss = 0;
  double premium = 0;                ///< Pure and up front.
  double reinstatement_premium = 0;  ///< Expected. With `premium` it makes up `expected_loss`.
  std::vector<Field> terms{};
  LayerOdds odds{};
  /// Of T, the year's premiums over the up-front one, and of T with `ceded`.
  double premium_factor_variance = 0;
  double premium_factor_covariance = 0;

  /// The up-front premium that, with the reinstatements it brings, is expected to total `loaded_premium`.
  [[nodiscard]] double loaded(const PremiumLoading& loading) const {
    return expected_loss > 0 ? loaded_premium(ceded, loading) * premium / expected_loss : 0;
  }

  /// Sundt's up-front premium P, which solves P · E[T] = E[R] + loading · σ(R - P · T) for the recovery R.
  /// It allows for reinstatement premiums that offset bad years. Throws InputError if there is no such P.
  [[nodiscard]] double sundt_premium(TreatyPremium loading) const;
};

namespace detail {

LayerPrice price_layer_by(const ClaimFrequency& frequency, const AnyDistribution& severity,
                          const ExcessOfLoss& layer, const Grid& grid);
LayerPrice price_layer_by(const ClaimFrequency& frequency, const AnyDistribution& severity,
                          const ExcessOfLoss& layer, const LossSimulation& simulation);

/// Warns if the layer starts below the claims that were counted.
void check_threshold(double priority, double threshold, Warnings& warnings);

std::optional<double> rate_on_line(const ExcessOfLoss& layer, double premium);
std::vector<Field> odds_fields(const LayerOdds& odds);

}  // namespace detail

/// A year of an excess of loss, on a Grid or by a LossSimulation. The claims are of whatever the layer
/// counts as one loss, in the money of the treaty's start. Throws InfiniteMoment if the mean is infinite,
/// and InputError if a simulation never reaches the layer.
template <class How = Grid>
  requires std::same_as<How, Grid> || std::same_as<How, LossSimulation>
LayerPrice price_layer(const ClaimFrequency& frequency, const AnyDistribution& severity,
                       const ExcessOfLoss& layer, const How& how = {}) {
  return detail::price_layer_by(frequency, severity, layer, how);
}

/// Warns of a loading such as 20 for 20%.
Warnings loading_warnings(const PremiumLoading& loading);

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
SimulatedCession simulate_cession(const ClaimFrequency& frequency, const AnyDistribution& severity,
                                  const AnyTreaty& treaty, const LossSimulation& simulation = {});

template <Treaty T>
SimulatedCession simulate_cession(const ClaimFrequency& frequency, const AnyDistribution& severity,
                                  const T& treaty, const LossSimulation& simulation = {}) {
  return simulate_cession(frequency, severity, AnyTreaty(treaty), simulation);
}

Summary summarize(const SimulatedCession& result);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

namespace detail {

RISERVA_INLINE void check_threshold(double priority, double threshold, Warnings& warnings) {
  if (priority >= threshold * (1 - 1e-9)) return;
  add_warnings(warnings, {{"below_threshold",
                           concat("The cover starts at ", priority, ", but claims are known only above ",
                                  threshold, ". Those between are missing, so the cost is too low")}});
}

RISERVA_INLINE std::optional<double> rate_on_line(const ExcessOfLoss& layer, double premium) {
  const double line = std::min<double>(layer.limit, layer.annual_cover());
  if (line == unlimited || layer.share == 0) return std::nullopt;
  return premium / (layer.share * line);
}

RISERVA_INLINE std::vector<Field> odds_fields(const LayerOdds& odds) {
  return {{"rate_on_line", odds.rate_on_line, Style::ratio},
          {"attachment_probability", odds.attachment_probability, Style::ratio},
          {"exhaustion_probability", odds.exhaustion_probability, Style::ratio},
          {"annual_exhaustion_probability", odds.annual_exhaustion_probability, Style::ratio}};
}

/// What reinstatements are expected to add, as a multiple of the up-front premium.
inline double reinstated_share(const AggregateLoss& year, const ExcessOfLoss& layer) {
  double extra = 0;
  layer.for_each_paid_reinstatement([&](double from, double width, double rate) {
    const double start = layer.aggregate_deductible + from;
    extra += rate * year.band_moment(start, start + width, 1) / layer.limit;
  });
  return extra;
}

inline void add_premium_moments(LayerPrice& price, const ExcessOfLoss& layer, double extra) {
  Ramp factor = Ramp::proportion(0);
  layer.for_each_paid_reinstatement([&](double from, double width, double rate) {
    factor = factor.plus(Ramp::layer(layer.aggregate_deductible + from, width, rate));
  });
  const Ramp recovery = Ramp::layer(layer.aggregate_deductible, layer.annual_cover(), layer.share);
  const DiscreteDistribution& years = price.layer_losses.outcomes;
  for (std::size_t k = 0; k < years.values().size(); ++k) {
    const double gap = factor(years.values()[k]) / layer.limit - extra;
    price.premium_factor_variance += years.probabilities()[k] * gap * gap;
    price.premium_factor_covariance +=
        years.probabilities()[k] * gap * (recovery(years.values()[k]) - price.expected_loss);
  }
}

inline std::vector<Field> layer_terms(const ExcessOfLoss& layer) {
  const auto finite = [](double x) { return x == unlimited ? Value() : Value(x); };
  std::vector<Field> terms{{"deductible", finite(layer.priority)},
                           {"limit", finite(layer.limit)},
                           {"share", finite(layer.share), Style::percent},
                           {"aggregate_deductible", finite(layer.aggregate_deductible)},
                           {"aggregate_limit", finite(layer.annual_cover())}};
  if (const auto& rates = layer.reinstatements.rates())
    extend(terms, {{"reinstatements", rates->size(), Style::count}, {"reinstatement_rates", join(*rates)}});
  return terms;
}

using LayerTotal = std::function<AggregateLoss(const ClaimFrequency&, const AnyDistribution&)>;

/// A point mass that falls between a chosen grid's points is spread over up to `blurred_steps` of them.
inline LayerPrice price_from(const ClaimFrequency& frequency, const AnyDistribution& severity,
                             const ExcessOfLoss& layer, const LayerTotal& add_up, double blurred_steps = 0) {
  const double cover = layer.annual_cover();
  ramp_for(severity,
           {.ramp = Ramp::proportion(1),
            .of_risk = layer.per == CoverPer::risk && (layer.priority > 0 || layer.limit != unlimited)});
  Warnings warnings = layer.warnings();
  const AnyDistribution claim = counted_claim(frequency, severity, warnings);
  if (layer.priority > 0) check_threshold(layer.priority, frequency.threshold().value_or(0), warnings);
  AggregateLoss losses = add_up(frequency.counted_above(0), layer_loss(claim, layer.priority, layer.limit));
  add_warnings(losses.warnings, warnings);
  const double extra = reinstated_share(losses, layer);
  const AnyDistribution year = losses;
  LayerPrice price{std::move(losses), ceded(year, StopLoss{layer.aggregate_deductible, cover, layer.share})};
  price.expected_loss = checked_mean(price.ceded);
  price.premium = price.expected_loss / (1 + extra);
  price.reinstatement_premium = price.premium * extra;
  price.terms = layer_terms(layer);
  if (extra > 0) add_premium_moments(price, layer, extra);

  const auto any_above = [&](double amount) {
    return frequency.any_claim_probability(std::clamp(claim.survival(amount), 0.0, 1.0));
  };
  // An outcome at a limit, or a rounding below it, exhausts it.
  constexpr double just_below = 1 - 1e-10;
  const auto blur = [&](double amount) {
    return std::min<>(blurred_steps * price.layer_losses.step.value_or(0), 1e-3 * std::min<>(amount, cover));
  };
  price.odds.rate_on_line = rate_on_line(layer, price.premium);
  price.odds.attachment_probability =
      layer.aggregate_deductible > 0
          ? year.survival(layer.aggregate_deductible + blur(layer.aggregate_deductible))
          : any_above(layer.priority);
  if (layer.limit != unlimited)
    price.odds.exhaustion_probability = any_above((layer.priority + layer.limit) * just_below);
  if (cover != unlimited)
    price.odds.annual_exhaustion_probability =
        year.survival((layer.aggregate_deductible + cover) * just_below - blur(cover));
  return price;
}

RISERVA_INLINE LayerPrice price_layer_by(const ClaimFrequency& frequency, const AnyDistribution& severity,
                                         const ExcessOfLoss& layer, const Grid& grid) {
  GridQuestion question{layer.aggregate_deductible, layer.annual_cover()};
  if (layer.reinstatements.rates()) {
    question.premium = [&layer](const AggregateLoss& year) {
      const double from = layer.aggregate_deductible;
      return year.band_moment(from, from + layer.annual_cover(), 1) / (1 + reinstated_share(year, layer));
    };
  }
  return price_from(
      frequency, severity, layer,
      [&](const ClaimFrequency& count, const AnyDistribution& claim) {
        return aggregate_for(question, count, claim, grid);
      },
      grid.step || grid.points ? 0 : 3);
}

RISERVA_INLINE LayerPrice price_layer_by(const ClaimFrequency& frequency, const AnyDistribution& severity,
                                         const ExcessOfLoss& layer, const LossSimulation& simulation) {
  return price_from(frequency, severity, layer,
                    [&](const ClaimFrequency& count, const AnyDistribution& claim) {
                      AggregateLoss total = aggregate(count, claim, simulation);
                      if (layer.aggregate_deductible > 0 && claim.survival(0) > 0)
                        check_hits(total, layer.aggregate_deductible);
                      return total;
                    });
}

}  // namespace detail

RISERVA_INLINE double LayerPrice::sundt_premium(TreatyPremium loading) const {
  if (reinstatement_premium == 0) return loaded({.std_dev = loading});
  const double factor = expected_loss / premium;
  const double square = loading * loading;
  const double a = factor * factor - square * premium_factor_variance;
  if (a <= 0) {
    kit::refuse("Sundt's loading is ", static_cast<double>(loading),
                ", but with these reinstatements it must be below ",
                factor / std::sqrt(premium_factor_variance));
  }
  const double b = factor * expected_loss - square * premium_factor_covariance;
  const double c = expected_loss * expected_loss - square * ceded.variance();
  return (b + std::sqrt(std::max<>(b * b - a * c, 0.0))) / a;
}

RISERVA_INLINE Warnings loading_warnings(const PremiumLoading& loading) {
  Warnings warnings;
  kit::check_value(kit::ValueKind::premium_rate, "the loading", loading.expected_value, warnings);
  kit::check_value(kit::ValueKind::premium_rate, "the loading on the standard deviation", loading.std_dev,
                   warnings);
  return warnings;
}

RISERVA_INLINE SimulatedCession simulate_cession(const ClaimFrequency& frequency,
                                                 const AnyDistribution& severity, const AnyTreaty& treaty,
                                                 const LossSimulation& simulation) {
  detail::check_simulation(frequency, simulation, 3);
  Warnings warnings = treaty.cede({}).warnings;
  const AnyDistribution claim = detail::counted_claim(frequency, severity, warnings);
  std::array<std::vector<double>, 4> draws;
  for (auto& column : draws) column.resize(simulation.replicates);
  detail::simulate_years(frequency, claim, simulation,
                         [&](std::size_t year, const std::vector<double>& claims) {
                           const Cession cession = treaty.cede(insured_losses(claims));
                           draws[0][year] = cession.gross;
                           draws[1][year] = cession.ceded;
                           draws[2][year] = cession.retained;
                           draws[3][year] = cession.reinstatement_premium;
                         });
  if (detail::moment_fields(claim)[1].value.empty()) {
    warnings.push_back({"infinite_moment",
                        "A claim's variance is infinite, so the simulated moments of any part with no limit "
                        "are unreliable"});
  }
  const auto total = [&](std::size_t k) { return detail::from_draws(draws[k], frequency, simulation); };
  SimulatedCession result{total(0), total(1), total(2), detail::central_moments(draws[3]).mean, warnings};
  if (result.ceded.survival(0) > 0) {
    detail::check_hits(result.ceded, 0);
    kit::add_warnings(result.warnings, result.ceded.warnings);
  } else {
    result.warnings.push_back(
        {"seldom_reached", "No simulated year reaches the cover, so its cost is unknown, not 0"});
  }
  for (AggregateLoss* part : {&result.gross, &result.ceded, &result.retained})
    part->warnings = result.warnings;
  return result;
}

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
  const auto odds = detail::odds_fields(price.odds);
  summary.figures.insert(summary.figures.begin() + 2, odds.begin(), odds.end());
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
