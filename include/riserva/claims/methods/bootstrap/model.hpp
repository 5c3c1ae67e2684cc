#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "riserva/claims/development/pattern.hpp"

namespace riserva {

/// How Pearson residuals are scaled up before they are resampled.
enum class Residuals {
  degrees_of_freedom,  ///< All by sqrt(n / degrees of freedom).
  hat_matrix           ///< Each by 1 / sqrt(1 - its leverage). Cells that are fitted exactly are left out.
};

inline Names<Residuals> names_of(Residuals) {
  return {{Residuals::degrees_of_freedom, "degrees-of-freedom"}, {Residuals::hat_matrix, "hat-matrix"}};
}

/// An observed increment under the over-dispersed Poisson model. After unknown cells it covers all
/// the ages since the last observed one, which is sound since such increments add up.
struct FittedCell {
  std::size_t row = 0;
  std::size_t column = 0;
  double observed = 0;
  double fitted = 0;
  std::optional<double> residual{};  ///< (observed - fitted) / sqrt|fitted|, unscaled.
};

/// The over-dispersed Poisson model that the chain ladder fits.
struct PoissonModel {
  std::vector<FittedCell> cells{};  ///< Origin by origin.
  std::vector<double> pool{};       ///< The scaled residuals that are resampled.
  int degrees_of_freedom = 0;
  double scale = 0;  ///< A cell's variance over its mean.
  Warnings warnings{};
};

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva::detail {

/// Casts an origin's latest value back through the ratios' averages, and stops at one that is 0. A
/// selected factor would push the residuals to one side, and so bias every replicate.
inline void add_fitted_row(PoissonModel& model, const CumulativeTriangle& triangle,
                           const DevelopmentPattern<>& pattern, std::size_t i,
                           std::vector<std::string>& zero_factors) {
  const std::size_t latest = triangle.latest_column(i);
  std::vector<std::optional<double>> cast(latest + 1);
  double value = triangle(i, latest);
  cast[latest] = value;
  const auto factor = [&](std::size_t j) { return pattern.steps[j].average.value_or(1); };
  for (std::size_t j = latest; j > 0 && factor(j - 1) != 0; --j) cast[j - 1] = value /= factor(j - 1);
  if (!cast[0]) zero_factors.push_back(concat("origin ", triangle.axes().origins()[i]));

  double observed_before = 0;
  double fitted_before = 0;
  bool cast_before = cast[0].has_value();
  for (std::size_t j = 0; j <= latest; ++j) {
    if (!triangle.is_observed(i, j)) continue;
    const double fitted = cast[j].value_or(triangle(i, j));
    FittedCell cell{i, j, triangle(i, j) - observed_before, fitted - fitted_before};
    // A factor that is 1 but for rounding would otherwise give a huge residual.
    if (std::abs(cell.fitted) <= 1e-13 * std::abs(fitted)) cell.fitted = 0;
    if (cast_before && cell.fitted != 0)
      cell.residual = (cell.observed - cell.fitted) / std::sqrt(std::abs(cell.fitted));
    model.cells.push_back(cell);
    observed_before = triangle(i, j);
    fitted_before = fitted;
    cast_before = cast[j].has_value();
  }
}

/// Gauss and Jordan's elimination in place, which needs no pivots for a positive definite matrix. Eigen's
/// solvers would add seconds to the build of every program that has a bootstrap.
inline Matrix<> inverse_of_positive(Matrix<> matrix) {
  const std::size_t size = to_size(matrix.rows());
  for (std::size_t k = 0; k < size; ++k) {
    const double pivot = std::exchange(at(matrix, k, k), 1);
    for (std::size_t i = 0; i < size; ++i) at(matrix, i, k) /= pivot;
    for (std::size_t j = 0; j < size; ++j) {
      if (j == k) continue;
      const double multiple = std::exchange(at(matrix, k, j), 0);
      for (std::size_t i = 0; i < size; ++i) at(matrix, i, j) -= multiple * at(matrix, i, k);
    }
  }
  return matrix;
}

/// Each residual over sqrt(1 - h), where h is its leverage in the Poisson regression on origin and age.
inline std::vector<double> standardized_residuals(const std::vector<FittedCell>& cells, const Axes& axes) {
  const std::size_t size = axes.rows() + axes.columns();
  auto information = zeros<double>(size, size);
  for (const FittedCell& cell : cells) {
    if (!cell.residual) continue;
    for (const std::size_t a : {cell.row, axes.rows() + cell.column}) {
      for (const std::size_t b : {cell.row, axes.rows() + cell.column})
        at(information, a, b) += std::abs(cell.fitted);
    }
  }
  // The parameters are one too many. A slight ridge makes them solvable and leaves leverages as they are.
  for (std::size_t k = 0; k < size; ++k)
    at(information, k, k) = at(information, k, k) > 0 ? at(information, k, k) * (1 + 1e-9) : 1;
  const Matrix<> inverse = inverse_of_positive(std::move(information));
  std::vector<double> pool;
  for (const FittedCell& cell : cells) {
    const std::size_t age = axes.rows() + cell.column;
    const double leverage = std::abs(cell.fitted) * (at(inverse, cell.row, cell.row) +
                                                     2 * at(inverse, cell.row, age) + at(inverse, age, age));
    if (cell.residual && leverage < 1 - 1e-5) pool.push_back(*cell.residual / std::sqrt(1 - leverage));
  }
  return pool;
}

inline PoissonModel fit_poisson_model(const CumulativeTriangle& triangle, const DevelopmentPattern<>& pattern,
                                      Residuals residuals) {
  const Axes& axes = triangle.axes();
  PoissonModel model;
  std::vector<std::string> zero_factors;
  for (std::size_t i = 0; i < axes.rows(); ++i) add_fitted_row(model, triangle, pattern, i, zero_factors);

  std::vector<std::string> zero_fitted;
  std::vector<bool> has_parameter(axes.rows() + axes.columns());
  double squares = 0;
  for (const FittedCell& cell : model.cells) {
    if (cell.fitted == 0 && cell.observed != 0) zero_fitted.push_back(axes.place(cell.row, cell.column));
    if (!cell.residual) continue;
    has_parameter[cell.row] = true;
    has_parameter[axes.rows() + cell.column] = true;
    model.pool.push_back(*cell.residual);
    squares += square(*cell.residual);
  }
  warn_at(model.warnings, zero_factors, "zero_factor",
          "A factor is 0, so the cells before it can't be cast back. They keep their observed values and "
          "have no residual");
  warn_at(model.warnings, zero_fitted, "zero_fitted",
          "A cell isn't 0 but its fitted mean is. It has no residual, so its spread is left out");

  const auto count = static_cast<int>(model.pool.size());
  const auto parameters = static_cast<int>(std::count(has_parameter.begin(), has_parameter.end(), true)) - 1;
  model.degrees_of_freedom = count == 0 ? 0 : std::max<>(0, count - parameters);
  if (model.degrees_of_freedom > 0 && residuals == Residuals::hat_matrix)
    model.pool = standardized_residuals(model.cells, axes);
  if (model.degrees_of_freedom == 0 || model.pool.empty()) {
    model.degrees_of_freedom = 0;
    model.pool.clear();
    if (!has_warning(pattern.warnings, "empty_triangle")) {
      model.warnings.push_back({"no_freedom",
                                "No degrees of freedom are left, so every replicate is the chain ladder's "
                                "reserve. The spread is unknown, not 0",
                                ""});
    }
    return model;
  }
  model.scale = squares / model.degrees_of_freedom;
  if (residuals == Residuals::degrees_of_freedom) {
    for (double& residual : model.pool)
      residual *= std::sqrt(static_cast<double>(count) / model.degrees_of_freedom);
  }
  return model;
}

/// Factors from only some ratios, or by other weights, leave residuals that don't centre on 0 and would
/// shift every replicate.
inline void allow_for_choices(PoissonModel& model, const Development& choices) {
  if (model.pool.empty()) return;
  const bool excludes = !choices.exclude.empty() || !choices.exclude_origins.empty() ||
                        !choices.exclude_calendar.empty() || choices.ratio_bounds;
  if (excludes) {
    model.warnings.push_back({"excluded_residuals",
                              "Excluded ratios leave the factors, but their cells still give residuals, so "
                              "an outlier still widens the range",
                              ""});
  }
  if (!excludes && choices.averages_only_by({Average::volume}) && !choices.last_at(0) &&
      choices.weights.empty() && choices.drop_highest + choices.drop_lowest == 0)
    return;
  const double mean =
      std::accumulate(model.pool.begin(), model.pool.end(), 0.0) / static_cast<double>(model.pool.size());
  for (double& residual : model.pool) residual -= mean;
}

}  // namespace riserva::detail
#endif
