#include <benchmark/benchmark.h>

#include <numeric>

#include "sample_book.hpp"
#include "statistical/plain_bootstrap.hpp"

namespace riserva::test {
namespace {

/// The whole textbook job: draws, then the mean, the deviation and four percentiles of each origin and the
/// total.
void textbook_bootstrap(benchmark::State& state, std::size_t size, std::size_t replicates) {
  const auto rows = sample_rows(size);
  for ([[maybe_unused]] auto round : state) {
    for (auto& reserves : PlainBootstrap(rows).draw(replicates, 1)) {
      const auto n = static_cast<double>(replicates);
      const double mean = std::accumulate(reserves.begin(), reserves.end(), 0.0) / n;
      benchmark::DoNotOptimize(
          std::accumulate(reserves.begin(), reserves.end(), 0.0,
                          [mean](double sum, double x) { return sum + (x - mean) * (x - mean); }));
      auto from = reserves.begin();
      for (const double p : {0.5, 0.75, 0.95, 0.995}) {
        const auto nth = reserves.begin() + static_cast<std::ptrdiff_t>(p * n);
        std::nth_element(from, nth, reserves.end());
        benchmark::DoNotOptimize(*nth);
        from = nth;
      }
    }
  }
}

}  // namespace

BENCHMARK_CAPTURE(textbook_bootstrap, small, 10, 200'000)->Name("bootstrap_10/baseline")->UseRealTime();
BENCHMARK_CAPTURE(textbook_bootstrap, large, 40, 20'000)->Name("bootstrap_40/baseline")->UseRealTime();

}  // namespace riserva::test
