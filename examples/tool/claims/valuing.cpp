#include "valuing.hpp"

#include "../simulation.hpp"

namespace riserva::tool {

FlagGroup valuing_flags() {
  return {"Discounting and margins",
          {{"--interest", "RATE", "Discount the cash flows at a flat yearly rate"},
           {"--rate-curve", "FILE", "Or by spot rates for terms of 1, 2, ... years"},
           curve_column_flag(),
           curve_kind_flag(),
           {"--timing", choices_of<PaymentTiming>(), "When in its period a payment falls (default: mid)"},
           {"--pattern", "SHARE,...", "Spread the reserve by these shares of the ultimate, by age"},
           {"--margin", "LEVEL", "The risk margin as this percentile less the mean"},
           {"--cost-of-capital", "RATE", "The risk margin as the cost of holding capital"},
           {"--capital-level", "LEVEL", "That capital is this percentile less the mean (default: 99.5)"}}};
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

  const auto payments = pattern_ ? cash_flows(estimate, *pattern_) : cash_flows(estimate, data);
  std::erase_if(summary.tables, [](const Table& table) { return table.name == "future_payments"; });
  summary.tables.push_back(kit::payments_table(payments));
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

}  // namespace riserva::tool
