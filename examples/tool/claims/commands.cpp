#include "../simulation.hpp"
#include "assumptions.hpp"
#include "compared.hpp"
#include "report.hpp"
#include "riserva/claims/backtest/calibration.hpp"
#include "riserva/claims/combine.hpp"
#include "riserva/claims/diagnostics/diagnose.hpp"
#include "riserva/claims/diagnostics/indicators.hpp"
#include "valuing.hpp"

namespace riserva::tool {
namespace {

FlagGroup dependence_flags() {
  return {"Segments together",
          {{"--correlation", "NUMBER", "With --by, add up the segments under this rank correlation"},
           {"--correlation-measure", choices_of<RankCorrelation>(),
            "Which rank correlation it is (default: spearman)"},
           {"--copula", choices_of<Copula>(), "How the segments are joined (default: gaussian)"},
           {"--copula-freedom", "NUMBER", "The t copula's degrees of freedom (default: 4)"}}};
}

std::optional<Dependence> dependence_from(const Arguments& arguments) {
  if (!arguments.has("--by")) arguments.forbid("--correlation", "it joins the segments of --by");
  if (!arguments.has("--correlation")) {
    for (const Flag& flag : dependence_flags().flags)
      arguments.forbid(flag.name, "it goes with --correlation");
    return std::nullopt;
  }
  Dependence dependence{.correlation = arguments.number("--correlation").value_or(0)};
  dependence.measure =
      arguments.choice<RankCorrelation>("--correlation-measure").value_or(dependence.measure);
  dependence.copula = arguments.choice<Copula>("--copula").value_or(dependence.copula);
  dependence.degrees_of_freedom =
      arguments.number("--copula-freedom").value_or(dependence.degrees_of_freedom);
  dependence.replicates = arguments.count("--replicates").value_or(dependence.replicates);
  dependence.seed = arguments.count("--seed").value_or(dependence.seed);
  dependence.percentiles = percentile_probabilities(arguments, dependence.percentiles);
  return dependence;
}

Output run_method(const ToolMethod& method, const Arguments& arguments) {
  const Valuing valuing(arguments);
  const auto dependence = dependence_from(arguments);
  const auto books = read_books(arguments, losses_in_file(arguments, method.usual_losses));
  const Fit fit = method.prepare(arguments);
  std::vector<ReserveEstimate> lines(books.size());
  Output output = summarize_books(books, arguments,
                                  [&](std::size_t k, const ClaimsData& data, const Resources& resources) {
                                    const Fitted fitted = fit(data, resources);
                                    if (dependence) lines[k] = fitted.estimate;
                                    return valuing.apply(fitted, data);
                                  });
  // A total that left out a failed segment would look whole.
  if (dependence && std::none_of(lines.begin(), lines.end(),
                                 [](const ReserveEstimate& line) { return line.method.empty(); })) {
    std::get<SegmentedSummary>(output).overall = summarize(combine(lines, *dependence));
  }
  return output;
}

Command method_command(const ToolMethod& method) {
  std::vector<FlagGroup> flags = triangle_flags();
  kit::extend(flags, method.flags);
  kit::extend(flags, {valuing_flags(), dependence_flags()});
  return {method.name,        "Claims",
          method.description, triangle_file_help,
          std::move(flags),   [method](const Arguments& arguments) { return run_method(method, arguments); }};
}

bool has_flag(const std::vector<FlagGroup>& groups, const std::string& name) {
  return std::any_of(groups.begin(), groups.end(), [&](const FlagGroup& group) {
    return std::any_of(group.flags.begin(), group.flags.end(),
                       [&](const Flag& flag) { return flag.name == name; });
  });
}

Output run_backtest(const Arguments& arguments) {
  const ToolMethod method = tool_method(arguments.text("--method").value_or("mack"));
  for (const ToolMethod& other : tool_methods()) {
    for (const FlagGroup& group : other.flags) {
      for (const Flag& flag : group.flags) {
        if (!has_flag(method.flags, flag.name) &&
            !has_flag({exposure_flags(), simulation_flags()}, flag.name))
          arguments.forbid(flag.name, method.name + " doesn't take it");
      }
    }
  }

  const Period valuation = Period::parse(arguments.required("--valuation"));
  const auto books = read_books(arguments, losses_in_file(arguments, method.usual_losses), Cut::never);
  const Fit fit = method.prepare(arguments);
  std::vector<Backtest> tests(books.size());
  Output output = summarize_books(books, arguments,
                                  [&](std::size_t k, const ClaimsData& data, const Resources& resources) {
                                    tests[k] = backtest(data, Prepared{fit, resources}, valuation);
                                    tests[k].estimate.draws.reset();
                                    return summarize(tests[k]);
                                  });
  const bool scored = std::any_of(tests.begin(), tests.end(),
                                  [](const Backtest& test) { return test.total.crps && test.volume > 0; });
  if (auto* all = std::get_if<SegmentedSummary>(&output); all != nullptr && scored)
    all->overall = summarize(calibration(tests));
  return output;
}

Command backtest_command() {
  std::vector<FlagGroup> flags{
      {"Back-test",
       {{"--method", "NAME", "Any claims command, with its flags (default: mack)"},
        {"--valuation", "PERIOD", "What the method may know. Later cells are the outcome"}}}};
  kit::extend(flags, triangle_flags());
  for (const ToolMethod& method : tool_methods()) kit::extend(flags, method.flags);
  return {"backtest",
          "Across methods",
          "Run a method at an earlier valuation, and compare with what came later",
          triangle_file_help,
          flags,
          run_backtest};
}

Command diagnose_command() {
  std::vector<FlagGroup> flags = triangle_flags();
  kit::extend(flags,
              ladder_flags({{"Checks", {{"--significance", "NUMBER", "Of each check (default: 0.05)"}}}}));
  const auto run = [](const Arguments& arguments) {
    Diagnose checks{development_from(arguments), tail_from(arguments), losses_in_file(arguments)};
    checks.significance = arguments.number("--significance").value_or(checks.significance);
    return summarize_books(
        read_books(arguments, checks.losses), arguments,
        [&](std::size_t, const ClaimsData& data, const Resources&) { return summarize(checks.fit(data)); });
  };
  return {"diagnose",
          "Across methods",
          "Test the chain ladder's assumptions, and find the cells that matter",
          triangle_file_help,
          flags,
          run};
}

Command indicators_command() {
  std::vector<FlagGroup> flags = triangle_flags();
  kit::extend(flags, {incurred_flags(), reported_flags(), count_flags()});
  const auto run = [](const Arguments& arguments) {
    return summarize_books(
        read_books(arguments, losses_in_file(arguments)), arguments,
        [](std::size_t, const ClaimsData& data, const Resources&) { return summarize(indicators(data)); });
  };
  return {"indicators",
          "Across methods",
          "Settlement speeds, average costs and the run-off of case reserves",
          triangle_file_help,
          flags,
          run};
}

}  // namespace

std::vector<FlagGroup> ladder_flags(const std::vector<FlagGroup>& own) {
  std::vector<FlagGroup> flags{factor_flags(), tail_flags(), incurred_flags()};
  kit::extend(flags, own);
  return flags;
}

std::vector<ToolMethod> tool_methods() {
  std::vector<ToolMethod> methods = chain_ladder_methods();
  for (const auto& more : {count_methods(), exposure_methods(), error_methods()}) kit::extend(methods, more);
  return methods;
}

ToolMethod tool_method(const std::string& name) {
  std::vector<std::string> names;
  for (const ToolMethod& method : tool_methods()) {
    if (method.name == name) return method;
    names.push_back(method.name);
  }
  kit::refuse("there is no method ", kit::quote(name), ". The methods are: ", kit::join(names, 30));
}

std::vector<Command> claims_commands() {
  std::vector<Command> commands;
  for (const ToolMethod& method : tool_methods()) commands.push_back(method_command(method));
  kit::extend(commands, {compare_command(), diagnose_command(), backtest_command(), indicators_command(),
                         report_command()});
  return commands;
}

}  // namespace riserva::tool
