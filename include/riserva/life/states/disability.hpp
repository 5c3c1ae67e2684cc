#pragma once

#include <functional>
#include <optional>

#include "riserva/life/states/reserves.hpp"

namespace riserva {

/// Yearly forces of transition, each a function of the exact age. One that is left out is 0.
struct SicknessDeathModel {
  std::function<double(double)> falling_sick{};
  std::function<double(double)> recovery{};
  std::function<double(double)> death_when_healthy{};
  std::function<double(double)> death_when_sick{};
};

/// An income while sick and a sum on death, for premiums while healthy.
struct DisabilityIncome {
  static constexpr std::size_t healthy = 0;  ///< Positions among the states.
  static constexpr std::size_t sick = 1;
  static constexpr std::size_t dead = 2;

  double age = 0;     ///< At entry.
  int term = 0;       ///< For a cover for life, the years to an age that nobody reaches.
  double income = 1;  ///< For a whole year.
  double death_benefit = 0;
  std::optional<int> premium_term{};  ///< By default the whole term.

  /// Payment dates in a year: premiums in advance, and benefits in arrears. By default all is continuous.
  std::optional<int> per_year{};

  /// The contract with premiums of 1 a year, for `with_net_premiums`. Throws InputError.
  [[nodiscard]] MarkovContract contract(const SicknessDeathModel& model) const;
};

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

RISERVA_INLINE MarkovContract DisabilityIncome::contract(const SicknessDeathModel& model) const {
  kit::check_between("the age at entry", age, 0, limits::age);
  kit::check_between("the term", term, 1, limits::age + 1 - age);
  kit::check_between("the premium term", premium_term.value_or(term), 1, term);
  if (!model.falling_sick) kit::refuse("the model has no force of falling sick. Give one");
  const int dates = per_year.value_or(1);
  MarkovContract result{.model = {.states = {"healthy", "sick", "dead"},
                                  .years = term,
                                  .steps_per_year = per_year.value_or(12)}};
  const auto add = [&](std::size_t from, std::size_t to, const std::function<double(double)>& force) {
    result.model.intensities.push_back(
        {from, to, [force, entry = age](double years) { return force ? force(entry + years) : 0; }});
  };
  add(healthy, sick, model.falling_sick);
  add(sick, healthy, model.recovery);
  add(healthy, dead, model.death_when_healthy);
  add(sick, dead, model.death_when_sick);
  const auto level = [](int years, double amount) {
    return std::vector<double>(static_cast<std::size_t>(years), amount);
  };
  const PaymentDue benefits = per_year ? PaymentDue::in_arrears : PaymentDue::continuous;
  result.premiums = {{healthy, level(premium_term.value_or(term), 1),
                      per_year ? PaymentDue::in_advance : PaymentDue::continuous, dates}};
  result.annuities = {{sick, level(term, income), benefits, dates}};
  for (const std::size_t state : {healthy, sick})
    result.lump_sums.push_back({state, dead, level(term, death_benefit), benefits, dates});
  detail::check_markov_contract(result);
  return result;
}

}  // namespace riserva
#endif
