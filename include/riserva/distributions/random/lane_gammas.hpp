#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>

#include "riserva/core/linkage.hpp"
#include "riserva/distributions/random/lane_streams.hpp"

namespace riserva::detail {

/// Draws many gammas of one scale at once, by Marsaglia and Tsang's method. It is a workspace, and allocates
/// nothing.
///
/// Each draw depends only on its shape and on one word of its lane's stream. That lets draws wait in a queue
/// until they fill a block: those of means that are mostly 0, and those with a shape below 1, which need
/// a second step. So few vectors are spent on lanes that have nothing to do.
class LaneGammas {
 public:
  /// Replaces each mean, which must not be negative, by a draw. A mean of 0 stays 0.
  void draw(std::span<Lanes> means, double scale, LaneStreams& streams) {
    const double rate = 1 / scale;
    for (Lanes& mean : means) {
      const LaneWords words = streams.words();
      const LaneSet live = lanes_where([&](std::size_t k) { return lane(mean, k) * rate > 0; });
      if (live != all_lanes) {
        each_lane_of(live,
                     [&](std::size_t k) { sparse_.add(lane(mean, k) * rate, words[k], &lane(mean, k)); });
      } else {
        Lanes shapes;
        each_lane([&](std::size_t k) { lane(shapes, k) = lane(mean, k) * rate; });
        draw_block(shapes.data(), words.data(), scale, mean);
        each_lane_of(lanes_where([&](std::size_t k) { return lane(shapes, k) < 1; }),
                     [&](std::size_t k) { below_one_.add(lane(shapes, k), words[k], &lane(mean, k)); });
      }
      const std::size_t least = &mean == &means.back() ? 1 : lane_count;
      while (sparse_.count >= least) draw_sparse(scale);
      while (below_one_.count >= least) shrink_block();
    }
  }

 private:
  static constexpr LaneSet all_lanes = (LaneSet{1} << lane_count) - 1;

  /// Draws that wait. A block is taken from the end, and lanes past the end hold earlier draws.
  struct Queue {
    static constexpr std::size_t room = 3 * lane_count;
    std::array<double, room> shapes{};
    std::array<std::uint64_t, room> words{};
    std::array<double*, room> targets{};
    std::size_t count = 0;

    Queue() { shapes.fill(1); }

    void add(double shape, std::uint64_t word, double* target) {
      shapes[count] = shape;
      words[count] = word;
      targets[count++] = target;
    }

    /// Takes up to a block off the queue, and says how many. They start at `count`.
    std::size_t take() {
      const std::size_t taken = std::min<>(count, lane_count);
      count -= taken;
      return taken;
    }
  };

  // A word's low 10 bits pick the ziggurat's layer, the next 18 start the uniform of the acceptance
  // test, and the top 36 place the normal within its layer.
  static constexpr std::uint64_t test_bits = 0x3FFFFULL << 10U;
  static double signed_share(std::uint64_t word) {
    return 2 * to_uniform((word >> 28U << 28U) | (1U << 27U)) - 1;
  }
  static double test_floor(std::uint64_t word) {
    return std::bit_cast<double>(((word & test_bits) << 24U) | 0x3FF0000000000000ULL) - 1;
  }

  void draw_sparse(double scale) {
    const std::size_t taken = sparse_.take();
    const std::size_t first = sparse_.count;
    Lanes values;
    draw_block(&sparse_.shapes[first], &sparse_.words[first], scale, values, taken);
    for (std::size_t k = 0; k < taken; ++k) {
      const std::size_t n = first + k;
      *sparse_.targets[n] = lane(values, k);
      below_one_.add(sparse_.shapes[n], sparse_.words[n], sparse_.targets[n]);
      below_one_.count -= sparse_.shapes[n] < 1 ? 0U : 1U;
    }
  }

  /// The first candidate stands where the ziggurat and the squeeze both take it. Of the others, the first
  /// `wanted` lanes are finished one by one.
  static void draw_block(const double* shapes, const std::uint64_t* words, double scale, Lanes& values,
                         std::size_t wanted = lane_count) {
    const double* const edge = ziggurat().edge.data();
    Lanes outer;
    Lanes inner;
    each_lane([&](std::size_t k) {
      lane(outer, k) = edge[words[k] % Ziggurat::layers];
      lane(inner, k) = edge[words[k] % Ziggurat::layers + 1];
    });
    Lanes d;
    Lanes c;
    each_lane([&](std::size_t k) { lane(d, k) = shapes[k] < 1 ? 2.0 / 3 : -1.0 / 3; });
    each_lane([&](std::size_t k) { lane(c, k) = 9 * (lane(d, k) += shapes[k]); });
    invert_roots(c);
    Lanes margin;
    each_lane([&](std::size_t k) {
      const double x = signed_share(words[k]) * lane(outer, k);
      const double step = x * lane(c, k);
      const double w = 1 + step;
      const double squeeze =
          108 * lane(d, k) * (1 + (step - std::abs(step)) / 2) * test_floor(words[k]) - x * x * (x * x);
      const double inside = lane(inner, k) - std::abs(x);
      lane(values, k) = scale * (lane(d, k) * (w * w * w));
      lane(margin, k) = squeeze < inside ? squeeze : inside;
    });
    each_lane_of(lanes_where([&](std::size_t k) { return lane(margin, k) <= 0; }) &
                     (all_lanes >> (lane_count - wanted)),
                 [&](std::size_t k) { lane(values, k) = scale * finish(words[k], lane(d, k)); });
  }

  /// Carries on from the word's own candidate, with more bits from a stream that the word starts.
  RISERVA_OUT_OF_LINE static double finish(std::uint64_t word, double d) {
    RandomStream stream(word);
    const double x = normal_from(word % Ziggurat::layers, signed_share(word), stream);
    const double value = gamma_candidate(d, x, test_floor(word) + 0x1p-18 * draw_uniform(stream));
    return value > 0 ? value : draw_gamma_above_one(stream, d);
  }

  /// A shape below 1 was drawn as shape + 1, and is now multiplied by U^(1 / shape).
  void shrink_block() {
    const std::size_t taken = below_one_.take();
    const std::size_t first = below_one_.count;
    const double* const shapes = &below_one_.shapes[first];
    const std::uint64_t* const words = &below_one_.words[first];
    Lanes exponent;
    each_lane([&](std::size_t k) { lane(exponent, k) = to_uniform(mix(words[k])); });
    take_logs(exponent);
    Lanes factor;
    each_lane([&](std::size_t k) {
      const double value = lane(exponent, k) /= shapes[k];
      lane(factor, k) = value > -700 ? value : -700;
    });
    take_exponentials(factor);
    for (std::size_t k = 0; k < taken; ++k) {
      // A tiny shape has much of its mass near underflow.
      *below_one_.targets[first + k] *=
          lane(exponent, k) > -700 ? lane(factor, k) : std::exp(lane(exponent, k));
    }
  }

  Queue sparse_;
  Queue below_one_;
};

}  // namespace riserva::detail
