#pragma once

#include <concepts>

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

  [[nodiscard]] double mean() const { return model_.mean(); }
  [[nodiscard]] double variance() const { return model_.variance(); }
  [[nodiscard]] const detail::CountModel& model() const { return model_; }

 private:
  detail::CountModel model_;
};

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

}  // namespace detail

RISERVA_INLINE LossMoments compound_moments(const ClaimFrequency& frequency,
                                            const AnyDistribution& severity) {
  const auto total = detail::compound_cumulants(
      frequency.model(), {raw_moment(severity, 1), raw_moment(severity, 2), raw_moment(severity, 3)});
  return {*total[0], std::sqrt(*total[1]), detail::skewness_from(*total[1], *total[2])};
}

}  // namespace riserva
#endif
