#pragma once

#include <cmath>
#include <random>
#include <vector>

namespace riserva::test {

/// The cumulative rows of a square triangle that runs off over its ages, with gamma noise as large as a
/// real book's: late cells have shapes below 1.
inline std::vector<std::vector<double>> sample_rows(std::size_t size) {
  std::mt19937_64 engine(1);
  constexpr double scale = 100;
  const double decay = std::pow(0.002, 1.0 / static_cast<double>(size - 1));
  std::vector<std::vector<double>> rows(size);
  for (std::size_t i = 0; i < size; ++i) {
    double sum = 0;
    for (std::size_t j = 0; i + j < size; ++j) {
      rows[i].push_back(
          sum += 1 + std::gamma_distribution<double>(40'000 * std::pow(decay, j) / scale, scale)(engine));
    }
  }
  return rows;
}

}  // namespace riserva::test
