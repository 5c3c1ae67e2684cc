#pragma once

// Mack's standard error of the chain ladder.
//
//     Var(C[i,j+1] | C[i,j]) = σ[j]² · C[i,j]
//     mse(C[i,j+1]) = mse(C[i,j]) · f[j]² + C[i,j] · σ[j]² + C[i,j]² · σ[j]² / Σ C[k,j]
//
// This is for the volume average. The last σ follows `SigmaRule`, and a tail is one more step. The model is
// due to Mack (1993, and 1999 for the recursion and the tail). It is set out in Silvestri, "La valutazione
// della riserva sinistri nelle assicurazioni danni", and tested against her motor book and the published
// triangles.

#include <vector>

#include "riserva/claims/development/variance.hpp"
#include "riserva/claims/kit/error_parts.hpp"
#include "riserva/claims/methods/chain_ladder.hpp"

namespace riserva {

/// Whether the estimation error keeps the products of the factors' variances, which Mack's formula drops.
enum class MackError { linear, product_term };

inline Names<MackError> names_of(MackError) {
  return {{MackError::linear, "linear"}, {MackError::product_term, "product-term"}};
}

template <RealNumber Real = double>
struct MackResult : ChainLadderResult<Real> {
  std::vector<StepVariance<Real>> variances{};  ///< For each step, and last for the tail if there is one.
  std::vector<ErrorParts<Real>> origin_errors{};
  ErrorParts<Real> total_error{};
};

namespace detail {

/// The average behind a step. The tail goes by the last one's.
template <RealNumber Real>
Average average_of_step(const DevelopmentPattern<Real>& pattern, std::size_t j) {
  return pattern.steps.empty() ? Average::volume
                               : pattern.steps[std::min<>(j, pattern.steps.size() - 1)].averaged_by;
}

/// The variance of the next value, in units of σ², given that the present one is `value`.
template <RealNumber Real>
Real process_weight(const Real& value, Average average) {
  if (average == Average::volume) return magnitude(value);
  return average == Average::simple ? Real(value * value) : Real(1);
}

/// Mack's recursion of 1999. It never divides by a value or a factor, so zeros need no special case.
template <RealNumber Real>
void add_mack_errors(MackResult<Real>& result, const Triangle<Real, Cumulative>& triangle,
                     MackError error = MackError::linear) {
  const std::size_t steps = result.variances.size();
  const auto growth = [&](std::size_t j) {
    return square(j < result.pattern.steps.size() ? result.pattern.factor(j) : result.pattern.tail());
  };
  const auto estimated_growth = [&](std::size_t j) {
    return error == MackError::linear ? Real(growth(j)) : Real(growth(j) + result.variances[j].of_factor);
  };
  std::vector<Real> developing(steps, Real(0));
  Real total_process(0);
  for (std::size_t i = 0; i < triangle.rows(); ++i) {
    Real process(0);
    Real estimation(0);
    for (std::size_t j = triangle.latest_column(i); j < steps; ++j) {
      const Real& value = result.completed(i, j);
      process = process * growth(j) +
                process_weight(value, average_of_step(result.pattern, j)) * result.variances[j].sigma_squared;
      estimation = estimation * estimated_growth(j) + value * value * result.variances[j].of_factor;
      developing[j] += value;
    }
    result.origin_errors.push_back(set_error<Real>(result.origins[i], process, estimation));
    total_process += process;
  }
  // Origins share their factors, so the total's estimation error is that of their sum at each age.
  Real total_estimation(0);
  for (std::size_t j = 0; j < steps; ++j) {
    total_estimation =
        total_estimation * estimated_growth(j) + square(developing[j]) * result.variances[j].of_factor;
  }
  result.total_error = set_error(result.total, total_process, total_estimation);
}

}  // namespace detail

/// The chain ladder with Mack's distribution-free standard error of prediction.
struct Mack {
  static constexpr const char* name = "Mack";

  Development development{};  ///< With the volume, simple or regression average.
  Tail tail{};
  Losses losses = Losses::paid;
  SigmaRule sigma = SigmaRule::mack;
  Shape shape = Shape::lognormal;
  std::vector<double> percentiles = default_percentiles();  ///< Probabilities, from 0 to 1.
  MackError error = MackError::linear;

  /// Throws InputError as ChainLadder does, and for an average that Mack's model doesn't cover.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] MackResult<kit::RealOf<Data>> fit(const Data& data) const;
};

template <CumulativeTriangleOrClaimsData Data>
MackResult<kit::RealOf<Data>> Mack::fit(const Data& data) const {
  if (!development.averages_only_by({Average::volume, Average::simple, Average::regression})) {
    kit::refuse("Mack's model has no error for ",
                development.average_by_age.empty() ? "the average " + name_of(development.average)
                                                   : "one of these averages",
                ". Use volume, simple or regression, or the bootstrap");
  }
  const auto history = kit::loss_history(kit::bundle(data, losses), losses, name);
  MackResult<kit::RealOf<Data>> result{detail::chain_ladder(name, history, development, tail)};

  detail::refuse_interim(result.pattern, "Mack's method");

  Warnings doubts;
  result.variances = kit::step_variances(result.pattern, sigma, doubts);
  if (tail.kind() != TailKind::none || !result.pattern.tail_steps.empty()) {
    result.variances.push_back(detail::tail_variance(result.pattern, result.variances, tail.error(), doubts));
  }
  if (!has_warning(result.warnings, "empty_triangle")) kit::add_warnings(result.warnings, doubts);
  detail::add_mack_errors(result, history.triangle, error);
  if (!has_warning(result.warnings, "empty_triangle") &&
      (!kit::has_spread(result.pattern) || has_warning(doubts, "tail_error_unknown")))
    kit::mark_unknown_errors(result);

  result.shape = shape;
  kit::add_percentiles(result, percentiles);
  kit::extend(result.options, {{"sigma", sigma}, {"shape", shape}});
  if (error != MackError::linear) result.options.push_back({"error", error});
  return result;
}

/// Adds the two parts of the error, and the table `sigmas`.
template <RealNumber Real>
Summary summarize(const MackResult<Real>& result) {
  Summary summary = summarize(static_cast<const ChainLadderResult<Real>&>(result));
  kit::add_error_columns(summary, result.origin_errors, result.total_error);
  Table sigmas{"sigmas",
               {{"age", Style::plain}, {"sigma", Style::ratio}, {"factor_std_error", Style::ratio}},
               {},
               Prominence::detail};
  for (const auto& step : result.variances) {
    sigmas.rows.push_back({result.pattern.axes.age(sigmas.rows.size()), kit::root(step.sigma_squared),
                           kit::root(step.of_factor)});
  }
  summary.tables.push_back(std::move(sigmas));
  return summary;
}

RISERVA_METHOD_INSTANCES(Mack, MackResult<>);
RISERVA_INSTANCE(Summary summarize(const MackResult<double>&));

}  // namespace riserva
