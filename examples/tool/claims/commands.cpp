#include "methods.hpp"

namespace riserva::tool {
namespace {

Command method_command(const ToolMethod& method) {
  std::vector<FlagGroup> flags = triangle_flags();
  detail::extend(flags, method.flags);
  const auto run = [method](const Arguments& arguments) {
    const Fit fit = method.prepare(arguments);
    return summarize_books(
        read_books(arguments, losses_in_file(arguments, method.usual_losses)), arguments,
        [&](const ClaimsData& data, const Resources& resources) { return fit(data, resources).summary; });
  };
  return {method.name,      "Claims", method.description, "A wide or long triangle, or dated payments",
          std::move(flags), run};
}

}  // namespace

std::vector<Command> claims_commands() {
  std::vector<Command> commands;
  for (const ToolMethod& method : ladder_methods()) commands.push_back(method_command(method));
  return commands;
}

}  // namespace riserva::tool
