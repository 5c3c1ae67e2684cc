#include "profile.hpp"

#include "../interest.hpp"
#include "../summary_parts.hpp"
#include "bases.hpp"
#include "riserva/life/basis_change.hpp"
#include "riserva/life/profit.hpp"
#include "riserva/life/surrender.hpp"

namespace riserva::tool {
namespace {

void add_expenses_and_surrender(Summary& summary, const Arguments& arguments, const LifePolicy& policy,
                                const LifeContract& contract, const LifeBasis& basis) {
  const auto expenses = life_expenses_from(arguments);
  if (expenses) add_summary_part(summary, summarize(expenses->fit(contract, basis)));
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
        summarize(SurrenderByReserve{
            expenses.value_or(LifeExpenses()), shares("--surrender-shares"), shares("--paid-up-shares"),
            kit::is_annuity(policy.product) ? std::optional(policy.deferral) : std::nullopt}
                      .fit(contract, basis)));
  }
}

Summary two_lives_profile(const Arguments& arguments, const LifePolicy& policy,
                          const LifeValuation& valuation) {
  for (const FlagGroup& group : {life_profile_flags(), life_expense_flags()}) {
    for (const Flag& flag : group.flags)
      arguments.forbid(flag.name, "the profile of a policy on two lives has only its reserves by state");
  }
  const LifeBasis& holding = valuation.reserving ? *valuation.reserving : valuation.basis;
  const MarkovContract priced = priced_markov_contract(policy, valuation.basis);
  MarkovContract held = priced_markov_contract(policy, holding);
  const double premium = priced.premiums[0].amounts[0];
  for (StatePayment& payment : held.premiums) {
    for (double& amount : payment.amounts) amount = amount > 0 ? premium : 0;
  }
  const StateReserves reserves = state_reserves(held, holding.interest);
  Summary summary = summarize(reserves);
  summary.title =
      kit::concat("Policy ", policy.id, ": ", name_of(policy.product), ", ", name_of(policy.lives));
  summary.figures = {{"premium", premium},
                     {"duration", policy.duration, Style::plain},
                     {"reserve", reserves.reserve(policy.duration, static_cast<std::size_t>(policy.alive))}};
  return summary;
}

Summary one_life_profile(const Arguments& arguments, const LifePolicy& policy,
                         const LifeValuation& valuation) {
  const auto own = [&](const LifeBasis& basis) {
    return basis.for_life(policy.risk_class, policy.issue_year);
  };
  const LifeBasis basis = own(valuation.basis);
  const LifeBasis holding = own(valuation.reserving.value_or(valuation.basis));
  const LifeContract contract = priced_contract(policy, basis);
  Summary summary{
      .title = kit::concat("Policy ", policy.id, ": ", name_of(policy.product)),
      .figures = {{"premium", contract.years[0].premium},
                  {"duration", policy.duration, Style::plain},
                  {"reserve", life_reserve_at(contract, holding, policy.duration)}},
      .options = {kit::interest_field("interest", basis), kit::interest_field("reserving_interest", holding),
                  kit::table_field("table", basis), kit::table_field("reserving_table", holding)}};
  add_summary_part(summary, summarize(life_reserves(contract, holding)));

  if (const auto realistic = varied_basis(arguments, "realistic", valuation.basis)) {
    const auto negatives =
        arguments.choice<NegativeReserves>("--negative-reserves").value_or(NegativeReserves::keep);
    add_summary_part(summary,
                     summarize(LifeProfitTest{own(*realistic), holding, negatives}.fit(contract, basis)));
  } else {
    arguments.forbid("--negative-reserves",
                     "it applies to the profit, which needs --realistic-table or --realistic-interest");
  }
  add_expenses_and_surrender(summary, arguments, policy, contract, basis);

  if (const auto duration = arguments.integer("--change-at")) {
    if (!valuation.reserving)
      kit::refuse("--change-at has no new basis. Give --reserving-table or --reserving-interest");
    const BasisChange change{
        *duration, arguments.choice<ReserveTopUp>("--top-up").value_or(ReserveTopUp::at_once),
        arguments.number("--top-up-share").value_or(0), arguments.integer("--top-up-until")};
    const BasisChangeResult changed = change.fit(contract, basis, holding);
    summary.figures.insert(
        summary.figures.begin() + 2,
        {"reserve_held", reserve_held(changed, contract, basis, holding, policy.duration)});
    add_summary_part(summary, summarize(changed));
    summary.warnings.push_back(
        {"new_basis_throughout",
         "The reserve, its table and any profits are on the new basis from issue. Only the reserve held and "
         "the table of the change heed its date and its top-ups"});
  } else {
    for (const char* flag : {"--top-up", "--top-up-until", "--top-up-share"})
      arguments.forbid(flag, "it needs --change-at");
  }
  return summary;
}

}  // namespace

FlagGroup life_profile_flags() {
  FlagGroup group{"With --profile",
                  varied_basis_flags("realistic", " that is expected, which adds the profit")};
  kit::extend(group.flags,
              {{"--negative-reserves", choices_of<NegativeReserves>(), "In the profit (default: keep)"},
               {"--paid-up-shares", "SHARE,...", "Of the Zillmer reserve, spent on a paid-up sum"},
               {"--surrender-rate", "RATE", "Uses the proportional rules instead, discounting at this rate"},
               {"--change-at", "DURATION", "Moves to the reserving basis at this anniversary"},
               {"--top-up", choices_of<ReserveTopUp>(), "How that change is paid for (default: at-once)"},
               {"--top-up-until", "DURATION", "When a spread top-up ends (default: with the contract)"},
               {"--top-up-share", "SHARE", "Of a spread top-up, paid on the day"}});
  return group;
}

Summary life_profile(const Arguments& arguments, const LifePolicy& policy, const LifeValuation& valuation) {
  arguments.forbid_both("--profile", "--run-off");
  Summary summary =
      (policy.lives == Lives::single ? one_life_profile : two_lives_profile)(arguments, policy, valuation);
  LifePolicy one = policy;
  one.count = 1;
  const LifeValuationResult alone = valuation.fit(LifePortfolio({one}));
  Summary doubts{.options = alone.options, .warnings = alone.warnings};
  std::erase_if(doubts.warnings, [](const Warning& warning) {
    return warning.code == "unused_table" || warning.code == "negative_reserve" ||
           warning.code == "curve_from_issue";
  });
  add_summary_part(summary, doubts);
  return summary;
}

}  // namespace riserva::tool
