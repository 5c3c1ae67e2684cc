#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "riserva/claims/development/pattern.hpp"
#include "riserva/claims/tail/tail.hpp"
#include "riserva/regression/line.hpp"

// Tail curves. Each is a straight line after a change of scale, with the steps counted from 1.
namespace riserva::detail {

inline std::size_t tail_periods(const Tail& tail, const Axes& axes) {
  return tail.curve().periods.value_or(static_cast<std::size_t>(1200 / months_in(axes.ages().grain)));
}

double curve_abscissa(TailKind kind, std::size_t column);

template <RealNumber Real>
Real curve_ordinate(TailKind kind, const Real& factor) {
  using std::log;
  return kind == TailKind::weibull ? Real(log(Real(log(Real(factor / (factor - 1))))))
                                   : Real(log(Real(factor - 1)));
}

template <RealNumber Real>
Real curve_factor(TailKind kind, const Line<Real>& line, std::size_t column) {
  using std::exp;
  const Real y = exp(line(Real(curve_abscissa(kind, column))));
  return kind == TailKind::weibull ? Real(1 / (1 - exp(Real(-y)))) : Real(1 + y);
}

template <RealNumber Real>
Line<Real> fit_curve(DevelopmentPattern<Real>& pattern, const Tail& tail) {
  const Axes& axes = pattern.axes;
  const TailCurve& curve = tail.curve();
  const std::size_t first = curve.fit_from ? starting_column(axes, *curve.fit_from) : 0;
  const std::size_t end = curve.fit_to ? starting_column(axes, *curve.fit_to) + 1 : pattern.steps.size();
  std::vector<Point<Real>> points;
  std::vector<std::string> left_out;
  for (std::size_t j = first; j < end; ++j) {
    const Real& factor = pattern.steps[j].factor;
    if (to_double(factor) > 1 + 1e-12 && to_double(factor) >= curve.threshold) {
      points.push_back({Real(curve_abscissa(tail.kind(), j)), curve_ordinate(tail.kind(), factor)});
    } else {
      left_out.push_back(concat("age ", axes.age(j)));
    }
  }
  const auto line = fit_line(points);
  if (!line) {
    refuse("the ", name_of(tail.kind()), " tail needs two factors above 1, but the fitted ages have ",
           points.size(), ". Fit more ages, or give the tail as a number");
  }
  warn_at(pattern.warnings, left_out, "tail_factor_skipped",
          concat("A factor that is not above ", curve.threshold,
                 " can't lie on the tail curve, and was left out of its fit"));
  return *line;
}

/// Refuses a curve whose factors don't fall or, unless the user bounds it, have no finite product.
void check_converges(const Tail& tail, double slope);

template <RealNumber Real>
void attach_curve(DevelopmentPattern<Real>& pattern, const Tail& tail) {
  const auto line = fit_curve(pattern, tail);
  check_converges(tail, to_double(line.slope));
  const std::size_t last = pattern.steps.size();
  const auto& attach_at = tail.curve().attach_at;
  for (std::size_t j = attach_at ? pattern.axes.column(*attach_at) : last; j < last; ++j) {
    if (pattern.steps[j].source == FactorSource::selected) continue;
    pattern.steps[j].factor = curve_factor(tail.kind(), line, j);
    pattern.steps[j].source = FactorSource::curve;
  }
  for (std::size_t k = 0; k < tail_periods(tail, pattern.axes); ++k) {
    const Real factor = curve_factor(tail.kind(), line, last + k);
    if (factor == 1) break;
    pattern.tail_steps.push_back(factor);
  }
}

template <RealNumber Real>
void attach_bondy(DevelopmentPattern<Real>& pattern, const Tail& tail) {
  using std::exp;
  using std::log;
  if (pattern.steps.empty() || pattern.steps.back().factor <= 0) {
    refuse("Bondy's tail needs a positive last factor. Select one, or give the tail as a number");
  }
  const double decay = tail.value();
  Real left = log(pattern.steps.back().factor) * (decay / (1 - decay));
  while (pattern.tail_steps.size() + 1 < tail_periods(tail, pattern.axes) &&
         std::abs(to_double(left)) > 1e-9) {
    pattern.tail_steps.push_back(exp(Real(left * (1 - decay))));
    left *= decay;
  }
  pattern.tail_steps.push_back(exp(left));
}

}  // namespace riserva::detail

#if RISERVA_DEFINES(CLAIMS)

namespace riserva::detail {

RISERVA_INLINE double curve_abscissa(TailKind kind, std::size_t column) {
  const auto step = static_cast<double>(column + 1);
  return kind == TailKind::exponential ? step : std::log(step);
}

RISERVA_INLINE void check_converges(const Tail& tail, double slope) {
  const double falling = tail.kind() == TailKind::weibull ? slope : -slope;
  const double needed = tail.kind() == TailKind::inverse_power && !tail.curve().periods ? 1 : 0;
  if (falling > needed + 1e-9) return;
  refuse("the ", name_of(tail.kind()), " tail doesn't converge: its slope is ", slope, ". Fit other ages, ",
         falling > 1e-9 ? "say how many periods it runs, " : "", "or give the tail as a number");
}

}  // namespace riserva::detail
#endif
