#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "riserva/core/summary.hpp"
#include "riserva/distributions/any_distribution.hpp"
#include "riserva/distributions/risk_measures.hpp"

namespace riserva {
namespace detail {

/// Moments of order 1, 2 and 3. An infinite one is empty, and so are those after it.
using ThreeMoments = std::array<std::optional<double>, 3>;

/// The mean, the standard deviation and the skewness.
std::vector<Field> moment_fields(const AnyDistribution& d);

}  // namespace detail

/// Moments, percentiles and the table `tail_values_at_risk`. An infinite figure is left out, with
/// the warning `infinite_moment`.
Summary summarize_distribution(const AnyDistribution& d,
                               const std::vector<double>& probabilities = default_percentiles());

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {
namespace detail {

inline ThreeMoments finite_moments(const std::function<double(int)>& of_order) {
  ThreeMoments moments;
  try {
    for (std::size_t k = 0; k < moments.size(); ++k) moments[k] = of_order(static_cast<int>(k) + 1);
  } catch (const InfiniteMoment&) {
    return moments;
  }
  return moments;
}

RISERVA_INLINE std::vector<Field> moment_fields(const AnyDistribution& d) {
  const auto moments = finite_moments([&](int order) {
    return order == 1 ? d.mean() : order == 2 ? checked_std_dev(d) : d.skewness();
  });
  return {{"mean", moments[0]}, {"std_dev", moments[1]}, {"skewness", moments[2], Style::ratio}};
}

}  // namespace detail

RISERVA_INLINE Summary summarize_distribution(const AnyDistribution& d,
                                              const std::vector<double>& probabilities) {
  Summary summary{"Distribution"};
  summary.total = detail::moment_fields(d);
  Table tails{"tail_values_at_risk", {{"level", Style::plain}, {"value"}}};
  for (const double p : probabilities) {
    summary.percentiles.push_back({p, value_at_risk(d, p)});
    if (!summary.total[0].value.empty())
      tails.rows.push_back({summary.percentiles.back().level(), tail_value_at_risk(d, p)});
  }
  summary.tables.push_back(std::move(tails));
  std::vector<std::string> missing;
  for (const Field& field : summary.total) {
    if (field.value.empty()) missing.push_back(field.name);
  }
  kit::warn_at(summary.warnings, missing, "infinite_moment",
               "The tail is so heavy that these are infinite, and left out. A limit makes them finite");
  return summary;
}

}  // namespace riserva
#endif
