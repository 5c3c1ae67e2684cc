#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "riserva/distributions/random/lanes.hpp"
#include "riserva/distributions/random/samplers.hpp"

// Random numbers for a block of replicates that run side by side, one in each lane. Every lane
// has the words of its own RandomStream. The loops have a fixed length and no
// branches, so that compilers vectorise them at -O2; the rare rejected lanes are redone one by one.
namespace riserva::detail {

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
    each_lane([&](std::size_t k) {
      drawn[k] = xoshiro_step(state_[0][k], state_[1][k], state_[2][k], state_[3][k]);
    });
    return drawn;
  }

  /// The next word of one lane alone.
  std::uint64_t word(std::size_t k) {
    return xoshiro_step(state_[0][k], state_[1][k], state_[2][k], state_[3][k]);
  }

  /// Replaces each value by `draw(value, stream)`, with a stream that one word of its lane starts.
  template <class Draw>
  void replace(Lanes& values, Draw draw) {
    const LaneWords drawn = words();
    for (std::size_t k = 0; k < lane_count; ++k) {
      RandomStream stream(drawn[k]);
      lane(values, k) = draw(lane(values, k), stream);
    }
  }

 private:
  alignas(64) std::array<LaneWords, 4> state_;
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
    if (next_ == 2 * digits_) {
      // With a fixed count the inner loop unrolls, and the lanes' multiplications overlap.
      if (digits_ == 1) refill<1>(streams);
      if (digits_ == 2) refill<2>(streams);
      if (digits_ == 3) refill<3>(streams);
      if (digits_ == 4) refill<4>(streams);
    }
    return drawn_[next_++];
  }

 private:
  static constexpr std::size_t most_digits = 4;

  template <std::size_t Digits>
  void refill(LaneStreams& streams) {
    LaneWords words = streams.words();
    const auto is_unfair = [range = range_, unfair = unfair_](std::uint64_t word) {
      return static_cast<unsigned>(static_cast<std::uint32_t>(word) * range < unfair) |
             static_cast<unsigned>(static_cast<std::uint32_t>(word >> 32U) * range < unfair);
    };
    unsigned any = 0;
    for (const std::uint64_t word : words) any |= is_unfair(word);
    for (std::size_t k = 0; any != 0 && k < lane_count; ++k) {
      while (is_unfair(words[k]) != 0) words[k] = streams.word(k);
    }

    const double* const pool = pool_.data();
    const std::uint64_t size = pool_.size();
    for (std::size_t k = 0; k < lane_count; ++k) {
      std::uint64_t low = words[k];
      std::uint64_t high = words[k] >> 32U;
#pragma GCC unroll 4
      for (std::size_t digit = 0; digit < Digits; ++digit) {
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
