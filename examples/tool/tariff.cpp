#include <memory>

#include "command.hpp"
#include "inputs.hpp"
#include "output.hpp"
#include "riserva/io/read_tariff.hpp"
#include "riserva/report/tariff_page.hpp"
#include "riserva/tariff/commercial.hpp"
#include "riserva/tariff/merging.hpp"
#include "riserva/tariff/one_way.hpp"
#include "summary_parts.hpp"

namespace riserva::tool {
namespace {

/// Reads "age=30,60" as the name, and the list as a flag's value.
std::pair<std::string, Arguments> named_list(const std::string& flag, const std::string& text,
                                             std::string_view form) {
  const auto [name, list] = split_pair(flag, text, '=', form);
  return {name, Arguments({{flag, {list}}}, {})};
}

void check_tariff_flags(const Arguments& arguments) {
  arguments.forbid_both("--mean-premium", "--need");
  arguments.forbid_both("--loadings", "--need");
  arguments.forbid_both("--loadings", "--mean-premium");
  arguments.forbid_both("--max-increase", "--max-increase-multiple");
  for (const char* flag : {"--need", "--max-increase", "--max-increase-multiple", "--claim-free-factor"}) {
    if (!arguments.has("--current-column")) arguments.forbid(flag, "it needs --current-column");
  }
  for (const char* flag : {"--rebalance", "--adjust"}) {
    if (!arguments.has_any({"--max-increase", "--max-increase-multiple"}))
      arguments.forbid(flag, "it needs a cap, such as --max-increase");
  }
  if (!arguments.has("--holdout")) arguments.forbid("--seed", "it goes with --holdout");
  if (!arguments.has_any({"--factors", "--numeric", "--log-numeric"}))
    kit::refuse("--factors is missing. Name the columns to rate by");
  if (const auto need = arguments.number("--need"); need && *need < 0.5) {
    kit::refuse("--need is ", *need,
                ", which looks like a change. Give the factor on the current premiums, as 1.05 for 5% more");
  }
}

TariffBook book_from(const Arguments& arguments, const std::vector<FixedRelativity>& fixed) {
  TariffFile file{.factors = arguments.list("--factors"),
                  .exposure = arguments.text("--exposure-column").value_or("exposure"),
                  .cost = arguments.text("--value").value_or("cost"),
                  .claims = arguments.text("--claims-column"),
                  .current_premium = arguments.text("--current-column"),
                  .text = text_options(arguments),
                  .numeric = arguments.list("--numeric"),
                  .offset = arguments.text("--offset-column"),
                  .id = arguments.text("--id-column")};
  if (!file.claims && arguments.choice<TariffModels>("--models") == TariffModels::frequency_severity)
    file.claims = "claims";
  kit::extend(file.numeric, arguments.list("--log-numeric"));
  for (const std::string& text : arguments.all("--bands")) {
    const auto [factor, edges] = named_list("--bands", text, "FACTOR=EDGE,...");
    file.bands.push_back({factor, edges.numbers("--bands")});
  }
  TariffBook book = read_tariff_book(open_source(arguments), file);
  for (const std::string& text : arguments.all("--merge")) {
    const auto [factor, levels] = named_list("--merge", text, "FACTOR=LEVEL,LEVEL,...");
    book = merge_levels(book, factor, levels.list("--merge"));
  }
  const auto least = arguments.number("--min-exposure");
  return least ? merge_thin_levels(book, *least, fixed) : book;
}

MultiplicativeTariff tariff_from(const Arguments& arguments) {
  MultiplicativeTariff method{
      .power = arguments.number("--power").value_or(1),
      .mean_premium = arguments.number("--mean-premium"),
      .need = arguments.number("--need"),
      .loadings = arguments.number("--loadings"),
      .models = arguments.choice<TariffModels>("--models").value_or(TariffModels::cost),
      .cap = arguments.number("--cap"),
      .dispersion = arguments.number("--dispersion"),
      .log_terms = arguments.list("--log-numeric"),
      .tests = arguments.has("--test-factors") ? FactorTests::each : FactorTests::none,
      .holdout = arguments.number("--holdout"),
      .seed = arguments.count("--seed").value_or(1)};
  for (const std::string& base : arguments.all("--base")) {
    const auto [factor, level] = split_pair("--base", base, '=', "FACTOR=LEVEL");
    method.base_levels.push_back({factor, level});
  }
  if (arguments.has("--fixed"))
    method.fixed = read_relativities(open_source(arguments, "--fixed"), text_options(arguments));
  for (const std::string& text : arguments.all("--fix")) {
    const auto [factor, rest] = split_pair("--fix", text, '=', "FACTOR=LEVEL:RELATIVITY");
    const std::size_t mark = rest.rfind(':');
    if (mark == std::string::npos)
      kit::refuse("--fix is ", kit::quote(text), ", but must have the form FACTOR=LEVEL:RELATIVITY");
    method.fixed.push_back({factor, rest.substr(0, mark), to_number("--fix", rest.substr(mark + 1))});
  }
  return method;
}

/// With the table that has a line for each row only if that will be written.
template <class Result>
Summary summary_for(const Arguments& arguments, const std::shared_ptr<const Result>& result,
                    std::string_view table) {
  return asks_for_detail(arguments, table) && !arguments.has("--no-cells")
             ? summarize_lazily(result)
             : summarize(*result, RowTables::left_out);
}

void add_commercial(Summary& summary, const TariffResult& tariff, const Arguments& arguments) {
  const CommercialTariff method{
      arguments.number("--max-increase"), arguments.number("--max-increase-multiple"),
      arguments.choice<Rebalancing>("--rebalance").value_or(Rebalancing::smallest_increases),
      arguments.choice<Adjusting>("--adjust").value_or(Adjusting::premiums),
      arguments.number("--claim-free-factor").value_or(1)};
  const auto result = std::make_shared<const CommercialTariffResult>(method.fit(tariff));
  // The technical table must not be published for a tariff that has a cap.
  if (result->max_increase) {
    if (!result->rate_table && kit::fold(arguments.text("--show").value_or("")) == "ratetable")
      kit::refuse("capped premiums are no product, so they have no rate table. Add --adjust coefficients");
    std::erase_if(summary.tables, [](const Table& table) { return table.name == "rate_table"; });
  }
  add_summary_part(summary, summary_for(arguments, result, "commercial"));
}

Output run_tariff(const Arguments& arguments) {
  check_tariff_flags(arguments);
  const MultiplicativeTariff method = tariff_from(arguments);
  const TariffBook book = book_from(arguments, method.fixed);
  const auto held = std::make_shared<const TariffResult>(method.fit(book));
  const TariffResult& tariff = *held;
  Summary summary = summary_for(arguments, held, "cells");
  add_summary_part(summary, summarize(one_way_analysis(book)));
  summary.tables.back().prominence = Prominence::detail;
  if (book.has_current_premiums()) add_commercial(summary, tariff, arguments);
  summary.options.push_back({"min_exposure", arguments.number("--min-exposure")});
  if (wants_page(arguments)) return Page{tariff_page(tariff, summary, inputs_read(arguments)), {}};
  // CSV holds one table and no figures, and relativities are of no use without this one.
  if (asks_for_csv(arguments)) {
    summary.tables[0].columns.push_back({"reference_premium"});
    for (auto& row : summary.tables[0].rows) row.emplace_back(tariff.reference_premium);
  }
  return summary;
}

}  // namespace

Command tariff_command() {
  const FlagGroup columns{
      "Columns",
      {{"--factors", "COLUMN,...", "What to rate by. Every value is a category, unless it has bands"},
       {"--bands", "FACTOR=EDGE,...", "As in age=30,60: below 30, 30 to 59, and 60 on", Repeats::yes},
       {"--merge", "FACTOR=LEVEL,...", "Rates these levels as one", Repeats::yes},
       {"--min-exposure", "AMOUNT", "Merges each level that has less, or no claims"},
       {"--numeric", "COLUMN,...", "Numbers whose every unit multiplies the premium alike"},
       {"--log-numeric", "COLUMN,...", "Numbers whose every doubling does"},
       {"--exposure-column", "NAME", "Default: exposure"},
       {"--value", "NAME", "The cell's total cost, or its count for a frequency (default: cost)"},
       {"--claims-column", "NAME", "Claim counts"},
       {"--current-column", "NAME", "Today's premium for each unit of exposure"},
       {"--offset-column", "NAME", "A given factor on each row's premium"},
       {"--id-column", "NAME", "The policy's id (default: policy_id, policy or id, if any)"}}};
  const FlagGroup fit{
      "Tariff",
      {{"--models", choices_of<TariffModels>(), "One model of the cost, or two (default: cost)"},
       {"--power", "NUMBER", "Of the variance (default: 1, which balances every level)"},
       {"--cap", "AMOUNT", "Caps each row's cost, and spreads the excess over all in proportion"},
       {"--dispersion", "NUMBER", "In place of the estimate, which depends on how rows are grouped"},
       {"--base", "FACTOR=LEVEL", "The level of relativity 1 (default: the most exposed)", Repeats::yes},
       {"--fix", "FACTOR=LEVEL:RELATIVITY", "Sets a relativity, and fits the rest around it", Repeats::yes},
       {"--fixed", "FILE", "The same, from the columns factor, level and relativity"},
       {"--test-factors", "", "Refits without each factor, and tests it"},
       {"--holdout", "SHARE", "Also judges the fit on this share of the rows, held out"},
       {"--seed", "N", "Picks those rows (default: 1)"},
       {"--no-cells", "", "Leaves out the tables that have a line for each row"}}};
  const FlagGroup premiums{
      "Premiums",
      {{"--mean-premium", "AMOUNT", "Scales the premiums to this mean"},
       {"--need", "FACTOR", "Scales them to this times the current mean, as 1.05"},
       {"--loadings", "SHARE", "Or divides the pure premiums by 1 less this"},
       {"--max-increase", "RATE", "Caps each increase, and rebalances"},
       {"--max-increase-multiple", "NUMBER", "The same, as a multiple of the mean increase"},
       {"--rebalance", choices_of<Rebalancing>(), "Who pays for the cap (default: smallest-increases)"},
       {"--adjust", choices_of<Adjusting>(), "Coefficients keep the tariff a product (default: premiums)"},
       {"--claim-free-factor", "FACTOR", "What a year with no claim does to a premium (default: 1)"}}};
  return {"tariff",
          "Other modules",
          "A multiplicative tariff, by a generalized linear model",
          "Cells or policies: factors, exposure and cost",
          {columns, fit, premiums, text_flags()},
          run_tariff,
          Writes::tables_or_page};
}

}  // namespace riserva::tool
