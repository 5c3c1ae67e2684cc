#pragma once

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cstdint>
#include <optional>

#include "riserva/life/premiums.hpp"

namespace riserva {

/// A death benefit that follows the reserve V at the end of the year of death:
/// (1 + share) V + extra, held between `at_least` and `at_most`. With the defaults it is the reserve
/// itself, and the contract is pure saving.
struct ReserveLinkedBenefit {
  double extra = 0;
  double share = 0;
  double at_least = 0;
  std::optional<double> at_most{};

  /// Takes a priced contract with a fixed term. Answers with one that has these death benefits in
  /// place of its own, and its premiums scaled to pay for them. Throws InputError.
  [[nodiscard]] LifeContract price(const LifeContract& contract, const LifeBasis& basis) const;
};

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

RISERVA_INLINE LifeContract ReserveLinkedBenefit::price(const LifeContract& contract,
                                                        const LifeBasis& basis) const {
  kit::check_non_negative("the extra death benefit", extra);
  kit::check_non_negative("the share of the reserve", share);
  kit::check_non_negative("the least death benefit", at_least);
  if (at_most) kit::check_at_least("the largest death benefit", *at_most, at_least);
  if (contract.for_life)
    kit::refuse("a benefit linked to the reserve needs a fixed term. Give the contract one");
  double high = std::max<>(1.0, detail::equivalence_factor(detail::prospects(contract, basis)[0]));

  LifeContract linked;
  const auto shortfall = [&](double factor) {
    linked = detail::scale_premiums(contract, factor);
    detail::Prospect next{.benefits = linked.maturity_benefit};
    for (std::size_t t = linked.years.size(); t-- > 0;) {
      const double benefit = std::max<>((1 + share) * next.reserve() + extra, at_least);
      linked.years[t].death_benefit = std::min<>(benefit, at_most.value_or(benefit));
      next = detail::policy_year(linked, basis, t).back_from(next);
    }
    return kit::check_finite("the linked contract's value", next.reserve());
  };
  while (shortfall(high) > 0) high = kit::check_finite("the linked contract's premium", 2 * high);
  std::uintmax_t iterations = 200;
  const auto ends = boost::math::tools::toms748_solve(
      shortfall, 0.0, high, boost::math::tools::eps_tolerance<double>(), iterations);
  shortfall(ends.second);
  return linked;
}

}  // namespace riserva
#endif
