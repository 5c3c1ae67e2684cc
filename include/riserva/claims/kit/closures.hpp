#pragma once

#include <string_view>

#include "riserva/claims/kit/counts.hpp"

// The running totals of closed claims.
namespace riserva::kit {

/// Claims closed so far, with or without payment, less those that were reopened. Throws InputError if the
/// counts don't line up.
CumulativeTriangle all_closed(const ClaimsData& data, std::string_view method);

/// Refuses closed counts far above the reported ones, as when running totals were read as increments.
void check_closed_within_reported(const CumulativeTriangle& closed, const ClaimsData& data);

}  // namespace riserva::kit

#if RISERVA_DEFINES(CLAIMS)
#include "riserva/triangle/arithmetic.hpp"

namespace riserva::kit {

RISERVA_INLINE CumulativeTriangle all_closed(const ClaimsData& data, std::string_view method) {
  CumulativeTriangle closed = closed_totals(data, method);
  if (data.closed_without_payment) closed = closed + to_cumulative(*data.closed_without_payment);
  return data.reopened ? closed - to_cumulative(*data.reopened) : closed;
}

RISERVA_INLINE void check_closed_within_reported(const CumulativeTriangle& closed, const ClaimsData& data) {
  // Claims that reopen are closed twice, so a small excess is sound.
  constexpr double most = 1.5;
  for (std::size_t i = 0; data.reported_by_age && i < closed.rows(); ++i) {
    for (std::size_t j = 0; j < closed.columns(); ++j) {
      const auto reported = data.reported_by_age->find(i, j);
      if (reported && closed.find(i, j) > most * *reported + 2)
        refuse(closed.axes().place(i, j), " has ", closed(i, j), " claims closed so far, but ", *reported,
               " reported. Give both as running totals with --counts-cumulative, or both by period");
    }
  }
}

}  // namespace riserva::kit
#endif
