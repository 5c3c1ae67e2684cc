// The methods on case reserves, on the development of counts, on ratios to claims, and on trends.

#include "../inputs.hpp"
#include "../simulation.hpp"
#include "assumptions.hpp"
#include "levels.hpp"
#include "methods.hpp"
#include "riserva/claims/methods/barnett_zehnwirth.hpp"
#include "riserva/claims/methods/berquist_sherman.hpp"
#include "riserva/claims/methods/case_outstanding.hpp"
#include "riserva/claims/methods/disposal_rate.hpp"
#include "riserva/claims/methods/frequency_severity.hpp"
#include "riserva/claims/methods/paid_incurred.hpp"
#include "riserva/claims/methods/ratio_method.hpp"
#include "riserva/io/read_series.hpp"

namespace riserva::tool {
namespace {

Tail tail_factor(const Arguments& arguments, const std::string& flag) {
  const auto factor = arguments.number(flag);
  return factor ? Tail(*factor) : Tail();
}

Flag severity_trend_flag() {
  return {"--severity-trend", "RATE|FILE", "The yearly growth of a claim's cost, from origin to origin"};
}

ToolMethod berquist_sherman_method() {
  const FlagGroup own{"Berquist-Sherman",
                      {{"--case-trend", "RATE|FILE",
                        "The yearly growth of the average case reserve. It restates case reserves"},
                       {"--restate", choices_of<Restating>(),
                        "What to restate (default: all that the data and --case-trend allow)"},
                       {"--project", choices_of<Losses>(),
                        "Which triangle to project (default: incurred, if it is restated)"}}};
  return {"berquist-sherman", "The chain ladder on a history restated to today's practice",
          ladder_flags({reported_flags(), count_flags(), own}), [](const Arguments& arguments) {
            return fit_with(BerquistSherman{
                development_from(arguments), tail_from(arguments), arguments.choice<Losses>("--project"),
                trend_from(arguments, "--case-trend"), arguments.choice<Restating>("--restate")});
          }};
}

FlagGroup average_cost_flags() {
  return {"Average cost",
          {{"--counts", choices_of<CountsOf>(), "Which counts to develop and divide by (default: reported)"},
           {"--count-tail", "NUMBER", "Their factor after the last age. --tail is the average cost's"}}};
}

AverageCost average_cost_from(const Arguments& arguments) {
  return {development_from(arguments), tail_from(arguments), losses_in_file(arguments),
          arguments.choice<CountsOf>("--counts").value_or(CountsOf::reported),
          tail_factor(arguments, "--count-tail")};
}

ToolMethod frequency_severity_method() {
  const FlagGroup own{
      "Frequency and severity",
      {{"--newest", "N", "How many origins take the expected figures (default: 2)"},
       {"--base-origins", "ORIGIN,...",
        "Those that the figures come from, as 2017:2021 (default: all older ones)"},
       {"--frequency-trend", "RATE|FILE", "The yearly growth of claims per unit of exposure"},
       severity_trend_flag(),
       {"--frequency", "NUMBER", "Your own claims per unit of exposure", Repeats::no, Scale::of_the_book},
       {"--severity", "AMOUNT", "Your own cost of a claim", Repeats::no, Scale::of_the_book}}};
  return {
      "frequency-severity", "Trended claims per unit of exposure, times their trended cost",
      ladder_flags(
          {reported_flags(), count_flags(), exposure_flags(), average_cost_flags(), own, level_flags()}),
      [](const Arguments& arguments) {
        return fit_with(FrequencySeverity{
            average_cost_from(arguments), arguments.count("--newest").value_or(2),
            origins_from(arguments, "--base-origins"), trend_from(arguments, "--frequency-trend").value_or(0),
            trend_from(arguments, "--severity-trend").value_or(0), levels_from(arguments),
            arguments.number("--frequency"), arguments.number("--severity")});
      }};
}

ToolMethod disposal_rate_method() {
  const FlagGroup own{
      "Disposal rates",
      {{"--ultimate-count", choices_of<UltimateCount>(), "Which counts give it (default: reported)"},
       {"--closed-tail", "NUMBER", "The closed counts' factor after the last age"},
       {"--rates-last", "N", "Take rates and severities from the latest N origins"},
       {"--rates-trim", "N", "Drop the N highest and N lowest rates of each age"},
       severity_trend_flag(),
       {"--severities", "FILE", "Your own cost of a closure, by age", Repeats::no, Scale::of_the_book},
       {"--tail-severity", "AMOUNT", "The same after the last age", Repeats::no, Scale::of_the_book}}};
  return {"disposal-rate",
          "Close the open claims at past rates, each at its age's cost",
          {factor_flags(), reported_flags(), count_flags(), own},
          [](const Arguments& arguments) {
            DisposalRate method{
                development_from(arguments),
                arguments.choice<UltimateCount>("--ultimate-count").value_or(UltimateCount::reported),
                tail_factor(arguments, "--closed-tail"),
                arguments.count("--rates-last"),
                arguments.count("--rates-trim").value_or(0),
                trend_from(arguments, "--severity-trend").value_or(0),
                {},
                arguments.number("--tail-severity")};
            if (arguments.has("--severities"))
              method.severities =
                  read_numbered(open_source(arguments, "--severities"), text_options(arguments));
            return fit_with(method);
          }};
}

Fit ratio_from(const Arguments& arguments) {
  const auto series = [&](const char* flag, SeriesKind kind) {
    return arguments.has(flag) ? read_book_series(arguments, flag, kind) : Series();
  };
  RatioMethod method{development_from(arguments),
                     tail_from(arguments),
                     losses_in_file(arguments),
                     arguments.choice<RatioForm>("--ratio-form").value_or(RatioForm::multiplicative),
                     {},
                     tail_factor(arguments, "--claims-tail"),
                     series("--ultimate-claims", SeriesKind::amounts),
                     series("--ultimate-ratios", SeriesKind::rates)};
  method.claims_development = {
      .average = arguments.choice<Average>("--claims-average").value_or(Average::volume),
      .last = arguments.count("--claims-last")};
  return fit_with(method);
}

/// Nothing for the word `nothing`, and no new start for "one".
std::optional<std::vector<Period>> starts_from(const Arguments& arguments, const std::string& flag,
                                               const std::string& nothing) {
  const std::string text = kit::fold(arguments.text(flag).value_or(nothing));
  if (text == nothing) return std::nullopt;
  return text == "one" ? std::vector<Period>() : periods_from(arguments, flag);
}

Fit barnett_zehnwirth_from(const Arguments& arguments) {
  BarnettZehnwirth method{.losses = losses_in_file(arguments),
                          .origin_levels = starts_from(arguments, "--origin-levels", "each"),
                          .calendar_trends = starts_from(arguments, "--calendar-trends", "none"),
                          .future_trend = arguments.number("--future-trend"),
                          .future_trend_error = arguments.number("--future-trend-error").value_or(0),
                          .per = arguments.choice<Per>("--per").value_or(Per::origin),
                          .run_on = arguments.count("--run-on").value_or(0),
                          .shape = arguments.choice<Shape>("--shape").value_or(Shape::lognormal),
                          .percentiles = percentile_probabilities(arguments, default_percentiles())};
  if (arguments.has("--origin-levels") && !method.origin_levels && method.calendar_trends)
    kit::refuse(
        "a level for each origin leaves no room for a calendar trend. Give --origin-levels one, or the "
        "origins where a level starts");
  for (const Flag& flag : level_flags().flags) {
    if (method.per != Per::exposure)
      arguments.forbid(flag.name, "it changes the exposure, so it goes with --per exposure");
  }
  const std::string ages = kit::fold(arguments.text("--age-trends").value_or("each"));
  if (ages == "each") return fit_with(method);
  auto& starts = method.age_trends.emplace();
  for (const std::string& age : ages == "one" ? std::vector<std::string>() : arguments.list("--age-trends"))
    starts.push_back(to_int("--age-trends", age));
  return fit_with(method);
}

ToolMethod barnett_zehnwirth_method() {
  const FlagGroup own{
      "Trends",
      {{"--origin-levels", "each|one|ORIGIN,...",
        "Where a new level starts (default: each, or one beside a calendar trend)"},
       {"--age-trends", "each|one|AGE,...", "The ages from which a new trend starts (default: each)"},
       {"--calendar-trends", "none|one|PERIOD,...",
        "The periods from which a new trend starts (default: none)"},
       {"--future-trend", "RATE", "Yearly growth after the valuation (default: the last calendar trend)"},
       {"--future-trend-error", "RATE", "Its standard deviation"},
       {"--per", choices_of<Per>(), "What increments are divided by (default: origin, which is nothing)"},
       {"--run-on", "N", "Periods after the last age, at its trend"},
       shape_flag()}};
  return with_levelled_exposure(
      {"barnett-zehnwirth",
       "Trends by origin, age and calendar period in the log increments",
       {incurred_flags(), exposure_flags(), reported_flags(), own, percentile_flags()},
       barnett_zehnwirth_from});
}

ToolMethod needing(MethodData needs, ToolMethod method) {
  method.needs = needs;
  return method;
}

}  // namespace

std::vector<ToolMethod> further_methods() {
  const FlagGroup ratio{
      "Ratio to claims",
      {{"--ratio-form", choices_of<RatioForm>(), "How the ratio develops (default: multiplicative)"},
       {"--claims-average", choices_of<Average>(),
        "Of the claims' factors (default: volume). --average is the ratio's"},
       {"--claims-last", "N", "Only the claims' latest N ratios"},
       {"--claims-tail", "NUMBER", "The claims' factor after the last age"},
       {"--ultimate-claims", "FILE", "Your own, by origin", Repeats::no, Scale::of_the_book},
       {"--ultimate-ratios", "FILE", "Your own, by origin"}}};
  return {
      barnett_zehnwirth_method(),
      needing(MethodData::paid_and_incurred,
              {"case-outstanding",
               "Run off the case reserves, and pay a share of each",
               {factor_flags(), tail_flags(), incurred_flags()},
               [](const Arguments& arguments) {
                 return fit_with(CaseOutstanding{development_from(arguments), tail_from(arguments)});
               }}),
      needing(MethodData::paid_and_incurred,
              {"paid-incurred",
               "One ultimate and its error from both triangles",
               {incurred_flags(), {"Distribution", {shape_flag()}}, percentile_flags()},
               [](const Arguments& arguments) {
                 return fit_with(PaidIncurred{arguments.choice<Shape>("--shape").value_or(Shape::lognormal),
                                              percentile_probabilities(arguments, default_percentiles())});
               }}),
      needing(MethodData::counts, berquist_sherman_method()),
      needing(MethodData::counts,
              {"average-cost", "Developed counts times their developed average cost",
               ladder_flags({reported_flags(), count_flags(), average_cost_flags()}),
               [](const Arguments& arguments) { return fit_with(average_cost_from(arguments)); }}),
      needing(MethodData::counts, frequency_severity_method()),
      needing(MethodData::counts, disposal_rate_method()),
      needing(MethodData::claims, {"ratio", "Allocated expenses or recoveries, as a ratio to claims",
                                   ladder_flags({claims_flags(), ratio}), ratio_from})};
}

}  // namespace riserva::tool
