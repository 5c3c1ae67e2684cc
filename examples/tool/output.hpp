#pragma once

#include "command.hpp"

namespace riserva::tool {

/// The flags that every command has for its output.
FlagGroup output_flags(Writes writes);

/// Refuses output flags that can't work, so that it happens before a long run.
void check_output_flags(const Arguments& arguments, Writes writes);

/// The command as it could be typed again into a POSIX shell.
std::string command_line(const Arguments& arguments);

/// Writes a command's output as its flags say, and answers with the exit status.
int deliver(Output output, const Arguments& arguments);

/// Whether --format or the ending of --output asks for HTML.
bool wants_page(const Arguments& arguments);

}  // namespace riserva::tool
