#pragma once

#include <string>

#include "../../arguments.hpp"

namespace riserva::tool {

/// A commented review of the data that the flags name. Its paths start from the folder of --output.
std::string first_review(const Arguments& arguments);

}  // namespace riserva::tool
