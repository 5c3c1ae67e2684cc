#pragma once

#include <string>

#include "riserva/io/source.hpp"

namespace riserva::tool {

/// Text in any encoding that the system knows, as UTF-8. Errors call it `name`.
std::string to_utf8(std::string text, const std::string& encoding, const std::string& name);

/// The source in UTF-8. One that shows itself to be Unicode already stays as it is.
Source decoded(const Source& source, const std::string& encoding);

}  // namespace riserva::tool
