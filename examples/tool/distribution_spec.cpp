#include "distribution_spec.hpp"

#include "arguments.hpp"
#include "riserva/distributions/approximations.hpp"
#include "riserva/distributions/empirical.hpp"
#include "riserva/distributions/families.hpp"
#include "riserva/distributions/mixture.hpp"
#include "riserva/distributions/skewed_families.hpp"

namespace riserva::tool {
namespace {

using Parameters = std::vector<double>;

struct FamilyForm {
  std::string name;
  std::string parameters;
  std::size_t least;
  std::size_t most;
  AnyDistribution (*make)(const Parameters&);
};

template <auto Make>
AnyDistribution from_two(const Parameters& p) {
  return Make(p[0], p[1]);
}

AnyDistribution from_pairs(const Parameters& p) {
  Parameters values;
  Parameters probabilities;
  for (std::size_t k = 0; k < p.size(); ++k) (k % 2 == 0 ? values : probabilities).push_back(p[k]);
  return DiscreteDistribution(values, probabilities);
}

std::vector<FamilyForm> family_forms() {
  constexpr std::size_t any = std::numeric_limits<std::size_t>::max();
  using Any = AnyDistribution;
  return {
      {"gamma", "SHAPE,SCALE", 2, 2, from_two<riserva::gamma>},
      {"lognormal", "MEANLOG,SDLOG", 2, 2, from_two<lognormal>},
      {"weibull", "SHAPE,SCALE", 2, 2, from_two<weibull>},
      {"pareto", "SHAPE,MINIMUM", 2, 2, from_two<pareto>},
      {"lomax", "SHAPE,SCALE", 2, 2, from_two<lomax>},
      {"generalized-pareto", "SHAPE,SCALE[,LOCATION]", 2, 3,
       [](const Parameters& p) { return Any(GeneralizedPareto(p[0], p[1], p.size() > 2 ? p[2] : 0)); }},
      {"burr", "SHAPE,POWER,SCALE", 3, 3, [](const Parameters& p) { return Any(burr(p[0], p[1], p[2])); }},
      {"loglogistic", "SHAPE,SCALE", 2, 2, from_two<loglogistic>},
      {"loggamma", "SHAPE,RATE", 2, 2, from_two<loggamma>},
      {"inverse-gaussian", "MEAN,SHAPE", 2, 2, from_two<inverse_gaussian>},
      {"exponential", "MEAN", 1, 1, [](const Parameters& p) { return Any(exponential(p[0])); }},
      {"normal", "MEAN,SD", 2, 2, from_two<normal>},
      {"normal-power", "MEAN,SD,SKEWNESS", 3, 3,
       [](const Parameters& p) {
         return Any(NormalPower({p[0], p[1], p[2]}));
       }},
      {"translated-gamma", "MEAN,SD,SKEWNESS", 3, 3,
       [](const Parameters& p) {
         return Any(translated_gamma({p[0], p[1], p[2]}));
       }},
      {"empirical", "VALUE,...", 1, any, [](const Parameters& p) { return Any(Empirical(p)); }},
      {"discrete", "VALUE,PROBABILITY,...", 2, any, from_pairs},
      {"poisson", "MEAN", 1, 1, [](const Parameters& p) { return Any(poisson(p[0])); }},
      {"negative-binomial", "SIZE,PROBABILITY", 2, 2, from_two<negative_binomial>},
      {"negative-binomial-moments", "MEAN,VARIANCE", 2, 2, from_two<negative_binomial_from_moments>},
      {"binomial", "TRIALS,PROBABILITY", 2, 2, from_two<binomial>}};
}

FamilyForm family_form(const std::string& flag, const std::string& name) {
  for (const FamilyForm& form : family_forms()) {
    if (kit::fold(form.name) == kit::fold(name)) return form;
  }
  kit::refuse(flag, " names ", kit::quote(name), ", but must be one of ", distribution_forms());
}

AnyDistribution parse_single(const std::string& flag, const std::string& text) {
  const FamilySpec spec = parse_family(flag, text);
  try {
    return family_form(flag, spec.family).make(spec.parameters);
  } catch (const InputError& error) {
    kit::refuse(flag, ": ", error.what());
  }
}

}  // namespace

FamilySpec parse_family(const std::string& flag, const std::string& text) {
  const auto [name, list] = split_pair(flag, text, ':', "FAMILY:PARAMETER,..., as in gamma:2,500");
  const FamilyForm form = family_form(flag, name);
  FamilySpec spec{form.name, Arguments({{flag, {list}}}, {}).numbers(flag)};
  if (spec.parameters.size() < form.least || spec.parameters.size() > form.most)
    kit::refuse(flag, " is ", kit::quote(text), ", but must have the form ", form.name, ':', form.parameters);
  return spec;
}

AnyDistribution parse_distribution(const std::string& flag, const std::string& text) {
  if (text.find('*') == std::string::npos) return parse_single(flag, text);
  std::vector<AnyDistribution> parts;
  Parameters weights;
  for (std::size_t start = 0; start < text.size();) {
    // A plus after an e belongs to an exponent.
    std::size_t end = text.find('+', start + 1);
    while (end != std::string::npos && kit::to_lower(text[end - 1]) == 'e') end = text.find('+', end + 1);
    end = std::min(end, text.size());
    const auto [weight, part] = split_pair(flag, text.substr(start, end - start), '*', "WEIGHT*FAMILY:...");
    weights.push_back(to_number(flag, weight));
    parts.push_back(parse_single(flag, part));
    start = end + 1;
  }
  return MixtureDistribution(parts, weights);
}

std::string distribution_forms() {
  std::string forms;
  for (const FamilyForm& form : family_forms())
    forms += kit::concat(forms.empty() ? "" : " ", form.name, ':', form.parameters);
  return forms;
}

}  // namespace riserva::tool
