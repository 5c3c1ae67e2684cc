#pragma once

#include <filesystem>
#include <functional>

namespace riserva::tool {

/// As `replace_file`, and an interrupt removes the draft before it ends the program.
void replace_output(const std::filesystem::path& path,
                    const std::function<void(const std::filesystem::path&)>& write);

}  // namespace riserva::tool
