#pragma once

#include <vector>

#include "riserva/claims/development/variance.hpp"
#include "riserva/claims/kit/history.hpp"
#include "riserva/claims/tail/curves.hpp"

namespace riserva {
namespace detail {

/// Refuses a pattern if an origin has yet to go through a step that no origin was seen to take.
template <RealNumber Real>
void check_steps_observed(const DevelopmentPattern<Real>& pattern,
                          const Triangle<Real, Cumulative>& triangle) {
  const Axes& axes = pattern.axes;
  for (std::size_t i = triangle.rows(); i-- > 0;) {
    for (std::size_t j = triangle.latest_column(i); j < pattern.steps.size(); ++j) {
      if (pattern.steps[j].source != FactorSource::unobserved) continue;
      refuse("no origin has values at both age ", axes.age(j), " and age ", axes.age(j + 1),
             ", so there is no factor to take origin ", axes.origins()[i],
             " through that step. If the last diagonal is a short one, say --interpolate linear, or state an "
             "earlier --valuation. Otherwise fill in the values, or give the factor with --factor");
    }
  }
}

}  // namespace detail

namespace kit {

/// Adds the tail to a pattern that has none.
template <RealNumber Real>
void attach_tail(DevelopmentPattern<Real>& pattern, const Tail& tail, const LossHistory<Real>& history) {
  if (tail.kind() == TailKind::factor) {
    pattern.tail_steps = {Real(tail.value())};
    if (tail.value() < 0.5 || tail.value() > 10) {
      pattern.warnings.push_back(
          {"odd_tail",
           concat("The tail multiplies every ultimate by ", tail.value(), ". A tail of 5% is written 1.05"),
           ""});
    }
  } else if (tail.kind() == TailKind::reserve) {
    const std::size_t last = history.triangle.columns() - 1;
    const auto reached = history.triangle.find(0, last);
    if (!reached || *reached == 0) {
      refuse("a tail reserve is scaled by the value at ", pattern.axes.place(0, last), ", which is ",
             reached ? "0" : "not known", ". Give the tail as a factor");
    }
    pattern.tail_steps = {Real((history.latest[0] + tail.value()) / *reached)};
  } else if (tail.kind() == TailKind::bondy) {
    detail::attach_bondy(pattern, tail);
  } else if (tail.kind() != TailKind::none) {
    detail::attach_curve(pattern, tail);
  }
  detail::check_steps_observed(pattern, history.triangle);
  const bool extrapolated = tail.kind() != TailKind::factor && tail.kind() != TailKind::reserve;
  if (extrapolated && pattern.tail() > 2) {
    pattern.warnings.push_back({"large_tail",
                                concat("The fitted tail is ", to_double(pattern.tail()),
                                       ", so most of the ultimate lies beyond the data"),
                                ""});
  }
}

/// The factors and the tail that a method projects with.
template <RealNumber Real>
DevelopmentPattern<Real> choose_pattern(const LossHistory<Real>& history, const Development& development,
                                        const Tail& tail) {
  auto pattern = develop(history.triangle, development);
  attach_tail(pattern, tail, history);
  return pattern;
}
RISERVA_INSTANCE(DevelopmentPattern<> choose_pattern(const LossHistory<double>&, const Development&,
                                                     const Tail&));

}  // namespace kit

namespace detail {

/// The variances of the tail as one more step. What the user hasn't given is read off log-linear
/// trends of the other steps, at the age where the trend of the factors equals the tail (Mack, 1999).
template <RealNumber Real>
StepVariance<Real> tail_variance(const DevelopmentPattern<Real>& pattern,
                                 const std::vector<StepVariance<Real>>& steps, const TailError& given,
                                 Warnings& warnings) {
  using std::exp;
  using std::log;
  std::vector<std::optional<Real>> growth;
  growth.reserve(pattern.steps.size());
  for (const auto& step : pattern.steps) growth.emplace_back(step.factor - 1);
  const auto trend = log_line(growth);
  const Real size = magnitude(Real(pattern.tail() - 1));
  bool failed = false;

  const auto variance = [&](const std::optional<double>& stated, Real StepVariance<Real>::*member) {
    if (stated) return Real(*stated * *stated);
    if (size == 0) return Real(0);
    std::vector<std::optional<Real>> known;
    known.reserve(steps.size());
    for (const auto& step : steps) known.emplace_back(step.*member);
    const auto line = log_line(known);
    if (line && trend && to_double(trend->slope) < -1e-9)
      return Real(exp((*line)(Real((log(size) - trend->intercept) / trend->slope))));
    failed = true;
    return Real(0);
  };
  StepVariance<Real> tail{variance(given.sigma, &StepVariance<Real>::sigma_squared),
                          variance(given.std_error, &StepVariance<Real>::of_factor)};
  if (failed) {
    warnings.push_back({"tail_error_unknown",
                        "The factors have no falling trend to extrapolate the tail's error from, so it is "
                        "left out. Give its standard error and sigma",
                        ""});
  }
  return tail;
}

}  // namespace detail

}  // namespace riserva
