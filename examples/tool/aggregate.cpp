// The `aggregate` command: a year's total claims, through an optional layer or programme.

#include "command.hpp"
#include "distribution_spec.hpp"
#include "riserva/distributions/families.hpp"
#include "riserva/reinsurance/programme_price.hpp"
#include "simulation.hpp"
#include "summary_parts.hpp"
#include "treaty_flags.hpp"

namespace riserva::tool {
namespace {

enum class AggregateBy { fft, panjer, simulation };

Names<AggregateBy> names_of(AggregateBy) {
  return {
      {AggregateBy::fft, "fft"}, {AggregateBy::panjer, "panjer"}, {AggregateBy::simulation, "simulation"}};
}

constexpr const char* frequency_forms =
    "poisson:MEAN negative-binomial:SIZE,PROBABILITY negative-binomial-moments:MEAN,VARIANCE "
    "binomial:TRIALS,PROBABILITY";

ClaimFrequency plain_frequency_from(const Arguments& arguments) {
  const auto [family, p] = parse_family("--frequency", arguments.required("--frequency"));
  if (family == "poisson") return poisson(p[0]);
  if (family == "negative-binomial") return negative_binomial(p[0], p[1]);
  if (family == "negative-binomial-moments") return negative_binomial_from_moments(p[0], p[1]);
  if (family == "binomial") return binomial(p[0], p[1]);
  kit::refuse("--frequency names ", family, ", but must be one of ", frequency_forms);
}

ClaimFrequency frequency_from(const Arguments& arguments) {
  ClaimFrequency frequency = plain_frequency_from(arguments);
  if (const auto none = arguments.number("--zero-probability")) frequency = frequency.zero_modified(*none);
  return frequency.counted_above(arguments.number("--threshold").value_or(0));
}

AnyDistribution severity_from(const Arguments& arguments) {
  AnyDistribution severity = parse_distribution("--severity", arguments.required("--severity"));
  if (arguments.has_any({"--severity-tail", "--joint", "--tail-probability"})) {
    severity =
        spliced(severity, parse_distribution("--severity-tail", arguments.required("--severity-tail")),
                to_number("--joint", arguments.required("--joint")), arguments.number("--tail-probability"));
  }
  if (const auto bound = arguments.number("--at-most")) severity = loss_at_most(severity, *bound);
  return severity;
}

FlagGroup loading_flags() {
  return {"Loadings",
          {{"--loading", "RATE", "Adds this multiple of the mean to the premium"},
           {"--std-dev-loading", "RATE", "Adds this multiple of the standard deviation"},
           {"--variance-loading", "RATE", "Adds this multiple of the variance"},
           {"--sundt-loading", "RATE",
            "The same multiple of the standard deviation, net of reinstatement premiums"}}};
}

LossSimulation loss_simulation_from(const Arguments& arguments) {
  LossSimulation simulation{.progress = progress_bar()};
  simulation.replicates = arguments.count("--replicates").value_or(simulation.replicates);
  simulation.seed = arguments.count("--seed").value_or(simulation.seed);
  simulation.threads = arguments.count("--threads").value_or(0);
  return simulation;
}

void add_loss_ratio_terms(Summary& summary, const AnyDistribution& losses, const Arguments& arguments) {
  const auto terms = loss_ratio_terms_from(arguments);
  if (terms.empty()) return arguments.forbid("--premium", "it goes with a term on the loss ratio");
  const double premium =
      kit::check_positive("--premium", to_number("--premium", arguments.required("--premium")));
  add_summary_part(summary, summarize(expected_terms(scaled_loss(losses, 1 / premium), terms)));
}

template <class How>
Summary programme_with(const Arguments& arguments, const How& how) {
  for (const FlagGroup& group : {layer_flags(), loading_flags(), loss_ratio_term_flags()}) {
    for (const Flag& flag : group.flags)
      arguments.forbid(flag.name, "it is for one layer, and not for a programme");
  }
  arguments.forbid("--premium", "it is for one layer, and not for a programme");
  const auto levels = percentile_probabilities(arguments, default_percentiles());
  if constexpr (std::same_as<How, Grid>) {
    return summarize(price_programme(frequency_from(arguments), severity_from(arguments),
                                     programme_from(arguments), how, loss_simulation_from(arguments)),
                     levels);
  } else {
    return summarize(
        price_programme(frequency_from(arguments), severity_from(arguments), programme_from(arguments), how),
        levels);
  }
}

template <class How>
Summary aggregate_with(const Arguments& arguments, const How& how) {
  if (has_any_of(arguments, programme_flags())) return programme_with(arguments, how);
  const ClaimFrequency frequency = frequency_from(arguments);
  const AnyDistribution severity = severity_from(arguments);
  const PremiumLoading loading{term_from<TreatyPremium>(arguments, "--loading", 0),
                               term_from<TreatyPremium>(arguments, "--std-dev-loading", 0),
                               term_from<TreatyPremium>(arguments, "--variance-loading", 0)};
  const auto sundt = term_from<TreatyPremium>(arguments, "--sundt-loading", 0);
  const bool is_loaded = arguments.has_any({"--loading", "--std-dev-loading", "--variance-loading"});
  const auto levels = percentile_probabilities(arguments, {});

  Summary summary;
  if (has_any_of(arguments, layer_flags())) {
    const LayerPrice price = price_layer(frequency, severity, layer_from(arguments), how);
    summary = levels.empty() ? summarize(price) : summarize(price, levels);
    if (is_loaded) summary.figures.push_back({"loaded_premium", price.loaded(loading)});
    if (arguments.has("--sundt-loading"))
      summary.figures.push_back({"sundt_premium", price.sundt_premium(sundt)});
    add_loss_ratio_terms(summary, price.ceded, arguments);
  } else {
    arguments.forbid("--sundt-loading", "it needs a layer");
    const AggregateLoss total = aggregate(frequency, severity, how);
    summary = levels.empty() ? summarize(total) : summarize(total, levels);
    summary.figures.insert(summary.figures.begin(), {"premium", summary.total[0].value});
    if (is_loaded) summary.figures.push_back({"loaded_premium", loaded_premium(total, loading)});
    add_loss_ratio_terms(summary, total, arguments);
  }
  kit::add_warnings(summary.warnings, loading_warnings(loading));
  kit::add_warnings(summary.warnings, loading_warnings({.std_dev = sundt}));
  return summary;
}

Summary aggregate_by_simulation(const Arguments& arguments) {
  for (const char* flag : {"--step", "--points", "--discretize"})
    arguments.forbid(flag, "a simulation has no grid");
  return aggregate_with(arguments, loss_simulation_from(arguments));
}

Summary aggregate_on_grid(const Arguments& arguments, CompoundMethod method) {
  if (!has_any_of(arguments, programme_flags())) {
    for (const char* flag : {"--replicates", "--seed"})
      arguments.forbid(flag, "it needs --method simulation");
  }
  return aggregate_with(
      arguments, Grid{arguments.number("--step"), arguments.count("--points"),
                      arguments.choice<Discretization>("--discretize").value_or(Discretization::mean), method,
                      percentile_probabilities(arguments, {})});
}

Output run_aggregate(const Arguments& arguments) {
  const AggregateBy by = arguments.choice<AggregateBy>("--method").value_or(AggregateBy::fft);
  Summary summary = by == AggregateBy::simulation
                        ? aggregate_by_simulation(arguments)
                        : aggregate_on_grid(arguments, by == AggregateBy::fft ? CompoundMethod::fft
                                                                              : CompoundMethod::panjer);
  kit::extend(summary.options, {{"frequency", arguments.text("--frequency")},
                                {"severity", arguments.text("--severity")},
                                {"threshold", arguments.number("--threshold")},
                                {"zero_probability", arguments.number("--zero-probability"), Style::plain},
                                {"severity_tail", arguments.text("--severity-tail")},
                                {"joint", arguments.number("--joint")},
                                {"tail_probability", arguments.number("--tail-probability"), Style::plain},
                                {"at_most", arguments.number("--at-most")},
                                {"subject_premium", arguments.number("--premium")},
                                {"sundt_loading", arguments.number("--sundt-loading"), Style::plain},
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
       {"--threshold", "AMOUNT", "The count is of claims above this, so the severity is taken given that"},
       {"--zero-probability", "P", "The chance of no claim, in place of the count's own. 0 truncates"},
       {"--severity-tail", "FAMILY:...", "Takes the place of --severity above --joint"},
       {"--joint", "AMOUNT", "Where the tail begins"},
       {"--tail-probability", "P", "That a claim is in the tail (default: as under --severity)"},
       {"--at-most", "AMOUNT", "The severity is taken given that a claim is no larger"},
       {"--method", choices_of<AggregateBy>(), "How to add the claims up (default: fft)"},
       {"--step", "AMOUNT", "The distance between the grid's points (default: chosen)"},
       {"--points", "N", "The number of points (default: chosen)"},
       {"--discretize", choices_of<Discretization>(), "How a claim is put on the grid (default: mean)"}}};
  FlagGroup terms = loss_ratio_term_flags();
  terms.flags.push_back({"--premium", "AMOUNT", "What the losses are divided by, for those terms"});
  return {"aggregate",
          "Other modules",
          "A year's total claims, and the price of a layer or a programme",
          "",
          {model, layer_flags(), loading_flags(), programme_flags(), terms, simulation_flags(),
           percentile_flags()},
          run_aggregate};
}

}  // namespace riserva::tool
