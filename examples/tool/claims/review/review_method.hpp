#pragma once

#include <optional>
#include <vector>

#include "../methods.hpp"
#include "file.hpp"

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

  [[nodiscard]] ReserveEstimate fit(ClaimsData data) const;
};

/// The file's methods with a segment's own keys in their place, and then its further methods. Where it names
/// another method, that starts afresh, and a warning lists the keys that it could have taken.
std::vector<Section> segment_methods(std::vector<Section> methods, const std::vector<Section>& own,
                                     Warnings& warnings);

}  // namespace riserva::tool
