#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "riserva/core/text.hpp"

namespace riserva::kit {

/// For the end of an error about an unknown name: a sentence with the known one that is spelt most like it,
/// or with all of them if none is.
std::string nearest_choice(std::string_view name, const std::vector<std::string>& known);

}  // namespace riserva::kit

#if RISERVA_DEFINES(CORE)
#include <algorithm>

namespace riserva {
namespace detail {

/// The fewest letters to add, drop, change or swap with a neighbour.
inline std::size_t spelling_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> steps(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& best = steps[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      best = std::min<>({steps[i - 1][j] + 1, steps[i][j - 1] + 1,
                         steps[i - 1][j - 1] + (to_lower(a[i - 1]) == to_lower(b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        best = std::min<>(best, steps[i - 2][j - 2] + 1);
    }
  }
  return steps[a.size()][b.size()];
}

}  // namespace detail

namespace kit {

RISERVA_INLINE std::string nearest_choice(std::string_view name, const std::vector<std::string>& known) {
  if (known.empty()) return "There is none to choose from";
  name = name.substr(0, 100);
  const auto distance = [&](const std::string& other) { return detail::spelling_distance(name, other); };
  const std::string& nearest = *std::min_element(
      known.begin(), known.end(), [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  if (2 * distance(nearest) <= std::max<>(name.size(), nearest.size()))
    return concat("Did you mean ", quote(nearest), '?');
  return concat("The choices are: ", join(known, 80));
}

}  // namespace kit

}  // namespace riserva
#endif
