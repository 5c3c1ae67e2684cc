#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

namespace riserva::test {

/// The textbook bootstrap of a square triangle, one cell at a time, with nothing of the library in it.
/// It is the oracle of the tests and the baseline of the benchmarks.
class PlainBootstrap {
 public:
  /// `cumulative[i]` holds the values of origin i.
  explicit PlainBootstrap(const std::vector<std::vector<double>>& cumulative)
      : size_(cumulative.size()), means_(cumulative) {
    std::vector<double> factors(size_ - 1);
    fit_factors(cumulative, factors);
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t j = size_ - 1 - i; j > 0; --j) means_[i][j - 1] = means_[i][j] / factors[j - 1];
      for (std::size_t j = size_ - 1 - i; j > 0; --j) means_[i][j] -= means_[i][j - 1];
      spreads_.emplace_back();
      for (std::size_t j = 0; i + j < size_; ++j) {
        spreads_[i].push_back(std::sqrt(std::abs(means_[i][j])));
        residuals_.push_back((cumulative[i][j] - (j > 0 ? cumulative[i][j - 1] : 0) - means_[i][j]) /
                             spreads_[i][j]);
      }
    }
    const auto freedom = static_cast<double>(residuals_.size() - (2 * size_ - 1));
    for (double& residual : residuals_) {
      scale_ += residual * residual / freedom;
      residual *= std::sqrt(static_cast<double>(residuals_.size()) / freedom);
    }
  }

  /// A list of reserves for each origin, and last one for the total.
  [[nodiscard]] std::vector<std::vector<double>> draw(std::size_t replicates, std::uint64_t seed) const {
    std::mt19937_64 engine(seed);
    std::uniform_int_distribution<std::size_t> pick(0, residuals_.size() - 1);
    std::gamma_distribution<double> gamma;
    std::vector<std::vector<double>> reserves(size_ + 1, std::vector<double>(replicates));
    auto pseudo = means_;
    std::vector<double> factors(size_ - 1);
    for (std::size_t r = 0; r < replicates; ++r) {
      for (std::size_t i = 0; i < size_; ++i) {
        double sum = 0;
        for (std::size_t j = 0; i + j < size_; ++j)
          pseudo[i][j] = sum += means_[i][j] + residuals_[pick(engine)] * spreads_[i][j];
      }
      fit_factors(pseudo, factors);
      for (std::size_t i = 1; i < size_; ++i) {
        double value = pseudo[i].back();
        for (std::size_t j = size_ - 1 - i; j + 1 < size_; ++j) {
          const double mean = value * (factors[j] - 1);
          value += mean;
          if (mean != 0)
            reserves[i][r] += std::copysign(
                gamma(engine, decltype(gamma)::param_type(std::abs(mean) / scale_, scale_)), mean);
        }
        reserves[size_][r] += reserves[i][r];
      }
    }
    return reserves;
  }

 private:
  void fit_factors(const std::vector<std::vector<double>>& cumulative, std::vector<double>& factors) const {
    for (std::size_t j = 0; j + 1 < size_; ++j) {
      double from = 0;
      double to = 0;
      for (std::size_t i = 0; i + j + 1 < size_; ++i) {
        from += cumulative[i][j];
        to += cumulative[i][j + 1];
      }
      factors[j] = to / from;
    }
  }

  std::size_t size_;
  std::vector<std::vector<double>> means_;
  std::vector<std::vector<double>> spreads_;
  std::vector<double> residuals_;
  double scale_ = 0;
};

}  // namespace riserva::test
