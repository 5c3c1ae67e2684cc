#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "riserva/claims/methods/bayesian/priors.hpp"
#include "riserva/core/checks.hpp"
#include "riserva/core/matrix.hpp"
#include "riserva/distributions/random/samplers.hpp"

namespace riserva::detail {

/// Log losses less log premium and the prior's mean. NaN where a cell isn't observed.
struct LogLosses {
  Matrix<double> values;
  std::vector<double> origin_times;  ///< Periods since the first origin.
};

/// What one age's losses say about its variance once the origins' levels are given: with its beta integrated
/// out, they have that variance in every direction but one.
struct AgeEvidence {
  ColumnVector<> counts;          ///< Of the other directions.
  ColumnVector<> squares;         ///< Of the errors in those.
  ColumnVector<> beta_variances;  ///< What the beta's prior adds in that one.
  ColumnVector<> beta_squares;    ///< Of the error in it.
};

/// Given the variances and gamma or rho, the model is a Gaussian regression on each origin's level, which is
/// the log loss ratio plus its alpha, and on the betas. This integrates those out, and draws the levels.
///
/// A beta meets only its own age, so the betas are eliminated one by one. With the response as a last row,
/// one Cholesky factor of what is left holds the determinant, the residual sum of squares and the levels'
/// posterior.
class LinearPart {
 public:
  /// The losses must outlive this.
  LinearPart(const LogLosses& losses, const MeyersPriors& priors, Dynamic dynamic)
      : losses_(&losses),
        priors_(priors),
        dynamic_(dynamic),
        origins_(losses.values.rows()),
        ages_(losses.values.cols()),
        reach_(to_size(origins_ + 1), ages_),
        carried_(ColumnVector<>::Zero(origins_ + 1)),
        speeds_(ColumnVector<>::Ones(origins_)),
        beta_sizes_(ages_),
        with_beta_(Matrix<double>::Zero(origins_ + 1, ages_)),
        with_response_(with_beta_),
        with_level_(with_beta_),
        factor_(origins_ + 1, origins_ + 1),
        weights_(ages_),
        work_(origins_ + ages_ + 1),
        levels_(origins_) {
    std::fill_n(reach_.begin(), origins_, 0);
    for (Eigen::Index d = 0; d < ages_; ++d) {
      for (Eigen::Index w = 0; w < origins_; ++w) {
        if (std::isnan(losses.values(w, d))) continue;
        reach_[to_size(w)] = d + 1;
        if (w == 0 || std::isnan(losses.values(w - 1, d))) runs_.push_back({d, w, w});
        runs_.back().end = w + 1;
      }
    }
  }

  void set_dynamic(double value) {
    const auto& times = losses_->origin_times;
    for (std::size_t w = 1; w < times.size(); ++w) {
      if (dynamic_ == Dynamic::settlement) speeds_[to_index(w)] = std::pow(1 - value, times[w]);
      if (dynamic_ == Dynamic::correlation && times[w] == times[w - 1] + 1) carried_[to_index(w)] = value;
    }
    beta_sizes_.setZero();
    with_beta_.row(origins_).setZero();
    with_response_.row(origins_).setZero();
    for (const Run& run : runs_) add_products(run);
  }

  /// The log marginal likelihood, up to a constant, for each age's variance. It leaves the factor for
  /// `draw_levels`.
  double log_likelihood(const ColumnVector<>& variances) {
    weights_ = variances.cwiseInverse();
    gather();
    double log_determinant = 0;
    for (const Run& run : runs_)
      log_determinant += static_cast<double>(run.end - run.first) * std::log(variances[run.age]);
    for (Eigen::Index d = 0; d < ages_; ++d) {
      const double precision = weights_[d] * beta_sizes_[d] + 1 / priors_.age_variance;
      log_determinant += std::log(precision);
      weights_[d] *= weights_[d] / precision;
    }
    if (!eliminate()) return -std::numeric_limits<double>::infinity();
    for (Eigen::Index w = 0; w < origins_; ++w) log_determinant += std::log(factor_(w, w));
    return -(log_determinant + factor_(origins_, origins_)) / 2;
  }

  void draw_levels(RandomStream& stream) {
    for (Eigen::Index w = origins_; w-- > 0;) {
      const Eigen::Index rest = origins_ - 1 - w;
      levels_[w] = (factor_(origins_, w) + std::sqrt(factor_(w, w)) * draw_normal(stream) -
                    factor_.col(w).segment(w + 1, rest).dot(levels_.tail(rest))) /
                   factor_(w, w);
    }
  }

  /// For the levels that were last drawn.
  void weigh_ages(AgeEvidence& evidence) const {
    evidence.counts.setConstant(ages_, -1);
    evidence.squares.setZero(ages_);
    evidence.beta_squares.setZero(ages_);
    for (const Run& run : runs_) {
      double beta = 0;
      double error = 0;
      for (Eigen::Index w = run.first; w < run.end; ++w) {
        beta = speeds_[w] - carried_[w] * beta;
        error = losses_->values(w, run.age) - levels_[w] - carried_[w] * error;
        evidence.squares[run.age] += error * error;
        evidence.beta_squares[run.age] += beta * error;
      }
      evidence.counts[run.age] += static_cast<double>(run.end - run.first);
    }
    evidence.beta_variances = priors_.age_variance * beta_sizes_;
    for (Eigen::Index d = 0; d < ages_; ++d) {
      double& along = evidence.beta_squares[d];
      along = beta_sizes_[d] > 0 ? along * along / beta_sizes_[d] : 0;
      evidence.squares[d] = std::max<>(0.0, evidence.squares[d] - along);
    }
  }

