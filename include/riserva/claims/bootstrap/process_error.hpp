#pragma once

#include <cmath>

#include "riserva/core/names.hpp"
#include "riserva/distributions/lane_streams.hpp"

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

namespace detail {

/// Draws outcomes around projected means, a block of replicates at a time.
struct ProcessNoise {
  ProcessError kind;
  double scale;

  /// Whether a sum of cells of one sign follows the same law as one cell, so that one draw serves.
  [[nodiscard]] bool adds_up() const { return kind != ProcessError::lognormal; }

  /// For means that aren't negative. A lane whose mean is 0 draws nothing.
  Lanes around_size(const Lanes& size, LaneStreams& streams) const {
    if (kind == ProcessError::none || scale == 0 || size.maxCoeff() <= 0) return size;
    if (kind == ProcessError::gamma) return scale * streams.gammas(size * (1 / scale));
    Lanes outcome = size;
    for (std::size_t k = 0; k < lane_count; ++k) {
      const double m = lane(size, k);
      if (m > 0 && std::isfinite(m / scale))
        lane(outcome, k) = streams.in_lane(k, [&](RandomStream& stream) { return one(m, stream); });
    }
    return outcome;
  }

  /// For means of either sign.
  Lanes around(const Lanes& mean, LaneStreams& streams) const {
    return mean.sign() * around_size(mean.abs(), streams);
  }

 private:
  double one(double m, RandomStream& stream) const {
    if (kind == ProcessError::poisson) return scale * draw_poisson(stream, m / scale);
    if (kind == ProcessError::normal) return m + std::sqrt(scale * m) * draw_normal(stream);
    const double log_variance = std::log1p(scale / m);
    return m * std::exp(std::sqrt(log_variance) * draw_normal(stream) - log_variance / 2);
  }
};

}  // namespace detail
}  // namespace riserva
