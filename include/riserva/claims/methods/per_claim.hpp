#pragma once

#include "riserva/claims/methods/chain_ladder.hpp"
#include "riserva/claims/volume.hpp"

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
  [[nodiscard]] PerClaimResult<detail::RealOf<Data>> fit(const Data& data) const {
    const auto& book = detail::bundle(data, losses);
    const auto history = detail::loss_history(book, losses, name);
    auto averages =
        detail::per_unit(history.triangle, detail::volumes(book, history.triangle.axes(), Per::claim, name));
    auto pattern = develop(averages, development);
    detail::attach_tail(pattern, tail, history);
    return {detail::project(name, history, std::move(pattern), development, tail), std::move(averages)};
  }
};

/// Adds the table `per_claim`.
template <RealNumber Real>
Summary summarize(const PerClaimResult<Real>& result) {
  Summary summary = summarize(static_cast<const ChainLadderResult<Real>&>(result));
  summary.tables.push_back(detail::table_by_age("per_claim", result.per_claim, Style::ratio));
  return summary;
}

}  // namespace riserva
