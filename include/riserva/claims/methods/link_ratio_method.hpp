#pragma once

#include "riserva/claims/methods/chain_ladder.hpp"

namespace riserva {

/// The cautious link-ratio method: the chain ladder with the largest ratio of each age.
struct LinkRatioMethod {
  static constexpr const char* name = "Link ratio";

  /// A new Development has the volume average, so name the average again when you give one.
  Development development{.average = Average::max};
  Tail tail{};
  Losses losses = Losses::paid;

  /// Throws InputError as ChainLadder does.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] ChainLadderResult<detail::RealOf<Data>> fit(const Data& data) const {
    return detail::chain_ladder(name, detail::loss_history(detail::bundle(data, losses), losses, name),
                                development, tail);
  }
};

}  // namespace riserva
