#pragma once

#include "../command.hpp"

namespace riserva::tool {

Command report_command();

}  // namespace riserva::tool
