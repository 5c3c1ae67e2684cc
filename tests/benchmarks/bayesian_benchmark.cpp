#include <benchmark/benchmark.h>

#include "riserva/claims/methods/cay.hpp"
#include "riserva/claims/methods/csr.hpp"
#include "sample_book.hpp"

namespace riserva::test {
namespace {

template <class Method>
void meyers_model(benchmark::State& state) {
  const ClaimsData data{.paid = CumulativeTriangle(sample_rows(10)),
                        .exposure = Series::starting(1, std::vector<double>(10, 120'000))};
  for ([[maybe_unused]] auto round : state) {
    state.counters["effective_draws"] =
        Method{.losses = Losses::paid, .threads = 1}.fit(data).posterior[0].convergence.effective_draws;
  }
}

}  // namespace

BENCHMARK(meyers_model<Csr>)->Name("csr/riserva")->UseRealTime();
BENCHMARK(meyers_model<Cay>)->Name("cay/riserva")->UseRealTime();

}  // namespace riserva::test
