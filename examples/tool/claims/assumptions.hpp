#pragma once

#include "../command.hpp"
#include "riserva/claims/development/options.hpp"
#include "riserva/claims/tail/tail.hpp"

namespace riserva::tool {

FlagGroup factor_flags();
FlagGroup interim_flags();
Flag earned_flag();
Cover cover_from(const Arguments& arguments);
Development development_from(const Arguments& arguments);

Flag sigma_flag();

FlagGroup tail_flags();
Flag tail_reserve_flag();
Tail tail_from(const Arguments& arguments);

}  // namespace riserva::tool
