#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fstream>
#include <limits>
#include <optional>
#include <string_view>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

#include "riserva/core/error.hpp"
#include "riserva/core/limits.hpp"

namespace riserva::kit {

/// Refuses a simulation that has too few or too many replicates, or whose `columns` of one double
/// a replicate would not fit in `limit` bytes (by default the machine's memory).
void check_replicates(std::size_t replicates, std::size_t columns, std::optional<std::size_t> limit = {});

}  // namespace riserva::kit

#if RISERVA_DEFINES(CORE)

namespace riserva {
namespace detail {

/// The machine's memory in bytes, or its container's limit if that is lower. Infinite if unknown.
inline double machine_memory() {
  double bytes = std::numeric_limits<double>::infinity();
#ifdef _SC_PHYS_PAGES
  if (const auto pages = sysconf(_SC_PHYS_PAGES); pages > 0) {
    bytes = static_cast<double>(pages) * static_cast<double>(sysconf(_SC_PAGESIZE));
  }
#endif
  double container = 0;
  if (std::ifstream("/sys/fs/cgroup/memory.max") >> container) bytes = std::min<>(bytes, container);
  return bytes;
}

}  // namespace detail

namespace kit {

RISERVA_INLINE void check_replicates(std::size_t replicates, std::size_t columns,
                                     std::optional<std::size_t> limit) {
  if (replicates < 2 || replicates > limits::replicates) {
    refuse("replicates is ", replicates, ", but must be from 2 to ", limits::replicates);
  }
  constexpr double mebibyte = 1024.0 * 1024.0;
  const double needed = 8.0 * static_cast<double>(replicates) * static_cast<double>(columns);
  if (!limit && needed < 64 * mebibyte) return;
  const double allowed = limit ? static_cast<double>(*limit) : detail::machine_memory();
  if (needed > allowed) {
    refuse(replicates, " replicates need ", std::ceil(needed / mebibyte), " MiB, but the limit is ",
           std::floor(allowed / mebibyte), " MiB. Ask for fewer, or keep fewer results for each");
  }
}

}  // namespace kit

}  // namespace riserva
#endif
