#pragma once

#include "command.hpp"

namespace riserva::tool {

/// The flags that every command has for its output.
FlagGroup output_flags();

/// Refuses output flags that can't work, so that it happens before a long run.
void check_output_flags(const Arguments& arguments);

/// Writes a command's output as its flags say, and answers with the exit status.
int deliver(const Output& output, const Arguments& arguments);

}  // namespace riserva::tool
