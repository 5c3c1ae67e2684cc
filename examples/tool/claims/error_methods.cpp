// The methods that give a reserve with its error.

#include "../simulation.hpp"
#include "assumptions.hpp"
#include "levels.hpp"
#include "methods.hpp"
#include "riserva/claims/methods/bootstrap.hpp"
#include "riserva/claims/methods/cay.hpp"
#include "riserva/claims/methods/clark.hpp"
#include "riserva/claims/methods/csr.hpp"
#include "riserva/claims/methods/glm_reserving.hpp"
#include "riserva/claims/methods/one_year_bootstrap.hpp"
#include "valuing.hpp"

namespace riserva::tool {

Flag shape_flag() {
  return {"--shape", choices_of<Shape>(), "The distribution behind the percentiles (default: lognormal)"};
}

Mack mack_from(const Arguments& arguments) {
  return {.development = development_from(arguments),
          .tail = tail_from(arguments),
          .losses = losses_in_file(arguments),
          .sigma = arguments.choice<SigmaRule>("--sigma").value_or(SigmaRule::mack),
          .shape = arguments.choice<Shape>("--shape").value_or(Shape::lognormal),
          .percentiles = percentile_probabilities(arguments, default_percentiles()),
          .error = arguments.has("--product-term") ? MackError::product_term : MackError::linear};
}

namespace {

FlagGroup mack_flags() { return {"Mack's model", {sigma_flag(), shape_flag()}}; }

FlagGroup bootstrap_flags() {
  return {
      "Bootstrap",
      {{"--residuals", choices_of<Residuals>(), "How residuals are scaled up (default: degrees-of-freedom)"},
       {"--process", choices_of<ProcessError>(), "The distribution of a future cell (default: gamma)"},
       {"--keep", choices_of<Keep>(), "Which draws to keep and report (default: origins)"},
       {"--lowest-increment", "AMOUNT", "Raise resampled increments to this, as to 0", Repeats::no,
        Scale::of_the_book}}};
}

Bootstrap bootstrap_from(const Arguments& arguments) {
  Bootstrap method{development_from(arguments), tail_from(arguments), losses_in_file(arguments)};
  method.residuals = arguments.choice<Residuals>("--residuals").value_or(method.residuals);
  method.process = arguments.choice<ProcessError>("--process").value_or(method.process);
  method.replicates = arguments.count("--replicates").value_or(method.replicates);
  method.seed = arguments.count("--seed").value_or(method.seed);
  method.percentiles = percentile_probabilities(arguments, method.percentiles);
  method.keep = arguments.choice<Keep>("--keep").value_or(method.keep);
  method.lowest_increment = arguments.number("--lowest-increment");
  kit::check_replicates(method.replicates, 1);
  return method;
}

Fit one_year_from(const Arguments& arguments) {
  const Mack mack = mack_from(arguments);
  OneYear analytic{mack.development, mack.tail, mack.losses, mack.sigma, mack.shape, mack.percentiles};
  analytic.capital_probability =
      level_probability(arguments, "--capital-level").value_or(analytic.capital_probability);
  analytic.cost_of_capital = {arguments.number("--cost-of-capital").value_or(CostOfCapital().rate),
                              interest_from(arguments).value_or(0)};
  if (!arguments.has("--replicates")) {
    for (const char* flag : {"--residuals", "--process", "--keep", "--lowest-increment"})
      arguments.forbid(flag, "give --replicates to simulate");
    return fit_with(analytic);
  }
  const OneYearBootstrap simulated{bootstrap_from(arguments), mack.sigma, analytic.capital_probability,
                                   analytic.cost_of_capital};
  return [simulated](const ClaimsData& data, const Resources& resources) {
    OneYearBootstrap chosen = simulated;
    chosen.bootstrap.threads = resources.threads;
    chosen.bootstrap.progress = resources.progress;
    return fit_with(chosen)(data, resources);
  };
}

Fit glm_from(const Arguments& arguments) {
  const bool estimates = arguments.text("--power") == "estimate";
  return fit_with(GlmReserving{.losses = losses_in_file(arguments),
                               .power = estimates ? 1 : arguments.number("--power").value_or(1),
                               .shape = arguments.choice<Shape>("--shape").value_or(Shape::lognormal),
                               .percentiles = percentile_probabilities(arguments, default_percentiles()),
                               .power_from = estimates ? PowerFrom::data : PowerFrom::option});
}

Fit clark_from(const Arguments& arguments) {
  return fit_with(Clark{.losses = losses_in_file(arguments),
                        .curve = arguments.choice<GrowthCurve>("--curve").value_or(GrowthCurve::loglogistic),
                        .form = arguments.choice<ClarkForm>("--form").value_or(
                            has_exposure(arguments) ? ClarkForm::cape_cod : ClarkForm::factor),
                        .truncate = arguments.number("--truncate"),
                        .shape = arguments.choice<Shape>("--shape").value_or(Shape::lognormal),
                        .percentiles = percentile_probabilities(arguments, default_percentiles())});
}

std::vector<FlagGroup> meyers_flags(const Flag& own) {
  const FlagGroup model{
      "Bayesian model",
      {{"--chains", "N", "Markov chains (default: 4)"},
       {"--warm-up", "N", "Sweeps of each chain before its first draw (default: 200)"},
       {"--floor", "AMOUNT", "Raise smaller losses to this (default: 1, for a book in thousands)"},
       {"--prior-loss-ratio", "MEAN,VARIANCE", "Of the log loss ratio (default: -0.4,10)"},
       {"--prior-effects", "ORIGIN,AGE",
        "The variances of the origins' and the ages' effects (default: 10,10)"},
       {"--prior-variance-step", "LOW,HIGH", "The bounds of each age's extra variance (default: 1e-5,1)"},
       own}};
  return {incurred_flags(), exposure_flags(), simulation_flags(), model, percentile_flags()};
}

template <class Method>
Method meyers_from(const Arguments& arguments) {
  Method method;
  // The model's own kind of losses, unless FILE is said to hold the other and nothing else is given.
  const bool both = arguments.has("--paid") || arguments.has("--paid-column") ||
                    arguments.has("--incurred") || arguments.has("--incurred-column");
  if (!both) method.losses = losses_in_file(arguments, method.losses);
  method.floor = arguments.number("--floor");
  method.replicates = arguments.count("--replicates").value_or(method.replicates);
  method.chains = arguments.count("--chains").value_or(method.chains);
  method.warm_up = arguments.count("--warm-up").value_or(method.warm_up);
  method.seed = arguments.count("--seed").value_or(method.seed);
  method.percentiles = percentile_probabilities(arguments, method.percentiles);
  const auto read_two = [&](const std::string& flag, double& first, double& second) {
    const auto numbers = arguments.has(flag) ? arguments.numbers(flag) : std::vector<double>{first, second};
    if (numbers.size() != 2)
      kit::refuse(flag, " has ", numbers.size(), " numbers, but needs two with a comma between");
    first = numbers[0];
    second = numbers[1];
  };
  read_two("--prior-loss-ratio", method.priors.log_loss_ratio_mean, method.priors.log_loss_ratio_variance);
  read_two("--prior-effects", method.priors.origin_variance, method.priors.age_variance);
  read_two("--prior-variance-step", method.priors.smallest_variance_step,
           method.priors.largest_variance_step);
  return method;
}

Fit csr_from(const Arguments& arguments) {
  auto method = meyers_from<Csr>(arguments);
  method.gamma_std_dev = arguments.number("--prior-gamma").value_or(method.gamma_std_dev);
  return fit_with(method);
}

Fit cay_from(const Arguments& arguments) {
  auto method = meyers_from<Cay>(arguments);
  method.rho_shape = arguments.number("--prior-rho").value_or(method.rho_shape);
  return fit_with(method);
}

}  // namespace

std::vector<ToolMethod> error_methods() {
  const FlagGroup glm{
      "GLM",
      {{"--power", "NUMBER|estimate", "Of the variance: 1 Poisson (the default), 2 gamma, Tweedie between"},
       shape_flag()}};
  const FlagGroup clark{
      "Clark",
      {{"--curve", choices_of<GrowthCurve>(), "The growth curve (default: loglogistic)"},
       {"--form", choices_of<ClarkForm>(), "Whether ultimates follow the exposure (default: if it is given)"},
       {"--truncate", "YEARS", "The age at which development stops"},
       shape_flag()}};
  const std::vector<std::string> both{"--incurred", "--incurred-column"};
  return {
      {"mack", "The chain ladder with Mack's standard error",
       ladder_flags({mack_flags(),
                     {"Mack's model",
                      {{"--product-term", "", "Keep the products of the factors' variances in the error"}}},
                     percentile_flags()}),
       [](const Arguments& arguments) { return fit_with(mack_from(arguments)); }},
      {"bootstrap", "The reserve's distribution by the over-dispersed Poisson bootstrap",
       ladder_flags({bootstrap_flags(), simulation_flags(), percentile_flags()}),
       [](const Arguments& arguments) { return fit_with(bootstrap_from(arguments)); }},
      {"one-year", "Merz and W\xC3\xBCthrich's one-year risk, or with --replicates by re-reserving",
       ladder_flags({mack_flags(), bootstrap_flags(), simulation_flags(), percentile_flags()}),
       one_year_from},
      {"glm",
       "A generalized linear model of the increments",
       {incurred_flags(), glm, percentile_flags()},
       glm_from},
      with_levelled_exposure({"clark",
                              "A growth curve, in the Cape Cod form if exposure is given",
                              {incurred_flags(), exposure_flags(), clark, percentile_flags()},
                              clark_from,
                              Losses::paid,
                              {"--exposure", "--exposure-column"}}),
      with_levelled_exposure({"csr", "Meyers' Bayesian model of paid, with a changing settlement rate",
                              meyers_flags({"--prior-gamma", "NUMBER",
                                            "The standard deviation of the change in speed (default: 0.05)"}),
                              csr_from, Losses::paid, both, MethodData::exposure}),
      with_levelled_exposure(
          {"cay", "Meyers' Bayesian model of incurred, with correlated origins",
           meyers_flags({"--prior-rho", "NUMBER", "Both shapes of the correlation's beta (default: 2)"}),
           cay_from, Losses::incurred, both, MethodData::exposure})};
}

}  // namespace riserva::tool
