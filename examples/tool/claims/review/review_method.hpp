#pragma once

#include <optional>

#include "../methods.hpp"

namespace riserva::tool {

/// A review's method. It sees the book with its own side data, and a pool only if it asked for one.
struct ReviewMethod {
  Prepared prepared;
  ClaimsData own;
  bool is_pooled = false;
  /// For the range's method, the book as read at the range's valuation. A cut of today's would keep later
  /// premium, and ages that are counted back from today.
  std::optional<ClaimsData> earlier{};
  Month today{};
  bool is_rerun = false;  ///< It is a prior's method, on today's data.

  [[nodiscard]] ReserveEstimate fit(ClaimsData data) const {
    if (!is_pooled) data.pool.reset();
    const auto& losses = data.paid ? data.paid : data.incurred;
    if (earlier && losses && losses->axes().valuation() < today)
      return prepared.fit(kit::regular_data(*earlier));
    const bool is_earlier = losses && own.paid && losses->axes().valuation() < own.paid->axes().valuation();
    ClaimsData side = is_earlier ? as_of(own, Period(losses->axes().valuation(), Grain::month)) : own;
    // A rerun may be without the new origins, which the prior's assumptions need not cover.
    if (is_rerun && side.exposure && data.exposure && !data.exposure->empty()) {
      const Month last = data.exposure->entries().back().period.last();
      side.exposure = kit::begun_by(*side.exposure, last, last.number());
    }
    const auto take = [&](auto... parts) { ((side.*parts ? void(data.*parts = side.*parts) : void()), ...); };
    take(&ClaimsData::exposure, &ClaimsData::reported, &ClaimsData::reported_by_age, &ClaimsData::closed,
         &ClaimsData::open, &ClaimsData::closed_without_payment, &ClaimsData::reopened, &ClaimsData::claims);
    if (side.closed) data.closed_so_far = side.closed_so_far;
    return prepared.fit(data);
  }
};

}  // namespace riserva::tool
