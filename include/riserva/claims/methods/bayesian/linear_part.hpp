#pragma once

#include <Eigen/Core>
#include <cmath>
#include <limits>
#include <vector>

#include "riserva/core/checks.hpp"
#include "riserva/core/matrix.hpp"
#include "riserva/distributions/random/samplers.hpp"

namespace riserva {

/// The priors that Meyers' two models share. The defaults are his.
struct MeyersPriors {
  double log_loss_ratio_mean = -0.4;
  double log_loss_ratio_variance = 10;
  double origin_variance = 10;  ///< Of each alpha.
  double age_variance = 10;     ///< Of each beta.
  /// An age's variance is the next one's plus an amount that is uniform between these. Without a
  /// lower bound, late ages that never move would have no posterior.
  double smallest_variance_step = 1e-5;
  double largest_variance_step = 1;
};

namespace detail {

/// Which of the two models, by what its one nonlinear parameter does.
enum class Dynamic {
  settlement,  ///< gamma: the ages' effects shrink by 1 - gamma with each origin.
  correlation  ///< rho: part of an origin's error carries on to the next.
};

}  // namespace detail

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva::detail {

/// Log losses less log premium and the prior's mean. NaN where a cell isn't observed.
struct LogLosses {
  Matrix<double> values;
  std::vector<double> origin_times;  ///< Periods since the first origin.
};

/// Given the variances and gamma or rho, the model is a Gaussian regression on the log loss ratio,
/// the alphas and the betas. This integrates those out, and draws them.
///
/// With the response as a last column, each age has one Gram matrix. One Cholesky factor of their
/// weighted sum then holds the determinant, the residual sum of squares and the posterior.
class LinearPart {
 public:
  /// The losses must outlive this.
  LinearPart(const LogLosses& losses, const MeyersPriors& priors, Dynamic dynamic)
      : losses_(&losses),
        dynamic_(dynamic),
        origins_(losses.values.rows()),
        ages_(losses.values.cols()),
        size_(origins_ + ages_ - 1),
        prior_(size_ + 1),
        counts_(to_size(ages_)),
        grams_((size_ + 1) * (size_ + 1), ages_),
        sum_(size_ + 1, size_ + 1),
        row_(size_ + 1) {
    prior_.head(origins_).setConstant(1 / priors.origin_variance);
    prior_.tail(ages_).setConstant(1 / priors.age_variance);
    prior_[0] = 1 / priors.log_loss_ratio_variance;
    prior_[size_] = 1;  // Keeps the last pivot positive, and only shifts the likelihood by a constant.
  }

  void set_dynamic(double value) {
    value_ = value;
    grams_.setZero();
    for (Eigen::Index d = 0; d < ages_; ++d) {
      Eigen::Map<Matrix<double>> gram(grams_.col(d).data(), size_ + 1, size_ + 1);
      counts_[to_size(d)] = 0;
      row_.setZero();
      for (Eigen::Index w = 0; w < origins_; ++w) {
        const double y = losses_->values(w, d);
        row_ *= std::isnan(y) ? 0 : -carried(w);
        if (std::isnan(y)) continue;
        row_[0] += 1;
        if (w > 0) row_[w] += 1;
        if (d + 1 < ages_)
          row_[origins_ + d] +=
              dynamic_ == Dynamic::settlement ? std::pow(1 - value, losses_->origin_times[to_size(w)]) : 1;
        row_[size_] += y;
        for (Eigen::Index k = 0; k <= size_; ++k) {
          if (row_[k] != 0) gram.col(k).tail(size_ + 1 - k) += row_[k] * row_.tail(size_ + 1 - k);
        }
        ++counts_[to_size(d)];
      }
    }
  }

  /// The log marginal likelihood, up to a constant, for each age's variance. It leaves the factor for
  /// `draw_last_age`.
  double log_likelihood(const ColumnVector<>& variances) {
    double log_determinant = 0;
    Eigen::Map<ColumnVector<>> flat(sum_.data(), sum_.size());
    flat.setZero();
    for (Eigen::Index d = 0; d < ages_; ++d) {
      flat += grams_.col(d) * (1 / variances[d]);
      log_determinant += counts_[to_size(d)] * std::log(variances[d]);
    }
    sum_.diagonal() += prior_;
    if (!factorize()) return -std::numeric_limits<double>::infinity();
    for (Eigen::Index k = 0; k < size_; ++k) log_determinant += std::log(sum_(k, k));
    return -(log_determinant + sum_(size_, size_)) / 2;
  }

  /// Each origin's log loss at the last age: as observed, or drawn from its predictive distribution.
  void draw_last_age(double variance, RandomStream& stream, ColumnVector<>& logs) {
    for (Eigen::Index k = size_; k-- > 0;) {
      const Eigen::Index rest = size_ - 1 - k;
      row_[k] = (sum_(size_, k) + std::sqrt(sum_(k, k)) * draw_normal(stream) -
                 sum_.col(k).segment(k + 1, rest).dot(row_.segment(k + 1, rest))) /
                sum_(k, k);
    }
    double error = 0;
    for (Eigen::Index w = 0; w < origins_; ++w) {
      const double mean = row_[0] + (w > 0 ? row_[w] : 0) + carried(w) * error;
      const double observed = losses_->values(w, ages_ - 1);
      logs[w] = std::isnan(observed) ? mean + std::sqrt(variance) * draw_normal(stream) : observed;
      error = logs[w] - mean;
    }
  }

 private:
  /// The share of the origin before's error that carries on to this one.
  [[nodiscard]] double carried(Eigen::Index w) const {
    const auto& times = losses_->origin_times;
    return dynamic_ == Dynamic::correlation && w > 0 && times[to_size(w)] == times[to_size(w) - 1] + 1
               ? value_
               : 0;
  }

  /// Eliminates in place, without roots: the diagonal becomes D, and the columns below it L·D.
  /// Unlike Eigen's, it never pivots, which keeps the response last.
  bool factorize() {
    const Eigen::Index n = size_ + 1;
    double* const matrix = sum_.data();
    for (Eigen::Index k = 0; k < size_; ++k) {
      const double* const pivot = matrix + k * n;
      if (!(pivot[k] > 0)) return false;
      const double inverse = 1 / pivot[k];
      for (Eigen::Index j = k + 1; j < n; ++j) {
        const double share = pivot[j] * inverse;
        double* const column = matrix + j * n;
        for (Eigen::Index i = j; i < n && share != 0; ++i) column[i] -= share * pivot[i];
      }
    }
    return true;
  }

  const LogLosses* losses_;
  Dynamic dynamic_;
  Eigen::Index origins_;
  Eigen::Index ages_;
  Eigen::Index size_;
  double value_ = 0;
  ColumnVector<> prior_;
  std::vector<double> counts_;
  Matrix<double> grams_;
  Matrix<double> sum_;
  ColumnVector<> row_;
};

}  // namespace riserva::detail
#endif
