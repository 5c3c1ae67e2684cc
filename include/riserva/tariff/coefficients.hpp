#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "riserva/core/rate_curve.hpp"

// The coefficients of a RateNeed that correct the observed claims. Each throws InputError for a value out of
// range.
namespace riserva {

/// The mean of the claims, each counted up to the cap.
double capped_average_cost(const std::vector<double>& claims, double cap);

/// Replaces the insurer's own cost above a cap, which is mostly chance, by the market's share.
struct LargeClaimAdjustment {
  double average_cost = 0;
  double capped_average_cost = 0;
  double market_ratio = 1;  ///< The market's capped average cost over its whole one, at the same cap.

  [[nodiscard]] double adjusted_cost() const;
  [[nodiscard]] double coefficient() const { return adjusted_cost() / average_cost; }
};

/// The year's cost with a statistical reserve, such as Fisher-Lange's, over its cost with the case reserves.
double reserve_adequacy_coefficient(double paid, double case_reserves, double statistical_reserve);

/// From the costs of defending claims and the claims themselves, in the same accounts.
double defence_cost_coefficient(double defence_costs, double claims);

/// Past claims of one accident year, month of accident or region.
struct ReportingExperience {
  double in_time = 0;  ///< Reported by the end of their accident year.
  double late = 0;

  /// The like claims reported in the year that is being rated. By default `in_time`.
  std::optional<double> current{};
};

/// All claims over those reported in time. Giving each month's `current` count allows for a growing
/// book, whose accidents lie late in the year.
double late_report_coefficient(const std::vector<ReportingExperience>& groups);

/// From the year's counts, and the share of claims closed without payment that are later reopened and paid.
double reopening_coefficient(double with_payment, double closed_without_payment, double reopening_rate);

/// 1 / (1 - rate), since the levy falls on a premium that includes it. It is charged on written
/// premium, so it weighs more on the earned premium of a growing book.
double guarantee_fund_coefficient(double rate, double written_over_earned = 1);

/// A part of the cost of claims, and the years from the accident to its payment.
struct SettlementDelay {
  double years = 0;
  double weight = 0;  ///< A share or an amount.
};

/// The value, when the premium is collected, of 1 of claims. An accident comes `accident_delay` years
/// after the premium: on average half a year.
double investment_return_coefficient(const std::vector<SettlementDelay>& pattern, const RateCurve& returns,
                                     double accident_delay = 0.5);

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)

namespace riserva {

RISERVA_INLINE double capped_average_cost(const std::vector<double>& claims, double cap) {
  kit::check_positive("the cap on a claim", cap);
  if (claims.empty()) kit::refuse("there are no claims to average. Give at least one");
  double total = 0;
  for (const double claim : claims) total += std::min<>(kit::check_non_negative("a claim", claim), cap);
  return total / static_cast<double>(claims.size());
}

RISERVA_INLINE double LargeClaimAdjustment::adjusted_cost() const {
  kit::check_between("the capped average cost", capped_average_cost, 0,
                     kit::check_positive("the average cost", average_cost));
  return capped_average_cost /
         kit::check_share("the market ratio", kit::check_positive("the market ratio", market_ratio));
}

RISERVA_INLINE double reserve_adequacy_coefficient(double paid, double case_reserves,
                                                   double statistical_reserve) {
  const double booked = kit::check_non_negative("the paid claims", paid) +
                        kit::check_non_negative("the case reserves", case_reserves);
  return (paid + kit::check_non_negative("the statistical reserve", statistical_reserve)) /
         kit::check_positive("the cost of claims", booked);
}

RISERVA_INLINE double defence_cost_coefficient(double defence_costs, double claims) {
  return 1 + kit::check_non_negative("the defence costs", defence_costs) /
                 kit::check_positive("the cost of claims", claims);
}

RISERVA_INLINE double late_report_coefficient(const std::vector<ReportingExperience>& groups) {
  double reported = 0;
  double late = 0;
  for (std::size_t k = 0; k < groups.size(); ++k) {
    const std::string of = kit::concat(" of group ", k + 1);
    const double past = kit::check_positive("the claims reported in time" + of, groups[k].in_time);
    const double current =
        kit::check_non_negative("the current claims" + of, groups[k].current.value_or(past));
    reported += current;
    late += current * kit::check_non_negative("the late claims" + of, groups[k].late) / past;
  }
  return 1 + late / kit::check_positive("the number of reported claims", reported);
}

RISERVA_INLINE double reopening_coefficient(double with_payment, double closed_without_payment,
                                            double reopening_rate) {
  return 1 + kit::check_non_negative("the claims closed without payment", closed_without_payment) *
                 kit::check_share("the reopening rate", reopening_rate) /
                 kit::check_positive("the claims with a payment", with_payment);
}

RISERVA_INLINE double guarantee_fund_coefficient(double rate, double written_over_earned) {
  const double share = kit::check_share("the guarantee fund's rate", rate) *
                       kit::check_positive("written over earned premium", written_over_earned);
  if (share >= 1)
    kit::refuse("the guarantee fund takes ", 100 * share, "% of the premium, but must take less than 100%");
  return 1 / (1 - share);
}

RISERVA_INLINE double investment_return_coefficient(const std::vector<SettlementDelay>& pattern,
                                                    const RateCurve& returns, double accident_delay) {
  kit::check_non_negative("the delay to the accident", accident_delay);
  double total = 0;
  double value = 0;
  for (const SettlementDelay& part : pattern) {
    total += kit::check_finite("a payment's weight", part.weight);
    value += part.weight *
             returns.discount(accident_delay + kit::check_non_negative("a payment's delay", part.years));
  }
  return value / kit::check_positive("the sum of the payments' weights", total);
}

}  // namespace riserva
#endif
