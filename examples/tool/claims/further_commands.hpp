#pragma once

#include "../command.hpp"

namespace riserva::tool {

Command multivariate_command();
Command unallocated_command();

}  // namespace riserva::tool