  /// Each origin's log loss at the last age: as observed, or drawn around the level that was last drawn.
  void draw_last_age(double variance, RandomStream& stream, ColumnVector<>& logs) const {
    double error = 0;
    for (Eigen::Index w = 0; w < origins_; ++w) {
      const double mean = levels_[w] + carried_[w] * error;
      const double observed = losses_->values(w, ages_ - 1);
      logs[w] = std::isnan(observed) ? mean + std::sqrt(variance) * draw_normal(stream) : observed;
      error = logs[w] - mean;
    }
  }

 private:
  /// Origins in a row that are observed at one age. An error carries on only within a run.
  struct Run {
    Eigen::Index age;
    Eigen::Index first;
    Eigen::Index end;
  };

  /// Takes the carried errors out of the beta's column and the response, going down the origins. Going back
  /// up then gives their products with each level's column.
  void add_products(const Run& run) {
    const Eigen::Index d = run.age;
    const double has_beta = d + 1 < ages_ ? 1 : 0;
    double beta = 0;
    double response = 0;
    for (Eigen::Index w = run.first; w < run.end; ++w) {
      with_beta_(w, d) = beta = has_beta * speeds_[w] - carried_[w] * beta;
      with_response_(w, d) = response = losses_->values(w, d) - carried_[w] * response;
      beta_sizes_[d] += beta * beta;
      with_beta_(origins_, d) += beta * response;
      with_response_(origins_, d) += response * response;
    }
    double level = 0;
    beta = response = 0;
    for (Eigen::Index w = run.end; w-- > run.first;) {
      const double share = carried_[w + 1];
      beta = with_beta_(w, d) -= share * beta;
      response = with_response_(w, d) -= share * response;
      with_level_(w, d) = level = 1 + share * share * level;
    }
  }

  /// The lower half of the precision of the levels and the response, before the betas are eliminated. Two
  /// levels in one run have the later one's own product, times minus the carried share of each step between
  /// them.
  void gather() {
    factor_.setZero();
    auto own = work_.head(origins_);
    own.setZero();
    for (const Run& run : runs_) {
      const Eigen::Index length = run.end - run.first;
      factor_.col(run.first).segment(run.first, length) +=
          weights_[run.age] * with_level_.col(run.age).segment(run.first, length);
    }
    for (Eigen::Index w = 0; w < origins_; ++w) {
      own += factor_.col(w).head(origins_);
      factor_.col(w).setZero();
      double share = 1;
      for (Eigen::Index v = w; v < origins_ && std::abs(share) > 1e-30; share *= -carried_[++v])
        factor_(v, w) = share * own[v];
    }
    work_.head(origins_ + 1).noalias() = with_response_ * weights_;
    factor_.row(origins_) = work_.head(origins_ + 1);

    const double precision = 1 / priors_.origin_variance;
    factor_(0, 0) += 1 / priors_.log_loss_ratio_variance;
    for (Eigen::Index w = 1; w < origins_; ++w) {
      factor_(0, 0) += precision;
      factor_(w, 0) -= precision;
      factor_(w, w) += precision;
    }
  }

  /// Eliminates the betas, then the earlier levels, from each column in turn. It takes no roots: the diagonal
  /// becomes D, and the columns below it L times D. Unlike Eigen's, it never pivots, which keeps the response
  /// last.
  bool eliminate() {
    for (Eigen::Index w = 0; w <= origins_; ++w) {
      const Eigen::Index rows = origins_ + 1 - w;
      const Eigen::Index reach = reach_[to_size(w)];
      auto column = factor_.col(w).tail(rows);
      for (Eigen::Index d = 0; d < reach; ++d) work_[d] = weights_[d] * with_beta_(w, d);
      column.noalias() -= with_beta_.bottomLeftCorner(rows, reach) * work_.head(reach);
      for (Eigen::Index v = 0; v < w; ++v) work_[v] = factor_(w, v) / factor_(v, v);
      column.noalias() -= factor_.bottomLeftCorner(rows, w) * work_.head(w);
      if (w < origins_ && !(column[0] > 0)) return false;
    }
    return true;
  }

  const LogLosses* losses_;
  MeyersPriors priors_;
  Dynamic dynamic_;
  Eigen::Index origins_;
  Eigen::Index ages_;
  std::vector<Run> runs_;
  std::vector<Eigen::Index>
      reach_;                  ///< By origin, then for the response: the ages up to its last observed one.
  ColumnVector<> carried_;     ///< By origin, the share of the error of the one before that carries on to it.
  ColumnVector<> speeds_;      ///< By origin, what multiplies each beta.
  ColumnVector<> beta_sizes_;  ///< By age, the squared length of the beta's column.
  // For each age, the products of each level's column, and last of the response, with these.
  Matrix<double> with_beta_;
  Matrix<double> with_response_;
  Matrix<double> with_level_;  ///< Each level's own column.
  Matrix<double> factor_;
  ColumnVector<> weights_;
  ColumnVector<> work_;
  ColumnVector<> levels_;
};

}  // namespace riserva::detail
