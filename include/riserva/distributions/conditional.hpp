#pragma once

#include <optional>

#include "riserva/distributions/any_distribution.hpp"
#include "riserva/distributions/mixture.hpp"

namespace riserva {

/// The distribution of X given that above < X ≤ at_most.
class ConditionalLoss {
 public:
  /// `above` may be `-unlimited`. Throws InputError if the loss never falls between the two.
  ConditionalLoss(AnyDistribution loss, double above, double at_most = unlimited);

  [[nodiscard]] double mean() const {
    const double median = quantile(0.5);
    return median + detail::moment_about(*this, median, 1);
  }
  [[nodiscard]] double variance() const { return detail::moment_about(*this, mean(), 2); }
  [[nodiscard]] double cdf(double x) const { return between(above_, inside(x)) / mass_; }
  [[nodiscard]] double survival(double x) const { return between(inside(x), at_most_) / mass_; }
  [[nodiscard]] double quantile(double probability) const;

  /// See `layer_moment`. A band may also run downwards.
  [[nodiscard]] double band_moment(double from, double to, int order) const;

  [[nodiscard]] detail::LossBasis loss_basis() const { return {loss_.loss_basis().is_year_total}; }

 private:
  [[nodiscard]] double inside(double x) const { return std::clamp(x, above_, at_most_); }
  [[nodiscard]] double exceeded(double x) const {
    return std::isinf(x) ? (x < 0 ? 1 : 0) : loss_.survival(x);
  }
  [[nodiscard]] double between(double low, double high) const;

  AnyDistribution loss_;
  double above_;
  double at_most_;
  double mass_ = 1;
};

/// The distribution of a claim that is known to exceed the threshold. It is the whole claim, not the excess.
inline ConditionalLoss loss_above(const AnyDistribution& loss, double threshold) {
  return {loss, kit::check_finite("the threshold", threshold)};
}

/// The distribution of a claim that is known not to exceed the bound.
inline ConditionalLoss loss_at_most(const AnyDistribution& loss, double bound) {
  return {loss, -unlimited, kit::check_finite("the bound", bound)};
}

/// `body` up to `joint`, and `tail` above it. A claim is in the tail with `tail_probability`, which is by
/// default the body's own probability of exceeding the joint.
MixtureDistribution spliced(const AnyDistribution& body, const AnyDistribution& tail, double joint,
                            std::optional<double> tail_probability = {});

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {

RISERVA_INLINE ConditionalLoss::ConditionalLoss(AnyDistribution loss, double above, double at_most)
    : loss_(std::move(loss)),
      above_(above),
      at_most_(at_most),
      mass_(above < at_most ? between(above, at_most) : 0) {
  if (!(mass_ > 1e-290)) {
    kit::refuse("the loss is never above ", above,
                at_most == unlimited ? "" : kit::concat(" and at most ", at_most),
                ". Move the threshold, or check the unit of money");
  }
}

RISERVA_INLINE double ConditionalLoss::between(double low, double high) const {
  if (low >= high) return 0;
  const double beyond = exceeded(high);
  // The difference is taken in the tail that keeps its digits.
  if (beyond < 0.5) return std::max<>(exceeded(low) - beyond, 0.0);
  return std::max<>(loss_.cdf(high) - (std::isinf(low) ? 0 : loss_.cdf(low)), 0.0);
}

RISERVA_INLINE double ConditionalLoss::quantile(double probability) const {
  kit::check_probability("the probability", probability);
  const double beyond = exceeded(at_most_) + (1 - probability) * mass_;
  if (beyond > 1e-4 && beyond < 1 - 1e-4) {
    const double x = inside(loss_.quantile(1 - beyond));
    if (x > above_) return x;
  }
  const auto reached = [&](double x) {
    return probability < 0.5 ? cdf(x) >= probability : survival(x) <= 1 - probability;
  };
  const double low =
      std::isinf(above_) ? loss_.quantile(std::max<>(probability * mass_ / 2, 1e-300)) : above_;
  double width = std::max<>(std::abs(low), 1e-300);
  while (!reached(low + width)) width *= 4;
  return detail::first_point(reached, low, inside(low + width));
}

RISERVA_INLINE double ConditionalLoss::band_moment(double from, double to, int order) const {
  const double start = inside(from);
  const double end = inside(to);
  const bool up = to > from;
  // Every outcome gets as far as the near end of the range.
  const double sure = up ? std::min<>(start, to) - from : from - std::max<>(start, to);
  const auto within = [&](int k) {
    if (start == end) return 0.0;
    // Downwards from a remote threshold, the whole loss's shortfall would swamp the part that is wanted.
    if (!up && mass_ < 1e-4) return detail::band_by_quadrature(*this, start, end, k);
    const double outside = up ? exceeded(at_most_) : std::isinf(above_) ? 0 : loss_.cdf(above_);
    const double through = outside > 0 ? outside * detail::whole_power(std::abs(end - start), k) : 0;
    return std::max<>(loss_.band_moment(start, end, k) - through, 0.0) / mass_;
  };
  const double base = std::max<>(sure, 0.0);
  return detail::whole_power(base, order) + detail::raised_moment(base, 1, order, within);
}

RISERVA_INLINE MixtureDistribution spliced(const AnyDistribution& body, const AnyDistribution& tail,
                                           double joint, std::optional<double> tail_probability) {
  const ConditionalLoss lower = loss_at_most(body, joint);
  const double upper =
      kit::check_probability("the tail's probability", tail_probability.value_or(body.survival(joint)));
  return {{lower, loss_above(tail, joint)}, {1 - upper, upper}};
}

}  // namespace riserva
#endif
