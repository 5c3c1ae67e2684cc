#pragma once

#include <cstdint>
#include <vector>

#include "riserva/core/memory.hpp"
#include "riserva/distributions/laws/law_of.hpp"

namespace riserva {

/// One draw, by the family's own sampler or else by inversion.
template <Distribution D>
double draw_from(const D& d, RandomStream& stream) {
  return detail::law_draw(detail::law_of(d), stream);
}

/// At least two independent draws. Draw k comes from `RandomStream(seed, k)`.
template <Distribution D>
std::vector<double> draw_sample(const D& d, std::size_t count, std::uint64_t seed = 1) {
  kit::check_replicates(count, 1);
  const auto& law = detail::law_of(d);
  std::vector<double> draws(count);
  for (std::size_t k = 0; k < count; ++k) {
    RandomStream stream(seed, k);
    draws[k] = detail::law_draw(law, stream);
  }
  return draws;
}

}  // namespace riserva
