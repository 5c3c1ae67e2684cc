// The methods that give a reserve without an error.

#include "../inputs.hpp"
#include "assumptions.hpp"
#include "levels.hpp"
#include "methods.hpp"
#include "riserva/claims/methods/benktander.hpp"
#include "riserva/claims/methods/bornhuetter_ferguson.hpp"
#include "riserva/claims/methods/cape_cod.hpp"
#include "riserva/claims/methods/expected_loss.hpp"
#include "riserva/claims/methods/fisher_lange.hpp"
#include "riserva/claims/methods/grossing_up.hpp"
#include "riserva/claims/methods/inflation_adjusted.hpp"
#include "riserva/claims/methods/link_ratio_method.hpp"
#include "riserva/claims/methods/munich.hpp"
#include "riserva/claims/methods/payments_per_unit.hpp"
#include "riserva/claims/methods/per_claim.hpp"
#include "riserva/claims/methods/separation.hpp"
#include "riserva/io/read_series.hpp"

namespace riserva::tool {
namespace {

/// A flag's value if it is a number, as against the name of a file.
std::optional<double> number_not_file(const Arguments& arguments, const std::string& flag) {
  return kit::is_figure(arguments.required(flag)) ? arguments.number(flag) : std::nullopt;
}

std::optional<Inflation> inflation_from(const Arguments& arguments, const std::string& flag = "--inflation") {
  const auto later = flag == "--inflation" ? arguments.number("--later-inflation") : std::nullopt;
  const auto rate = arguments.has(flag) ? number_not_file(arguments, flag) : std::nullopt;
  if (arguments.has(flag) && !rate)
    return Inflation(read_book_series(arguments, flag, SeriesKind::growth), later);
  if (later) arguments.forbid("--later-inflation", "it continues a file of rates given with --inflation");
  return rate;
}

FlagGroup inflation_flags() {
  return {"Inflation",
          {{"--inflation", "FILE|RATE", "Rates by year, or one for all years"},
           {"--later-inflation", "RATE", "The yearly rate after the last in that file"}}};
}

LossRatio loss_ratio_from(const Arguments& arguments) {
  arguments.forbid_both("--loss-ratio", "--loss-ratio-origins");
  if (arguments.has("--loss-ratio-origins"))
    return LossRatio::of_origins(origins_from(arguments, "--loss-ratio-origins"));
  const auto ratio = number_not_file(arguments, "--loss-ratio");
  return ratio ? LossRatio(*ratio)
               : LossRatio(read_book_series(arguments, "--loss-ratio", SeriesKind::rates));
}

std::map<int, double> by_age_from(const Arguments& arguments, const std::string& flag) {
  return arguments.has(flag) ? read_numbered(open_source(arguments, flag), text_options(arguments))
                             : std::map<int, double>();
}

/// Per claim if there are claim counts, and else per unit of exposure.
Per per_from(const Arguments& arguments) {
  const bool only_exposure =
      has_exposure(arguments) && !arguments.has_any({"--reported", "--reported-column"});
  return arguments.choice<Per>("--per").value_or(only_exposure ? Per::exposure : Per::claim);
}

/// A method with the three usual options. It keeps its own average unless the flags name one.
template <class Method>
Method with_factors(const Arguments& arguments) {
  Method method;
  const Average own = method.development.average;
  method.development = development_from(arguments);
  if (!arguments.has("--average")) method.development.average = own;
  method.tail = tail_from(arguments);
  method.losses = losses_in_file(arguments);
  return method;
}

template <class Method>
Fit plain_from(const Arguments& arguments) {
  return fit_with(with_factors<Method>(arguments));
}

Fit inflation_adjusted_from(const Arguments& arguments) {
  static_cast<void>(arguments.required("--inflation"));
  auto method = with_factors<InflationAdjusted>(arguments);
  if (method.losses == Losses::paid)
    arguments.forbid("--case-inflation", "it applies where FILE is incurred and --paid is given");
  method.inflation = inflation_from(arguments).value_or(0);
  method.case_inflation = inflation_from(arguments, "--case-inflation");
  method.per = arguments.has("--per-claim") ? Per::claim : Per::origin;
  return fit_with(method);
}

Fit chain_ladder_from(const Arguments& arguments) {
  if (arguments.has("--inflation")) return inflation_adjusted_from(arguments);
  for (const char* flag : {"--later-inflation", "--case-inflation"})
    arguments.forbid(flag, "it goes with --inflation");
  return arguments.has("--per-claim") ? plain_from<PerClaim>(arguments) : plain_from<ChainLadder>(arguments);
}

Fit fisher_lange_from(const Arguments& arguments) {
  return fit_with(FisherLange{
      .tail = tail_from(arguments),
      .inflation = inflation_from(arguments).value_or(0),
      .claims_inflation = inflation_from(arguments, "--claims-inflation").value_or(0),
      .follow_through =
          arguments.choice<FollowThrough>("--follow-through").value_or(FollowThrough::current_age),
      .last = arguments.count("--last"),
      .rates = by_age_from(arguments, "--follow-through-rates"),
      .speeds = by_age_from(arguments, "--speeds"),
      .average_costs = by_age_from(arguments, "--average-cost")});
}

Fit separation_from(const Arguments& arguments) {
  return fit_with(
      Separation{.tail = tail_from(arguments),
                 .form = arguments.choice<SeparationForm>("--form").value_or(SeparationForm::arithmetic),
                 .index = arguments.choice<IndexTrend>("--index").value_or(IndexTrend::log_linear),
                 .inflation = inflation_from(arguments),
                 .per = per_from(arguments)});
}

Fit munich_from(const Arguments& arguments) {
  return fit_with(Munich{.development = development_from(arguments),
                         .tail = tail_from(arguments),
                         .paid_tail = arguments.number("--paid-tail"),
                         .sigma = arguments.choice<SigmaRule>("--sigma").value_or(SigmaRule::mack),
                         .lambda_paid = arguments.number("--lambda-paid"),
                         .lambda_incurred = arguments.number("--lambda-incurred")});
}

Fit bornhuetter_ferguson_from(const Arguments& arguments) {
  auto method = with_factors<BornhuetterFerguson>(arguments);
  method.loss_ratio = loss_ratio_from(arguments);
  method.levels = levels_from(arguments);
  return fit_with(method);
}

Fit benktander_from(const Arguments& arguments) {
  auto method = with_factors<Benktander>(arguments);
  method.loss_ratio = loss_ratio_from(arguments);
  method.levels = levels_from(arguments);
  method.iterations = arguments.count("--iterations").value_or(method.iterations);
  return fit_with(method);
}

Fit expected_loss_from(const Arguments& arguments) {
  for (const FlagGroup& group : {factor_flags(), tail_flags()}) {
    for (const Flag& flag : group.flags) {
      if (!arguments.has("--loss-ratio-origins"))
        arguments.forbid(flag.name, "the expected loss ratio has factors only with --loss-ratio-origins");
    }
  }
  return fit_with(ExpectedLoss{losses_in_file(arguments), loss_ratio_from(arguments), cover_from(arguments),
                               levels_from(arguments), development_from(arguments), tail_from(arguments)});
}

Fit cape_cod_from(const Arguments& arguments) {
  auto method = with_factors<CapeCod>(arguments);
  method.trend = arguments.number("--trend").value_or(method.trend);
  method.decay = arguments.number("--decay").value_or(method.decay);
  method.levels = levels_from(arguments);
  return fit_with(method);
}

}  // namespace

std::vector<ToolMethod> chain_ladder_methods() {
  const FlagGroup per_claim{"Other data", {per_claim_flag()}};
  const FlagGroup case_inflation{
      "Inflation",
      {{"--case-inflation", "FILE|RATE", "Of case reserves, on incurred (default: as payments)"}}};
  const auto inflated = ladder_flags({per_claim, inflation_flags(), case_inflation});
  return {{"chain-ladder", "Project each origin by development factors", inflated, chain_ladder_from},
          {"inflation-adjusted", "The chain ladder in constant money, as with --inflation", inflated,
           inflation_adjusted_from},
          {"per-claim",
           "The chain ladder on amounts per claim, as with --per-claim",
           ladder_flags({per_claim, reported_flags()}),
           plain_from<PerClaim>,
           Losses::paid,
           {},
           MethodData::counts},
          {"grossing-up", "Divide by the share of the ultimate that older origins had reached",
           ladder_flags(), plain_from<GrossingUp>},
          {"link-ratio", "The chain ladder with each age's largest ratio", ladder_flags(),
           plain_from<LinkRatioMethod>},
          {"munich",
           "Project paid and incurred together",
           ladder_flags({{"Munich",
                          {sigma_flag(),
                           {"--paid-tail", "NUMBER", "Another tail factor for paid"},
                           {"--lambda-paid", "NUMBER", "Your own slope for paid"},
                           {"--lambda-incurred", "NUMBER", "Your own slope for incurred"}}}}),
           munich_from,
           Losses::paid,
           {},
           MethodData::paid_and_incurred}};
}

std::vector<ToolMethod> count_methods() {
  const Flag per{"--per", choices_of<Per>(),
                 "What payments are divided by (default: claims, or else exposure)"};
  const FlagGroup fisher_lange{
      "Fisher-Lange",
      {tail_reserve_flag(),
       {"--claims-inflation", "FILE|RATE", "On top of --inflation"},
       {"--follow-through", choices_of<FollowThrough>(), "Whose rate applies (default: current-age)"},
       {"--last", "N", "Average each rate over the latest N origins"},
       {"--follow-through-rates", "FILE", "Your own rates, by age"},
       {"--speeds", "FILE", "Your own settlement speeds, by age"},
       {"--average-cost", "FILE", "Your own average costs, by age", Repeats::no, Scale::of_the_book}}};
  const FlagGroup separation{
      "Separation",
      {{"--tail", "NUMBER", "The factor after the last age"},
       tail_reserve_flag(),
       per,
       {"--form", choices_of<SeparationForm>(), "How it is fitted (default: arithmetic)"},
       {"--index", choices_of<IndexTrend>(),
        "The index's future, unless --inflation gives it (default: log-linear)"}}};
  return {{"fisher-lange",
           "Open claims to be paid, times their average costs",
           {reported_flags(), count_flags(), inflation_flags(), fisher_lange},
           fisher_lange_from},
          with_levelled_exposure({"separation",
                                  "Taylor's separation of development from calendar effects",
                                  {reported_flags(), exposure_flags(), inflation_flags(), separation},
                                  separation_from}),
          with_levelled_exposure(
              {"per-unit",
               "Cumpston's payments per claim or per unit of exposure",
               {reported_flags(), exposure_flags(), inflation_flags(), {"Other data", {per}}},
               [](const Arguments& arguments) {
                 return fit_with(PaymentsPerUnit{inflation_from(arguments).value_or(0), per_from(arguments)});
               }})};
}

std::vector<ToolMethod> exposure_methods() {
  const FlagGroup prior{
      "Prior",
      {{"--loss-ratio", "NUMBER|FILE", "Expected losses per unit of exposure: one, or one for each origin"},
       {"--loss-ratio-origins", "ORIGIN,...", "Or derive it from these origins' ultimates, as 2017:2021"}}};
  const FlagGroup iterations{"Prior", {{"--iterations", "N", "1 is Bornhuetter-Ferguson (default: 2)"}}};
  const FlagGroup cape_cod{"Prior",
                           {{"--trend", "RATE", "The loss ratio's yearly growth (default: 0)"},
                            {"--decay", "NUMBER", "The weight of an origin one year away (default: 1)"}}};
  return {{"bornhuetter-ferguson", "The undeveloped share of a prior ultimate",
           ladder_flags({exposure_flags(), prior, level_flags()}), bornhuetter_ferguson_from},
          {"benktander", "Bornhuetter-Ferguson, iterated",
           ladder_flags({exposure_flags(), prior, iterations, level_flags()}), benktander_from},
          {"cape-cod", "Bornhuetter-Ferguson with a loss ratio from the data",
           ladder_flags({exposure_flags(), cape_cod, level_flags()}), cape_cod_from},
          {"expected-loss", "Exposure times a loss ratio, less the latest",
           ladder_flags({exposure_flags(), prior, level_flags()}), expected_loss_from}};
}

}  // namespace riserva::tool
