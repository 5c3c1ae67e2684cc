#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "riserva/reinsurance/cession.hpp"

// Treaties that look at the year as a whole.
namespace riserva {

/// Cedes `share` of the part of the year's total between `priority` and `priority + limit`.
struct StopLoss {
  TreatyPriority priority = 0;
  TreatyLimit limit = unlimited;
  TreatyShare share = 1;

  [[nodiscard]] detail::CededPart ceded_part() const {
    return {.ramp = detail::Ramp::layer(priority, limit, share), .of_year = true};
  }
  [[nodiscard]] Cession cede(const InsuredLosses& claims) const {
    return detail::cession_of_total(claims, ceded_part().ramp);
  }
};

/// The cedant keeps the year's total up to the priority, and `retained_share` of the rest.
inline StopLoss modified_stop_loss(TreatyPriority priority, TreatyShare retained_share) {
  return {.priority = priority, .share = 1 - retained_share};
}

/// A call on a loss ratio bought at one strike and sold at a higher one. As a treaty, it is written on
/// the cedant's own ratio of claims to `premium`.
class CallSpread {
 public:
  /// Strikes are loss ratios, as in 0.7. Throws InputError unless they rise and the premium is positive.
  CallSpread(double lower_strike, double upper_strike, double premium, TreatyShare share = 1)
      : premium_(kit::check_positive("the premium", premium)),
        cover_{kit::check_non_negative("the lower strike", lower_strike) * premium,
               (kit::check_above("the upper strike", upper_strike, lower_strike) - lower_strike) * premium,
               share} {}

  /// What it pays at this loss ratio, which may be a market's index.
  [[nodiscard]] double payout(double loss_ratio) const {
    return ceded_part().ramp(kit::check_finite("the loss ratio", loss_ratio) * premium_);
  }

  [[nodiscard]] detail::CededPart ceded_part() const { return cover_.ceded_part(); }
  [[nodiscard]] Cession cede(const InsuredLosses& claims) const { return cover_.cede(claims); }

 private:
  double premium_;
  StopLoss cover_;
};

namespace detail {

/// The positions of up to `count` claims, largest first. Of two equal ones the earlier leads.
std::vector<std::size_t> largest_first(const InsuredLosses& claims, double count);

}  // namespace detail

/// Thépaut's treaty: an excess of loss whose priority is the year's `rank`-th largest claim, or 0 if
/// there are fewer claims than that.
struct Ecomor {
  TreatyRank rank = 2;
  TreatyShare share = 1;

  [[nodiscard]] Cession cede(const InsuredLosses& claims) const;
};

/// Cedes the year's `count` largest claims from the ground up.
struct LargestClaims {
  TreatyRank count = 1;
  TreatyShare share = 1;

  [[nodiscard]] Cession cede(const InsuredLosses& claims) const {
    std::vector<double> recoveries(claims.size());
    for (const std::size_t k : detail::largest_first(claims, count)) recoveries[k] = share * claims[k].amount;
    return detail::cession_of(claims, std::move(recoveries));
  }
};

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {
namespace detail {

RISERVA_INLINE std::vector<std::size_t> largest_first(const InsuredLosses& claims, double count) {
  gross_of(claims);
  std::vector<std::size_t> order(claims.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return claims[a].amount > claims[b].amount; });
  order.resize(std::min<>(order.size(), static_cast<std::size_t>(count)));
  return order;
}

}  // namespace detail

RISERVA_INLINE Cession Ecomor::cede(const InsuredLosses& claims) const {
  const auto largest = detail::largest_first(claims, rank);
  const double priority = static_cast<double>(largest.size()) < rank ? 0 : claims[largest.back()].amount;
  std::vector<double> recoveries(claims.size());
  for (const std::size_t k : largest) recoveries[k] = share * (claims[k].amount - priority);
  return detail::cession_of(claims, std::move(recoveries));
}

}  // namespace riserva
#endif
