#pragma once

#include <vector>

#include "riserva/claims/exposure/prior.hpp"

namespace riserva {

template <RealNumber Real = double>
struct ExpectedLossResult : BasicReserveEstimate<Real> {
  std::vector<OriginPrior<Real>> priors{};
};

/// Takes exposure × loss ratio as the ultimate, whatever has been paid. It has no payment pattern.
struct ExpectedLoss {
  static constexpr const char* name = "Expected loss ratio";

  Losses losses = Losses::paid;
  LossRatio loss_ratio{};

  /// Needs `exposure`. Throws InputError if an origin's is missing or negative.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] ExpectedLossResult<detail::RealOf<Data>> fit(const Data& data) const {
    const auto& book = detail::bundle(data, losses);
    const auto history = detail::exposed_history(book, losses, name);
    const Axes& axes = history.triangle.axes();
    Warnings warnings;
    auto priors = detail::make_priors(detail::volumes(book, axes, Per::exposure, name),
                                      loss_ratio.for_origins(axes), history, warnings);
    auto reserves = history.latest;
    std::vector<std::string> overtaken;
    for (std::size_t i = 0; i < reserves.size(); ++i) {
      reserves[i] = priors[i].ultimate - history.latest[i];
      if (reserves[i] < 0) overtaken.push_back(detail::concat("origin ", axes.origins()[i]));
    }
    detail::warn_at(warnings, overtaken, "prior_below_latest",
                    "An origin's losses already exceed its prior, so its reserve is negative");
    auto estimate = detail::undated_estimate(name, history, reserves);
    detail::add_warnings(estimate.warnings, warnings);
    return {std::move(estimate), std::move(priors)};
  }
};

/// Adds the columns `exposure` and `loss_ratio`.
template <RealNumber Real>
Summary summarize(const ExpectedLossResult<Real>& result) {
  Summary summary = summarize(static_cast<const BasicReserveEstimate<Real>&>(result));
  detail::add_prior_columns(summary, result.priors);
  return summary;
}

}  // namespace riserva
