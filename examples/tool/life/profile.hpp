#pragma once

#include "../command.hpp"
#include "riserva/life/portfolio/valuation.hpp"

namespace riserva::tool {

FlagGroup life_profile_flags();

/// One policy year by year, with the parts that the flags ask for.
Summary life_profile(const Arguments& arguments, const LifePolicy& policy, const LifeValuation& valuation);

}  // namespace riserva::tool
