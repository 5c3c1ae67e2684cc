// The `aggregate` command: a year's total claims, through an optional layer.

#include "command.hpp"
#include "distribution_spec.hpp"
#include "riserva/distributions/families.hpp"
#include "riserva/reinsurance/pricing.hpp"
#include "simulation.hpp"

namespace riserva::tool {
namespace {

enum class AggregateBy { fft, panjer, simulation };

Names<AggregateBy> names_of(AggregateBy) {
  return {
      {AggregateBy::fft, "fft"}, {AggregateBy::panjer, "panjer"}, {AggregateBy::simulation, "simulation"}};
}

constexpr const char* frequency_forms =
    "poisson:MEAN negative-binomial:SIZE,PROBABILITY binomial:TRIALS,PROBABILITY";

ClaimFrequency frequency_from(const Arguments& arguments) {
  const auto [family, p] = parse_family("--frequency", arguments.required("--frequency"));
  if (family == "poisson") return poisson(p[0]);
  if (family == "negative-binomial") return negative_binomial(p[0], p[1]);
  if (family == "binomial") return binomial(p[0], p[1]);
  kit::refuse("--frequency names ", family, ", but must be one of ", frequency_forms);
}

Reinstatements reinstatements_from(const Arguments& arguments) {
  const auto count = arguments.count("--reinstatements");
  if (!count) arguments.forbid("--reinstatement-rate", "it needs --reinstatements");
  if (!count) return {};
  if (!arguments.has("--limit")) kit::refuse("--reinstatements needs --limit, the amount that is restored");
  const auto rates = arguments.numbers("--reinstatement-rate");
  if (rates.size() <= 1) return Reinstatements::paid(*count, rates.empty() ? 0 : rates[0]);
  if (rates.size() != *count)
    kit::refuse("--reinstatement-rate has ", rates.size(), " rates for ", *count,
                " reinstatements. Give one, or one for each");
  return Reinstatements::at_rates(rates);
}

/// A term from its flag, whose name leads any complaint.
template <class Term>
Term term_from(const Arguments& arguments, const std::string& flag, double otherwise) {
  const double value = arguments.number(flag).value_or(otherwise);
  try {
    return value;
  } catch (const InputError& error) {
    kit::refuse(flag, ": ", error.what());
  }
}

ExcessOfLoss layer_from(const Arguments& arguments) {
  return {.priority = term_from<TreatyPriority>(arguments, "--deductible", 0),
          .limit = term_from<TreatyLimit>(arguments, "--limit", unlimited),
          .share = term_from<TreatyShare>(arguments, "--share", 1),
          .aggregate_deductible = term_from<TreatyPriority>(arguments, "--aggregate-deductible", 0),
          .aggregate_limit = term_from<TreatyLimit>(arguments, "--aggregate-limit", unlimited),
          .reinstatements = reinstatements_from(arguments)};
}

template <class How>
Summary aggregate_with(const Arguments& arguments, const How& how) {
  const ClaimFrequency frequency = frequency_from(arguments);
  const AnyDistribution severity = parse_distribution("--severity", arguments.required("--severity"));
  const ExcessOfLoss layer = layer_from(arguments);
  const PremiumLoading loading{term_from<TreatyPremium>(arguments, "--loading", 0),
                               term_from<TreatyPremium>(arguments, "--std-dev-loading", 0),
                               term_from<TreatyPremium>(arguments, "--variance-loading", 0)};
  const bool is_loaded = arguments.has_any({"--loading", "--std-dev-loading", "--variance-loading"});
  const auto levels = percentile_probabilities(arguments, {});

  if (arguments.has_any(
          {"--deductible", "--limit", "--share", "--aggregate-deductible", "--aggregate-limit"})) {
    const LayerPrice price = price_layer(frequency, severity, layer, how);
    Summary summary = levels.empty() ? summarize(price) : summarize(price, levels);
    if (is_loaded) summary.figures.push_back({"loaded_premium", price.loaded(loading)});
    return summary;
  }
  const AggregateLoss total = aggregate(frequency, severity, how);
  Summary summary = levels.empty() ? summarize(total) : summarize(total, levels);
  summary.figures.insert(summary.figures.begin(), {"premium", summary.total[0].value});
  if (is_loaded) summary.figures.push_back({"loaded_premium", loaded_premium(total, loading)});
  return summary;
}

Summary aggregate_by_simulation(const Arguments& arguments) {
  for (const char* flag : {"--step", "--points", "--discretize"})
    arguments.forbid(flag, "a simulation has no grid");
  LossSimulation simulation{.progress = progress_bar()};
  simulation.replicates = arguments.count("--replicates").value_or(simulation.replicates);
  simulation.seed = arguments.count("--seed").value_or(simulation.seed);
  simulation.threads = arguments.count("--threads").value_or(0);
  return aggregate_with(arguments, simulation);
}

Summary aggregate_on_grid(const Arguments& arguments, CompoundMethod method) {
  for (const char* flag : {"--replicates", "--seed"}) arguments.forbid(flag, "it needs --method simulation");
  return aggregate_with(
      arguments,
      Grid{arguments.number("--step"), arguments.count("--points"),
           arguments.choice<Discretization>("--discretize").value_or(Discretization::mean), method});
}

Output run_aggregate(const Arguments& arguments) {
  const AggregateBy by = arguments.choice<AggregateBy>("--method").value_or(AggregateBy::fft);
  Summary summary = by == AggregateBy::simulation
                        ? aggregate_by_simulation(arguments)
                        : aggregate_on_grid(arguments, by == AggregateBy::fft ? CompoundMethod::fft
                                                                              : CompoundMethod::panjer);
  kit::extend(summary.options, {{"frequency", arguments.text("--frequency")},
                                {"severity", arguments.text("--severity")},
                                {"loading", arguments.number("--loading"), Style::plain},
                                {"std_dev_loading", arguments.number("--std-dev-loading"), Style::plain},
                                {"variance_loading", arguments.number("--variance-loading"), Style::plain}});
  return summary;
}

}  // namespace

Command aggregate_command() {
  const FlagGroup model{
      "Model",
      {{"--frequency", "FAMILY:...", kit::concat("The number of claims: ", frequency_forms)},
       {"--severity", "FAMILY:...", "One claim: " + distribution_forms() + ", or WEIGHT*ONE+WEIGHT*OTHER"},
       {"--method", choices_of<AggregateBy>(), "How to add the claims up (default: fft)"},
       {"--step", "AMOUNT", "The distance between the grid's points (default: chosen)"},
       {"--points", "N", "The number of points (default: chosen)"},
       {"--discretize", choices_of<Discretization>(), "How a claim is put on the grid (default: mean)"}}};
  const FlagGroup cover{
      "Layer",
      {{"--deductible", "AMOUNT", "Taken off each claim"},
       {"--limit", "AMOUNT", "The most that is paid on each claim, after the deductible"},
       {"--aggregate-deductible", "AMOUNT", "Taken off the year's total"},
       {"--aggregate-limit", "AMOUNT", "The most that is paid in the year"},
       {"--reinstatements", "N", "Caps the year at N + 1 limits"},
       {"--reinstatement-rate", "RATE,...", "Of the up-front premium, where 1 is 100% (default: 0, free)"},
       {"--share", "SHARE", "The part of the layer that is taken (default: 1)"},
       {"--loading", "RATE", "Adds this multiple of the mean to the premium"},
       {"--std-dev-loading", "RATE", "Adds this multiple of the standard deviation"},
       {"--variance-loading", "RATE", "Adds this multiple of the variance"}}};
  return {"aggregate",
          "Other modules",
          "A year's total claims, and the price of a layer",
          "",
          {model, cover, simulation_flags(), percentile_flags()},
          run_aggregate};
}

}  // namespace riserva::tool
