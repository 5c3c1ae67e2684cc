#include "interest.hpp"

#include "inputs.hpp"
#include "riserva/io/read_series.hpp"

namespace riserva::tool {
namespace {

double plausible_rate(const std::string& name, double rate) {
  if (kit::check_rate(name, rate) >= 1)
    kit::refuse(name, " is ", rate, ", which is ", 100 * rate, "%. Write 2% as 0.02 or 2%");
  return rate;
}

}  // namespace

double rate_from(const Arguments& arguments, const std::string& flag) {
  return plausible_rate(flag, to_number(flag, arguments.required(flag)));
}

std::optional<RateCurve> interest_from(const Arguments& arguments) {
  arguments.forbid_both("--interest", "--rate-curve");
  if (arguments.has("--interest")) return rate_from(arguments, "--interest");
  if (!arguments.has("--rate-curve")) return std::nullopt;
  std::vector<double> rates;
  for (const auto& [term, rate] :
       read_numbered(open_source(arguments, "--rate-curve"), text_options(arguments))) {
    rates.push_back(plausible_rate(kit::concat("the curve's rate for term ", term), rate));
    if (term != static_cast<int>(rates.size())) {
      kit::refuse("--rate-curve has the term ", term, " where it needs ", rates.size(),
                  ". Give every year from 1");
    }
  }
  return RateCurve::from_spot_rates(std::move(rates));
}

}  // namespace riserva::tool
