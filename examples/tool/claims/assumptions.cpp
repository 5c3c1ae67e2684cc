#include "assumptions.hpp"

namespace riserva::tool {
namespace {

RatioPlace ratio_place(const std::string& flag, const std::string& text) {
  const auto [origin, age] = split_pair(flag, text, ':', "ORIGIN:AGE");
  return {Period::parse(origin), to_int(flag, age)};
}

Tail tail_without_error(const Arguments& arguments) {
  const std::string given = arguments.text("--tail").value_or("none");
  const bool is_number = !given.empty() && !kit::is_letter(given[0]);
  const TailKind kind = is_number ? TailKind::factor : from_name<TailKind>("--tail", given);
  if (kind != TailKind::bondy) arguments.forbid("--tail-decay", "it goes with --tail bondy");

  const TailCurve curve{arguments.integer("--tail-fit-from"), arguments.integer("--tail-fit-to"),
                        arguments.integer("--tail-attach-at"), arguments.count("--tail-periods")};
  if (kind == TailKind::exponential) return Tail::exponential(curve);
  if (kind == TailKind::inverse_power) return Tail::inverse_power(curve);
  if (kind == TailKind::weibull) return Tail::weibull(curve);
  for (const char* flag : {"--tail-fit-from", "--tail-fit-to", "--tail-attach-at", "--tail-periods"}) {
    arguments.forbid(flag, "it goes with --tail exponential, inverse-power or weibull");
  }
  if (kind == TailKind::bondy) return Tail::bondy(arguments.number("--tail-decay").value_or(0.5));
  if (kind != TailKind::none) return to_number("--tail", given);
  const auto reserve = arguments.number("--tail-reserve");
  return reserve ? Tail::reserve(*reserve) : Tail();
}

}  // namespace

FlagGroup factor_flags() {
  return {
      "Factors",
      {{"--average", choices_of<Average>(), "How link ratios are averaged (default: volume)"},
       {"--last", "N", "Use only the latest N ratios of each age"},
       {"--exclude", "ORIGIN:AGE", "Leave out the ratio that starts at this age", Repeats::yes},
       {"--exclude-origin", "ORIGIN", "Leave out an origin's ratios", Repeats::yes},
       {"--exclude-calendar", "PERIOD", "Leave out the ratios that end in a calendar period", Repeats::yes},
       {"--drop-highest", "N", "Leave out the N highest ratios of each age"},
       {"--drop-lowest", "N", "Leave out the N lowest ratios of each age"},
       {"--weight", "ORIGIN:AGE=WEIGHT", "Multiply a ratio's weight", Repeats::yes},
       {"--factor", "AGE=FACTOR", "Your own factor from this age to the next", Repeats::yes}}};
}

Development development_from(const Arguments& arguments) {
  Development development{.average = arguments.choice<Average>("--average").value_or(Average::volume),
                          .last = arguments.count("--last"),
                          .drop_highest = arguments.count("--drop-highest").value_or(0),
                          .drop_lowest = arguments.count("--drop-lowest").value_or(0)};
  for (const auto& item : arguments.list("--exclude"))
    development.exclude.push_back(ratio_place("--exclude", item));
  for (const auto& item : arguments.list("--exclude-origin"))
    development.exclude_origins.push_back(Period::parse(item));
  for (const auto& item : arguments.list("--exclude-calendar"))
    development.exclude_calendar.push_back(Period::parse(item));
  for (const auto& item : arguments.list("--weight")) {
    const auto [ratio, weight] = split_pair("--weight", item, '=', "ORIGIN:AGE=WEIGHT");
    const RatioPlace place = ratio_place("--weight", ratio);
    development.weights.push_back({place.origin, place.age, to_number("--weight", weight)});
  }
  for (const auto& item : arguments.list("--factor")) {
    const auto [age, factor] = split_pair("--factor", item, '=', "AGE=FACTOR");
    development.factors[to_int("--factor", age)] = to_number("--factor", factor);
  }
  return development;
}

Flag sigma_flag() {
  return {"--sigma", "mack|log-linear", "The rule for an age with one link ratio (default: mack)"};
}

Flag tail_reserve_flag() {
  return {"--tail-reserve", "AMOUNT", "What the oldest origin has to pay after the last age"};
}

FlagGroup tail_flags() {
  return {"Tail",
          {{"--tail", "NUMBER|exponential|inverse-power|weibull|bondy",
            "The factor after the last age, or how to find it"},
           tail_reserve_flag(),
           {"--tail-fit-from", "AGE", "The first age that a curve is fitted to"},
           {"--tail-fit-to", "AGE", "The last age that a curve is fitted to"},
           {"--tail-attach-at", "AGE", "The curve replaces the factors from this age on"},
           {"--tail-periods", "N", "How far the curve runs past the last age (default: 100 years)"},
           {"--tail-decay", "NUMBER", "Bondy's exponent (default: 0.5)"},
           {"--tail-se", "NUMBER", "The tail factor's standard error, for methods with an error"},
           {"--tail-sigma", "NUMBER", "The tail's sigma in Mack's model"}}};
}

Tail tail_from(const Arguments& arguments) {
  arguments.forbid_both("--tail", "--tail-reserve");
  return tail_without_error(arguments).with(
      {arguments.number("--tail-se"), arguments.number("--tail-sigma")});
}

}  // namespace riserva::tool
