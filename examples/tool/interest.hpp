#pragma once

#include <optional>
#include <string>

#include "command.hpp"
#include "riserva/core/rate_curve.hpp"

namespace riserva::tool {

/// The yearly rate of a flag that was given. One of 100% or more is taken for a slip, and refused.
double rate_from(const Arguments& arguments, const std::string& flag);

/// The flags that go with --rate-curve.
Flag curve_column_flag();
Flag curve_kind_flag();

/// --interest or --rate-curve, or nothing.
std::optional<RateCurve> interest_from(const Arguments& arguments);

}  // namespace riserva::tool
