#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <vector>

#include "riserva/life/portfolio/cohort.hpp"

// A cohort's expected payments from any step on, for a sum, a yearly premium and a yearly expense of 1.
namespace riserva::detail {

/// The payments of one date. The first `opening_kinds` open the step that follows, and the rest close the
/// last.
struct DateFlows {
  enum Kind : std::uint8_t {
    premiums,
    expenses,
    in_advance,
    in_arrears,
    deaths,
    surrenders,
    maturities,
    kinds
  };
  static constexpr std::size_t opening_kinds = 3;

  std::array<double, kinds> of{};

  void add(const DateFlows& more, double weight) {
    for (std::size_t kind = 0; kind < kinds; ++kind) of[kind] += weight * more.of[kind];
  }
};

/// The chance of each state in which something can still be paid.
using StateChances = std::array<double, 4>;

/// A duration as a step, and the share of it that has passed.
struct StepShare {
  std::size_t step = 0;
  double share = 0;

  static StepShare at(double duration, int steps_per_year) {
    const double position = in_steps(duration, steps_per_year);
    return {static_cast<std::size_t>(position), position - std::floor(position)};
  }
};

class CohortProjection {
 public:
  /// Claims, lapses and expenses fall on `dates_per_year` dates. The steps are those, and the instalments'.
  CohortProjection(const PolicyTerms& terms, CohortBases& bases, int dates_per_year)
      : terms_(terms),
        per_year_(std::lcm<int, int>(terms.frequency, dates_per_year)),
        gap_(per_year_ / dates_per_year),
        shape_(policy_shape(terms.policy())) {
    const InsuredLives lives = bases.lives(shape_, terms);
    states_ = lives.states();
    in_force_ = lives.in_force_states();
    paying_ = lives.paying_states();
    years_ = lives.years();
    moves_ = lives.model(per_year_).probabilities;
    steps_.reserve(years_ * static_cast<std::size_t>(per_year_));
    const auto instalment = [&](double amount, int times, int date) {
      return date % (per_year_ / times) == 0 ? amount / times : 0;
    };
    for (std::size_t t = 0; t < years_; ++t) {
      const ContractYear& year = shape_.years[t];
      for (int k = 0; k < per_year_; ++k) {
        steps_.push_back({instalment(year.premium, shape_.per_year.premiums, k),
                          instalment(1, dates_per_year, k),
                          instalment(year.annuity_in_advance, shape_.per_year.annuity, k),
                          instalment(year.annuity_in_arrears, shape_.per_year.annuity, k + 1),
                          year.death_benefit, static_cast<std::size_t>(gap_ - k % gap_)});
      }
    }
  }

  /// `rates` are by policy year, and the last holds from then on. Nobody lapses in the last year before
  /// the term ends or an annuity starts, or after it. A reversion doesn't start while both lives last.
  /// `value` takes a duration and a state.
  void add_lapses(const std::vector<double>& rates, const std::function<double(double, std::size_t)>& value) {
    const std::size_t start = is_annuity(terms_.product) ? terms_.deferral : years_;
    const std::size_t end = terms_.lives == Lives::reversionary ? years_ : start;
    const auto per_year = static_cast<std::size_t>(per_year_);
    const auto gap = static_cast<std::size_t>(gap_);
    for (std::size_t t = 0; t + 1 < std::min<>(end, years_) && !rates.empty(); ++t) {
      const double yearly = rates[std::min<>(t, rates.size() - 1)];
      const double rate =
          gap == per_year ? yearly : 1 - std::pow(1 - yearly, static_cast<double>(gap_) / per_year_);
      for (std::size_t date = t * per_year + gap; date <= (t + 1) * per_year; date += gap) {
        Step& step = steps_[date - 1];
        step.lapse = rate;
        step.lapsing_states = t + 1 < start ? in_force_ : 1;
        if (rate > 0 && terms_.state() < step.lapsing_states) last_lapse_ = date;
        for (std::size_t state = 0; state < step.lapsing_states && value; ++state)
          step.surrender_values[state] = value(static_cast<double>(date) / per_year_, state);
      }
    }
  }

  [[nodiscard]] const LifeContract& shape() const { return shape_; }
  [[nodiscard]] int steps_per_year() const { return per_year_; }
  [[nodiscard]] std::size_t steps() const { return steps_.size(); }
  [[nodiscard]] std::size_t live_states() const { return states_ - 1; }
  [[nodiscard]] double lapse(std::size_t step, std::size_t state) const {
    return state < steps_[step].lapsing_states ? steps_[step].lapse : 0;
  }
  [[nodiscard]] bool lapses_from(std::size_t step) const { return step < last_lapse_; }

