#pragma once

#include <string>
#include <vector>

#include "riserva/distributions/any_distribution.hpp"

namespace riserva::tool {

/// A family and its parameters, as in "lognormal:7,1.5".
struct FamilySpec {
  std::string family;
  std::vector<double> parameters;
};

/// Refuses an unknown family or the wrong number of parameters, naming the flag.
FamilySpec parse_family(const std::string& flag, const std::string& text);

/// The distribution that a flag's value names. A mixture is written "0.9*gamma:2,500+0.1*pareto:2,1000".
AnyDistribution parse_distribution(const std::string& flag, const std::string& text);

/// Every family with its parameters, for a flag's help.
std::string distribution_forms();

}  // namespace riserva::tool
