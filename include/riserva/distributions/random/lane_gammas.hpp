#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "riserva/distributions/random/lane_streams.hpp"

namespace riserva::detail {

/// Draws many gammas of one scale at once, by Marsaglia and Tsang's method. It is a workspace: after
/// its first use it allocates nothing.
///
/// Each draw depends only on its shape and on one word of its lane's stream. That lets the draws be
/// packed together, first those with a positive shape and then those with a shape below 1, so that no
/// vector is spent on a lane that has nothing to do.
class LaneGammas {
 public:
  /// Replaces each mean, which must not be negative, by a draw. A mean of 0 stays 0.
  void draw(std::span<Lanes> means, double scale, LaneStreams& streams) {
    const std::size_t count = pack(means, 1 / scale, streams);
    for (std::size_t first = 0; first < count; first += lane_count) draw_block(first);

    const double* const shapes = shapes_.data();
    const double* const values = values_.data();
    double* const* const targets = targets_.data();
    std::size_t* const list = small_.data();
    std::size_t below_one = 0;
    for (std::size_t n = 0; n < count; ++n) {
      if (values[n] <= 0) [[unlikely]]
        values_[n] = finish(words_[n], gamma_offset(shapes[n]));
      *targets[n] = scale * values[n];
      list[below_one] = n;
      below_one += shapes[n] < 1 ? 1U : 0U;
    }
    for (std::size_t first = 0; first < below_one; first += lane_count)
      shrink_block(first, std::min<>(lane_count, below_one - first));
  }

 private:
  // A word's low 10 bits pick the ziggurat's layer, the next 18 start the uniform of the acceptance
  // test, and the top 36 place the normal within its layer.
  static constexpr std::uint64_t test_bits = 0x3FFFFULL << 10U;
  static double signed_share(std::uint64_t word) {
    return 2 * to_uniform((word >> 28U << 28U) | (1U << 27U)) - 1;
  }
  static double test_floor(std::uint64_t word) {
    return std::bit_cast<double>(((word & test_bits) << 24U) | 0x3FF0000000000000ULL) - 1;
  }

  std::size_t pack(std::span<Lanes> means, double rate, LaneStreams& streams) {
    if (const std::size_t room = (means.size() + 1) * lane_count; room > shapes_.size()) {
      shapes_.resize(room);
      words_.resize(room);
      values_.resize(room);
      targets_.resize(room);
      small_.resize(room);
    }
    double* const packed = shapes_.data();
    std::uint64_t* const words = words_.data();
    double** const targets = targets_.data();
    std::size_t count = 0;
    for (Lanes& mean : means) {
      const LaneWords drawn = streams.words();
      const Lanes shape = mean * rate;
      if (shape.minCoeff() > 0) {
        Eigen::Map<LaneArray>(packed + count) = shape;
        std::copy(drawn.begin(), drawn.end(), words + count);
        for (std::size_t k = 0; k < lane_count; ++k) targets[count + k] = &lane(mean, k);
        count += lane_count;
        continue;
      }
      if (shape.maxCoeff() <= 0) continue;
      for (std::size_t k = 0; k < lane_count; ++k) {
        packed[count] = lane(shape, k);
        words[count] = drawn[k];
        targets[count] = &lane(mean, k);
        count += lane(shape, k) > 0 ? 1U : 0U;
      }
    }
    // The last block is filled up with draws that are sure to be accepted.
    std::fill_n(packed + count, lane_count, 1.0);
    std::fill_n(words + count, lane_count, (1ULL << 63U) | test_bits);
    return count;
  }

  /// The first candidate stands where the ziggurat and the squeeze both take it. The rest get no positive
  /// value.
  void draw_block(std::size_t first) {
    const auto& edge = ziggurat().edge;
    const std::uint64_t* const words = words_.data() + first;
    const Eigen::Map<const LaneArray> shape(shapes_.data() + first);
    Lanes outer;
    Lanes inner;
    for (std::size_t k = 0; k < lane_count; ++k) {
      lane(outer, k) = edge[words[k] % Ziggurat::layers];
      lane(inner, k) = edge[words[k] % Ziggurat::layers + 1];
    }
    Lanes x;
    Lanes u;
    Lanes d;
    for (std::size_t k = 0; k < lane_count; ++k) {
      lane(x, k) = signed_share(words[k]) * lane(outer, k);
      lane(u, k) = test_floor(words[k]);
      lane(d, k) = gamma_offset(shape.data()[k]);
    }
    const Lanes w = 1 + x / (9 * d).sqrt();
    const Lanes margin = (inner - x.abs()).cwiseMin(108 * d * w.cwiseMin(1) * u - x.square().square());
    Eigen::Map<LaneArray>(values_.data() + first) = (d * w.cube()).cwiseMin(margin * 1e300);
  }

  /// Carries on from the word's own candidate, with more bits from a stream that the word starts.
  static double finish(std::uint64_t word, double d) {
    RandomStream stream(word);
    const double x = normal_from(word % Ziggurat::layers, signed_share(word), stream);
    const double value = gamma_candidate(d, x, test_floor(word) + 0x1p-18 * draw_uniform(stream));
    return value > 0 ? value : draw_gamma_above_one(stream, d);
  }

  /// A shape below 1 was drawn as shape + 1, and is now multiplied by U^(1 / shape).
  void shrink_block(std::size_t first, std::size_t count) {
    Lanes uniform = Lanes::Ones();
    Lanes shape = Lanes::Ones();
    for (std::size_t k = 0; k < count; ++k) {
      lane(uniform, k) = to_uniform(mix(words_[small_[first + k]]));
      lane(shape, k) = shapes_[small_[first + k]];
    }
    const Lanes exponent = uniform.log() / shape;
    const Lanes factor = exponent.cwiseMax(-700).exp();
    for (std::size_t k = 0; k < count; ++k) {
      // Eigen's exp stops short of underflow, where a tiny shape has much of its mass.
      *targets_[small_[first + k]] *=
          lane(exponent, k) > -700 ? lane(factor, k) : std::exp(lane(exponent, k));
    }
  }

  std::vector<double> shapes_;
  std::vector<std::uint64_t> words_;
  std::vector<double> values_;
  std::vector<double*> targets_;
  std::vector<std::size_t> small_;
};

}  // namespace riserva::detail
