#include "levels.hpp"

#include "../inputs.hpp"
#include "assumptions.hpp"
#include "riserva/io/read_rate_changes.hpp"

namespace riserva::tool {

FlagGroup level_flags() {
  return {"Premium and losses at one level",
          {{"--rate-changes", "FILE", "Dates, and the changes of premium rates on them"},
           {"--policy-months", "NUMBER", "The policies' term (default: 12)"},
           {"--rate-changes-reach", choices_of<RateChangeReach>(),
            "Whom a change reaches on its date (default: new-policies)"},
           {"--loss-trend", "RATE|FILE",
            "The yearly growth of losses per unit of exposure: one rate, or by year"},
           {"--exposure-trend", "RATE|FILE", "The same for the exposure's own prices, as of wages"},
           {"--loss-adjustment", "FILE", "Further factors by origin that bring its losses to that level"},
           {"--exposure-adjustment", "FILE", "The same for its exposure"},
           {"--level-of", "ORIGIN", "The origin that trends lead to (default: the newest)"}}};
}

std::optional<Trend> trend_from(const Arguments& arguments, const std::string& flag) {
  if (!arguments.has(flag)) return std::nullopt;
  if (kit::is_figure(arguments.required(flag))) return Trend(to_number(flag, arguments.required(flag)));
  return Trend(read_book_series(arguments, flag, SeriesKind::growth));
}

std::vector<Period> periods_from(const Arguments& arguments, const std::string& flag) {
  std::vector<Period> periods;
  for (const std::string& item : arguments.list(flag)) {
    const std::size_t mark = item.find(':');
    const Period first = arguments.period(item.substr(0, mark));
    const Period last = mark == std::string::npos ? first : arguments.period(item.substr(mark + 1));
    if (last < first || last.grain() != first.grain())
      kit::refuse(flag, " has ", kit::quote(item),
                  ", but a range runs from a period to a later one of its kind");
    for (Period period = first; period <= last; period = period + 1) periods.push_back(period);
  }
  return periods;
}

std::vector<Period> origins_from(const Arguments& arguments, const std::string& flag) {
  const auto& calendar = arguments.calendar();
  std::vector<Period> origins;
  for (const Period named : periods_from(arguments, flag)) {
    const Grain grain = calendar ? std::min(named.grain(), calendar->first_origin.grain()) : named.grain();
    for (int later = months_in(named.grain()) / months_in(grain); later-- > 0;)
      origins.push_back(Period(named.last(), grain) + -later);
  }
  return origins;
}

Levels levels_from(const Arguments& arguments) {
  const auto adjustments = [&](const char* flag) {
    return arguments.has(flag) ? read_book_series(arguments, flag, SeriesKind::rates) : Series();
  };
  Levels levels{
      {.policy_months = arguments.number("--policy-months").value_or(12),
       .reach =
           arguments.choice<RateChangeReach>("--rate-changes-reach").value_or(RateChangeReach::new_policies),
       .origins = arguments.has("--underwriting") ? OriginBasis::underwriting : OriginBasis::accident},
      trend_from(arguments, "--loss-trend").value_or(0),
      trend_from(arguments, "--exposure-trend").value_or(0),
      adjustments("--loss-adjustment"),
      adjustments("--exposure-adjustment")};
  if (const auto origin = arguments.text("--level-of")) levels.reference = arguments.period(*origin);
  if (!arguments.has("--rate-changes")) {
    for (const char* flag : {"--policy-months", "--rate-changes-reach"})
      arguments.forbid(flag, "it goes with --rate-changes");
    return levels;
  }
  const Source source = open_source(arguments, "--rate-changes");
  RateChangeFile file{.text = text_options(arguments)};
  if (arguments.calendar()) file.year_end = arguments.calendar()->year_end;
  const Sheet sheet(source, file.text);
  file.where = filters_for(arguments, sheet);
  for (const std::string& column : arguments.list("--sum-over")) {
    if (sheet.find_column({column}))
      kit::refuse(
          sheet.name(), " gives rate changes by ", kit::quote(column),
          ", and those can't be added up. Use --by in place of --sum-over, or give the whole book's changes");
  }
  levels.rates.changes = read_rate_changes(source, file);
  return levels;
}

ToolMethod with_levelled_exposure(ToolMethod method) {
  method.flags.push_back(level_flags());
  method.prepare = [prepare = method.prepare](const Arguments& arguments) -> Fit {
    const Levels levels = levels_from(arguments);
    if (levels.is_none()) return prepare(arguments);
    return [fit = prepare(arguments), levels](const ClaimsData& data, const Resources& resources) {
      Fitted fitted = fit(at_level(data, levels), resources);
      kit::extend(fitted.estimate.options, kit::option_fields(levels));
      kit::extend(fitted.summary.options, kit::option_fields(levels));
      return fitted;
    };
  };
  return method;
}

}  // namespace riserva::tool
