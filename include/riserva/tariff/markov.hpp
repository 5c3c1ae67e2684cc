#pragma once

#include <cstddef>
#include <vector>

#include "riserva/core/linkage.hpp"
#include "riserva/core/matrix.hpp"

namespace riserva::detail {

/// The groups of states that a chain never leaves once it is in them, from each state's successors.
std::vector<std::vector<std::size_t>> closed_groups(const std::vector<std::vector<std::size_t>>& next);

}  // namespace riserva::detail

#if RISERVA_DEFINES(TARIFF)

namespace riserva::detail {

RISERVA_INLINE std::vector<std::vector<std::size_t>> closed_groups(
    const std::vector<std::vector<std::size_t>>& next) {
  const std::size_t count = next.size();
  std::vector<std::vector<bool>> reaches(count, std::vector<bool>(count));
  std::vector<std::vector<std::size_t>> reached(count);
  for (std::size_t from = 0; from < count; ++from) {
    reached[from] = {from};
    reaches[from][from] = true;
    for (std::size_t k = 0; k < reached[from].size(); ++k) {
      for (const std::size_t to : next[reached[from][k]]) {
        if (!reaches[from][to]) reached[from].push_back(to);
        reaches[from][to] = true;
      }
    }
  }
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t from = 0; from < count; ++from) {
    bool leads_a_group = true;
    for (const std::size_t to : reached[from])
      leads_a_group = leads_a_group && to >= from && reaches[to][from];
    if (leads_a_group) groups.push_back(reached[from]);
  }
  return groups;
}

/// The stationary shares of a chain whose one closed group is `states`. They come from folding each
/// state into the others, which never subtracts, so shares near 0 keep their digits and their sign.
inline std::vector<double> stationary_shares(const Matrix<>& transitions,
                                             const std::vector<std::size_t>& states) {
  const std::size_t count = states.size();
  std::vector<long double> cells;  // For its range: a long way through rare claims underflows a double.
  cells.reserve(count * count);
  for (const std::size_t from : states) {
    for (const std::size_t to : states) cells.push_back(at(transitions, from, to));
  }
  const auto p = [&](std::size_t from, std::size_t to) -> long double& { return cells[from * count + to]; };
  for (std::size_t last = count - 1; last > 0; --last) {
    long double leaving = 0;
    for (std::size_t to = 0; to < last; ++to) leaving += p(last, to);
    for (std::size_t from = 0; from < last; ++from) {
      const long double visits = p(from, last) /= leaving;
      for (std::size_t to = 0; to < last && visits > 0; ++to) p(from, to) += visits * p(last, to);
    }
  }
  std::vector<long double> weights(count);
  weights[0] = 1;
  for (std::size_t to = 1; to < count; ++to) {
    for (std::size_t from = 0; from < to; ++from) weights[to] += weights[from] * p(from, to);
    const long double total = 1 + weights[to];
    for (std::size_t k = 0; k <= to; ++k) weights[k] /= total;
  }
  std::vector<double> shares(to_size(transitions.rows()));
  for (std::size_t k = 0; k < count; ++k) shares[states[k]] = static_cast<double>(weights[k]);
  return shares;
}

}  // namespace riserva::detail
#endif
