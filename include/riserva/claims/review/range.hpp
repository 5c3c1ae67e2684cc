#pragma once

// A range for the booked reserve, from any stochastic method.
//
//     outcome = booked + stretch · (the method's outcome - its mean)
//
// The stretch is booked / mean when scaling, which keeps the coefficient of variation, and 1 when shifting,
// which keeps the standard error. Every origin takes the total's stretch, so the origins still add up.

#include <optional>
#include <string>
#include <vector>

#include "riserva/claims/estimate.hpp"

namespace riserva {

enum class Recentring { scale, shift };

inline Names<Recentring> names_of(Recentring) {
  return {{Recentring::scale, "scale"}, {Recentring::shift, "shift"}};
}

struct BookedRange {
  ReserveDistribution distribution;  ///< Of the undiscounted total. Its mean is the booked reserve.
  double stretch = 1;
  /// By booked origin, its part of a margin. With draws by origin that is its covariance with the total over
  /// the total's variance, and else its share of the standard errors. Without either it is its share of the
  /// reserve.
  std::vector<double> shares{};
  std::vector<std::optional<double>> std_errors{};  ///< By booked origin, where the method has them.
  Warnings warnings{};

  /// A percentile less the mean, times the reserve's present value over its undiscounted amount.
  [[nodiscard]] double margin(double probability, double discount = 1) const {
    return discount * (distribution.quantile(probability) - distribution.mean());
  }

  /// The probability that the discounted reserve and this margin are enough.
  [[nodiscard]] double confidence(double margin, double discount = 1) const {
    return distribution.cdf(distribution.mean() + margin / discount);
  }
};

/// Moves a stochastic method's distribution to the booked reserve. The method may be from an earlier
/// valuation, whose origins' figures are then not used. Throws InputError if it has no distribution, or can't
/// be scaled.
BookedRange booked_range(const ReserveEstimate& booked, const ReserveEstimate& stochastic,
                         Recentring how = Recentring::scale);

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva {

RISERVA_INLINE BookedRange booked_range(const ReserveEstimate& booked, const ReserveEstimate& stochastic,
                                        Recentring how) {
  const ReserveDistribution own = stochastic.distribution();
  if (!stochastic.total.error_known)
    kit::refuse(stochastic.method,
                " can't measure an error from this data, so it gives no range. Use another method, or give "
                "the tail's error");
  const double reserve = booked.total.reserve;

  // A method that measures its reserve from incurred has the same ultimates, so the case reserves carry no
  // risk.
  const double mean =
      own.mean() + (booked.axes && stochastic.axes && booked.axes->valuation() == stochastic.axes->valuation()
                        ? stochastic.total.latest - booked.total.latest
                        : 0);
  if (how == Recentring::scale && reserve != mean && !(reserve * mean > 0))
    kit::refuse("the range of a reserve of ", mean, " can't be scaled to one of ", reserve, ". Shift it");
  const double stretch = how == Recentring::shift || !(reserve * mean > 0) ? 1 : reserve / mean;
  BookedRange range{own.moved_to(reserve, stretch), stretch, {}, {}, stochastic.warnings};
  if (std::abs(reserve) > 2 * std::abs(mean) || 2 * std::abs(reserve) < std::abs(mean)) {
    range.warnings.push_back({"range_far_from_booked",
                              kit::concat("The range's method has a reserve of ", std::round(mean),
                                          ", far from the booked one, so its spread may not suit"),
                              ""});
  }
  if (stochastic.horizon == RiskHorizon::one_year)
    range.warnings.push_back(
        {"one_year_range", "The range and the margins cover one year's movement, not the whole run-off", ""});

  const bool is_matched = booked.axes && stochastic.axes &&
                          booked.axes->valuation() == stochastic.axes->valuation() &&
                          booked.origins.size() == stochastic.origins.size();
  const bool has_draws = is_matched && stochastic.draws && stochastic.draws->origins.size() > 0;
  double sum = 0;
  for (std::size_t i = 0; i < booked.origins.size(); ++i) {
    const auto error = is_matched ? stochastic.origins[i].std_error : std::nullopt;
    range.std_errors.push_back(error ? std::optional(stretch * *error) : std::nullopt);
    double share = is_matched ? error.value_or(0) : std::abs(booked.origins[i].reserve);
    if (has_draws)
      share = ((stochastic.draws->total.array() - own.mean()) *
               stochastic.draws->origins.col(kit::to_index(i)).array())
                  .sum();
    sum += range.shares.emplace_back(share);
  }
  for (double& share : range.shares)
    share = sum > 0 ? share / sum : 1 / static_cast<double>(range.shares.size());
  return range;
}

}  // namespace riserva
#endif
