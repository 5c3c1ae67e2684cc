#pragma once

#include <optional>
#include <vector>

#include "riserva/claims/development/variance.hpp"

namespace riserva {

/// A link ratio's residual, beside that of the other triangle's ratio to this one where it starts.
template <RealNumber Real = double>
struct MunichResidual {
  std::size_t row = 0;
  std::size_t column = 0;
  Real of_ratio{};
  Real of_link{};
};

/// The parameters of one step of one triangle.
template <RealNumber Real = double>
struct MunichStep {
  Real sigma{};  ///< The spread of the link ratios.
  Real ratio{};  ///< The other triangle over this one, at the starting age.
  Real rho{};    ///< The spread of that ratio.
};

/// The paid or the incurred half of the Munich chain ladder.
template <RealNumber Real = double>
struct MunichSide {
  DevelopmentPattern<Real> pattern;
  std::vector<MunichStep<Real>> steps{};
  std::vector<MunichResidual<Real>> residuals{};
  Real slope{};                   ///< Lambda.
  Matrix<Real> projected{};       ///< Cumulative: observed, then projected. NaN where a past cell is unknown.
  std::vector<Real> ultimates{};  ///< With the tail.
  std::vector<Real> separate_ultimates{};  ///< By this triangle's own chain ladder.

  /// The next value of this triangle, given the present values of both. It divides by neither, so
  /// either may be 0. An age with no spread gets no correction.
  [[nodiscard]] Real next(std::size_t column, const Real& own, const Real& other) const {
    const MunichStep<Real>& step = steps[column];
    const Real plain = own * pattern.factor(column);
    return step.rho == 0 ? plain : Real(plain + slope * step.sigma / step.rho * (other - step.ratio * own));
  }
};

namespace detail {

/// A spread, or 0 if it is only the rounding error of values whose sizes add up to `volume`.
template <RealNumber Real>
Real significant_root(const Real& variance, const Real& volume) {
  return variance <= 1e-24 * volume ? Real(0) : root(variance);
}

template <RealNumber Real>
MunichStep<Real> munich_step(const Triangle<Real, Cumulative>& own, const Triangle<Real, Cumulative>& other,
                             std::size_t j, const Real& sigma_squared) {
  Real own_sum(0);
  Real other_sum(0);
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < own.rows(); ++i) {
    if (!own.is_observed(i, j) || !other.is_observed(i, j)) continue;
    own_sum += own(i, j);
    other_sum += other(i, j);
    if (own(i, j) != 0) rows.push_back(i);
  }
  MunichStep<Real> step{significant_root(sigma_squared, magnitude(own_sum)), Real(0), Real(0)};
  if (own_sum == 0) return step;
  step.ratio = other_sum / own_sum;
  Real squares(0);
  for (const std::size_t i : rows)
    squares += magnitude(own(i, j)) * square(Real(other(i, j) / own(i, j) - step.ratio));
  if (rows.size() > 1)
    step.rho = significant_root(Real(squares / static_cast<double>(rows.size() - 1)), magnitude(own_sum));
  return step;
}

/// Estimates one side's parameters. Residuals come from the ages with two ratios or more and some spread.
template <RealNumber Real>
MunichSide<Real> munich_side(DevelopmentPattern<Real> pattern, const Triangle<Real, Cumulative>& own,
                             const Triangle<Real, Cumulative>& other, SigmaRule rule,
                             std::optional<double> given_slope, Warnings& warnings) {
  const auto variances = step_variances(pattern, rule, warnings);
  MunichSide<Real> side{std::move(pattern)};
  Real products(0);
  Real squares(0);
  for (std::size_t j = 0; j < variances.size(); ++j) {
    const MunichStep<Real> step =
        side.steps.emplace_back(munich_step(own, other, j, variances[j].sigma_squared));
    auto ratios = side.pattern.steps[j].ratios;
    std::erase_if(ratios, [&](const auto& link) {
      return link.use != RatioUse::used || !other.is_observed(link.row, j);
    });
    if (ratios.size() < 2 || step.sigma == 0 || step.rho == 0) continue;
    for (const auto& link : ratios) {
      const Real weight = root(magnitude(link.from));
      const Real of_ratio = (other(link.row, j) / link.from - step.ratio) * weight / step.rho;
      const Real of_link =
          (link.to / link.from - side.pattern.steps[j].average.value_or(Real(1))) * weight / step.sigma;
      side.residuals.push_back({link.row, j, of_ratio, of_link});
      products += of_ratio * of_link;
      squares += of_ratio * of_ratio;
    }
  }
  if (given_slope) {
    side.slope = Real(check_finite("a slope", *given_slope));
  } else if (squares > 0) {
    side.slope = products / squares;
  } else {
    side.slope = Real(0);
    add_warnings(warnings, {{"no_slope",
                             "No age has spread in both kinds of ratio, so a slope is 0 and that triangle "
                             "follows its own chain ladder",
                             ""}});
  }
  side.projected = own.matrix();
  return side;
}

}  // namespace detail

}  // namespace riserva
