#pragma once

#include <vector>

#include "riserva/distributions/discrete.hpp"
#include "riserva/life/recursion.hpp"

namespace riserva {

/// The distribution of the benefits less the premiums to come, valued at an anniversary at which the
/// life is in force. Its mean is the reserve. Only the time of death is random. Throws InputError.
DiscreteDistribution life_loss_distribution(const LifeContract& contract, const LifeBasis& basis,
                                            int duration = 0);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

RISERVA_INLINE DiscreteDistribution life_loss_distribution(const LifeContract& contract,
                                                           const LifeBasis& basis, int duration) {
  const std::size_t years = detail::contract_years(contract, basis.table);
  kit::check_between("the duration", duration, 0, static_cast<double>(contract.for_life ? years - 1 : years));
  std::vector<double> losses;
  std::vector<double> probabilities;
  double alive = 1;
  double discount = 1;
  double so_far = 0;
  for (auto t = static_cast<std::size_t>(duration); t < years; ++t) {
    const detail::PolicyYear year = detail::policy_year(contract, basis, t);
    for (int k = 0; k < year.periods(); ++k) {
      const detail::LifePeriod period = year.period(k);
      so_far += discount * (period.in_advance - period.premium);
      discount *= period.discount;
      losses.push_back(so_far + discount * period.on_death);
      probabilities.push_back(alive * period.q);
      so_far += discount * period.on_survival;
      alive *= 1 - period.q;
    }
  }
  losses.push_back(so_far + discount * contract.maturity_benefit);
  probabilities.push_back(alive);
  return {losses, std::move(probabilities)};
}

}  // namespace riserva
#endif
