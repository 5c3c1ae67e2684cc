#pragma once

#include <vector>

#include "command.hpp"
#include "riserva/core/threads.hpp"

namespace riserva::tool {

/// --replicates, --seed and --threads.
FlagGroup simulation_flags();
Flag threads_flag();

FlagGroup percentile_flags();

/// --percentiles as probabilities from 0 to 1, or `otherwise` if it isn't given.
std::vector<double> percentile_probabilities(const Arguments& arguments, std::vector<double> otherwise);

/// A flag's level in per cent as a probability, or nothing if it isn't given.
std::optional<double> level_probability(const Arguments& arguments, const std::string& flag);

/// A bar on standard error if that is a terminal, once a run has lasted half a second. Else empty.
Progress progress_bar(std::string label = "");

/// Rubs out a bar that was left unfinished, so that what follows starts on a clean line.
void clear_progress_bar();

}  // namespace riserva::tool
