#pragma once

#include "riserva/claims/exposure/prior.hpp"

namespace riserva {

/// Reserves the share of exposure × loss ratio that the development factors say is still to come.
struct BornhuetterFerguson {
  static constexpr const char* name = "Bornhuetter-Ferguson";

  Development development{};
  Tail tail{};
  Losses losses = Losses::paid;
  LossRatio loss_ratio{};

  /// Needs `exposure`. Throws InputError if an origin's is missing or negative.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] ExposureResult<detail::RealOf<Data>> fit(const Data& data) const {
    return detail::blend_given_prior(name, detail::bundle(data, losses), losses, loss_ratio, 1, development,
                                     tail);
  }
};

}  // namespace riserva
