#include "command.hpp"
#include "inputs.hpp"
#include "interest.hpp"
#include "riserva/io/read_life.hpp"
#include "riserva/life/basis_change.hpp"
#include "riserva/life/portfolio/run_off.hpp"
#include "riserva/life/profit.hpp"
#include "riserva/life/surrender.hpp"
#include "summary_parts.hpp"

namespace riserva::tool {
namespace {

FlagGroup life_basis_flags() {
  return {"Basis",
          {{"--table", "FILE", "The life table: age, and qx or lx"},
           {"--table-column", "NAME", "The column to read in each life table"},
           {"--table-kind", choices_of<LifeTableKind>(), "What that column holds, if its name doesn't say"},
           {"--mortality-factor", "NUMBER", "Multiplies the death rates of --table"},
           {"--age-shift", "YEARS", "Reads --table at this many years more"},
           {"--interest", "RATE", "The yearly rate, as 0.02 or 2%"},
           {"--rate-curve", "FILE", "Spot rates by term from issue, in place of --interest"},
           {"--reserving-table", "FILE", "For the reserves, if it is not the premiums' table"},
           {"--reserving-interest", "RATE", "For the reserves, if it is not the premiums' rate"}}};
}

FlagGroup life_profile_flags() {
  return {
      "With --profile",
      {{"--realistic-table", "FILE", "Adds the expected profit under this table"},
       {"--realistic-interest", "RATE", "Adds the expected profit at this return"},
       {"--negative-reserves", choices_of<NegativeReserves>(), "In the profit (default: keep)"},
       {"--acquisition-on-sum", "SHARE", "Of the sum assured, at issue"},
       {"--acquisition-on-premium", "SHARE", "Of the first gross premium"},
       {"--collection", "SHARE", "Of each gross premium"},
       {"--administration", "SHARE", "Of the sum assured, each year"},
       {"--surrender-shares", "SHARE,...", "Of the Zillmer reserve, paid on surrender at duration 1, 2, ..."},
       {"--paid-up-shares", "SHARE,...", "Of the Zillmer reserve, spent on a paid-up sum"},
       {"--surrender-rate", "RATE", "Uses the proportional rules instead, discounting at this rate"},
       {"--change-at", "DURATION", "Moves to the reserving basis at this anniversary"},
       {"--top-up", choices_of<ReserveTopUp>(), "How that change is paid for (default: at-once)"},
       {"--top-up-until", "DURATION", "When a spread top-up ends (default: with the contract)"},
       {"--top-up-share", "SHARE", "Of a spread top-up, paid on the day"}}};
}

LifeTable life_table_from(const Arguments& arguments, const std::string& flag) {
  return read_life_table(open_source(arguments, flag),
                         {arguments.text("--table-column"), arguments.choice<LifeTableKind>("--table-kind"),
                          text_options(arguments)});
}

LifeBasis first_order_basis(const Arguments& arguments) {
  const auto interest = interest_from(arguments);
  if (!interest) kit::refuse("the interest is missing. Give --interest or --rate-curve");
  if (!arguments.has("--table"))
    kit::refuse("--table is missing. Give a file with the columns age, and qx or lx");
  return {life_table_from(arguments, "--table")
              .scaled(arguments.number("--mortality-factor").value_or(1))
              .shifted(arguments.integer("--age-shift").value_or(0)),
          *interest};
}

/// The basis with what PREFIX-table and PREFIX-interest change in it, or nothing if neither is given.
std::optional<LifeBasis> varied_basis(const Arguments& arguments, const std::string& prefix,
                                      LifeBasis basis) {
  const std::string table = prefix + "-table";
  const std::string interest = prefix + "-interest";
  if (!arguments.has(table) && !arguments.has(interest)) return std::nullopt;
  if (arguments.has(table)) basis.table = life_table_from(arguments, table);
  if (arguments.has(interest)) basis.interest = rate_from(arguments, interest);
  return basis;
}

void add_expenses_and_surrender(Summary& summary, const Arguments& arguments, const LifeContract& contract,
                                const LifeBasis& basis) {
  const auto share = [&](const char* flag) { return arguments.number(flag).value_or(0); };
  const LifeExpenses expenses{share("--acquisition-on-sum"), share("--acquisition-on-premium"),
                              share("--collection"), share("--administration")};
  if (arguments.has_any(
          {"--acquisition-on-sum", "--acquisition-on-premium", "--collection", "--administration"})) {
    add_summary_part(summary, summarize(expenses.fit(contract, basis)));
  }
  for (const char* flag : {"--surrender-shares", "--paid-up-shares"})
    arguments.forbid_both(flag, "--surrender-rate");
  if (arguments.has("--surrender-rate")) {
    add_summary_part(
        summary, summarize(ProportionalSurrender{rate_from(arguments, "--surrender-rate")}.fit(contract)));
  } else if (arguments.has_any({"--surrender-shares", "--paid-up-shares"})) {
    const auto shares = [&](const char* flag) {
      return arguments.has(flag) ? arguments.numbers(flag) : std::vector<double>{1};
    };
    add_summary_part(
        summary,
        summarize(SurrenderByReserve{expenses, shares("--surrender-shares"), shares("--paid-up-shares")}.fit(
            contract, basis)));
  }
}

Summary life_profile(const Arguments& arguments, const LifePolicy& policy, const LifeValuation& valuation) {
  arguments.forbid_both("--profile", "--run-off");
  const LifeContract contract = priced_contract(policy, valuation.basis);
  const LifeBasis& holding = valuation.reserving ? *valuation.reserving : valuation.basis;
  Summary summary{.title = kit::concat("Policy ", policy.id, ": ", name_of(policy.product)),
                  .figures = {{"premium", contract.years[0].premium},
                              {"duration", policy.duration, Style::plain},
                              {"reserve", life_reserve_at(contract, holding, policy.duration)}},
                  .options = {kit::interest_field("interest", valuation.basis),
                              kit::interest_field("reserving_interest", holding)}};
  add_summary_part(summary, summarize(life_reserves(contract, holding)));

  if (const auto realistic = varied_basis(arguments, "--realistic", valuation.basis)) {
    const auto negatives =
        arguments.choice<NegativeReserves>("--negative-reserves").value_or(NegativeReserves::keep);
    add_summary_part(summary, summarize(LifeProfitTest{*realistic, valuation.reserving, negatives}.fit(
                                  contract, valuation.basis)));
  } else {
    arguments.forbid("--negative-reserves",
                     "it applies to the profit, which needs --realistic-table or --realistic-interest");
  }
  add_expenses_and_surrender(summary, arguments, contract, valuation.basis);

  if (const auto duration = arguments.integer("--change-at")) {
    if (!valuation.reserving)
      kit::refuse("--change-at has no new basis. Give --reserving-table or --reserving-interest");
    const BasisChange change{
        *duration, arguments.choice<ReserveTopUp>("--top-up").value_or(ReserveTopUp::at_once),
        arguments.number("--top-up-share").value_or(0), arguments.integer("--top-up-until")};
    add_summary_part(summary, summarize(change.fit(contract, valuation.basis, holding)));
  } else {
    for (const char* flag : {"--top-up", "--top-up-until", "--top-up-share"})
      arguments.forbid(flag, "it needs --change-at");
  }
  return summary;
}

Summary run_life(const Arguments& arguments) {
  LifeValuation valuation{.basis = first_order_basis(arguments)};
  valuation.reserving = varied_basis(arguments, "--reserving", valuation.basis);
  PolicyFile file{.tables = {valuation.basis.table}, .text = text_options(arguments)};
  if (valuation.reserving) file.tables.push_back(valuation.reserving->table);
  const LifePortfolio portfolio = read_life_policies(open_source(arguments), file);

  Summary summary;
  if (const auto id = arguments.text("--profile")) {
    summary = life_profile(arguments, portfolio.find(*id), valuation);
  } else {
    for (const Flag& flag : life_profile_flags().flags) arguments.forbid(flag.name, "it needs --profile");
    summary = summarize(valuation.fit(portfolio));
    if (arguments.has("--run-off")) add_summary_part(summary, summarize(life_run_off(portfolio, valuation)));
  }
  kit::extend(summary.options, {{"mortality_factor", arguments.number("--mortality-factor"), Style::ratio},
                                {"age_shift", arguments.integer("--age-shift"), Style::plain}});
  return summary;
}

}  // namespace

Command life_command() {
  const FlagGroup output{"Output",
                         {{"--profile", "ID", "One policy year by year, in place of the portfolio"},
                          {"--run-off", "", "Adds the projected cash flows and reserves, and the risk"}}};
  return {"life",
          "Other modules",
          "Net premiums and reserves of life policies",
          "Policies: id, product, age, term, premium_term, sum_assured, duration",
          {life_basis_flags(), life_profile_flags(), text_flags(), output},
          run_life};
}

}  // namespace riserva::tool
