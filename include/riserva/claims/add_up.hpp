#pragma once

#include <map>
#include <set>
#include <vector>

#include "riserva/claims/estimate.hpp"

namespace riserva {

/// Several books' reserves added up, by origin and in total. Errors don't add up, so it has none: see
/// `combine`.
ReserveEstimate add_up(const std::vector<ReserveEstimate>& books);

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva {

RISERVA_INLINE ReserveEstimate add_up(const std::vector<ReserveEstimate>& books) {
  std::map<Period, std::vector<Reserve<>>> by_origin;
  std::vector<Reserve<>> totals;
  std::set<Month> valuations;
  for (const ReserveEstimate& book : books) {
    for (const auto& row : book.origins) by_origin[row.origin].push_back(row);
    totals.push_back(book.total);
    if (book.axes) valuations.insert(book.axes->valuation());
  }
  ReserveEstimate sum{.method = "All segments together", .total = kit::total_of(totals)};
  for (const auto& [origin, rows] : by_origin) sum.origins.push_back({kit::total_of(rows), origin});
  if (valuations.size() > 1) {
    sum.warnings.push_back({"valuations_differ",
                            kit::concat("The lines are valued at different dates, from ", *valuations.begin(),
                                        " to ", *valuations.rbegin()),
                            ""});
  }
  return sum;
}

}  // namespace riserva
#endif
