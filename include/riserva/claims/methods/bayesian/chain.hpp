#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "riserva/claims/methods/bayesian/linear_part.hpp"

namespace riserva::detail {

/// The prior of gamma or rho, on a scale that covers the whole line.
struct DynamicPrior {
  Dynamic dynamic;
  double spread;  ///< Gamma's standard deviation, or both shapes of the beta that (rho + 1) / 2 follows.

  [[nodiscard]] double value(double x) const {
    return dynamic == Dynamic::settlement ? spread * x : std::tanh(x / 2);
  }
  [[nodiscard]] double log_density(double x) const {
    return dynamic == Dynamic::settlement ? -x * x / 2 : spread * log_logistic_density(x);
  }

  static double log_logistic_density(double x) {
    return -std::abs(x) - 2 * std::log1p(std::exp(-std::abs(x)));
  }
};

/// One Markov chain over the variance steps, gamma or rho, and the origins' levels. Its moves are random-walk
/// Metropolis. A round moves gamma or rho, then all the steps together, with the whole linear part integrated
/// out. It then draws the levels, and given those moves each step on its own, which needs no matrix.
class MeyersChain {
 public:
  MeyersChain(const LogLosses& losses, const MeyersPriors& priors, DynamicPrior dynamic, RandomStream stream)
      : priors_(priors),
        dynamic_(dynamic),
        stream_(stream),
        ages_(losses.values.cols()),
        linear_(losses, priors, dynamic.dynamic),
        spare_(linear_),
        position_(ages_ + 1),
        scales_(ColumnVector<>::Constant(ages_ + 2, 1.5)),
        variances_(ages_),
        trial_(ages_),
        terms_(ages_),
        trial_terms_(ages_) {
    // Starts that lie far apart let R-hat show a chain that hasn't settled.
    for (Eigen::Index d = 0; d < ages_; ++d) position_[d] = -4 + 2 * draw_normal(stream_);
    position_[ages_] = draw_normal(stream_);
    linear_.set_dynamic(dynamic_value());
  }

  /// Sweeps while tuning the moves' sizes to be accepted about 44% of the time.
  void warm_up(std::size_t sweeps) {
    for (std::size_t k = 0; k < sweeps * rounds; ++k) round(1 / std::sqrt(static_cast<double>(k + 4)));
  }

  /// Sweeps once, then draws each origin's log loss at the last age.
  void draw(ColumnVector<>& logs) {
    for (std::size_t k = 0; k < rounds; ++k) {
      if (!round(0))
        refuse(
            "the model can't be fitted to these losses with these priors. Raise the smallest variance step");
    }
    linear_.draw_last_age(variances_[ages_ - 1], stream_, logs);
  }

  [[nodiscard]] double dynamic_value() const { return dynamic_.value(position_[ages_]); }

  /// Each age's variance, as of the last draw.
  [[nodiscard]] const ColumnVector<>& variances() const { return variances_; }

 private:
  static constexpr std::size_t rounds = 2;  ///< In a sweep.
  static constexpr std::size_t scans = 2;   ///< Of the single steps, in a round.

  struct Step {
    double size;
    double log_prior;
  };

  [[nodiscard]] Step step_at(double logit) const {
    const double odds = std::exp(-std::abs(logit));
    const double share = (logit < 0 ? odds : 1) / (1 + odds);
    return {priors_.smallest_variance_step +
                share * (priors_.largest_variance_step - priors_.smallest_variance_step),
            -std::abs(logit) - 2 * std::log(1 + odds)};
  }

  /// Sums the steps into `variances_`, and gives their log prior.
  double take_steps(const ColumnVector<>& position) {
    steps_.resize(to_size(ages_));
    double prior = 0;
    double variance = 0;
    for (Eigen::Index d = ages_; d-- > 0;) {
      const Step step = steps_[to_size(d)] = step_at(position[d]);
      variances_[d] = variance += step.size;
      prior += step.log_prior;
    }
    return prior;
  }

  double log_density(LinearPart& linear, const ColumnVector<>& position) {
    const double prior = dynamic_.log_density(position[ages_]) + take_steps(position);
    return prior + linear.log_likelihood(variances_);
  }

  bool accepts(Eigen::Index move, double gain, double tuning) {
    const bool accepted = std::log(draw_uniform(stream_)) < gain;
    if (tuning > 0) scales_[move] *= std::exp(tuning * (accepted ? 0.56 : -0.44));
    return accepted;
  }

  /// False if the likelihood can't be worked out where the chain stands.
  bool round(double tuning) {
    double density = log_density(linear_, position_);
    for (const Eigen::Index move : {ages_, ages_ + 1}) {
      proposal_ = position_;
      const double jump = scales_[move] * draw_normal(stream_);
      if (move == ages_) proposal_[ages_] += jump;
      if (move > ages_) proposal_.head(ages_).array() += jump;
      spare_.set_dynamic(dynamic_.value(proposal_[ages_]));
      const double proposed = log_density(spare_, proposal_);
      if (!accepts(move, proposed - density, tuning)) continue;
      position_.swap(proposal_);
      std::swap(linear_, spare_);
      density = proposed;
    }
    if (!std::isfinite(density)) return false;
    linear_.draw_levels(stream_);
    linear_.weigh_ages(evidence_);
    take_steps(position_);
    trial_ = variances_;
    weigh_trial(ages_);
    terms_ = trial_terms_;
    for (std::size_t k = 0; k < scans; ++k) move_each_step(tuning);
    return true;
  }

  /// Minus twice the log likelihood of each of the first ages, at its trial variance.
  void weigh_trial(Eigen::Index count) {
    const auto own = trial_.head(count).array();
    const auto with_beta = own + evidence_.beta_variances.head(count).array();
    trial_terms_.head(count) = evidence_.counts.head(count).array() * own.log() + with_beta.log() +
                               evidence_.squares.head(count).array() / own +
                               evidence_.beta_squares.head(count).array() / with_beta;
  }

  /// A step is part of the variance of its own age and of every earlier one.
  void move_each_step(double tuning) {
    for (Eigen::Index d = 0; d < ages_; ++d) {
      const double logit = position_[d] + scales_[d] * draw_normal(stream_);
      const Step step = step_at(logit);
      double variance = trial_[d] = step.size + (d + 1 < ages_ ? variances_[d + 1] : 0);
      for (Eigen::Index k = d; k-- > 0;) trial_[k] = variance += steps_[to_size(k)].size;
      weigh_trial(d + 1);
      const double gain = step.log_prior - steps_[to_size(d)].log_prior +
                          (terms_.head(d + 1) - trial_terms_.head(d + 1)).sum() / 2;
      if (!accepts(d, gain, tuning)) continue;
      position_[d] = logit;
      steps_[to_size(d)] = step;
      variances_.head(d + 1) = trial_.head(d + 1);
      terms_.head(d + 1) = trial_terms_.head(d + 1);
    }
  }

  MeyersPriors priors_;
  DynamicPrior dynamic_;
  RandomStream stream_;
  Eigen::Index ages_;
  LinearPart linear_;
  LinearPart spare_;
  AgeEvidence evidence_;
  ColumnVector<> position_;  ///< The logits of the variance steps, then gamma or rho on its own scale.
  ColumnVector<> proposal_;
  ColumnVector<> scales_;  ///< Of the moves of each position, then of all the steps together.
  std::vector<Step> steps_;
  ColumnVector<> variances_;
  ColumnVector<> trial_;
  ColumnVector<> terms_;
  ColumnVector<> trial_terms_;
};

}  // namespace riserva::detail
