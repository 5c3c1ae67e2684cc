#pragma once

#include <cmath>
#include <limits>
#include <optional>

#include "riserva/core/checks.hpp"
#include "riserva/core/matrix.hpp"
#include "riserva/regression/normal_equations.hpp"

namespace riserva {

struct GlmFit {
  ColumnVector<> coefficients{};  ///< On the log scale, one for each column of the design.
  ColumnVector<> fitted{};        ///< The mean of every row, those of weight 0 included.

  /// Pearson's statistic over the degrees of freedom, unless it was given. Nothing if neither is there.
  std::optional<double> dispersion{};
  std::size_t degrees_of_freedom = 0;  ///< Rows of positive weight, less coefficients.
  double pearson_statistic = 0;        ///< The sum of weight (response - mean)² / mean^power.

  Matrix<> covariance{};           ///< Of the coefficients. Empty when there is no dispersion.
  Matrix<> unscaled_covariance{};  ///< The inverse of Fisher's information at a dispersion of 1.
  std::size_t iterations = 0;
};

namespace detail {

/// Wedderburn's quasi-likelihood under a log link. Unlike the deviance, it exists for any response.
struct QuasiLikelihood {
  const Matrix<>& design;
  ColumnVector<> response;
  ColumnVector<> weights;
  double power;

  /// `term(row, mean)` times weight × mean^(1 - power), for each row.
  template <class Term>
  [[nodiscard]] ColumnVector<> by_row(const ColumnVector<>& log_means, Term term) const {
    ColumnVector<> values = ColumnVector<>::Zero(response.size());
    for (Eigen::Index i = 0; i < values.size(); ++i) {
      if (weights[i] == 0) continue;
      values[i] = weights[i] * std::exp((1 - power) * log_means[i]) * term(i, std::exp(log_means[i]));
    }
    return values;
  }

  [[nodiscard]] NormalEquations information(const ColumnVector<>& log_means) const {
    return {design, by_row(log_means, [](Eigen::Index, double mean) { return mean; })};
  }

  /// Newton's step where the function is concave, since Fisher's scoring is slow unless the power
  /// is 1. Nothing once some means have sunk so far that the equations are singular.
  [[nodiscard]] std::optional<ColumnVector<>> step(const ColumnVector<>& log_means) const;

  /// The rise from moving the log means by `share` of `move`, found without subtracting two totals.
  [[nodiscard]] double gain(const ColumnVector<>& log_means, const ColumnVector<>& move, double share) const;

  [[nodiscard]] double largest(const ColumnVector<>& move) const;
};

}  // namespace detail

/// A generalized linear model: log(mean) = design × coefficients + offset, and a response's variance is
/// dispersion × mean^power / weight. It is fitted by iteratively reweighted least squares.
struct Glm {
  double power = 1;  ///< 0 is normal, 1 Poisson, between 1 and 2 Tweedie, 2 gamma, 3 inverse Gaussian.
  std::optional<double> dispersion{};  ///< If it is known, as 1 is for Poisson counts.
  double tolerance = 1e-10;            ///< The fit ends when no mean moves by more than this share.
  std::size_t max_iterations = 200;

  /// The design has a row for each response, and its own column of ones if an intercept is wanted.
  /// Empty weights are all 1, and an empty offset is 0. A row of weight 0 is predicted but not fitted.
  /// Responses may be negative up to a power of 1. Throws InputError if the columns are dependent or
  /// the fit doesn't converge.
  [[nodiscard]] GlmFit fit(const Matrix<>& design, const ColumnVector<>& response,
                           const ColumnVector<>& weights = {}, const ColumnVector<>& offset = {}) const;

 private:
  void check(const detail::QuasiLikelihood& model, const ColumnVector<>& offset) const;

  /// Least squares on the logs of the responses, each drawn towards the common level.
  static ColumnVector<> start(const detail::QuasiLikelihood& model, const ColumnVector<>& offset);

  /// Moves the result's coefficients to the maximum, and returns the log means there.
  ColumnVector<> climb(const detail::QuasiLikelihood& model, const ColumnVector<>& offset,
                       GlmFit& result) const;
};

}  // namespace riserva

#if RISERVA_DEFINES(REGRESSION)

