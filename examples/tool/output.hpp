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

bool asks_for_csv(const Arguments& arguments);

/// Whether a table that isn't the main one, and is left out of the short form, will be written.
bool asks_for_detail(const Arguments& arguments, std::string_view table);

}  // namespace riserva::tool
