#pragma once

// The chain ladder on average costs.
//
//     f[j] = Σ (C[i,j+1] / n[i]) / Σ (C[i,j] / n[i])
//
// n is the number of claims reported for the origin, and the factors apply to the amounts themselves. It is
// set out in chapter 2 of Silvestri, "La valutazione della riserva sinistri nelle assicurazioni danni".

#include "riserva/claims/kit/volume.hpp"
#include "riserva/claims/methods/chain_ladder.hpp"

namespace riserva {

template <RealNumber Real = double>
struct PerClaimResult : ChainLadderResult<Real> {
  Triangle<Real, Cumulative> per_claim;  ///< What the factors were taken from.
};

/// The chain ladder with its factors taken from amounts per reported claim, so that a large origin
/// weighs no more than a small one.
struct PerClaim {
  static constexpr const char* name = "Chain ladder per claim";

  Development development{};
  Tail tail{};
  Losses losses = Losses::paid;

  /// Needs `reported`. Throws InputError for an origin with amounts but no claims.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] PerClaimResult<kit::RealOf<Data>> fit(const Data& data) const;
};

template <CumulativeTriangleOrClaimsData Data>
PerClaimResult<kit::RealOf<Data>> PerClaim::fit(const Data& data) const {
  const auto& book = kit::bundle(data, losses);
  const auto history = kit::loss_history(book, losses, name);
  auto averages =
      kit::per_unit(history.triangle, kit::volumes(book, history.triangle.axes(), Per::claim, name));
  auto pattern = kit::choose_pattern_from(averages, history, development, tail);
  return {kit::project(name, history, std::move(pattern), development, tail), std::move(averages)};
}

/// Adds the table `per_claim`.
template <RealNumber Real>
Summary summarize(const PerClaimResult<Real>& result) {
  Summary summary = summarize(static_cast<const ChainLadderResult<Real>&>(result));
  summary.tables.push_back(kit::table_by_age("per_claim", result.per_claim, Style::ratio));
  return summary;
}

RISERVA_METHOD_INSTANCES(PerClaim, PerClaimResult<>);
RISERVA_INSTANCE(Summary summarize(const PerClaimResult<double>&));

}  // namespace riserva
