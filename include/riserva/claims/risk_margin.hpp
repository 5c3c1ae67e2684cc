#pragma once

#include <algorithm>
#include <vector>

#include "riserva/claims/estimate.hpp"
#include "riserva/core/rate_curve.hpp"

namespace riserva {

/// A percentile of the total reserve, less its mean. Throws InputError if the method has no distribution.
double percentile_margin(const ReserveEstimate& estimate, double probability = 0.75);

/// The risk margin as the present cost of holding capital until the reserve has run off.
struct CostOfCapital {
  double rate = 0.06;  ///< A year, on the capital held. It is paid at each period's end.
  RateCurve interest{};

  /// From the capital held during each period, starting at the valuation.
  [[nodiscard]] double margin(const std::vector<double>& capital, Grain grain = Grain::year) const;

  /// From today's capital, which then falls in step with the payments still to be made. Throws
  /// InputError unless those add up to a positive amount.
  [[nodiscard]] double margin(double capital, const FuturePayments<>& payments) const;
};

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva {

RISERVA_INLINE double percentile_margin(const ReserveEstimate& estimate, double probability) {
  return estimate.distribution().quantile(kit::check_probability("the margin's probability", probability)) -
         estimate.total.reserve;
}

RISERVA_INLINE double CostOfCapital::margin(const std::vector<double>& capital, Grain grain) const {
  kit::check_share("the cost of capital", rate);
  double cost = 0;
  for (std::size_t k = 0; k < capital.size(); ++k) {
    cost += rate * years_in(grain) * kit::check_non_negative("the capital", capital[k]) *
            interest.discount(years_in(grain) * static_cast<double>(k + 1));
  }
  return cost;
}

RISERVA_INLINE double CostOfCapital::margin(double capital, const FuturePayments<>& payments) const {
  if (capital == 0) return 0;
  std::vector<double> held = payments.totals();
  for (std::size_t k = held.size(); k-- > 1;) held[k - 1] += held[k];
  const double reserve =
      kit::check_positive("the reserve that the capital runs off with", held.empty() ? 0 : held[0]);
  for (double& amount : held) amount = capital * std::max<>(0.0, amount / reserve);
  return margin(held, payments.first_period.grain());
}

}  // namespace riserva
#endif
