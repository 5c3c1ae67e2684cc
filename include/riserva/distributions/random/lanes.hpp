#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <numbers>

// Values that are worked on side by side, one in each lane. The hot loops over them are plain, with a fixed
// length and no branches or calls, so that the compiler vectorises them at -O2 for whichever processor a
// function is built for.
namespace riserva::detail {

/// The same on every processor, so that the width of its vectors can't change the draws.
inline constexpr std::size_t lane_count = 32;

/// One value for each lane, with the same alignment under any compiler flags.
struct alignas(64) Lanes : std::array<double, lane_count> {};

using LaneWords = std::array<std::uint64_t, lane_count>;

/// A bit for each lane.
using LaneSet = std::uint64_t;

inline double& lane(Lanes& values, std::size_t k) { return values[k]; }
inline double lane(const Lanes& values, std::size_t k) { return values[k]; }

/// Calls `work(k)` for each lane. No lane may read what another one writes.
template <class Work>
inline void each_lane(Work work) {
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
  for (std::size_t k = 0; k < lane_count; ++k) work(k);
}

inline void fill_lanes(Lanes& values, double value) {
  each_lane([&](std::size_t k) { lane(values, k) = value; });
}

inline Lanes lanes_of(double value) {
  Lanes values;
  fill_lanes(values, value);
  return values;
}

inline void add_lanes(Lanes& sums, const Lanes& more, double weight = 1) {
  each_lane([&](std::size_t k) { lane(sums, k) += weight * lane(more, k); });
}

inline constexpr LaneWords lane_bits = [] {
  LaneWords bits{};
  for (std::size_t k = 0; k < lane_count; ++k) bits[k] = LaneSet{1} << k;
  return bits;
}();

template <class Test>
inline LaneSet lanes_where(Test holds) {
  LaneSet set = 0;
  for (std::size_t k = 0; k < lane_count; ++k) set |= lane_bits[k] & (holds(k) ? ~LaneSet{0} : 0);
  return set;
}

template <class Work>
inline void each_lane_of(LaneSet set, Work work) {
  for (; set != 0; set &= set - 1) work(static_cast<std::size_t>(std::countr_zero(set)));
}

// The standard functions may set errno, which keeps a loop from being vectorised. These agree with them to a
// few units in the last place.

/// Replaces each value, which must be at least 1e-300, by 1 over its root: Newton's steps from a guess at its
/// exponent.
inline void invert_roots(Lanes& values) {
  each_lane([&](std::size_t k) {
    const double half = lane(values, k) / 2;
    double y =
        std::bit_cast<double>(0x5FE6EB5000000000ULL - (std::bit_cast<std::uint64_t>(lane(values, k)) >> 1U));
    y *= 1.5 - half * y * y;
    y *= 1.5 - half * y * y;
    y *= 1.5 - half * y * y;
    lane(values, k) = y * (1.5 - half * y * y);
  });
}

/// Replaces each value, which must be at least 1e-300, by its logarithm: the series of 2 artanh((m - 1) / (m
/// + 1)) for a mantissa m within a root of 2 of 1.
inline void take_logs(Lanes& values) {
  each_lane([&](std::size_t k) {
    constexpr auto low = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
    const std::uint64_t bits = std::bit_cast<std::uint64_t>(lane(values, k)) + (0x3FF0000000000000ULL - low);
    const double power = static_cast<std::int32_t>(bits >> 52U) - 1023;
    const double m = std::bit_cast<double>((bits & 0x000FFFFFFFFFFFFFULL) + low);
    const double s = (m - 1) / (m + 1);
    const double z = s * s;
    const double w = z * z;
    const double even = 1 + w * (1. / 5 + w * (1. / 9 + w * (1. / 13 + w * (1. / 17))));
    const double odd = 1. / 3 + w * (1. / 7 + w * (1. / 11 + w * (1. / 15 + w * (1. / 19))));
    lane(values, k) = power * std::numbers::ln2 + 2 * s * (even + z * odd);
  });
}

/// Replaces each value, which must be from -700 to 0, by its exponential: a power of 2 times Taylor's series.
inline void take_exponentials(Lanes& values) {
  each_lane([&](std::size_t k) {
    // The logarithm of 2 in two parts, of which the first has exact multiples.
    constexpr double head = 0x1.62E42FEEp-1;
    constexpr double rest = 0x1.A39EF35793C76p-33;
    const auto power = static_cast<std::int32_t>(lane(values, k) * std::numbers::log2e - 0.5);
    const double r = lane(values, k) - power * head - power * rest;
    const double w = r * r;
    const double even =
        1 + w * (1. / 2 + w * (1. / 24 + w * (1. / 720 +
                                              w * (1. / 40320 + w * (1. / 3628800 + w * (1. / 479001600))))));
    const double odd =
        1 + w * (1. / 6 + w * (1. / 120 + w * (1. / 5040 + w * (1. / 362880 + w * (1. / 39916800)))));
    lane(values, k) = (even + r * odd) *
                      std::bit_cast<double>(std::uint64_t{static_cast<std::uint32_t>(power + 1023)} << 52U);
  });
}

}  // namespace riserva::detail
