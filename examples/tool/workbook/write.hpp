#pragma once

#include <filesystem>
#include <string>

#include "riserva/core/summary.hpp"

namespace riserva::tool {

/// Writes a sheet for each table, then the warnings, and the options with the version and `command`.
/// The file is written whole or not at all.
void write_workbook(const std::filesystem::path& path, const Summary& summary, const std::string& command);
void write_workbook(const std::filesystem::path& path, const SegmentedSummary& summary,
                    const std::string& command);

}  // namespace riserva::tool
