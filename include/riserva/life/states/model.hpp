#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "riserva/core/checks.hpp"
#include "riserva/core/limits.hpp"
#include "riserva/core/warning.hpp"

namespace riserva {

/// The force of one transition, between positions among the states.
struct Intensity {
  std::size_t from = 0;
  std::size_t to = 0;
  std::function<double(double)> rate{};  ///< A yearly rate, by the years since issue.
};

/// A life that moves between states. Give either `probabilities` or `intensities`.
struct MarkovModel {
  std::vector<std::string> states{};
  int years = 0;
  int steps_per_year = 1;  ///< Every payment date must be the start or the end of a step.

  /// Each step's matrix in turn, row by row. A row holds the chances of moving from its state to each one.
  std::vector<double> probabilities{};

  /// In continuous time. The equations are solved by the fourth-order Runge-Kutta method.
  std::vector<Intensity> intensities{};
  Warnings warnings{};  ///< Doubts about what it was built from, which results pass on.

  [[nodiscard]] std::size_t steps() const {
    return static_cast<std::size_t>(years) * static_cast<std::size_t>(steps_per_year);
  }
};

/// The chance of being in each state `end` years after issue, for a life in the state `from` after `start`
/// years. Throws InputError for a malformed model, or a time that isn't the end of a step.
std::vector<double> state_probabilities(const MarkovModel& model, std::size_t from, double end,
                                        double start = 0);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {
namespace detail {

inline void check_state(const MarkovModel& model, std::size_t state) {
  if (state >= model.states.size())
    refuse("there is no state ", state, ". The model's ", model.states.size(), " states count from 0");
}

inline void check_model(const MarkovModel& model) {
  const std::size_t n = check_count("the number of states", model.states.size());
  check_between("the model's years", model.years, 1, limits::age + 1);
  check_between("the steps in a year", model.steps_per_year, 1, 365);
  if (model.probabilities.empty() == model.intensities.empty())
    refuse("a Markov model needs either probabilities or intensities. Give one of them");
  for (const Intensity& move : model.intensities) {
    check_state(model, std::max<>(move.from, move.to));
    if (move.from == move.to || !move.rate)
      refuse("the intensity from ", quote(model.states[move.from]),
             " needs another state to go to, and a rate");
  }
  if (model.probabilities.empty()) return;
  if (model.probabilities.size() != model.steps() * n * n)
    refuse("the model has ", model.probabilities.size(), " probabilities, but ", model.steps(), " steps of ",
           n, " states need ", model.steps() * n * n);
  for (std::size_t row = 0; row < model.steps() * n; ++row) {
    double sum = 0;
    for (std::size_t to = 0; to < n; ++to)
      sum += check_share("a transition's probability", model.probabilities[row * n + to]);
    if (std::abs(sum - 1) > 1e-9)
      refuse("the probabilities from ", quote(model.states[row % n]), " in step ", row / n + 1, " add up to ",
             sum, ". Make them add up to 1, with the chance of staying");
  }
}

/// What is paid within one step of a model in continuous time.
struct RunningPayments {
  std::vector<double> in_state{};  ///< Yearly rates. Empty for none.
  std::vector<double> at_once{};   ///< On each transition, as a matrix. Empty for none.
  std::vector<double> deferred{};  ///< The same for payments that wait, valued at the end of the step.
};

/// Takes values by state from the end of a step to its start, by Thiele's equation:
///     dV[i]/dt = force V[i] - b[i] - sum over j of mu[i][j] (b[i][j] + V[j] - V[i])
inline void solve_thiele(const MarkovModel& model, std::size_t step, double force,
                         const RunningPayments& paid, std::vector<double>& values) {
  const std::size_t n = values.size();
  const double length = 1.0 / model.steps_per_year;
  const double end = static_cast<double>(step + 1) * length;
  // A rate may jump on a birthday, so it is read just inside the step.
  const auto rate = [&](const Intensity& move, double time) {
    const double value = move.rate(std::clamp(time, end - length + 1e-11, end - 1e-11));
    if (std::isnan(value) || value < 0 || value > 1e4)
      refuse("the intensity from ", quote(model.states[move.from]), " to ", quote(model.states[move.to]),
             " is ", value, " after ", time,
             " years, but must be from 0 to 10000. Correct it, or end the model sooner");
    return value;
  };
  double fastest = 0;
  for (const Intensity& move : model.intensities)
    fastest += std::max<>(rate(move, end), rate(move, end - length));
  const auto pieces = static_cast<int>(std::ceil(length * std::max<>(24.0, 8 * fastest)));
  const double h = length / pieces;
  std::vector<double> slope(n);
  std::vector<double> at;
  std::vector<double> sum;
  for (int piece = 0; piece < pieces; ++piece) {
    at = sum = values;
    // The four stages: where each stands, its weight, and how far the next one reaches.
    constexpr std::array<std::array<double, 3>, 4> stages{
        {{0, 1, 0.5}, {0.5, 2, 0.5}, {0.5, 2, 1}, {1, 1, 0}}};
    for (const auto& [offset, weight, ahead] : stages) {
      const double time = end - (piece + offset) * h;
      for (std::size_t i = 0; i < n; ++i)
        slope[i] = (paid.in_state.empty() ? 0 : paid.in_state[i]) - force * at[i];
      for (const Intensity& move : model.intensities) {
        const std::size_t cell = move.from * n + move.to;
        const double lump = paid.at_once.empty()
                                ? 0
                                : paid.at_once[cell] + paid.deferred[cell] * std::exp(force * (time - end));
        slope[move.from] += rate(move, time) * (lump + at[move.to] - at[move.from]);
      }
      for (std::size_t i = 0; i < n; ++i) {
        sum[i] += weight * h / 6 * slope[i];
        at[i] = values[i] + ahead * h * slope[i];
      }
    }
    values = sum;
  }
}

/// Takes values by state from the end of a step to its start, with the payments within it.
inline void step_back(const MarkovModel& model, std::size_t step, double discount,
                      const RunningPayments& paid, std::vector<double>& values,
                      std::vector<double>& scratch) {
  if (!model.intensities.empty())
    return solve_thiele(model, step, -std::log(discount) * model.steps_per_year, paid, values);
  const std::size_t n = values.size();
  const double* const chances = &model.probabilities[step * n * n];
  scratch.assign(n, 0);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j)
      scratch[i] += discount * chances[i * n + j] *
                    (values[j] + (paid.deferred.empty() ? 0 : paid.deferred[i * n + j]));
  }
  values.swap(scratch);
}

/// A time in steps. A twelfth has no exact binary form, and values jump at a payment date.
inline double in_steps(double years, int steps_per_year) {
  const double steps = years * steps_per_year;
  return steps_per_year > 1 && std::abs(steps - std::round(steps)) < 1e-9 ? std::round(steps) : steps;
}

}  // namespace detail

RISERVA_INLINE std::vector<double> state_probabilities(const MarkovModel& model, std::size_t from, double end,
                                                       double start) {
  detail::check_model(model);
  detail::check_state(model, from);
  const auto step_at = [&](double time, double earliest) {
    const double step =
        detail::in_steps(kit::check_between("the time", time, earliest, model.years), model.steps_per_year);
    if (step != std::floor(step))
      kit::refuse("the time ", time, " lies within a step. Give the model more steps in a year");
    return static_cast<std::size_t>(step);
  };
  const std::size_t first = step_at(start, 0);
  const std::size_t last = step_at(end, start);
  std::vector<double> chances(model.states.size());
  std::vector<double> scratch;
  for (std::size_t to = 0; to < chances.size(); ++to) {
    std::vector<double> values(chances.size());
    values[to] = 1;
    for (std::size_t step = last; step-- > first;) detail::step_back(model, step, 1, {}, values, scratch);
    chances[to] = values[from];
  }
  return chances;
}

}  // namespace riserva
#endif
