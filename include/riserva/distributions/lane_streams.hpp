#pragma once

#include <Eigen/Core>
#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "riserva/distributions/samplers.hpp"

// Random numbers for a block of replicates that run side by side, one in each lane. Every lane
// draws just what its own RandomStream would give alone. The loops have a fixed length and no
// branches, so that compilers vectorise them at -O2; the rare rejected lanes are redone one by one.
namespace riserva::detail {

/// The same on every processor, so that the width of its vectors can't change the draws.
inline constexpr std::size_t lane_count = 32;

using Lanes = Eigen::Array<double, lane_count, 1>;
using LaneWords = std::array<std::uint64_t, lane_count>;

inline double& lane(Lanes& values, std::size_t k) { return values.data()[k]; }
inline double lane(const Lanes& values, std::size_t k) { return values.data()[k]; }

class LaneStreams {
 public:
  /// The streams of the replicates from `first` on.
  LaneStreams(std::uint64_t seed, std::uint64_t first) {
    for (std::size_t word = 0; word < 4; ++word) {
      for (std::size_t k = 0; k < lane_count; ++k) state_[word][k] = seed_word(seed, first + k, word);
    }
  }

  LaneWords words() {
    LaneWords drawn;
    for (std::size_t k = 0; k < lane_count; ++k) {
      drawn[k] = xoshiro_step(state_[0][k], state_[1][k], state_[2][k], state_[3][k]);
    }
    return drawn;
  }

  /// Calls `draw(stream)` with the stream of one lane.
  template <class Draw>
  auto in_lane(std::size_t k, Draw draw) {
    return redo(k, state_, draw);
  }

  /// Standard normals.
  Lanes normals() {
    const State before = state_;
    Lanes margin;
    Lanes x = normal_candidates(margin);
    for (std::size_t k = 0; k < lane_count; ++k) {
      if (lane(margin, k) <= 0) lane(x, k) = redo(k, before, draw_normal);
    }
    return x;
  }

  /// Gammas with scale 1. A lane whose shape isn't positive gets 0, and draws nothing.
  Lanes gammas(const Lanes& shape) {
    const State before = state_;
    Lanes d;
    for (std::size_t k = 0; k < lane_count; ++k)
      lane(d, k) = lane(shape, k) + (lane(shape, k) < 1 ? 2.0 / 3 : -1.0 / 3);
    Lanes margin;
    const Lanes x = normal_candidates(margin);
    const LaneWords second = words();
    const Lanes w = 1 + x / (9 * d).sqrt();
    Lanes value = d * w * w * w;
    Lanes squeeze;
    for (std::size_t k = 0; k < lane_count; ++k) {
      lane(squeeze, k) = gamma_squeeze(lane(d, k), lane(x, k), lane(w, k), to_uniform(second[k]));
    }
    margin = margin.min(squeeze);
    const Lanes finished = margin.min(shape - (1 - 0x1p-53));
    for (std::size_t k = 0; k < lane_count; ++k) {
      if (lane(finished, k) > 0) continue;
      const double a = lane(shape, k);
      if (lane(margin, k) > 0 && a > 0) {
        lane(value, k) *= in_lane(k, [a](RandomStream& stream) { return gamma_shrink(stream, a); });
      } else {
        lane(value, k) = redo(k, before, [a](RandomStream& stream) { return draw_gamma(stream, a); });
      }
    }
    return value;
  }

 private:
  using State = std::array<LaneWords, 4>;

  /// The ziggurat's first try, which stands where `margin` is positive.
  Lanes normal_candidates(Lanes& margin) {
    const auto& edge = ziggurat().edge;
    const LaneWords drawn = words();
    Lanes outer;
    Lanes inner;
    for (std::size_t k = 0; k < lane_count; ++k) {
      lane(outer, k) = edge[drawn[k] % Ziggurat::layers];
      lane(inner, k) = edge[drawn[k] % Ziggurat::layers + 1];
    }
    Lanes x;
    for (std::size_t k = 0; k < lane_count; ++k) lane(x, k) = (2 * to_uniform(drawn[k]) - 1) * lane(outer, k);
    margin = inner - x.abs();
    return x;
  }

  template <class Draw>
  auto redo(std::size_t k, const State& from, Draw draw) -> std::invoke_result_t<Draw, RandomStream&> {
    RandomStream stream(RandomStream::State{from[0][k], from[1][k], from[2][k], from[3][k]});
    const auto value = draw(stream);
    for (std::size_t word = 0; word < 4; ++word) state_[word][k] = stream.state()[word];
    return value;
  }

  alignas(64) State state_;
};

/// Draws from a pool with replacement, several draws from each random word and without bias.
///
/// Multiplying 32 random bits by the pool's size leaves an index in the high half and fresh bits in
/// the low half. k such steps are one multiplication by size^k, so one rejection test covers them all.
class LaneResampler {
 public:
  /// The pool must not be empty, and must outlive this.
  explicit LaneResampler(std::span<const double> pool) : pool_(pool) {
    std::uint64_t range = pool.size();
    while (digits_ < most_digits && range * pool.size() <= (1U << 24U)) {
      range *= pool.size();
      ++digits_;
    }
    range_ = static_cast<std::uint32_t>(range);
    unfair_ = (0U - range_) % range_;
    restart();
  }

  /// Forgets the draws left over from the last block.
  void restart() { next_ = 2 * digits_; }

  const Lanes& next(LaneStreams& streams) {
    if (next_ == 2 * digits_) refill(streams);
    return drawn_[next_++];
  }

 private:
  static constexpr std::size_t most_digits = 4;

  void refill(LaneStreams& streams) {
    const LaneWords words = streams.words();
    const double* pool = pool_.data();
    const std::uint64_t size = pool_.size();
    const std::uint32_t range = range_;
    const std::uint32_t unfair = unfair_;
    const std::size_t digits = digits_;
    for (std::size_t k = 0; k < lane_count; ++k) {
      std::uint64_t word = words[k];
      while (static_cast<std::uint32_t>(word) * range < unfair ||
             static_cast<std::uint32_t>(word >> 32U) * range < unfair) {
        word = streams.in_lane(k, [](RandomStream& stream) { return stream(); });
      }
      std::uint64_t low = word;
      std::uint64_t high = word >> 32U;
      for (std::size_t digit = 0; digit < digits; ++digit) {
        low = static_cast<std::uint32_t>(low) * size;
        high = static_cast<std::uint32_t>(high) * size;
        lane(drawn_[2 * digit], k) = pool[low >> 32U];
        lane(drawn_[2 * digit + 1], k) = pool[high >> 32U];
      }
    }
    next_ = 0;
  }

  std::array<Lanes, 2 * most_digits> drawn_;
  std::span<const double> pool_;
  std::size_t digits_ = 1;
  std::size_t next_ = 0;
  std::uint32_t range_ = 1;
  std::uint32_t unfair_ = 0;
};

}  // namespace riserva::detail
