#pragma once

#include <cmath>
#include <vector>

#include "riserva/claims/exposure/prior.hpp"

namespace riserva {

/// Bornhuetter-Ferguson with the loss ratio taken from the data: losses so far over the exposure that
/// they have used up.
struct CapeCod {
  static constexpr const char* name = "Cape Cod";

  Development development{};
  Tail tail{};
  Losses losses = Losses::paid;
  double trend = 0;  ///< The yearly growth of the loss ratio from origin to origin.
  double decay = 1;  ///< The weight of an origin one year away. 0 gives the chain ladder.

  /// Needs `exposure`. Throws InputError if an origin's is missing or negative, or all are 0.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] ExposureResult<detail::RealOf<Data>> fit(const Data& data) const {
    using Real = detail::RealOf<Data>;
    detail::check_rate("the trend", trend);
    detail::check_share("the decay", decay);
    const auto& book = detail::bundle(data, losses);
    const auto history = detail::exposed_history(book, losses, name);
    const auto& origins = history.triangle.axes().origins();
    const auto exposures = detail::volumes(book, history.triangle.axes(), Per::exposure, name);
    auto pattern = detail::choose_pattern(history, development, tail);
    const auto developed = detail::developed_shares(history.triangle, pattern);
    const auto reached = history.triangle.latest();

    std::vector<Real> ratios;
    for (const Period origin : origins) {
      Real so_far(0);
      Real used_up(0);
      for (std::size_t k = 0; k < origins.size(); ++k) {
        const double years = (origin.first() - origins[k].first()) / 12.0;
        const double weight = std::pow(decay, std::abs(years));
        so_far += weight * std::pow(1 + trend, years) * reached[k];
        used_up += weight * exposures[k] * developed[k];
      }
      if (used_up == 0)
        detail::refuse("there is no exposure to estimate the loss ratio of origin ", origin,
                       " from. Give some, or raise the decay");
      ratios.push_back(so_far / used_up);
    }
    auto priors = detail::make_priors(exposures, ratios, history, pattern.warnings);
    auto result = detail::blend(name, history, std::move(pattern), std::move(priors), 1, development, tail);
    detail::extend(result.options, {{"trend", trend, Style::plain}, {"decay", decay, Style::plain}});
    return result;
  }
};

}  // namespace riserva
