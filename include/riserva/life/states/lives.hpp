#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "riserva/life/contract.hpp"
#include "riserva/life/states/reserves.hpp"

// Contracts on one life or two independent ones, for the Markov engine.
namespace riserva {

/// Whose survival keeps a contract in force.
enum class Lives : std::uint8_t {
  single,
  joint,          ///< While both live. A death benefit is paid on the first death.
  last_survivor,  ///< While either lives, premiums too. A death benefit is paid on the second death.
  reversionary    ///< An annuity to the second life once the first has died, with premiums while both live.
};

inline Names<Lives> names_of(Lives) {
  return {{Lives::single, "single"},
          {Lives::joint, "joint"},
          {Lives::last_survivor, "last_survivor"},
          {Lives::reversionary, "reversionary"}};
}

/// Who is alive. Its number is the state's position in a contract on two lives.
enum class Alive : std::uint8_t { both, first, second };

inline Names<Alive> names_of(Alive) {
  return {{Alive::both, "both"}, {Alive::first, "first"}, {Alive::second, "second"}};
}

/// The second life of a contract.
struct SecondLife {
  Lives lives = Lives::joint;
  int age = 0;                       ///< At entry.
  std::optional<LifeTable> table{};  ///< By default the first life's.
};

/// The same contract as a Markov model. Its first state is `alive`. Throws InputError.
MarkovContract markov_contract(const LifeContract& contract, const LifeBasis& basis);

/// The contract's payments on two lives, of which the first has the contract's age. The states start with
/// `both`, and unless it is joint go on with `first` and `second`. Throws InputError.
MarkovContract markov_contract(const LifeContract& contract, const LifeBasis& basis,
                               const SecondLife& second);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {
namespace detail {

/// The years that a contract on these lives can last, given those that the tables leave to each.
inline std::size_t years_of_lives(Lives lives, std::size_t first, std::size_t second) {
  if (lives == Lives::single) return first;
  if (lives == Lives::reversionary) return second;
  return lives == Lives::joint ? std::min<>(first, second) : std::max<>(first, second);
}

/// The states of one or two lives: those in force, then `guaranteed` if an annuity can outlast the lives,
/// and last `ended`. It refers to what it was made from.
struct InsuredLives {
  const LifeContract& shape;
  const LifeTable& table;
  FractionalAge rule = FractionalAge::uniform_deaths;
  Lives lives = Lives::single;
  int second_age = 0;
  const LifeTable* second_table = nullptr;

  [[nodiscard]] std::size_t in_force_states() const {
    return lives == Lives::single || lives == Lives::joint ? 1 : 3;
  }
  [[nodiscard]] std::size_t states() const {
    return in_force_states() + (shape.guaranteed_until > 0 ? 2 : 1);
  }

  /// The states, from the first, in which premiums are due.
  [[nodiscard]] std::size_t paying_states() const { return lives == Lives::last_survivor ? 3 : 1; }

  [[nodiscard]] std::size_t years() const {
    const std::size_t left =
        years_of_lives(lives, years_left(table, shape.age),
                       lives == Lives::single ? 0 : years_left(*second_table, second_age));
    if (!shape.for_life && shape.years.size() > left)
      refuse("a term of ", shape.years.size(), " years runs beyond the ", left,
             " that the table leaves. Shorten it, make it for life, or use a longer table");
    return shape.for_life ? std::max<>(left, static_cast<std::size_t>(shape.guaranteed_until))
                          : shape.years.size();
  }

  /// Writes the matrix of moves between two shares of one policy year.
  void moves(double* matrix, std::size_t year, double start, double end) const {
    const auto survival = [&](double q) {
      const double alive = survival_within(q, start, rule);
      return alive > 0 ? survival_within(q, end, rule) / alive : 0;
    };
    const double x = survival(table.q(shape.age, year));
    const double y = lives == Lives::single ? 1 : survival(second_table->q(second_age, year));
    const std::size_t n = states();
    const std::size_t exit = shape.is_guaranteed(year) ? n - 2 : n - 1;
    std::fill_n(matrix, n * n, 0.0);
    for (std::size_t state = in_force_states(); state < n; ++state) matrix[state * n + state] = 1;
    // With the guarantee, the contract ends for the heirs.
    if (shape.guaranteed_until > 0 && static_cast<int>(year) >= shape.guaranteed_until)
      std::swap(matrix[(n - 2) * n + n - 2], matrix[(n - 2) * n + n - 1]);
    matrix[0] = x * y;
    if (in_force_states() == 1) {
      matrix[exit] = 1 - x * y;
      return;
    }
    // A reversion ends when the second life dies, so nobody stays in the state `first`.
    const double x_alone = lives == Lives::reversionary ? 0 : x;
    matrix[1] = x_alone * (1 - y);
    matrix[2] = (1 - x) * y;
    matrix[exit] = (1 - x_alone) * (1 - y);
    matrix[n + 1] = x_alone;
    matrix[n + exit] = 1 - x_alone;
    matrix[2 * n + 2] = y;
    matrix[2 * n + exit] = 1 - y;
  }

  [[nodiscard]] MarkovModel model(int steps_per_year) const {
    MarkovModel model{.states = {lives == Lives::single ? "alive" : "both"},
                      .years = static_cast<int>(years()),
                      .steps_per_year = steps_per_year};
    if (in_force_states() > 1) model.states.insert(model.states.end(), {"first", "second"});
    if (shape.guaranteed_until > 0) model.states.emplace_back("guaranteed");
    model.states.emplace_back("ended");
    const std::size_t cells = states() * states();
    const auto per_year = static_cast<std::size_t>(steps_per_year);
    model.probabilities.resize(model.steps() * cells);
    for (std::size_t step = 0; step < model.steps(); ++step) {
      const auto k = static_cast<double>(step % per_year);
      moves(&model.probabilities[step * cells], step / per_year, k / steps_per_year,
            (k + 1) / steps_per_year);
    }
    return model;
  }

  void warn(Warnings& warnings, std::size_t duration, Alive alive = Alive::both) const {
    if (alive != Alive::second) add_table_warnings(warnings, table, shape.age, duration, years());
    if (lives != Lives::single && alive != Alive::first)
      add_table_warnings(warnings, *second_table, second_age, duration, years());
  }

  [[nodiscard]] MarkovContract contract(int steps_per_year) const {
    MarkovContract contract{.model = model(steps_per_year), .maturity = std::vector<double>(states())};
    const auto years = static_cast<std::size_t>(contract.model.years);
    // Empty if nothing is ever paid.
    const auto by_year = [&](double ContractYear::*amount, std::size_t until) {
      std::vector<double> amounts;
      for (std::size_t t = 0; t < until; ++t) {
        if (shape.years[t].*amount == 0) continue;
        amounts.resize(until);
        amounts[t] = shape.years[t].*amount;
      }
      return amounts;
    };
    const auto add_annuities = [&](std::size_t state, std::size_t until) {
      if (auto amounts = by_year(&ContractYear::annuity_in_advance, until); !amounts.empty())
        contract.annuities.push_back(
            {state, std::move(amounts), PaymentDue::in_advance, shape.per_year.annuity});
      if (auto amounts = by_year(&ContractYear::annuity_in_arrears, until); !amounts.empty())
        contract.annuities.push_back(
            {state, std::move(amounts), PaymentDue::in_arrears, shape.per_year.annuity});
    };
    for (std::size_t state = 0; state < paying_states(); ++state)
      contract.premiums.push_back(
          {state, by_year(&ContractYear::premium, years), PaymentDue::in_advance, shape.per_year.premiums});
    const auto on_death = by_year(&ContractYear::death_benefit, years);
    if (lives == Lives::reversionary) {
      if (!on_death.empty() || shape.maturity_benefit > 0 || shape.guaranteed_until > 0)
        refuse(
            "a reversionary contract pays only an annuity, with no guarantee. Choose joint or last_survivor");
      add_annuities(static_cast<std::size_t>(Alive::second), years);
      return contract;
    }
    for (std::size_t state = 0; state < in_force_states(); ++state) {
      add_annuities(state, years);
      for (std::size_t exit = in_force_states(); exit < states() && !on_death.empty(); ++exit)
        contract.lump_sums.push_back(
            {state, exit, on_death, PaymentDue::in_arrears, shape.per_year.death_benefit});
      // Nobody reaches the end of a cover for life, but its reserve tends to the last death benefit.
      contract.maturity[state] =
          shape.for_life ? shape.years[years - 1].death_benefit : shape.maturity_benefit;
    }
    if (shape.guaranteed_until > 0)
      add_annuities(in_force_states(), static_cast<std::size_t>(shape.guaranteed_until));
    return contract;
  }
};

/// A contract for life has years up to the oldest age, which a younger second life outlasts. An annuity
/// goes on rising as it did.
inline LifeContract extended_for(LifeContract contract, int second_age) {
  auto& years = contract.years;
  while (contract.for_life && static_cast<int>(years.size()) + second_age <= limits::age) {
    ContractYear next = years.back();
    const ContractYear& before = years[years.size() > 1 ? years.size() - 2 : 0];
    for (const auto amount : {&ContractYear::annuity_in_advance, &ContractYear::annuity_in_arrears}) {
      if (before.*amount > 0) next.*amount *= next.*amount / before.*amount;
    }
    years.push_back(next);
  }
  return contract;
}

}  // namespace detail

RISERVA_INLINE MarkovContract markov_contract(const LifeContract& contract, const LifeBasis& basis) {
  detail::contract_years(contract, basis.table);
  return markov_contract(contract, basis, {.lives = Lives::single});
}

RISERVA_INLINE MarkovContract markov_contract(const LifeContract& contract, const LifeBasis& basis,
                                              const SecondLife& second) {
  detail::check_contract(contract);
  const LifeContract shape =
      detail::extended_for(contract, detail::check_age("the second life's age", second.age));
  const detail::InsuredLives lives{shape,        basis.table, basis.fractional_age,
                                   second.lives, second.age,  second.table ? &*second.table : &basis.table};
  MarkovContract result = lives.contract(detail::periods_per_year(contract.per_year));
  lives.warn(result.model.warnings, 0);
  return result;
}

}  // namespace riserva
#endif
