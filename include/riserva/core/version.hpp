#pragma once

#include <string_view>

namespace riserva {

/// The library's version. The build reads it from this line.
inline constexpr std::string_view version = "1.1.0";

}  // namespace riserva
