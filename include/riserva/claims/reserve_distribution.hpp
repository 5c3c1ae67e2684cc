#pragma once

#include <optional>
#include <span>
#include <vector>

#include "riserva/core/names.hpp"
#include "riserva/distributions/empirical.hpp"
#include "riserva/distributions/laws/johnson.hpp"
#include "riserva/distributions/laws/standard_normal.hpp"

namespace riserva {

/// The family that turns a reserve and its standard error into percentiles.
enum class Shape {
  lognormal,  ///< A normal is used where the reserve isn't positive.
  normal
};

inline Names<Shape> names_of(Shape) { return {{Shape::lognormal, "lognormal"}, {Shape::normal, "normal"}}; }

/// The predictive distribution of a reserve, whether simulated or known by two moments.
class ReserveDistribution {
 public:
  explicit ReserveDistribution(std::span<const double> draws)
      : sample_(std::vector<double>(draws.begin(), draws.end())) {}

  /// With a standard error of 0, the reserve is certain.
  ReserveDistribution(double reserve, double std_error, Shape shape = Shape::lognormal);

  /// Johnson's SU distribution with these two moments.
  ReserveDistribution(double reserve, double std_error, const JohnsonShape& shape)
      : ReserveDistribution(reserve, std_error, Shape::normal) {
    johnson_ = shape;
  }

  /// The same shape about another mean, with each outcome `stretch` times as far from it.
  [[nodiscard]] ReserveDistribution moved_to(double mean, double stretch = 1) const;

  /// The draws, if it is simulated or certain.
  [[nodiscard]] const std::optional<Empirical>& sample() const { return sample_; }

  [[nodiscard]] double mean() const { return sample_ ? sample_->mean() : mean_ + shift_; }
  [[nodiscard]] double variance() const { return sample_ ? sample_->variance() : std_dev_ * std_dev_; }

  [[nodiscard]] double skewness() const {
    if (sample_) return sample_->skewness();
    if (johnson_) return johnson_->skewness();
    return is_lognormal() ? std_dev_ / mean_ * (3 + variance() / (mean_ * mean_)) : 0;
  }

  [[nodiscard]] double cdf(double x) const {
    if (sample_) return sample_->cdf(x);
    if (johnson_) return detail::normal_survival(-johnson_->to_normal(in_units(*johnson_, x)));
    if (!is_lognormal()) return detail::normal_survival((mean() - x) / std_dev_);
    return x > shift_ ? detail::normal_survival((location() - std::log(x - shift_)) / scale_) : 0;
  }

  [[nodiscard]] double quantile(double probability) const {
    if (sample_) return sample_->quantile(probability);
    const double z = detail::normal_quantile(kit::check_probability("the probability", probability));
    if (johnson_)
      return mean() + std_dev_ * (johnson_->at_normal(z) - johnson_->mean()) / johnson_->std_dev();
    return shift_ + (is_lognormal() ? std::exp(location() + scale_ * z) : mean_ + std_dev_ * z);
  }

  [[nodiscard]] double stop_loss_premium(double priority) const {
    if (sample_) return sample_->stop_loss_premium(priority);
    if (johnson_) return std_dev_ / johnson_->std_dev() * johnson_->stop_loss(in_units(*johnson_, priority));
    return is_lognormal() ? detail::lognormal_stop_loss(location(), scale_, priority - shift_)
                          : detail::normal_stop_loss(mean(), std_dev_, priority);
  }

 private:
  [[nodiscard]] bool is_lognormal() const { return scale_ > 0; }
  [[nodiscard]] double location() const { return std::log(mean_) - scale_ * scale_ / 2; }

  [[nodiscard]] double in_units(const JohnsonShape& shape, double x) const {
    return shape.mean() + (x - mean()) / std_dev_ * shape.std_dev();
  }

  std::optional<Empirical> sample_;
  double mean_ = 0;
  double std_dev_ = 0;
  double scale_ = 0;
  double shift_ = 0;
  std::optional<JohnsonShape> johnson_;
};

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva {

RISERVA_INLINE ReserveDistribution::ReserveDistribution(double reserve, double std_error, Shape shape)
    : mean_(kit::check_finite("the reserve", reserve)),
      std_dev_(kit::check_non_negative("the standard error", std_error)),
      scale_(shape == Shape::lognormal && reserve > 0 ? detail::lognormal_scale(reserve, std_error) : 0) {
  if (std_error == 0) sample_ = Empirical{reserve};
}

RISERVA_INLINE ReserveDistribution ReserveDistribution::moved_to(double mean, double stretch) const {
  kit::check_non_negative("the stretch", stretch);
  if (sample_) {
    std::vector<double> draws(sample_->values().begin(), sample_->values().end());
    const double centre = sample_->mean();
    for (double& draw : draws) draw = mean + stretch * (draw - centre);
    return ReserveDistribution(draws);
  }
  if (johnson_) return {mean, stretch * std_dev_, *johnson_};
  ReserveDistribution moved(stretch * mean_, stretch * std_dev_,
                            is_lognormal() ? Shape::lognormal : Shape::normal);
  if (moved.sample_) return {mean, 0};
  moved.shift_ = mean - moved.mean_;
  return moved;
}

}  // namespace riserva
#endif
