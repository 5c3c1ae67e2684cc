#pragma once

#include "riserva/claims/bootstrap/re_reserving.hpp"
#include "riserva/claims/methods/bootstrap.hpp"
#include "riserva/claims/methods/one_year.hpp"

namespace riserva {

/// The draws are of next year's payments plus the reserve at its end.
struct OneYearBootstrapResult : BootstrapResult {
  OneYearResult<> analytic;  ///< Merz and Wüthrich's errors with the same choices.
  double capital = 0;        ///< The chosen percentile of the draws, less today's chain-ladder reserve.
  double cost_of_capital_margin = 0;  ///< With that capital scaled by the analytic run-off.
};

/// The one-year distribution by re-reserving: each replicate of the bootstrap draws one more year of
/// the real triangle, and runs the chain ladder on it again.
struct OneYearBootstrap {
  static constexpr const char* name = "One-year bootstrap";

  Bootstrap bootstrap{};              ///< With the volume, simple or regression average, and no cash flows.
  SigmaRule sigma = SigmaRule::mack;  ///< For the analytic run-off.
  double capital_probability = 0.995;
  CostOfCapital cost_of_capital{};

  /// Throws InputError as Bootstrap and Mack do.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] OneYearBootstrapResult fit(const Data& data) const {
    if (bootstrap.keep == Keep::cash_flows)
      detail::refuse("a one-year bootstrap has no cash flows to keep. Keep the origins");
    auto analytic = OneYear{.development = bootstrap.development,
                            .tail = bootstrap.tail,
                            .losses = bootstrap.losses,
                            .sigma = sigma,
                            .capital_probability = capital_probability,
                            .cost_of_capital = cost_of_capital}
                        .fit(data);
    const detail::BootstrapRun run(bootstrap, detail::bundle(data, bootstrap.losses));
    const detail::ReReserving next_year(run.triangle(), analytic, bootstrap.development, run.noise());
    OneYearBootstrapResult result{run.finish(run.simulate({0, bootstrap.replicates}, next_year)),
                                  std::move(analytic)};
    result.method = name;
    result.capital = result.distribution().quantile(capital_probability) - result.chain_ladder.total.reserve;
    result.cost_of_capital_margin =
        detail::run_off_margin(result.capital, result.analytic.run_off, cost_of_capital);
    detail::add_warnings(result.warnings, result.analytic.warnings);
    detail::extend(result.options, {{"capital_level", Percentile{capital_probability}.level(), Style::plain},
                                    {"cost_of_capital", cost_of_capital.rate, Style::plain}});
    return result;
  }
};

/// Adds the analytic errors and their `run_off`, the capital and its margin.
inline Summary summarize(const OneYearBootstrapResult& result) {
  Summary summary = summarize(static_cast<const BootstrapResult&>(result));
  detail::add_column(
      summary, {"analytic_std_error"}, [&](std::size_t i) { return result.analytic.origins[i].std_error; },
      result.analytic.total.std_error);
  summary.tables.push_back(detail::run_off_table(result.analytic.run_off));
  detail::extend(summary.figures,
                 {{"capital", result.capital}, {"cost_of_capital_margin", result.cost_of_capital_margin}});
  return summary;
}

}  // namespace riserva
