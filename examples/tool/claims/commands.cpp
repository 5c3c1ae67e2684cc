#include "assumptions.hpp"
#include "compared.hpp"
#include "riserva/claims/diagnostics/indicators.hpp"
#include "valuing.hpp"

namespace riserva::tool {
namespace {

Command method_command(const ToolMethod& method) {
  std::vector<FlagGroup> flags = triangle_flags();
  detail::extend(flags, method.flags);
  flags.push_back(valuing_flags());
  const auto run = [method](const Arguments& arguments) {
    const Fit fit = method.prepare(arguments);
    const Valuing valuing(arguments);
    return summarize_books(read_books(arguments, losses_in_file(arguments, method.usual_losses)), arguments,
                           [&](const ClaimsData& data, const Resources& resources) { return valuing.apply(fit(data, resources), data); });
  };
  return {method.name, "Claims", method.description, triangle_file_help, std::move(flags), run};
}

Command indicators_command() {
  std::vector<FlagGroup> flags = triangle_flags();
  detail::extend(flags, {incurred_flags(), reported_flags(), count_flags()});
  const auto run = [](const Arguments& arguments) {
    return summarize_books(read_books(arguments, losses_in_file(arguments)), arguments,
                           [](const ClaimsData& data, const Resources&) { return summarize(indicators(data)); });
  };
  return {"indicators", "Across methods", "Settlement speeds, average costs and the run-off of case reserves", triangle_file_help, flags, run};
}

}  // namespace

std::vector<FlagGroup> ladder_flags(const std::vector<FlagGroup>& own) {
  std::vector<FlagGroup> flags{factor_flags(), tail_flags(), incurred_flags()};
  detail::extend(flags, own);
  return flags;
}

std::vector<ToolMethod> tool_methods() {
  std::vector<ToolMethod> methods = chain_ladder_methods();
  for (const auto& more : {count_methods(), exposure_methods(), error_methods()}) detail::extend(methods, more);
  return methods;
}

ToolMethod tool_method(const std::string& name) {
  std::vector<std::string> names;
  for (const ToolMethod& method : tool_methods()) {
    if (method.name == name) return method;
    names.push_back(method.name);
  }
  detail::refuse("there is no method ", detail::quote(name), ". The methods are: ", detail::join(names, 30));
}

std::vector<Command> claims_commands() {
  std::vector<Command> commands;
  for (const ToolMethod& method : tool_methods()) commands.push_back(method_command(method));
  commands.push_back(compare_command());
  commands.push_back(indicators_command());
  return commands;
}

}  // namespace riserva::tool
