#pragma once

#include <cmath>
#include <span>

#include "riserva/core/names.hpp"
#include "riserva/distributions/random/lane_gammas.hpp"

namespace riserva {

/// The distribution of a future cell around its mean m. It has mean |m|, variance scale·|m|, and the
/// sign of m.
enum class ProcessError { gamma, poisson, normal, lognormal, none };

inline Names<ProcessError> names_of(ProcessError) {
  return {{ProcessError::gamma, "gamma"},
          {ProcessError::poisson, "poisson"},
          {ProcessError::normal, "normal"},
          {ProcessError::lognormal, "lognormal"},
          {ProcessError::none, "none"}};
}

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva::detail {

/// Draws outcomes around projected means, a block of replicates at a time.
class ProcessNoise {
 public:
  ProcessNoise(ProcessError kind, double scale)
      : kind_(scale > 0 ? kind : ProcessError::none), scale_(scale) {}

  /// Whether a sum of cells of one sign follows the same law as one cell, so that one draw serves.
  [[nodiscard]] bool adds_up() const { return kind_ != ProcessError::lognormal; }

  /// Replaces means that aren't negative by outcomes.
  void disturb(std::span<Lanes> sizes, LaneStreams& streams) {
    if (kind_ == ProcessError::gamma) {
      gammas_.draw(sizes, scale_, streams);
    } else if (kind_ != ProcessError::none) {
      disturb_lane_by_lane(sizes, streams);
    }
  }

  /// What is paid as `expected` grows by `factor`, whatever its sign. `expected` takes that growth.
  Lanes next_payment(Lanes& expected, const Lanes& factor, LaneStreams& streams) {
    Lanes signs;
    Lanes paid;
    each_lane([&](std::size_t k) {
      const double mean = lane(expected, k) * (lane(factor, k) - 1);
      lane(signs, k) = std::copysign(1.0, mean);
      lane(paid, k) = std::abs(mean);
      lane(expected, k) *= lane(factor, k);
    });
    disturb({&paid, 1}, streams);
    each_lane([&](std::size_t k) { lane(paid, k) *= lane(signs, k); });
    return paid;
  }

 private:
  RISERVA_OUT_OF_LINE void disturb_lane_by_lane(std::span<Lanes> sizes, LaneStreams& streams) const {
    for (Lanes& size : sizes)
      streams.replace(size, [this](double m, RandomStream& stream) { return one(m, stream); });
  }

  double one(double m, RandomStream& stream) const {
    if (m == 0 || !std::isfinite(m / scale_)) return m;
    if (kind_ == ProcessError::poisson) return scale_ * draw_poisson(stream, m / scale_);
    if (kind_ == ProcessError::normal) return m + std::sqrt(scale_ * m) * draw_normal(stream);
    const double log_variance = std::log1p(scale_ / m);
    return m * std::exp(std::sqrt(log_variance) * draw_normal(stream) - log_variance / 2);
  }

  ProcessError kind_;
  double scale_;
  LaneGammas gammas_;
};

}  // namespace riserva::detail
#endif
