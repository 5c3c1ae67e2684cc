#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "riserva/distributions/random/random_stream.hpp"

// The standard library leaves its samplers' algorithms open, so a seed would not mean the same
// draws everywhere. These are fixed. They sit in inner loops, and leave checks to their callers.
namespace riserva::detail {

inline double draw_uniform(RandomStream& stream) { return to_uniform(stream()); }

/// A whole number below `count`, each equally likely.
inline std::uint64_t draw_index(RandomStream& stream, std::uint64_t count) {
  const std::uint64_t unfair = (0 - count) % count;
  std::uint64_t word = stream();
  while (word < unfair) word = stream();
  return word % count;
}

/// The right edges of the equal-area layers of Marsaglia and Tsang's ziggurat, widest first.
struct Ziggurat {
  static constexpr std::size_t layers = 1024;
  static constexpr double tail_start = 4.038849846109505;  ///< Solved so that the top layer ends at height 1.
  std::array<double, layers + 1> edge{};
  std::array<double, layers + 1> height{};

  Ziggurat() {
    height[1] = std::exp(-tail_start * tail_start / 2);
    const double area = tail_start * height[1] +
                        std::sqrt(std::numbers::pi / 2) * std::erfc(tail_start / std::numbers::sqrt2);
    edge[0] = area / height[1];
    edge[1] = tail_start;
    for (std::size_t k = 2; k < layers; ++k) {
      height[k] = height[k - 1] + area / edge[k - 1];
      edge[k] = std::sqrt(-2 * std::log(height[k]));
    }
    height[layers] = 1;
  }
};

inline const Ziggurat& ziggurat() {
  static const Ziggurat table;
  return table;
}

/// A standard normal, whose first candidate lies at `share`, from -1 to 1, of the given layer's width.
inline double normal_from(std::size_t layer, double share, RandomStream& stream) {
  const Ziggurat& table = ziggurat();
  while (true) {
    const double x = share * table.edge[layer];
    if (std::abs(x) < table.edge[layer + 1]) return x;
    while (layer == 0) {
      const double beyond = -std::log(draw_uniform(stream)) / Ziggurat::tail_start;
      if (-2 * std::log(draw_uniform(stream)) > beyond * beyond)
        return std::copysign(Ziggurat::tail_start + beyond, x);
    }
    const double y =
        table.height[layer] + draw_uniform(stream) * (table.height[layer + 1] - table.height[layer]);
    if (y < std::exp(-x * x / 2)) return x;
    const std::uint64_t word = stream();
    layer = word % Ziggurat::layers;
    share = 2 * to_uniform(word) - 1;
  }
}

/// A standard normal.
inline double draw_normal(RandomStream& stream) {
  const std::uint64_t word = stream();
  return normal_from(word % Ziggurat::layers, 2 * to_uniform(word) - 1, stream);
}

/// Marsaglia and Tsang's d: the shape less 1/3, after adding 1 to a shape below 1.
inline double gamma_offset(double shape) { return shape + (shape < 1 ? 2.0 / 3 : -1.0 / 3); }

/// Their candidate d·w³ from a normal x, or 0 if the uniform u rejects it. The log of the acceptance
/// ratio is at least -x⁴ / (108 d min(1, w)), which nearly always saves the logarithms.
inline double gamma_candidate(double d, double x, double u) {
  const double w = 1 + x / std::sqrt(9 * d);
  if (w <= 0) return 0;
  const double v = w * w * w;
  const bool accepted = 108 * d * std::min<>(w, 1.0) * u > x * x * (x * x) ||
                        std::log(1 - u) < x * x / 2 + d * (1 - v + std::log(v));
  return accepted ? d * v : 0;
}

inline double draw_gamma_above_one(RandomStream& stream, double d) {
  while (true) {
    const double x = draw_normal(stream);
    if (const double value = gamma_candidate(d, x, draw_uniform(stream)); value > 0) return value;
  }
}

/// A gamma with scale 1 and a finite shape. It is 0 unless the shape is positive.
inline double draw_gamma(RandomStream& stream, double shape) {
  if (!(shape > 0)) return 0;
  const double value = draw_gamma_above_one(stream, gamma_offset(shape));
  return shape < 1 ? value * std::exp(std::log(draw_uniform(stream)) / shape) : value;
}

/// The log of a Poisson probability, in a form that keeps its digits when the mean is large.
inline double log_poisson_mass(double k, double mean) {
  if (k < 16) return k * std::log(mean) - mean - std::log(std::tgamma(k + 1));
  const double stirling = (1.0 / 12 - (1.0 / 360 - 1 / (1260 * k * k)) / (k * k)) / k;
  return (k - mean) - k * std::log1p((k - mean) / mean) - std::log(2 * std::numbers::pi * k) / 2 - stirling;
}

/// A Poisson count with a finite mean: by inversion below 10, by Hörmann's transformed rejection above.
inline double draw_poisson(RandomStream& stream, double mean) {
  if (!(mean > 0)) return 0;
  if (mean < 10) {
    double left = draw_uniform(stream);
    double count = 0;
    double mass = std::exp(-mean);
    while (left > mass && mass > 0) {
      left -= mass;
      mass *= mean / ++count;
    }
    return count;
  }
  const double b = 0.931 + 2.53 * std::sqrt(mean);
  const double a = -0.059 + 0.02483 * b;
  while (true) {
    const double u = draw_uniform(stream) - 0.5;
    const double v = draw_uniform(stream);
    const double margin = 0.5 - std::abs(u);
    const double k = std::floor((2 * a / margin + b) * u + mean + 0.43);
    if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return k;
    if (k < 0 || (margin < 0.013 && v > margin)) continue;
    if (std::log(v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b)) <=
        log_poisson_mass(k, mean))
      return k;
  }
}

}  // namespace riserva::detail
