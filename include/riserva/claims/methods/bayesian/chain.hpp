#pragma once

#include <cmath>
#include <functional>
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

/// One Markov chain over the variance steps and gamma or rho, with the linear part integrated out.
/// A sweep is a random-walk Metropolis move of each in turn, and one of all the steps together.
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
        variances_(ages_) {
    // Starts that lie far apart let R-hat show a chain that hasn't settled.
    for (Eigen::Index d = 0; d < ages_; ++d) position_[d] = -4 + 2 * draw_normal(stream_);
    position_[ages_] = draw_normal(stream_);
    linear_.set_dynamic(dynamic_value());
    density_ = log_density(linear_, position_);
  }

  /// Sweeps while tuning the moves' sizes to be accepted about 44% of the time.
  void warm_up(std::size_t sweeps) {
    for (std::size_t k = 0; k < sweeps; ++k) sweep(1 / std::sqrt(static_cast<double>(k + 4)));
  }

  /// Sweeps once, then draws each origin's log loss at the last age.
  void draw(ColumnVector<>& logs) {
    sweep(0);
    if (!std::isfinite(log_density(linear_, position_)))
      refuse("the model can't be fitted to these losses with these priors. Raise the smallest variance step");
    linear_.draw_last_age(variances_[ages_ - 1], stream_, logs);
  }

  [[nodiscard]] double dynamic_value() const { return dynamic_.value(position_[ages_]); }

  /// Each age's variance, as of the last draw.
  [[nodiscard]] const ColumnVector<>& variances() const { return variances_; }

 private:
  double log_density(LinearPart& linear, const ColumnVector<>& position) {
    double prior = dynamic_.log_density(position[ages_]);
    double variance = 0;
    double jacobian = 1;
    for (Eigen::Index d = ages_; d-- > 0;) {
      const double share = 1 / (1 + std::exp(-position[d]));
      variances_[d] = variance += priors_.smallest_variance_step +
                                  share * (priors_.largest_variance_step - priors_.smallest_variance_step);
      jacobian *= share * (1 - share);
      if (d % 8 == 0) prior += std::log(std::exchange(jacobian, 1));
    }
    return prior + linear.log_likelihood(variances_);
  }

  void sweep(double tuning) {
    for (Eigen::Index move = 0; move < ages_ + 2; ++move) {
      proposal_ = position_;
      const double step = scales_[move] * draw_normal(stream_);
      if (move <= ages_) proposal_[move] += step;
      if (move > ages_) proposal_.head(ages_).array() += step;
      if (move == ages_) spare_.set_dynamic(dynamic_.value(proposal_[ages_]));
      const double density = log_density(move == ages_ ? spare_ : linear_, proposal_);
      const bool accepted = std::log(draw_uniform(stream_)) < density - density_;
      if (accepted) {
        position_.swap(proposal_);
        density_ = density;
        if (move == ages_) std::swap(linear_, spare_);
      }
      if (tuning > 0) scales_[move] *= std::exp(tuning * (accepted ? 0.56 : -0.44));
    }
  }

  MeyersPriors priors_;
  DynamicPrior dynamic_;
  RandomStream stream_;
  Eigen::Index ages_;
  LinearPart linear_;
  LinearPart spare_;
  ColumnVector<> position_;  ///< The logits of the variance steps, then gamma or rho on its own scale.
  ColumnVector<> proposal_;
  ColumnVector<> scales_;
  ColumnVector<> variances_;
  double density_ = 0;
};

}  // namespace riserva::detail
