#pragma once

#include <string>
#include <vector>

#include "file.hpp"
#include "riserva/claims/review/review.hpp"

// What a review's tables [[select]] and [value] mean. `names` are those of its methods, and `data` holds the
// flags of its table [data].
namespace riserva::tool {

/// The arguments with more flags, which replace those of the same names.
Arguments merged(Arguments arguments, const Arguments::Values& more);

OriginChoice choice_of(const Arguments& data, const Section& block, const std::vector<std::string>& names);

Arguments value_arguments(const Arguments& data, const Section& value);
MarginOptions margin_options(const Arguments& value);

/// `section` has the file's keys with the segment's own in their place, and `of_segment` only the segment's.
Valuation valuation_of(const Arguments& data, const Section& section, const Section& of_segment,
                       const std::vector<std::string>& names);

}  // namespace riserva::tool
