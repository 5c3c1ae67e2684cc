#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "riserva/distributions/laws/band.hpp"

namespace riserva {

/// Some values, each with its probability.
class DiscreteDistribution {
 public:
  /// In any order. Equal values are merged, and those of probability 0 are dropped. Throws InputError
  /// unless the values are finite and the probabilities sum to 1 within 1e-6.
  DiscreteDistribution(const std::vector<double>& values, std::vector<double> probabilities);

  /// Smallest first.
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  [[nodiscard]] const std::vector<double>& probabilities() const { return masses_; }

  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double variance() const { return central(2); }
  [[nodiscard]] double skewness() const { return detail::skewness_from(central(2), central(3)); }
  [[nodiscard]] double cdf(double x) const { return below_[count_to(x)]; }
  [[nodiscard]] double survival(double x) const { return above_[count_to(x)]; }

  /// Always one of the values. The slack stops 0.7 + 0.1 from falling short of 0.8.
  [[nodiscard]] double quantile(double probability) const {
    const double level = kit::check_share("the probability", probability) * (1 - 1e-13);
    const auto found = std::lower_bound(below_.begin() + 1, below_.end(), level);
    return probability == 1 ? values_.back() : values_[static_cast<std::size_t>(found - below_.begin()) - 1];
  }

  /// See `layer_moment`. A band may also run downwards.
  [[nodiscard]] double band_moment(double from, double to, int order) const;

 private:
  [[nodiscard]] std::size_t count_to(double x) const {
    return static_cast<std::size_t>(std::upper_bound(values_.begin(), values_.end(), x) - values_.begin());
  }

  [[nodiscard]] double central(int order) const;

  /// Sums from both ends, so that each tail keeps its digits.
  void accumulate();

  std::vector<double> values_;
  std::vector<double> masses_;
  std::vector<double> below_;  ///< The probability of the first k values.
  std::vector<double> above_;  ///< The probability of all but the first k.
  double mean_ = 0;
};

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {
namespace detail {

/// Refuses a list that is empty, isn't `count` long, or doesn't sum to 1, and removes the sum's rounding.
inline std::vector<double> checked_weights(std::vector<double> weights, std::size_t count,
                                           std::string_view items) {
  if (count == 0) refuse("there are no ", items, ". Give at least one");
  if (weights.size() != count)
    refuse("there are ", count, " ", items, " and ", weights.size(), " probabilities. Give one for each");
  long double total = 0;
  for (const double weight : weights) total += check_share("a probability", weight);
  const auto sum = static_cast<double>(total);
  if (std::abs(sum - 1) > 1e-6) refuse("the probabilities sum to ", sum, ", but must sum to 1");
  for (double& weight : weights) weight /= sum;
  return weights;
}

}  // namespace detail

RISERVA_INLINE DiscreteDistribution::DiscreteDistribution(const std::vector<double>& values,
                                                          std::vector<double> probabilities) {
  probabilities = detail::checked_weights(std::move(probabilities), values.size(), "values");
  for (const double value : values) kit::check_finite("a value", value);
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  if (!std::is_sorted(values.begin(), values.end()))
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return values[a] < values[b]; });
  values_.reserve(values.size());
  masses_.reserve(values.size());
  for (const std::size_t k : order) {
    if (probabilities[k] == 0) continue;
    if (values_.empty() || values_.back() != values[k]) {
      values_.push_back(values[k]);
      masses_.push_back(0);
    }
    masses_.back() += probabilities[k];
  }
  accumulate();
}

RISERVA_INLINE double DiscreteDistribution::band_moment(double from, double to, int order) const {
  const std::size_t first = count_to(std::min<>(from, to));
  const std::size_t last = count_to(std::max<>(from, to));
  const double through = to > from ? above_[last] : below_[first];
  double sum = through > 0 ? through * detail::whole_power(std::abs(to - from), order) : 0;
  for (std::size_t k = first; k < last; ++k)
    sum += masses_[k] * detail::whole_power(std::abs(values_[k] - from), order);
  return sum;
}

RISERVA_INLINE double DiscreteDistribution::central(int order) const {
  double sum = 0;
  for (std::size_t k = 0; k < values_.size(); ++k)
    sum += masses_[k] * detail::whole_power(values_[k] - mean_, order);
  return sum;
}

RISERVA_INLINE void DiscreteDistribution::accumulate() {
  const std::size_t count = values_.size();
  below_.assign(count + 1, 0);
  above_.assign(count + 1, 0);
  long double sum = 0;
  for (std::size_t k = 0; k < count; ++k) {
    sum += masses_[k];
    below_[k + 1] = std::min<>(static_cast<double>(sum), 1.0);
    above_[count - 1 - k] = std::min<>(above_[count - k] + masses_[count - 1 - k], 1.0);
    mean_ += masses_[k] * values_[k];
  }
  below_.back() = above_.front() = 1;
}

}  // namespace riserva
#endif