  /// Whether a policy in a state is still on the books at a step's start. The heirs' is until the guarantee
  /// ends.
  [[nodiscard]] bool is_open(std::size_t step, std::size_t state) const {
    return state < in_force_ || receives(step, state);
  }

  /// The premiums of 1 a year that were due before a duration.
  [[nodiscard]] double premiums_before(double duration) const {
    const double times = shape_.per_year.premiums;
    const double paid = std::ceil(duration * times - 1e-9) / times;
    return terms_.premium_term > 0 ? std::min<double>(paid, terms_.premium_term) : paid;
  }

  /// What a policy in a state is paid or pays at the start of a step, and at its end.
  [[nodiscard]] DateFlows opening(std::size_t step, std::size_t state) const {
    const Step& due = steps_[step];
    return {{state < paying_ ? due.premium : 0, is_open(step, state) ? due.expense : 0,
             receives(step, state) ? due.in_advance : 0}};
  }

  [[nodiscard]] DateFlows closing(std::size_t step, std::size_t state) const {
    const Step& due = steps_[step];
    return {{0, 0, 0, receives(step, state) ? due.in_arrears : 0, 0,
             state < in_force_ ? due.lapse * due.surrender_values[state] : 0}};
  }

  /// The payments by date from `start` on, and if asked the chances of the states at each.
  void project(std::size_t start, std::vector<DateFlows>& flows,
               std::vector<StateChances>* history = nullptr) const {
    flows.assign(steps() - start + 1, {});
    const double left = states_ == 2 && history == nullptr ? project_one_state(start, flows.data())
                                                           : project_states(start, flows.data(), history);
    // Nobody reaches the end of a cover for life, but its value tends to the last death benefit.
    flows.back().of[shape_.for_life ? DateFlows::deaths : DateFlows::maturities] += left * final_payment();
  }

  /// The mean and variance of benefits less premiums at each date and state, by Hattendorff's theorem.
  /// It leaves lapses out.
  [[nodiscard]] std::vector<std::array<Prospect, 4>> prospects(const RateCurve& interest,
                                                               double premium) const {
    std::vector<std::array<Prospect, 4>> values(steps() + 1);
    for (std::size_t state = 0; state < in_force_; ++state) values.back()[state].benefits = final_payment();
    for (std::size_t step = steps(); step-- > 0;) {
      const double discount = step_discount(interest, step / static_cast<std::size_t>(per_year_), per_year_);
      const double claim =
          steps_[step].death * std::pow(discount, static_cast<double>(steps_[step].wait - 1));
      for (std::size_t from = 0; from < live_states(); ++from) {
        const double* const chances = &moves_[(step * states_ + from) * states_];
        std::array<double, 5> outcomes{};
        double mean = 0;
        double variance = 0;
        for (std::size_t to = 0; to < states_; ++to) {
          if (from < in_force_ && to >= in_force_) outcomes[to] = claim;
          if (to < live_states())
            outcomes[to] += values[step + 1][to].reserve() + closing(step, to).of[DateFlows::in_arrears];
          mean += chances[to] * outcomes[to];
        }
        for (std::size_t to = 0; to < states_; ++to)
          variance += chances[to] * (square(outcomes[to] - mean) +
                                     (to < live_states() ? values[step + 1][to].variance : 0));
        const DateFlows due = opening(step, from);
        values[step][from] = {due.of[DateFlows::in_advance] + discount * mean,
                              premium * due.of[DateFlows::premiums], square(discount) * variance};
      }
    }
    return values;
  }

 private:
  struct Step {
    double premium = 0;
    double expense = 0;
    double in_advance = 0;
    double in_arrears = 0;
    double death = 0;
    std::size_t wait = 1;  ///< The steps from its start to the payment of its claims.
    double lapse = 0;
    std::size_t lapsing_states = 0;  ///< From the first.
    std::array<double, 3> surrender_values{};
  };

  [[nodiscard]] double final_payment() const {
    return shape_.for_life ? shape_.years[years_ - 1].death_benefit : shape_.maturity_benefit;
  }

  [[nodiscard]] bool receives(std::size_t step, std::size_t state) const {
    if (state >= in_force_) return shape_.is_guaranteed(step / static_cast<std::size_t>(per_year_));
    return terms_.lives != Lives::reversionary || state == static_cast<std::size_t>(Alive::second);
  }

