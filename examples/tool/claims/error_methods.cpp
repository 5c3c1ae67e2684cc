// The methods that give a reserve with its error.

#include "../simulation.hpp"
#include "assumptions.hpp"
#include "methods.hpp"
#include "riserva/claims/methods/bootstrap.hpp"
#include "riserva/claims/methods/mack.hpp"

namespace riserva::tool {
namespace {

FlagGroup mack_flags() {
  return {"Mack's model",
          {sigma_flag(),
           {"--shape", choices_of<Shape>(), "The distribution behind the percentiles (default: lognormal)"}}};
}

Mack mack_from(const Arguments& arguments) {
  return {.development = development_from(arguments),
          .tail = tail_from(arguments),
          .losses = losses_in_file(arguments),
          .sigma = arguments.choice<SigmaRule>("--sigma").value_or(SigmaRule::mack),
          .shape = arguments.choice<Shape>("--shape").value_or(Shape::lognormal),
          .percentiles = percentile_probabilities(arguments, default_percentiles())};
}

FlagGroup bootstrap_flags() {
  return {
      "Bootstrap",
      {{"--residuals", choices_of<Residuals>(), "How residuals are scaled up (default: degrees-of-freedom)"},
       {"--process", choices_of<ProcessError>(), "The distribution of a future cell (default: gamma)"},
       {"--keep", choices_of<Keep>(), "Which draws to keep and report (default: origins)"}}};
}

Bootstrap bootstrap_from(const Arguments& arguments) {
  Bootstrap method{development_from(arguments), tail_from(arguments), losses_in_file(arguments)};
  method.residuals = arguments.choice<Residuals>("--residuals").value_or(method.residuals);
  method.process = arguments.choice<ProcessError>("--process").value_or(method.process);
  method.replicates = arguments.count("--replicates").value_or(method.replicates);
  method.seed = arguments.count("--seed").value_or(method.seed);
  method.percentiles = percentile_probabilities(arguments, method.percentiles);
  method.keep = arguments.choice<Keep>("--keep").value_or(method.keep);
  detail::check_replicates(method.replicates, 1);
  return method;
}

}  // namespace

std::vector<ToolMethod> error_methods() {
  return {{"mack", "The chain ladder with Mack's standard error", ladder_flags({mack_flags(), percentile_flags()}),
           [](const Arguments& arguments) { return fit_with(mack_from(arguments)); }},
          {"bootstrap", "The reserve's distribution by the over-dispersed Poisson bootstrap", ladder_flags({bootstrap_flags(), simulation_flags(), percentile_flags()}),
           [](const Arguments& arguments) { return fit_with(bootstrap_from(arguments)); }}};
}

}  // namespace riserva::tool
