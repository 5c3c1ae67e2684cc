#include "command.hpp"
#include "inputs.hpp"
#include "riserva/io/read_tariff.hpp"
#include "riserva/tariff/commercial.hpp"
#include "riserva/tariff/one_way.hpp"
#include "summary_parts.hpp"

namespace riserva::tool {
namespace {

Summary run_tariff(const Arguments& arguments) {
  arguments.forbid_both("--mean-premium", "--need");
  arguments.forbid_both("--max-increase", "--max-increase-multiple");
  for (const char* flag : {"--need", "--max-increase", "--max-increase-multiple"}) {
    if (!arguments.has("--current-column")) arguments.forbid(flag, "it needs --current-column");
  }
  if (!arguments.has("--max-increase") && !arguments.has("--max-increase-multiple"))
    arguments.forbid("--rebalance", "it needs a cap, such as --max-increase");
  if (!arguments.has("--factors")) kit::refuse("--factors is missing. Name the columns to rate by");
  MultiplicativeTariff method{.power = arguments.number("--power").value_or(1),
                              .mean_premium = arguments.number("--mean-premium"),
                              .need = arguments.number("--need")};
  if (method.need && *method.need < 0.5) {
    kit::refuse("--need is ", *method.need,
                ", which looks like a change. Give the factor on the current premiums, as 1.05 for 5% more");
  }
  for (const std::string& base : arguments.all("--base")) {
    const auto [factor, level] = split_pair("--base", base, '=', "FACTOR=LEVEL");
    method.base_levels.push_back({factor, level});
  }

  const TariffCells cells = read_tariff_cells(
      open_source(arguments), {.factors = arguments.list("--factors"),
                               .exposure = arguments.text("--exposure-column").value_or("exposure"),
                               .cost = arguments.text("--value").value_or("cost"),
                               .claims = arguments.text("--claims-column"),
                               .current_premium = arguments.text("--current-column"),
                               .text = text_options(arguments)});
  const TariffResult tariff = method.fit(cells);
  Summary summary = summarize(tariff);
  add_summary_part(summary, summarize(one_way_analysis(cells)));
  summary.tables.back().prominence = Prominence::detail;
  if (cells.has_current_premiums()) {
    const CommercialTariff commercial{
        arguments.number("--max-increase"), arguments.number("--max-increase-multiple"),
        arguments.choice<Rebalancing>("--rebalance").value_or(Rebalancing::smallest_increases)};
    add_summary_part(summary, summarize(commercial.fit(tariff)));
  }
  return summary;
}

}  // namespace

Command tariff_command() {
  const FlagGroup columns{
      "Columns",
      {{"--factors", "COLUMN,...", "What to rate by. Every value is a category"},
       {"--exposure-column", "NAME", "Default: exposure"},
       {"--value", "NAME", "The cell's total cost, or its count for a frequency (default: cost)"},
       {"--claims-column", "NAME", "Claim counts, for the one-way analysis"},
       {"--current-column", "NAME", "Today's premium for each unit of exposure"}}};
  const FlagGroup fit{
      "Tariff",
      {{"--power", "NUMBER", "Of the variance (default: 1, which balances every level)"},
       {"--base", "FACTOR=LEVEL", "The level of relativity 1 (default: the most exposed)", Repeats::yes},
       {"--mean-premium", "AMOUNT", "Scales the premiums to this mean"},
       {"--need", "FACTOR", "Scales them to this times the current mean, as 1.05"},
       {"--max-increase", "RATE", "Caps each increase, and rebalances"},
       {"--max-increase-multiple", "NUMBER", "The same, as a multiple of the mean increase"},
       {"--rebalance", choices_of<Rebalancing>(), "Who pays for the cap (default: smallest-increases)"}}};
  return {"tariff",
          "Other modules",
          "A multiplicative tariff, by a generalized linear model",
          "Cells or policies: factors, exposure and cost",
          {columns, fit, text_flags()},
          run_tariff};
}

}  // namespace riserva::tool
