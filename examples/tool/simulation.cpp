#include "simulation.hpp"

#include <atomic>
#include <chrono>
#include <iostream>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace riserva::tool {
namespace {

// There is one terminal, whichever bar last drew on it.
std::atomic<std::size_t> bar_width = 0;

double to_probability(const std::string& flag, std::string_view text) {
  const double level = to_number(flag, text.substr(0, text.size() - (text.ends_with('%') ? 1 : 0)));
  if (level <= 0 || level >= 100)
    kit::refuse(flag, " has ", level, ", but levels must be above 0 and below 100");
  return level / 100;
}

}  // namespace

Flag threads_flag() {
  return {"--threads", "N",
          "Threads to use (default: one on each core). The result is the same on any number"};
}

FlagGroup simulation_flags() {
  return {"Simulation",
          {{"--replicates", "N", "How many to draw"},
           {"--seed", "N", "The same seed gives the same result (default: 1)"},
           threads_flag()}};
}

FlagGroup percentile_flags() {
  return {"Output", {{"--percentiles", "LEVEL,...", "In per cent, as in 75,99.5"}}};
}

std::vector<double> percentile_probabilities(const Arguments& arguments, std::vector<double> otherwise) {
  if (!arguments.has("--percentiles")) return otherwise;
  std::vector<double> probabilities;
  for (const std::string& item : arguments.list("--percentiles"))
    probabilities.push_back(to_probability("--percentiles", item));
  return probabilities;
}

std::optional<double> level_probability(const Arguments& arguments, const std::string& flag) {
  const auto given = arguments.text(flag);
  if (!given) return std::nullopt;
  const double probability = to_probability(flag, *given);
  if (probability < 0.01) kit::refuse(flag, " is ", *given, ", but levels are in per cent, as in 75 or 99.5");
  return probability;
}

void clear_progress_bar() {
  if (const std::size_t width = bar_width.exchange(0); width > 0)
    std::cerr << '\r' + std::string(width, ' ') + '\r' << std::flush;
}

Progress progress_bar([[maybe_unused]] std::string label) {
#ifdef STDERR_FILENO
  if (isatty(STDERR_FILENO) == 0) return {};
  using Clock = std::chrono::steady_clock;
  return [label = std::move(label), start = Clock::now(), shown = std::size_t{0}](double share) mutable {
    const auto percent = static_cast<std::size_t>(share * 100);
    if (percent == shown || Clock::now() - start < std::chrono::milliseconds(500)) return Control::proceed;
    shown = percent;
    const std::string bar = kit::concat(label, '[', std::string(percent / 2, '#'),
                                        std::string(50 - percent / 2, '.'), "] ", percent, '%');
    if (percent == 100 || bar.size() < bar_width) clear_progress_bar();
    if (percent == 100) return Control::proceed;
    bar_width = bar.size();
    std::cerr << '\r' + bar << std::flush;
    return Control::proceed;
  };
#else
  return {};
#endif
}

}  // namespace riserva::tool
