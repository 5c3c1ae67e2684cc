#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "methods.hpp"

namespace riserva::tool {

/// The flags of every method that is compared, and of every part of a book.
std::vector<FlagGroup> compared_flags();

/// The methods that the flags and the given files allow, with the chosen assumptions. They run on one of
/// `books`.
std::function<std::vector<AnyMethod>(const Resources&)> compared_methods(
    const Arguments& arguments, const std::vector<Segment<ClaimsData>>& books);

/// The reserve by origin from --booked, if it is given.
std::optional<Series> booked_from(const Arguments& arguments);

Command compare_command();

}  // namespace riserva::tool
