#pragma once

namespace riserva {

/// The priors that Meyers' two models share. The defaults are his.
struct MeyersPriors {
  double log_loss_ratio_mean = -0.4;
  double log_loss_ratio_variance = 10;
  double origin_variance = 10;  ///< Of each alpha.
  double age_variance = 10;     ///< Of each beta.
  /// An age's variance is the next one's plus an amount that is uniform between these. Without a
  /// lower bound, late ages that never move would have no posterior.
  double smallest_variance_step = 1e-5;
  double largest_variance_step = 1;
};

namespace detail {

/// Which of the two models, by what its one nonlinear parameter does.
enum class Dynamic {
  settlement,  ///< gamma: the ages' effects shrink by 1 - gamma with each origin.
  correlation  ///< rho: part of an origin's error carries on to the next.
};

}  // namespace detail

}  // namespace riserva
