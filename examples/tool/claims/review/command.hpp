#pragma once

#include "../../command.hpp"

namespace riserva::tool {

Command review_command();

}  // namespace riserva::tool
