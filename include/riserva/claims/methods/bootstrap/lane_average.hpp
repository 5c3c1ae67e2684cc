#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "riserva/claims/development/options.hpp"
#include "riserva/distributions/random/lanes.hpp"

namespace riserva::detail {

/// A link ratio of a block of pseudo-triangles.
struct LaneRatio {
  std::size_t end = 0;  ///< The position of the value where it ends. It starts at the one before.
  double weight = 1;
  double fitted_start = 0;
};

/// Trims and averages one age's ratios in all the lanes at once, as `trim_ratios` and `average_ratio` do in
/// one. It is a workspace.
class LaneAverage {
 public:
  LaneAverage(const Development& development, std::size_t most_ratios)
      : highest_(development.drop_highest),
        lowest_(development.drop_lowest),
        ratios_(most_ratios),
        kept_(most_ratios) {}

  /// Sets the factors, and lowers `lowest_share` to the shares of their fitted sizes that the divisors have.
  /// Answers false, and changes neither, for the median, the geometric mean and a divisor of 0.
  bool average(std::span<const LaneRatio> pairs, std::span<const Lanes> values, Average kind, Lanes& factors,
               Lanes& lowest_share) {
    if (kind == Average::median || kind == Average::geometric || !divide(pairs, values)) return false;
    if (highest_ < pairs.size() && lowest_ < pairs.size() - highest_) {
      for (std::size_t n = 0; n < highest_ + lowest_; ++n) trim(pairs.size(), n < highest_ ? 1 : -1);
    }
    Sums sums;
    each_lane([&](std::size_t k) {
      lane(sums.weighted, k) = lane(sums.weights, k) = lane(sums.sizes, k) = lane(sums.starts, k) =
          lane(sums.fitted_starts, k) = 0;
      lane(sums.lowest_share, k) = lane(lowest_share, k);
    });
    for (std::size_t n = 0; n < pairs.size(); ++n) add(sums, pairs[n], values[pairs[n].end - 1], n, kind);
    if (lanes_where([&](std::size_t k) {
          return std::abs(lane(sums.weights, k)) <= 1e-12 * lane(sums.sizes, k);
        }) != 0 ||
        lanes_where([&](std::size_t k) { return lane(sums.fitted_starts, k) == 0; }) != 0)
      return false;
    each_lane([&](std::size_t k) {
      lane(factors, k) = lane(sums.weighted, k) / lane(sums.weights, k);
      lane(lowest_share, k) =
          lesser(lane(sums.lowest_share, k), lane(sums.starts, k) / lane(sums.fitted_starts, k));
    });
    if (kind == Average::min || kind == Average::max) {
      const double sign = kind == Average::max ? 1 : -1;
      find_extreme(pairs.size(), sign);
      each_lane([&](std::size_t k) { lane(factors, k) = sign * lane(extreme_, k); });
    }
    return true;
  }

 private:
  /// Puts a trimmed ratio out of a comparison without a branch.
  static constexpr double beyond = 1e300;

  struct Sums {
    Lanes weighted;
    Lanes weights;
    Lanes sizes;  ///< Of the weights.
    Lanes starts;
    Lanes fitted_starts;
    Lanes lowest_share;
  };

  static double lesser(double a, double b) { return b < a ? b : a; }

  bool divide(std::span<const LaneRatio> pairs, std::span<const Lanes> values) {
    Lanes nearest_zero;
    fill_lanes(nearest_zero, 1);
    for (std::size_t n = 0; n < pairs.size(); ++n) {
      each_lane([&, end = pairs[n].end](std::size_t k) {
        const double start = lane(values[end - 1], k);
        lane(nearest_zero, k) = lesser(lane(nearest_zero, k), std::abs(start));
        lane(ratios_[n], k) = lane(values[end], k) / start;
        lane(kept_[n], k) = 1;
      });
    }
    return lanes_where([&](std::size_t k) { return lane(nearest_zero, k) < 1e-100; }) == 0;
  }

  /// The highest of the kept ratios times `sign`, and the first position that has it.
  void find_extreme(std::size_t count, double sign) {
    fill_lanes(extreme_, -beyond);
    fill_lanes(position_, 0);
    for (std::size_t n = 0; n < count; ++n) {
      each_lane([&, here = static_cast<double>(n)](std::size_t k) {
        const double value = sign * lane(ratios_[n], k) + (lane(kept_[n], k) - 1) * beyond;
        const double best = lane(extreme_, k);
        const double before = lane(position_, k);
        const double found = value > best ? here : 0;
        lane(position_, k) = found > before ? found : before;
        lane(extreme_, k) = -lesser(-best, -value);
      });
    }
  }

  void trim(std::size_t count, double sign) {
    find_extreme(count, sign);
    for (std::size_t n = 0; n < count; ++n) {
      each_lane([&, here = static_cast<double>(n)](std::size_t k) {
        lane(kept_[n], k) = lesser(lane(kept_[n], k), std::abs(lane(position_, k) - here));
      });
    }
  }

  void add(Sums& sums, const LaneRatio& pair, const Lanes& starts, std::size_t n, Average kind) const {
    // A ratio's weight is a polynomial in its start, so that one loop serves every average.
    const double linear = kind == Average::volume ? pair.weight : 0;
    const double squared = kind == Average::regression ? pair.weight : 0;
    const double constant = pair.weight - linear - squared;
    const double fitted = pair.fitted_start;
    const double counted = fitted == 0 ? 0 : 1;
    each_lane([&](std::size_t k) {
      const double start = lane(starts, k);
      const double kept = lane(kept_[n], k);
      const double weight = kept * (constant + start * (linear + start * squared));
      lane(sums.weighted, k) += weight * lane(ratios_[n], k);
      lane(sums.weights, k) += weight;
      lane(sums.sizes, k) += std::abs(weight);
      lane(sums.starts, k) += counted * kept * start;
      lane(sums.fitted_starts, k) += kept * fitted;
    });
    if (constant == 0 || fitted == 0) return;
    each_lane([&, inverse = 1 / fitted](std::size_t k) {
      lane(sums.lowest_share, k) =
          lesser(lane(sums.lowest_share, k), lane(starts, k) * inverse + (1 - lane(kept_[n], k)) * beyond);
    });
  }

  Lanes extreme_ = lanes_of(0);
  Lanes position_ = lanes_of(0);
  std::size_t highest_;
  std::size_t lowest_;
  std::vector<Lanes> ratios_;
  std::vector<Lanes> kept_;  ///< 1, or 0 once trimmed.
};

}  // namespace riserva::detail
