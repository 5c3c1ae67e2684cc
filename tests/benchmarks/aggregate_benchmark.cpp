// A compound Poisson-lognormal on 2^16 points. The claims have no limit, so they fill the grid. Each
// run is the whole job: it puts a claim on the grid, adds the claims up and finds a percentile.

#include <benchmark/benchmark.h>

#include <cmath>
#include <vector>

#include "riserva/distributions/compound/aggregate.hpp"
#include "riserva/distributions/families.hpp"

namespace {

constexpr std::size_t aggregate_points = 1U << 16U;
constexpr double aggregate_span = 100.0 * aggregate_points;
constexpr double expected_claims = 100;

/// The textbook's double loop.
double plain_panjer_percentile() {
  const double step = aggregate_span / aggregate_points;
  const auto below = [](double x) { return std::erfc((7 - std::log(x)) / (1.5 * std::sqrt(2.0))) / 2; };
  std::vector<double> claim(aggregate_points, below(step / 2));
  for (std::size_t k = 1; k < aggregate_points; ++k)
    claim[k] = below((static_cast<double>(k) + 0.5) * step) - below((static_cast<double>(k) - 0.5) * step);
  std::vector<double> total(aggregate_points, std::exp(expected_claims * (claim[0] - 1)));
  for (std::size_t k = 1; k < aggregate_points; ++k) {
    double sum = 0;
    for (std::size_t j = 1; j <= k; ++j) sum += static_cast<double>(j) * claim[j] * total[k - j];
    total[k] = expected_claims * sum / static_cast<double>(k);
  }
  benchmark::DoNotOptimize(total.data());
  std::size_t k = 0;
  for (double mass = total[0]; mass < 0.995;) mass += total[++k];
  return static_cast<double>(k) * step;
}

void time_plain_panjer(benchmark::State& state) {
  for ([[maybe_unused]] auto run : state) state.counters["percentile"] = plain_panjer_percentile();
}

void time_aggregate(benchmark::State& state, riserva::CompoundMethod method, std::size_t points) {
  using namespace riserva;
  const Grid grid{aggregate_span / static_cast<double>(points), points, Discretization::rounding, method};
  for ([[maybe_unused]] auto run : state)
    state.counters["percentile"] =
        aggregate(poisson(expected_claims), lognormal(7, 1.5), grid).quantile(0.995);
}

[[maybe_unused]] const bool aggregate_registered = [] {
  using riserva::CompoundMethod;
  // Panjer's work grows with the square of the points, so √10 times as many are ten times the work.
  for (auto* registered :
       {benchmark::RegisterBenchmark("panjer/baseline", time_plain_panjer),
        benchmark::RegisterBenchmark("panjer/riserva", time_aggregate, CompoundMethod::panjer,
                                     aggregate_points),
        benchmark::RegisterBenchmark("panjer/riserva_10x", time_aggregate, CompoundMethod::panjer,
                                     std::size_t{207'243}),
        benchmark::RegisterBenchmark("fft/riserva", time_aggregate, CompoundMethod::fft, aggregate_points),
        benchmark::RegisterBenchmark("fft/riserva_10x", time_aggregate, CompoundMethod::fft,
                                     10 * aggregate_points)})
    registered->Unit(benchmark::kMillisecond);
  return true;
}();

}  // namespace
