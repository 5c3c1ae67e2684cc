#pragma once

#include "riserva/claims/exposure/prior.hpp"

namespace riserva {

/// Bornhuetter-Ferguson again, with its own ultimate as the prior.
struct Benktander {
  static constexpr const char* name = "Benktander";

  Development development{};
  Tail tail{};
  Losses losses = Losses::paid;
  LossRatio loss_ratio{};
  std::size_t iterations = 2;  ///< 1 is Bornhuetter-Ferguson, and many tend to the chain ladder.

  /// Needs `exposure`. Throws InputError if an origin's is missing or negative.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] ExposureResult<detail::RealOf<Data>> fit(const Data& data) const {
    detail::check_between("iterations", static_cast<double>(iterations), 1, 100'000);
    auto result = detail::blend_given_prior(name, detail::bundle(data, losses), losses, loss_ratio,
                                            iterations, development, tail);
    result.options.push_back({"iterations", iterations, Style::plain});
    return result;
  }
};

}  // namespace riserva