  /// Each answers with the chance of being in force at the end. The first is a faster case of the second.
  double project_one_state(std::size_t start, DateFlows* flows) const {
    double alive = 1;
    for (std::size_t step = start; step < steps(); ++step, ++flows) {
      const Step& due = steps_[step];
      const double* const chances = &moves_[4 * step];
      flows->of[DateFlows::premiums] = alive * due.premium;
      flows->of[DateFlows::expenses] = alive * due.expense;
      flows->of[DateFlows::in_advance] = alive * due.in_advance;
      flows[due.wait].of[DateFlows::deaths] += alive * chances[1] * due.death;
      flows[1].of[DateFlows::in_arrears] = alive * chances[0] * due.in_arrears;
      flows[1].of[DateFlows::surrenders] = alive * chances[0] * due.lapse * due.surrender_values[0];
      alive *= chances[0] * (1 - due.lapse);
    }
    return alive;
  }

  double project_states(std::size_t start, DateFlows* flows, std::vector<StateChances>* history) const {
    StateChances now{};
    now[terms_.state()] = 1;
    if (history != nullptr) history->assign(1, now);
    for (std::size_t step = start; step < steps(); ++step, ++flows) {
      StateChances next{};
      for (std::size_t from = 0; from < live_states(); ++from) {
        if (now[from] == 0) continue;
        const double* const chances = &moves_[(step * states_ + from) * states_];
        flows->add(opening(step, from), now[from]);
        for (std::size_t to = 0; to < live_states(); ++to) next[to] += now[from] * chances[to];
        for (std::size_t to = in_force_; to < states_ && from < in_force_; ++to)
          flows[steps_[step].wait].of[DateFlows::deaths] += now[from] * chances[to] * steps_[step].death;
      }
      for (std::size_t state = 0; state < live_states(); ++state) {
        flows[1].add(closing(step, state), next[state]);
        now[state] = next[state] * (1 - lapse(step, state));
      }
      if (history != nullptr) history->push_back(now);
    }
    return std::accumulate(now.begin(), now.begin() + static_cast<std::ptrdiff_t>(in_force_), 0.0);
  }

  PolicyTerms terms_;
  int per_year_;
  int gap_;
  LifeContract shape_;
  std::size_t states_ = 0;
  std::size_t in_force_ = 0;
  std::size_t paying_ = 0;
  std::size_t years_ = 0;
  std::size_t last_lapse_ = 0;
  std::vector<double> moves_;
  std::vector<Step> steps_;
};

/// The amounts, by kind of payment, of the policies that are projected from one date. A policy within a step
/// is shared between the step's two ends, as its net reserve is.
struct DateWeights {
  DateFlows on_date{};
  DateFlows after{};   ///< Of those in the step that follows. They have made the opening payments.
  DateFlows before{};  ///< Of those in the step before.
  bool is_used = false;

  /// Adds the payments to the steps from the valuation in which they truly fall.
  void spread(const std::vector<DateFlows>& flows, std::vector<DateFlows>& by_step) const {
    DateFlows early;
    DateFlows late;
    for (std::size_t kind = 0; kind < DateFlows::kinds; ++kind) {
      const bool opens = kind < DateFlows::opening_kinds;
      early.of[kind] = after.of[kind] + (opens ? 0 : on_date.of[kind]);
      late.of[kind] = before.of[kind] + (opens ? on_date.of[kind] : 0);
    }
    if (by_step.size() < flows.size()) by_step.resize(flows.size());
    for (std::size_t kind = DateFlows::opening_kinds; kind < DateFlows::kinds; ++kind)
      by_step[0].of[kind] += early.of[kind] * flows[0].of[kind];
    for (std::size_t k = 0; k < flows.size(); ++k) {
      const DateFlows next = k + 1 < flows.size() ? flows[k + 1] : DateFlows();
      for (std::size_t kind = 0; kind < DateFlows::kinds; ++kind)
        by_step[k].of[kind] += late.of[kind] * flows[k].of[kind] + early.of[kind] * next.of[kind];
    }
  }
};

/// Adds a policy to the weights of its dates, and what closes its present step to the first step's payments.
inline void add_policy_weights(std::vector<DateWeights>& weights, const CohortProjection& cohort,
                               std::size_t state, StepShare at, const DateFlows& amounts,
                               DateFlows& first_step) {
  weights[at.step].is_used = true;
  if (at.share == 0) return weights[at.step].on_date.add(amounts, 1);
  weights[at.step].after.add(amounts, 1 - at.share);
  weights[at.step + 1].is_used = true;
  weights[at.step + 1].before.add(amounts, at.share * (1 - cohort.lapse(at.step, state)));
  const DateFlows closing = cohort.closing(at.step, state);
  for (const std::size_t kind : {DateFlows::in_arrears, DateFlows::surrenders})
    first_step.of[kind] += at.share * amounts.of[kind] * closing.of[kind];
}

}  // namespace riserva::detail
