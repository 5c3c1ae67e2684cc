#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>

namespace riserva {
namespace detail {

inline constexpr std::uint64_t golden_gamma = 0x9E3779B97F4A7C15ULL;

/// SplitMix64's output function.
constexpr std::uint64_t mix(std::uint64_t z) {
  z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9ULL;
  z = (z ^ (z >> 27U)) * 0x94D049BB133111EBULL;
  return z ^ (z >> 31U);
}

/// One of the four words that start stream `index`. No two streams of a seed share one.
constexpr std::uint64_t seed_word(std::uint64_t seed, std::uint64_t index, std::uint64_t word) {
  return mix(mix(seed + golden_gamma) + (4 * index + word + 1) * golden_gamma);
}

/// One step of Blackman and Vigna's xoshiro256++. It has no multiplication, so it vectorises anywhere.
constexpr std::uint64_t xoshiro_step(std::uint64_t& a, std::uint64_t& b, std::uint64_t& c, std::uint64_t& d) {
  const std::uint64_t sum = a + d;
  const std::uint64_t word = ((sum << 23U) | (sum >> 41U)) + a;
  const std::uint64_t shifted = b << 17U;
  c ^= a;
  d ^= b;
  b ^= c;
  a ^= d;
  c ^= shifted;
  d = (d << 45U) | (d >> 19U);
  return word;
}

/// A word's top 52 bits as a number strictly between 0 and 1.
constexpr double to_uniform(std::uint64_t word) {
  return std::bit_cast<double>((word >> 12U) | 0x3FF0000000000000ULL) - (1 - 0x1p-53);
}

}  // namespace detail

/// Random bits that depend only on a seed and an index. A simulation gives each replicate the stream
/// of its own index, so threads can't change the result.
class RandomStream {
 public:
  using result_type = std::uint64_t;
  using State = std::array<std::uint64_t, 4>;

  explicit constexpr RandomStream(std::uint64_t seed, std::uint64_t index = 0)
      : state_{detail::seed_word(seed, index, 0), detail::seed_word(seed, index, 1),
               detail::seed_word(seed, index, 2), detail::seed_word(seed, index, 3)} {}

  /// Carries on from a saved state.
  explicit constexpr RandomStream(const State& state) : state_(state) {}

  constexpr result_type operator()() {
    return detail::xoshiro_step(state_[0], state_[1], state_[2], state_[3]);
  }

  [[nodiscard]] constexpr const State& state() const { return state_; }
  static constexpr result_type(min)() { return 0; }
  static constexpr result_type(max)() { return (std::numeric_limits<result_type>::max)(); }

 private:
  State state_;
};

}  // namespace riserva
