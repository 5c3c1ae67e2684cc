#pragma once

// The chain ladder.
//
//     f[j] = Σ C[i,j+1] / Σ C[i,j]        ultimate[i] = latest[i] · f[its age] · ... · f[last] · tail
//
// C is cumulative, by origin i and age j. The sums run over the origins that have both cells, and
// `Development` offers other averages. On incurred, the reserve is the ultimate less the latest paid.
//
// It is set out in chapter 2 of Silvestri, "La valutazione della riserva sinistri nelle assicurazioni
// danni", and tested against her motor book.

#include <string>

#include "riserva/claims/development/choose.hpp"
#include "riserva/claims/kit/projection.hpp"
#include "riserva/claims/kit/summarize.hpp"

namespace riserva {

template <RealNumber Real = double>
struct ChainLadderResult : BasicReserveEstimate<Real> {
  DevelopmentPattern<Real> pattern;
  Triangle<Real, Cumulative> completed;  ///< Up to the last age, so before the tail.
};

namespace kit {

/// The result of any method that ends in a pattern and future increments.
template <RealNumber Real>
ChainLadderResult<Real> ladder_result(std::string method, const LossHistory<Real>& history,
                                      DevelopmentPattern<Real> pattern, const Matrix<Real>& increments,
                                      const Development& development, const Tail& tail) {
  auto estimate = estimate_from(std::move(method), history, increments);
  extend(estimate.options, option_fields(development));
  extend(estimate.options, option_fields(tail));
  estimate.average = development.average;
  estimate.step = (pattern.regular ? pattern.regular->axes : pattern.axes).ages().grain;
  estimate.tail_kind = tail.kind();
  estimate.has_choices_by_age = !development.factors.empty() || !development.exclude.empty() ||
                                !development.weights.empty() || tail.curve().attach_at ||
                                (tail.spread() && tail.spread()->attach_at);
  if (history.pool) estimate.options.push_back({"pooled", Value::truth(true)});
  note_cover(estimate, development.cover, development.origins);
  add_warnings(estimate.warnings, pattern.warnings);
  return {std::move(estimate), std::move(pattern), complete(history.triangle, increments)};
}

}  // namespace kit

namespace detail {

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

}  // namespace detail

namespace kit {

/// Projects each origin's latest value by the pattern.
template <RealNumber Real>
ChainLadderResult<Real> project(std::string method, const LossHistory<Real>& history,
                                DevelopmentPattern<Real> pattern, const Development& development,
                                const Tail& tail) {
  const auto reached = history.triangle.latest();
  detail::warn_of_zero_latest(history.triangle, pattern, pattern.warnings);
  const auto increments = chain_increments(history.triangle, pattern, reached);
  return ladder_result(std::move(method), history, std::move(pattern), increments, development, tail);
}

}  // namespace kit

namespace detail {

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
  [[nodiscard]] ChainLadderResult<kit::RealOf<Data>> fit(const Data& data) const;
};

template <CumulativeTriangleOrClaimsData Data>
ChainLadderResult<kit::RealOf<Data>> ChainLadder::fit(const Data& data) const {
  return detail::chain_ladder(name, kit::loss_history(kit::bundle(data, losses), losses, name), development,
                              tail);
}

/// Adds the tables `factors`, `link_ratios` and `completed`. Between year ends it adds each origin's
/// `months`, its factor `to_ultimate` and its `earned` share.
template <RealNumber Real>
Summary summarize(const ChainLadderResult<Real>& result) {
  Summary summary = summarize(static_cast<const BasicReserveEstimate<Real>&>(result));
  const auto& pattern = result.pattern;
  if (pattern.regular || !pattern.earned.empty()) {
    const Axes& axes = pattern.axes;
    const auto column = [&](std::size_t i) {
      std::size_t j = axes.columns() - 1;
      while (j > 0 && axes.is_future(i, j)) --j;
      return j;
    };
    kit::add_column(summary, {"months", Style::plain},
                    [&](std::size_t i) { return axes.valuation() - axes.origins()[i].first() + 1; });
    kit::add_column(summary, {"to_ultimate", Style::ratio},
                    [&](std::size_t i) { return pattern.to_ultimate(column(i)); });
  }
  if (!pattern.earned.empty())
    kit::add_column(summary, {"earned", Style::percent}, [&](std::size_t i) { return pattern.earned[i]; });
  kit::add_pattern(summary, pattern);
  summary.tables.push_back(kit::table_by_age("completed", result.completed));
  return summary;
}

RISERVA_METHOD_INSTANCES(ChainLadder, ChainLadderResult<>);
RISERVA_INSTANCE(Summary summarize(const ChainLadderResult<double>&));

}  // namespace riserva