namespace riserva {
namespace detail {

RISERVA_INLINE std::optional<ColumnVector<>> QuasiLikelihood::step(const ColumnVector<>& log_means) const {
  const auto slope = [&](Eigen::Index i, double mean) { return response[i] - mean; };
  const auto bend = [&](Eigen::Index i, double mean) { return mean + (power - 1) * (response[i] - mean); };
  NormalEquations equations(design, by_row(log_means, bend));
  if (equations.dependent_column(1e-13)) equations = information(log_means);
  if (equations.dependent_column(1e-13)) return std::nullopt;
  return equations.solve(design.transpose() * by_row(log_means, slope));
}

RISERVA_INLINE double QuasiLikelihood::gain(const ColumnVector<>& log_means, const ColumnVector<>& move,
                                            double share) const {
  const auto growth = [](double rate, double x) { return rate == 0 ? x : std::expm1(rate * x) / rate; };
  const auto rise = [&](Eigen::Index i, double mean) {
    return response[i] * growth(1 - power, share * move[i]) - mean * growth(2 - power, share * move[i]);
  };
  return by_row(log_means, rise).sum();
}

RISERVA_INLINE double QuasiLikelihood::largest(const ColumnVector<>& move) const {
  double most = 0;
  for (Eigen::Index i = 0; i < move.size(); ++i) {
    if (weights[i] > 0 && !(std::abs(move[i]) <= most)) most = std::abs(move[i]);
  }
  return most;
}

}  // namespace detail

RISERVA_INLINE GlmFit Glm::fit(const Matrix<>& design, const ColumnVector<>& response,
                               const ColumnVector<>& weights, const ColumnVector<>& offset) const {
  const Eigen::Index rows = design.rows();
  detail::QuasiLikelihood model{design, response, weights, power};
  ColumnVector<> shift = offset;
  if (weights.size() == 0) model.weights.setOnes(rows);
  if (offset.size() == 0) shift.setZero(rows);
  check(model, shift);

  GlmFit result;
  result.coefficients = start(model, shift);
  // In units of the largest response, powers of the means stay far from overflow.
  const double unit = model.largest(response);
  model.response /= unit;
  shift.array() -= std::log(unit);
  const ColumnVector<> log_means = climb(model, shift, result);

  const double variance_unit = std::pow(unit, 2 - power);
  const auto pearson = [&](Eigen::Index i, double mean) {
    return (model.response[i] - mean) * (model.response[i] - mean) / mean;
  };
  result.fitted.resize(rows);
  for (Eigen::Index i = 0; i < rows; ++i) {
    result.fitted[i] = kit::check_finite("a fitted mean", unit * std::exp(log_means[i]));
    if (model.weights[i] > 0) ++result.degrees_of_freedom;
  }
  result.degrees_of_freedom -= kit::to_size(design.cols());
  result.pearson_statistic = variance_unit * model.by_row(log_means, pearson).sum();
  result.unscaled_covariance = model.information(log_means).inverse();
  result.unscaled_covariance /= variance_unit;
  result.dispersion = dispersion;
  if (!dispersion && result.degrees_of_freedom > 0) {
    result.dispersion = result.pearson_statistic / static_cast<double>(result.degrees_of_freedom);
  }
  if (result.dispersion) result.covariance = *result.dispersion * result.unscaled_covariance;
  return result;
}

RISERVA_INLINE void Glm::check(const detail::QuasiLikelihood& model, const ColumnVector<>& offset) const {
  kit::check_non_negative("the variance power", power);
  kit::check_positive("the tolerance", tolerance);
  if (dispersion) kit::check_positive("the dispersion", *dispersion);
  const Eigen::Index rows = model.design.rows();
  if (model.design.size() == 0) kit::refuse("the design is empty. Give at least one row and one column");
  if (model.response.size() != rows || model.weights.size() != rows || offset.size() != rows) {
    kit::refuse("the design has ", rows, " rows, but there are ", model.response.size(), " responses, ",
                model.weights.size(), " weights and ", offset.size(), " offsets. Give one for each row");
  }
  for (Eigen::Index i = 0; i < rows; ++i) {
    kit::check_non_negative(kit::concat("the weight of row ", i + 1), model.weights[i]);
    kit::check_finite(kit::concat("the offset of row ", i + 1), offset[i]);
    kit::check_finite(kit::concat("the response of row ", i + 1), model.response[i]);
    kit::check_finite(kit::concat("a value in row ", i + 1, " of the design"), model.design.row(i).sum());
    if (power > 1 && model.weights[i] > 0 && model.response[i] < 0) {
      kit::refuse("the response of row ", i + 1, " is ", model.response[i], ", but a variance power of ",
                  power, " allows none below 0. Use a power of 1");
    }
  }
}

RISERVA_INLINE ColumnVector<> Glm::start(const detail::QuasiLikelihood& model, const ColumnVector<>& offset) {
  ColumnVector<> used = ColumnVector<>::Zero(offset.size());
  double total = 0;
  double exposure = 0;
  for (Eigen::Index i = 0; i < used.size(); ++i) {
    if (model.weights[i] == 0) continue;
    used[i] = 1;
    total += model.weights[i] * std::max<>(model.response[i], 0.0);
    exposure += model.weights[i] * std::exp(offset[i]);
  }
  const detail::NormalEquations equations(model.design, used);
  if (const auto column = equations.dependent_column()) {
    kit::refuse("the design is rank-deficient: column ", *column + 1,
                " is zero or a combination of earlier columns, on the rows with weight. Drop it");
  }
  if (total == 0) kit::refuse("no response is above 0, but the means of a log link are. Check the data");
  ColumnVector<> logs = used;
  for (Eigen::Index i = 0; i < used.size(); ++i) {
    if (used[i] == 0) continue;
    logs[i] =
        std::log(0.9 * std::max<>(model.response[i], 0.0) / std::exp(offset[i]) + 0.1 * total / exposure);
  }
  return equations.solve(model.design.transpose() * logs);
}

RISERVA_INLINE ColumnVector<> Glm::climb(const detail::QuasiLikelihood& model, const ColumnVector<>& offset,
                                         GlmFit& result) const {
  constexpr double noise = 1e-6;  // A move below this that stops shrinking is rounding error.
  ColumnVector<> log_means = model.design * result.coefficients;
  log_means += offset;
  double previous = std::numeric_limits<double>::infinity();
  while (result.iterations++ < max_iterations) {
    const auto step = model.step(log_means);
    if (!step) break;
    const ColumnVector<> move = model.design * *step;
    const double size = model.largest(move);
    if (!std::isfinite(size)) break;
    double share = size > 3 ? 3 / size : 1;
    while (share * size > noise && !(model.gain(log_means, move, share) > 0)) share /= 2;
    result.coefficients += share * *step;
    log_means += share * move;
    if (size <= tolerance || (size < noise && size >= previous)) return log_means;
    previous = size;
  }
  kit::refuse(
      "the generalized linear model did not converge. Usually the responses of some level add up "
      "to 0 or less, which no positive mean can fit. Merge that level with another, or drop it");
}

}  // namespace riserva
#endif
