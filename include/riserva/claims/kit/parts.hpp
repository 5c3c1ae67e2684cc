#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "riserva/claims/methods/chain_ladder.hpp"

// For a method that works on several triangles of a book, such as counts beside amounts.
namespace riserva::kit {

/// The chain ladder of any triangle. Its warnings go to `warnings`, with `what` before their places.
ChainLadderResult<> project_part(const CumulativeTriangle& triangle, const Development& development,
                                 const Tail& tail, std::string_view what, Warnings& warnings);

/// A step's average of other amounts over its starting values, with the same ratios and weights. `amounts`
/// holds each in the column where the step ends. Nothing if there is no volume.
std::optional<double> average_beside(const AgeToAge<>& step, const IncrementalTriangle& amounts,
                                     std::size_t column);

/// Each origin's values at every age, tail periods included. Those before its latest are 0 where unknown.
Matrix<> projected_values(const ChainLadderResult<>& ladder);

/// Future increments that lead from each origin's latest value through the later columns of `values`.
Matrix<> increments_through(const CumulativeTriangle& triangle, const Matrix<>& values);

/// The product of two sets of projected values. The shorter stays at its last column.
Matrix<> product_by_age(const Matrix<>& left, const Matrix<>& right);

/// Amounts over their base, such as claims. An earlier cell with no base is unknown, with a warning if it has
/// an amount. Throws InputError if that is so of an origin's latest.
CumulativeTriangle ratio_triangle(const CumulativeTriangle& amounts, const CumulativeTriangle& base,
                                  std::string_view base_name, Warnings& warnings);

/// The options that choose and average ratios, without those that set or bound a factor.
Development choice_of_ratios(Development development);

/// Refuses a pool, and the options that only suit the factors of losses.
void refuse_borrowing(const ClaimsData& data, const Development& development, std::string_view method);

/// Refuses a last diagonal that is shorter than the others. Ratios and averages don't start from 0, as
/// interpolated losses do.
void refuse_short_diagonal(const Axes& axes, std::string_view method);

/// The positions of some origins. Throws InputError for one that the axes lack, or that is named twice.
std::vector<std::size_t> origin_rows(const Axes& axes, const std::vector<Period>& origins);

}  // namespace riserva::kit

#if RISERVA_DEFINES(CLAIMS)
#include <algorithm>
#include <utility>

namespace riserva::kit {

RISERVA_INLINE ChainLadderResult<> project_part(const CumulativeTriangle& triangle,
                                                const Development& development, const Tail& tail,
                                                std::string_view what, Warnings& warnings) {
  try {
    auto result = ChainLadder{development, tail}.fit(triangle);
    for (Warning warning : result.warnings) {
      if (warning.code == "unfinished_origin" || std::count(warnings.begin(), warnings.end(), warning) > 0)
        continue;
      warning.place = concat(what, warning.place.empty() ? "" : ", ", warning.place);
      add_warnings(warnings, {warning});
    }
    return result;
  } catch (const InputError& error) {
    refuse("in ", what, ", ", error.what());
  }
}

RISERVA_INLINE std::optional<double> average_beside(const AgeToAge<>& step,
                                                    const IncrementalTriangle& amounts, std::size_t column) {
  std::vector<LinkRatio<>> ratios = step.ratios;
  for (LinkRatio<>& ratio : ratios) ratio.to = amounts(ratio.row, column + 1);
  return detail::average_ratio(ratios, step.averaged_by);
}

RISERVA_INLINE Matrix<> projected_values(const ChainLadderResult<>& ladder) {
  const CumulativeTriangle& completed = ladder.completed;
  auto values = zeros<double>(completed.rows(), completed.columns() + ladder.pattern.tail_steps.size());
  for (std::size_t i = 0; i < completed.rows(); ++i) {
    for (std::size_t j = 0; j < to_size(values.cols()); ++j)
      at(values, i, j) = j < completed.columns() ? completed.find(i, j).value_or(0)
                                                 : at(values, i, j - 1) * ladder.pattern.factor(j - 1);
  }
  return values;
}

RISERVA_INLINE Matrix<> increments_through(const CumulativeTriangle& triangle, const Matrix<>& values) {
  auto increments = zeros<double>(triangle.rows(), to_size(values.cols()));
  for (std::size_t i = 0; i < triangle.rows(); ++i) {
    double reached = triangle(i, triangle.latest_column(i));
    for (std::size_t j = triangle.latest_column(i) + 1; j < to_size(values.cols()); ++j)
      at(increments, i, j) = at(values, i, j) - std::exchange(reached, at(values, i, j));
  }
  return increments;
}

RISERVA_INLINE Matrix<> product_by_age(const Matrix<>& left, const Matrix<>& right) {
  auto product = zeros<double>(to_size(left.rows()), to_size(std::max<>(left.cols(), right.cols())));
  for (Eigen::Index j = 0; j < product.cols(); ++j)
    product.col(j) =
        left.col(std::min<>(j, left.cols() - 1)).cwiseProduct(right.col(std::min<>(j, right.cols() - 1)));
  return product;
}

RISERVA_INLINE CumulativeTriangle ratio_triangle(const CumulativeTriangle& amounts,
                                                 const CumulativeTriangle& base, std::string_view base_name,
                                                 Warnings& warnings) {
  const Axes& axes = amounts.axes();
  check_aligned(axes, "the losses", base.axes(), base_name);
  std::vector<std::string> baseless;
  const auto cell = [&](std::size_t i, std::size_t j) -> std::optional<double> {
    if (!amounts.is_observed(i, j)) return std::nullopt;
    if (base.find(i, j).value_or(0) != 0) return amounts(i, j) / base(i, j);
    const bool is_latest = j == amounts.latest_column(i);
    if (is_latest && (amounts(i, j) != 0 || !base.is_observed(i, j)))
      refuse(axes.place(i, j), " holds ", amounts(i, j), ", but its ", base_name,
             base.is_observed(i, j) ? " are 0" : " aren't known", ". Correct one of them");
    if (amounts(i, j) != 0 && base.is_observed(i, j)) baseless.push_back(axes.place(i, j));
    return is_latest ? std::optional(0.0) : std::nullopt;
  };
  CumulativeTriangle ratios(axes, cell);
  warn_at(warnings, baseless, "no_base",
          concat("A cell has an amount, but its ", base_name, " are 0, so its ratio is left out"));
  return ratios;
}

RISERVA_INLINE Development choice_of_ratios(Development development) {
  development.factors.clear();
  development.floor.reset();
  development.ratio_bounds.reset();
  return development;
}

RISERVA_INLINE void refuse_borrowing(const ClaimsData& data, const Development& development,
                                     std::string_view method) {
  if (data.pool || development.pattern)
    refuse(method,
           " has no factors of losses, so it can't borrow any. Leave out --pooled and --factors-from");
  if (development.cover == Cover::earned) refuse(method, " reserves whole origins. Leave out --earned");
}

RISERVA_INLINE void refuse_short_diagonal(const Axes& axes, std::string_view method) {
  if (axes.ages().regular_labels)
    refuse(
        method,
        " needs steps of equal length, but the last diagonal is a short one. State an earlier --valuation");
}

RISERVA_INLINE std::vector<std::size_t> origin_rows(const Axes& axes, const std::vector<Period>& origins) {
  std::vector<std::size_t> rows;
  for (const Period origin : origins) {
    if (std::count(rows.begin(), rows.end(), axes.row(origin)) > 0)
      refuse("origin ", origin, " is named twice. Keep one");
    rows.push_back(axes.row(origin));
  }
  return rows;
}

}  // namespace riserva::kit
#endif
