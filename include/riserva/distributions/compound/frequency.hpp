#pragma once

#include <concepts>
#include <optional>

#include "riserva/distributions/conditional.hpp"
#include "riserva/distributions/moments.hpp"
#include "riserva/distributions/summarize.hpp"

namespace riserva {

/// The number of claims in a year: Boost.Math's Poisson, negative binomial or binomial.
class ClaimFrequency {
 public:
  template <Distribution D>
    requires std::derived_from<detail::LawOf<D>, detail::CountModel>
  ClaimFrequency(const D& d) : model_(detail::law_of(d)) {}

  explicit ClaimFrequency(const detail::CountModel& model) : model_(model) {}

  [[nodiscard]] double mean() const { return weight_ * model_.mean(); }
  [[nodiscard]] double variance() const {
    return weight_ * model_.variance() + mean() * (model_.mean() - mean());
  }

  /// The probability of at least one claim of a kind that each claim is with probability `share`.
  [[nodiscard]] double any_claim_probability(double share = 1) const;

  /// A copy that counts only the claims above this amount, or with 0 all of them. `aggregate` and the
  /// pricing functions then take the severity given that it exceeds the amount.
  [[nodiscard]] ClaimFrequency counted_above(double threshold) const {
    ClaimFrequency copy = *this;
    copy.threshold_ = kit::check_non_negative("the threshold", threshold);
    return copy;
  }

  /// Empty if it was never stated.
  [[nodiscard]] std::optional<double> threshold() const { return threshold_; }

  /// A copy with this probability of no claim, and the other probabilities in proportion.
  [[nodiscard]] ClaimFrequency zero_modified(double no_claim_probability) const;
  [[nodiscard]] ClaimFrequency zero_truncated() const { return zero_modified(0); }

  double draw(RandomStream& stream) const;

  /// The count before any change to its probability of 0, and what that change multiplies the others by.
  [[nodiscard]] const detail::CountModel& model() const { return model_; }
  [[nodiscard]] double weight() const { return weight_; }

 private:
  detail::CountModel model_;
  double weight_ = 1;
  std::optional<double> threshold_;
};

namespace detail {

/// One of the claims that the frequency counts. It warns if the two may not match.
AnyDistribution counted_claim(const ClaimFrequency& frequency, const AnyDistribution& severity,
                              Warnings& warnings);

}  // namespace detail

/// The exact moments of a year's total, with no grid. Throws InfiniteMoment if one is infinite.
LossMoments compound_moments(const ClaimFrequency& frequency, const AnyDistribution& severity);

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {
namespace detail {

/// The count of the claims that are kept, each with this probability.
inline CountModel thinned(CountModel count, double kept) {
  (count.family == CountFamily::poisson ? count.size : count.odds) *= kept;
  return count;
}

/// The cumulants of the total, from the raw moments of one claim.
inline ThreeMoments compound_cumulants(const CountModel& count, const ThreeMoments& claim) {
  if (count.mean() == 0) return {0.0, 0.0, 0.0};
  ThreeMoments total;
  const double first = claim[0].value_or(0);
  const double spread = count.odds * first;
  if (claim[0]) total[0] = count.mean() * first;
  if (claim[1]) total[1] = std::max<>(0.0, count.mean() * (*claim[1] + spread * first));
  if (claim[2]) total[2] = count.mean() * (*claim[2] + spread * (3 * *claim[1] + 2 * spread * first));
  return total;
}

inline ThreeMoments compound_cumulants(const ClaimFrequency& frequency, const ThreeMoments& claim) {
  ThreeMoments total = compound_cumulants(frequency.model(), claim);
  // A change to the probability of no claim scales every raw moment alike.
  const double w = frequency.weight();
  const double mean = total[0].value_or(0);
  if (total[2]) total[2] = w * (*total[2] + (1 - w) * mean * (3 * *total[1] + (1 - 2 * w) * mean * mean));
  if (total[1]) total[1] = std::max<>(0.0, w * (*total[1] + (1 - w) * mean * mean));
  if (total[0]) total[0] = w * mean;
  return total;
}

RISERVA_INLINE AnyDistribution counted_claim(const ClaimFrequency& frequency, const AnyDistribution& severity,
                                             Warnings& warnings) {
  const LossBasis& basis = severity.loss_basis();
  if (!frequency.threshold() && basis.fitted_above > 0) {
    add_warnings(
        warnings,
        {{"threshold_mismatch",
          concat("The severity was fitted to claims above ", basis.fitted_above,
                 ", but the count is taken to be of all claims, however small. If it counts the same "
                 "claims, the result is too low. Say what it counts with counted_above, or use "
                 "fit_claims")}});
  }
  const double threshold = frequency.threshold().value_or(0);
  const double just_below = threshold * (1 - 1e-12);
  if (threshold == 0) return severity;
  const auto cdf = [&](double x) { return basis.whole_cdf ? basis.whole_cdf(x) : severity.cdf(x); };
  const bool has_point_mass = cdf(threshold) - cdf(just_below) > 1e-9;
  if (cdf(just_below) == 0 && !has_point_mass) return severity;
  if (basis.whole_cdf) {
    refuse("the count is of claims above ", threshold,
           ", but the severity is a part of a claim that can be smaller. ",
           "Take loss_above of the whole claim first");
  }
  if (has_point_mass)
    add_warnings(warnings, {{"claims_at_threshold",
                             concat("Claims of exactly ", threshold,
                                    " are not above the threshold, and were left out of the severity. If the "
                                    "count includes them, lower the threshold a little")}});
  return loss_above(severity, threshold);
}

}  // namespace detail

RISERVA_INLINE double ClaimFrequency::any_claim_probability(double share) const {
  kit::check_share("the share of the claims", share);
  if (model_.family == detail::CountFamily::poisson) return -weight_ * std::expm1(-model_.size * share);
  const double power = model_.family == detail::CountFamily::binomial ? model_.size : -model_.size;
  return -weight_ * std::expm1(power * std::log1p(model_.odds * share));
}

RISERVA_INLINE ClaimFrequency ClaimFrequency::zero_modified(double no_claim_probability) const {
  if (kit::check_share("the probability of no claim", no_claim_probability) == 1)
    kit::refuse("the probability of no claim is 1, but must be below 1");
  ClaimFrequency copy = *this;
  copy.weight_ *= (1 - no_claim_probability) /
                  kit::check_positive("the count's own probability of a claim", any_claim_probability());
  return copy;
}

RISERVA_INLINE double ClaimFrequency::draw(RandomStream& stream) const {
  if (weight_ == 1) return model_.draw(stream);
  if (detail::draw_uniform(stream) >= any_claim_probability()) return 0;
  double count = 0;
  while (count == 0) count = model_.draw(stream);
  return count;
}

RISERVA_INLINE LossMoments compound_moments(const ClaimFrequency& frequency,
                                            const AnyDistribution& severity) {
  Warnings unreported;
  const AnyDistribution claim = detail::counted_claim(frequency, severity, unreported);
  const auto total = detail::compound_cumulants(
      frequency, {raw_moment(claim, 1), raw_moment(claim, 2), raw_moment(claim, 3)});
  return {*total[0], std::sqrt(*total[1]), detail::skewness_from(*total[1], *total[2])};
}

}  // namespace riserva
#endif
