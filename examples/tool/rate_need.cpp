// The commands `rate-need` and `bonus-malus`: what next year's tariff must bring in.

#include "riserva/tariff/rate_need.hpp"

#include "command.hpp"
#include "inputs.hpp"
#include "riserva/io/read_tariff.hpp"
#include "riserva/tariff/coefficients.hpp"

namespace riserva::tool {
namespace {

struct NeedLine {
  Flag flag;
  double RateNeed::*value;
};

std::vector<NeedLine> need_lines() {
  return {
      {{"--average-cost", "AMOUNT", "1: of a claim with a payment"}, &RateNeed::average_cost},
      {{"--large-claims", "FACTOR", "2: evens out the largest claims"}, &RateNeed::large_claims},
      {{"--reserve-adequacy", "FACTOR", "3: corrects the case reserves"}, &RateNeed::reserve_adequacy},
      {{"--cost-trend", "FACTOR", "4: to the period of cover"}, &RateNeed::cost_trend},
      {{"--defence-costs", "FACTOR", "5: adds the costs of defending claims"}, &RateNeed::defence_costs},
      {{"--frequency", "RATE", "7: claims with a payment for each vehicle-year"}, &RateNeed::frequency},
      {{"--late-reports", "FACTOR", "8: adds claims not yet reported"}, &RateNeed::late_reports},
      {{"--reopenings", "FACTOR", "9: adds reopened claims"}, &RateNeed::reopenings},
      {{"--frequency-trend", "FACTOR", "10: to the period of cover"}, &RateNeed::frequency_trend},
      {{"--investment-return", "FACTOR", "13: discounts the claims"}, &RateNeed::investment_return},
      {{"--acquisition", "SHARE", "15: of the tariff premium, as are the next three"},
       &RateNeed::acquisition},
      {{"--settlement", "SHARE", "16: the costs of settling claims"}, &RateNeed::settlement},
      {{"--general", "SHARE", "17: general expenses"}, &RateNeed::general},
      {{"--safety", "SHARE", "18: the safety loading"}, &RateNeed::safety},
      {{"--earned-premium", "AMOUNT", "21: for each vehicle-year"}, &RateNeed::earned_premium},
      {{"--current-tariff", "FACTOR", "22: from that premium to today's tariff"}, &RateNeed::current_tariff},
      {{"--bonus-malus", "FACTOR", "25: the correction from the command bonus-malus"},
       &RateNeed::bonus_malus}};
}

Output run_rate_need(const Arguments& arguments) {
  for (const char* flag : {"--average-cost", "--frequency", "--earned-premium"})
    static_cast<void>(arguments.required(flag));
  RateNeed need{.guarantee_fund =
                    guarantee_fund_coefficient(arguments.number("--guarantee-fund-rate").value_or(0))};
  for (const NeedLine& line : need_lines())
    need.*line.value = arguments.number(line.flag.name).value_or(need.*line.value);
  Summary summary = summarize(need.worksheet());
  if (!arguments.has_any({"--acquisition", "--settlement", "--general", "--safety"}))
    summary.warnings.push_back(
        {"no_loadings", "No loading is given, so a pure premium is compared with the earned premium"});
  return summary;
}

Output run_bonus_malus(const Arguments& arguments) {
  const BonusMalusBook book = read_bonus_malus(open_source(arguments), text_options(arguments));
  std::vector<int> moves;
  for (const std::string& item : arguments.list("--moves")) moves.push_back(to_int("--moves", item));
  if (moves.empty() && book.classes[0].next.empty())
    kit::refuse("the scale has no rules. Give --moves, or the columns after_0, after_1 and so on");
  if (!arguments.has("--frequency") && book.frequencies.empty())
    kit::refuse("there is no claim frequency. Give --frequency, or a column frequency or claims");
  const auto shape = arguments.number("--shape");
  BonusMalusDrift drift{.new_coefficients = book.new_coefficients};
  if (const auto frequency = arguments.number("--frequency")) drift.claims = {*frequency, shape};
  for (const double frequency : book.frequencies) drift.class_claims.push_back({frequency, shape});
  Summary summary = summarize(drift.fit(
      moves.empty() ? BonusMalus(book.classes) : BonusMalus::named_ladder(book.classes, moves), book.mix));
  summary.options = {{"moves", arguments.text("--moves")},
                     {"frequency", arguments.number("--frequency"), Style::ratio},
                     {"shape", shape, Style::ratio}};
  return summary;
}

}  // namespace

Command rate_need_command() {
  FlagGroup lines{"Lines of the worksheet. A factor is by default 1, and a share 0", {}};
  for (const NeedLine& line : need_lines()) {
    if (line.value == &RateNeed::investment_return)
      lines.flags.push_back({"--guarantee-fund-rate", "SHARE", "12: the levy on premiums"});
    lines.flags.push_back(line.flag);
  }
  return {"rate-need", "Other modules", "The change that the next motor tariff needs",
          "",          {lines},         run_rate_need};
}

Command bonus_malus_command() {
  const FlagGroup scale{
      "Scale",
      {{"--moves", "N,...", "The classes climbed after 0, 1, ... claims, as in --moves=-1,2,5"},
       {"--frequency", "RATE", "Of the whole book. It gives the long run too"},
       {"--shape", "NUMBER", "Of the gamma of drivers' own frequencies (default: all alike)"}}};
  return {"bonus-malus",
          "Other modules",
          "How far the mean premium slides as drivers change class",
          "Classes, best first: class, coefficient and policies",
          {scale, text_flags()},
          run_bonus_malus};
}

}  // namespace riserva::tool
