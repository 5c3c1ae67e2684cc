#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <iterator>
#include <vector>

#include "riserva/core/checks.hpp"
#include "riserva/distributions/distribution.hpp"
#include "riserva/distributions/statistics/sample_statistics.hpp"

namespace riserva {

/// Equal probability on each of some values, such as observed claims or simulated reserves.
class Empirical {
 public:
  /// Throws InputError if there are no values, or one isn't finite.
  explicit Empirical(std::vector<double> values);

  Empirical(std::initializer_list<double> values) : Empirical(std::vector<double>(values)) {}

  /// Smallest first.
  [[nodiscard]] const std::vector<double>& values() const { return values_; }

  [[nodiscard]] double mean() const { return moments_.mean; }

  /// The variance of these values themselves, which divides by n.
  [[nodiscard]] double variance() const { return moments_.second; }
  [[nodiscard]] double skewness() const { return moments_.skewness(); }

  [[nodiscard]] double cdf(double x) const {
    return static_cast<double>(first_above(x) - values_.begin()) / static_cast<double>(values_.size());
  }

  [[nodiscard]] double survival(double x) const {
    return static_cast<double>(values_.end() - first_above(x)) / static_cast<double>(values_.size());
  }

  /// Always one of the values: there is no interpolation.
  [[nodiscard]] double quantile(double probability) const {
    return values_[detail::quantile_rank(kit::check_share("the probability", probability), values_.size())];
  }

  [[nodiscard]] double stop_loss_premium(double priority) const {
    double sum = 0;
    for (auto value = first_above(priority); value != values_.end(); ++value) sum += *value - priority;
    return sum / static_cast<double>(values_.size());
  }

 private:
  [[nodiscard]] std::vector<double>::const_iterator first_above(double x) const {
    return std::upper_bound(values_.begin(), values_.end(), x);
  }

  std::vector<double> values_;
  detail::CentralMoments moments_;
};

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {

RISERVA_INLINE Empirical::Empirical(std::vector<double> values) : values_(std::move(values)) {
  if (values_.empty()) kit::refuse("the sample is empty. Give at least one value");
  for (const double value : values_) kit::check_finite("a value of the sample", value);
  std::sort(values_.begin(), values_.end());
  moments_ = detail::central_moments(values_);
}

}  // namespace riserva
#endif
