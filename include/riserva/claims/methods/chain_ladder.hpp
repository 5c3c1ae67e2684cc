#pragma once

#include <string>

#include "riserva/claims/projection.hpp"
#include "riserva/claims/summarize.hpp"
#include "riserva/claims/tail/attach.hpp"

namespace riserva {

template <RealNumber Real = double>
struct ChainLadderResult : BasicReserveEstimate<Real> {
  DevelopmentPattern<Real> pattern;
  Triangle<Real, Cumulative> completed;  ///< Up to the last age, so before the tail.
};

namespace detail {

/// The result of any method that ends in a pattern and future increments.
template <RealNumber Real>
ChainLadderResult<Real> ladder_result(std::string method, const LossHistory<Real>& history,
                                      DevelopmentPattern<Real> pattern, const Matrix<Real>& increments,
                                      const Development& development, const Tail& tail) {
  auto estimate = estimate_from(std::move(method), history, increments);
  extend(estimate.options, option_fields(development));
  extend(estimate.options, option_fields(tail));
  add_warnings(estimate.warnings, pattern.warnings);
  return {std::move(estimate), std::move(pattern), complete(history.triangle, increments)};
}

template <RealNumber Real>
void warn_of_zero_latest(const Triangle<Real, Cumulative>& triangle, const DevelopmentPattern<Real>& pattern,
                         Warnings& warnings) {
  std::vector<std::string> places;
  for (std::size_t i = 0; i < triangle.rows(); ++i) {
    const std::size_t j = triangle.latest_column(i);
    if (triangle(i, j) == 0 && pattern.to_ultimate(j) > 1.5) places.push_back(pattern.axes.place(i, j));
  }
  warn_at(warnings, places, "zero_latest",
          "A young origin stands at 0, so factors project nothing for it. Bornhuetter-Ferguson would give it "
          "a reserve");
}

/// Projects each origin's latest value by the pattern.
template <RealNumber Real>
ChainLadderResult<Real> project(std::string method, const LossHistory<Real>& history,
                                DevelopmentPattern<Real> pattern, const Development& development,
                                const Tail& tail) {
  const auto reached = history.triangle.latest();
  warn_of_zero_latest(history.triangle, pattern, pattern.warnings);
  const auto increments = chain_increments(history.triangle, pattern, reached);
  return ladder_result(std::move(method), history, std::move(pattern), increments, development, tail);
}

template <RealNumber Real>
ChainLadderResult<Real> chain_ladder(std::string method, const LossHistory<Real>& history,
                                     const Development& development, const Tail& tail) {
  return project(std::move(method), history, choose_pattern(history, development, tail), development, tail);
}

}  // namespace detail

/// Each origin's latest value, times the development factors that it has yet to go through.
struct ChainLadder {
  static constexpr const char* name = "Chain ladder";

  Development development{};
  Tail tail{};
  Losses losses = Losses::paid;

  /// Throws InputError if an origin has no known value, or an option doesn't fit the triangle.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] ChainLadderResult<detail::RealOf<Data>> fit(const Data& data) const {
    return detail::chain_ladder(name, detail::loss_history(detail::bundle(data, losses), losses, name),
                                development, tail);
  }
};

/// Adds the tables `factors`, `link_ratios` and `completed`.
template <RealNumber Real>
Summary summarize(const ChainLadderResult<Real>& result) {
  Summary summary = summarize(static_cast<const BasicReserveEstimate<Real>&>(result));
  detail::add_pattern(summary, result.pattern);
  summary.tables.push_back(detail::table_by_age("completed", result.completed));
  return summary;
}

}  // namespace riserva
