#include "valuing.hpp"

#include "../simulation.hpp"

namespace riserva::tool {

FlagGroup discounting_flags() {
  return {"Discounting and margins",
          {{"--interest", "RATE", "Discount the cash flows at a flat yearly rate"},
           {"--rate-curve", "FILE", "Or by spot rates for terms of 1, 2, ... years"},
           curve_column_flag(),
           curve_kind_flag(),
           {"--timing", choices_of<PaymentTiming>(), "When in its period a payment falls (default: mid)"}}};
}

std::optional<Discounting> discounting_from(const Arguments& arguments) {
  const auto interest = interest_from(arguments);
  if (interest)
    return Discounting{*interest,
                       arguments.choice<PaymentTiming>("--timing").value_or(PaymentTiming::mid_period)};
  arguments.forbid("--timing", "it goes with --interest or --rate-curve");
  return std::nullopt;
}

FlagGroup margin_flags() {
  return {"Discounting and margins",
          {{"--margin", "LEVEL", "The risk margin as this percentile less the mean"},
           {"--cost-of-capital", "RATE", "The risk margin as the cost of holding capital"},
           {"--capital-level", "LEVEL", "That capital is this percentile less the mean (default: 99.5)"}}};
}

FlagGroup valuing_flags() {
  FlagGroup group = discounting_flags();
  group.flags.push_back(
      {"--pattern", "SHARE,...", "Spread the reserve by these shares of the ultimate, by age"});
  kit::extend(group.flags, margin_flags().flags);
  return group;
}

FlagGroup dependence_flags() {
  return {"Segments together",
          {{"--correlation", "NUMBER", "With --by, add up the segments under this rank correlation"},
           {"--correlation-measure", choices_of<RankCorrelation>(),
            "Which rank correlation it is (default: spearman)"},
           {"--copula", choices_of<Copula>(), "How the segments are joined (default: gaussian)"},
           {"--copula-freedom", "NUMBER", "The t copula's degrees of freedom (default: 4)"}}};
}

std::optional<Dependence> dependence_from(const Arguments& arguments) {
  if (!arguments.has("--by")) arguments.forbid("--correlation", "it joins the segments of --by");
  if (!arguments.has("--correlation")) {
    for (const Flag& flag : dependence_flags().flags)
      arguments.forbid(flag.name, "it goes with --correlation");
    return std::nullopt;
  }
  Dependence dependence{.correlation = arguments.number("--correlation").value_or(0)};
  dependence.measure =
      arguments.choice<RankCorrelation>("--correlation-measure").value_or(dependence.measure);
  dependence.copula = arguments.choice<Copula>("--copula").value_or(dependence.copula);
  dependence.degrees_of_freedom =
      arguments.number("--copula-freedom").value_or(dependence.degrees_of_freedom);
  dependence.replicates = arguments.count("--replicates").value_or(dependence.replicates);
  dependence.seed = arguments.count("--seed").value_or(dependence.seed);
  dependence.percentiles = percentile_probabilities(arguments, dependence.percentiles);
  return dependence;
}

Valuing::Valuing(const Arguments& arguments)
    : interest_(interest_from(arguments)),
      timing_(arguments.choice<PaymentTiming>("--timing").value_or(PaymentTiming::mid_period)),
      margin_probability_(level_probability(arguments, "--margin")),
      cost_of_capital_(arguments.number("--cost-of-capital")),
      capital_probability_(level_probability(arguments, "--capital-level").value_or(0.995)) {
  if (!interest_) arguments.forbid("--timing", "it goes with --interest or --rate-curve");
  if (arguments.has("--pattern")) pattern_ = PaymentPattern{arguments.numbers("--pattern")};
}

Summary Valuing::apply(const Fitted& fitted, const ClaimsData& data) const {
  const ReserveEstimate& estimate = fitted.estimate;
  Summary summary = fitted.summary;
  if (margin_probability_) {
    summary.figures.push_back({"percentile_margin", percentile_margin(estimate, *margin_probability_)});
    summary.options.push_back({"margin_level", Percentile{*margin_probability_}.level(), Style::plain});
  }
  const bool has_pattern = estimate.future_payments || (data.paid && !estimate.origins.empty());
  if (!has_pattern && !pattern_ && !interest_ && !cost_of_capital_) return summary;

  if (pattern_ && estimate.axes && estimate.axes->ages().regular_labels)
    kit::refuse(
        "--pattern has a share for each whole age, so it can't date the payments after a short diagonal. Use "
        "--factors-from");
  const auto payments = pattern_ ? cash_flows(estimate, *pattern_) : cash_flows(estimate, data);
  std::erase_if(summary.tables, [](const Table& table) { return table.name == "future_payments"; });
  summary.tables.push_back(kit::payments_table(payments));
  if (pattern_) kit::add_warnings(summary.warnings, check_pattern(estimate, *pattern_));
  if (pattern_) summary.options.push_back({"pattern", kit::join(pattern_->shares, pattern_->shares.size())});
  if (interest_) {
    const auto discounted = discount(payments, {*interest_, timing_});
    kit::add_column(
        summary, {"present_value"}, [&](std::size_t i) { return discounted.origins[i]; },
        discounted.present_value);
    const Summary details = summarize(discounted);
    summary.tables.emplace_back(details.tables[0]).prominence = Prominence::detail;
    kit::extend(summary.figures, details.figures);
    kit::add_warnings(summary.warnings, discounted.warnings);
    kit::extend(summary.options,
                {{"forward_rates", kit::join(interest_->forward_rates(), 200)}, {"timing", timing_}});
  }
  // The one-year methods have a run-off of their own for the capital.
  if (cost_of_capital_ && estimate.horizon == RiskHorizon::run_off) {
    const double capital = percentile_margin(estimate, capital_probability_);
    kit::extend(summary.figures,
                {{"capital", capital},
                 {"cost_of_capital_margin",
                  CostOfCapital{*cost_of_capital_, interest_.value_or(0)}.margin(capital, payments)}});
    kit::extend(summary.options, {{"cost_of_capital", cost_of_capital_, Style::plain},
                                  {"capital_level", Percentile{capital_probability_}.level(), Style::plain}});
  }
  return summary;
}

std::optional<double> Valuing::present_value(const ReserveEstimate& estimate, const ClaimsData& data) const {
  if (!interest_) return std::nullopt;
  return discount(pattern_ ? cash_flows(estimate, *pattern_) : cash_flows(estimate, data),
                  {*interest_, timing_})
      .present_value;
}

Summary Valuing::total(const std::vector<ReserveEstimate>& lines, std::optional<double> present_value,
                       const std::optional<Dependence>& dependence) const {
  Summary summary = summarize(add_up(lines));
  summary.tables[0].name = "total_origins";
  if (dependence) {
    const CombinedReserve combined = combine(lines, *dependence);
    Summary joined = summarize(combined);
    kit::extend(joined.tables, summary.tables);
    kit::extend(joined.total, kit::split_fields(combined.total));
    if (margin_probability_)
      joined.figures.push_back({"percentile_margin", combined.distribution().quantile(*margin_probability_) -
                                                         combined.total.reserve});
    summary = std::move(joined);
  }
  summary.total.push_back({"present_value", present_value});
  return summary;
}

}  // namespace riserva::tool
