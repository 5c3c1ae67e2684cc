#pragma once

#include "methods.hpp"

namespace riserva::tool {

ToolMethod consensus_method();
Command consensus_fit_command();

}  // namespace riserva::tool
