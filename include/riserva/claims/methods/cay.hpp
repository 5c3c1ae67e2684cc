#pragma once

#include "riserva/claims/bayesian/meyers.hpp"

namespace riserva {

/// Meyers' correlated-accident-year model: a Bayesian lognormal model of cumulative incurred losses, in
/// which part of each origin's error carries on to the next.
struct Cay {
  static constexpr const char* name = "Correlated accident years";

  Losses losses = Losses::incurred;
  MeyersPriors priors{};
  double rho_shape = 2;  ///< That part is 2 Beta(shape, shape) - 1 in the prior.
  /// Smaller losses are raised to this. By default 1 for a book in thousands, and its like in other units.
  std::optional<double> floor{};
  std::size_t replicates = 4000;  ///< Over all chains.
  std::size_t chains = 4;
  std::size_t warm_up = 200;  ///< Sweeps of each chain before its first draw.
  std::uint64_t seed = 1;
  std::size_t threads = 0;
  std::vector<double> percentiles = default_percentiles();
  Progress progress{};

  /// Needs `exposure`, as premium in the units of the losses. Throws an InputError that names an
  /// origin whose premium isn't positive.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] BayesianResult fit(const Data& data) const {
    return detail::fit_meyers(
        *this, detail::bundle(data, losses),
        {detail::Dynamic::correlation, detail::check_positive("the shape of rho", rho_shape)});
  }
};

}  // namespace riserva
