#pragma once

#include <vector>

#include "riserva/distributions/any_distribution.hpp"
#include "riserva/distributions/discrete.hpp"

namespace riserva {

/// A draw from one of several distributions, picked with the given probabilities.
class MixtureDistribution {
 public:
  /// Throws InputError unless there is a weight for each part, and they sum to 1.
  MixtureDistribution(const std::vector<AnyDistribution>& parts, std::vector<double> weights);

  [[nodiscard]] double mean() const {
    return average([](const AnyDistribution& d) { return d.mean(); });
  }

  [[nodiscard]] double variance() const {
    return average([centre = mean()](const AnyDistribution& d) {
      return d.variance() + detail::whole_power(d.mean() - centre, 2);
    });
  }

  [[nodiscard]] double skewness() const;

  [[nodiscard]] double cdf(double x) const {
    return average([&](const AnyDistribution& d) { return d.cdf(x); });
  }

  [[nodiscard]] double survival(double x) const {
    return average([&](const AnyDistribution& d) { return d.survival(x); });
  }

  [[nodiscard]] double quantile(double probability) const;

  /// See `layer_moment`. A band may also run downwards.
  [[nodiscard]] double band_moment(double from, double to, int order) const {
    return average([&](const AnyDistribution& d) { return d.band_moment(from, to, order); });
  }

  double draw(RandomStream& stream) const;

 private:
  [[nodiscard]] double average(const std::function<double(const AnyDistribution&)>& figure) const {
    double sum = 0;
    for (std::size_t k = 0; k < parts_.size(); ++k) sum += weights_[k] * figure(parts_[k]);
    return sum;
  }

  std::vector<AnyDistribution> parts_;
  std::vector<double> weights_;
};

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {

RISERVA_INLINE MixtureDistribution::MixtureDistribution(const std::vector<AnyDistribution>& parts,
                                                        std::vector<double> weights) {
  weights = detail::checked_weights(std::move(weights), parts.size(), "parts");
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (weights[k] == 0) continue;
    parts_.push_back(parts[k]);
    weights_.push_back(weights[k]);
  }
}

RISERVA_INLINE double MixtureDistribution::skewness() const {
  return detail::skewness_from(variance(), average([centre = mean()](const AnyDistribution& d) {
                                 const double gap = d.mean() - centre;
                                 return d.skewness() * std::pow(d.variance(), 1.5) +
                                        gap * (3 * d.variance() + gap * gap);
                               }));
}

RISERVA_INLINE double MixtureDistribution::quantile(double probability) const {
  double low = unlimited;
  double high = -unlimited;
  for (const AnyDistribution& part : parts_) {
    low = std::min<>(low, part.quantile(probability));
    high = std::max<>(high, part.quantile(probability));
  }
  const auto reached = [&](double x) {
    return probability < 0.5 ? cdf(x) >= probability * (1 - 1e-15)
                             : survival(x) <= (1 - probability) * (1 + 1e-14);
  };
  return detail::first_point(reached, low, high);
}

RISERVA_INLINE double MixtureDistribution::draw(RandomStream& stream) const {
  double left = detail::draw_uniform(stream);
  std::size_t k = 0;
  while (k + 1 < parts_.size() && left > weights_[k]) left -= weights_[k++];
  return parts_[k].draw(stream);
}

}  // namespace riserva
#endif
