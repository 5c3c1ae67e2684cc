#include <benchmark/benchmark.h>

#include "riserva/claims/methods/bootstrap.hpp"
#include "sample_book.hpp"

namespace riserva::test {
namespace {

void library_bootstrap(benchmark::State& state, std::size_t size, std::size_t replicates,
                       std::size_t threads) {
  const CumulativeTriangle triangle(sample_rows(size));
  for ([[maybe_unused]] auto round : state)
    benchmark::DoNotOptimize(Bootstrap{.replicates = replicates, .threads = threads}.fit(triangle));
}

}  // namespace

BENCHMARK_CAPTURE(library_bootstrap, small, 10, 200'000, 1)->Name("bootstrap_10/riserva")->UseRealTime();
BENCHMARK_CAPTURE(library_bootstrap, small_two, 10, 200'000, 2)
    ->Name("bootstrap_10/two_threads")
    ->UseRealTime();
BENCHMARK_CAPTURE(library_bootstrap, small_long, 10, 2'000'000, 1)
    ->Name("bootstrap_10/riserva_10x")
    ->UseRealTime();
BENCHMARK_CAPTURE(library_bootstrap, large, 40, 20'000, 1)->Name("bootstrap_40/riserva")->UseRealTime();
BENCHMARK_CAPTURE(library_bootstrap, large_two, 40, 20'000, 2)
    ->Name("bootstrap_40/two_threads")
    ->UseRealTime();
BENCHMARK_CAPTURE(library_bootstrap, large_long, 40, 200'000, 1)
    ->Name("bootstrap_40/riserva_10x")
    ->UseRealTime();

}  // namespace riserva::test
