// The three simulated distributions of the motor book in Silvestri's thesis: the bootstrap alone, and
// with normal and lognormal process error. Her spreads are too small, so these are checked against theory.

#include <riserva/claims.hpp>
#include <riserva/io.hpp>

#include "reference.hpp"

using namespace riserva;

int main() {
  const auto paid = read_triangle<Cumulative>("examples/data/motor/paid.csv");
  const auto simulate = [&](ProcessError process) {
    return Bootstrap{.tail = Tail::reserve(1068),
                     .process = process,
                     .replicates = 20'000,
                     .percentiles = {0.25, 0.5, 0.75, 0.9, 0.95, 0.99}}
        .fit(paid);
  };

  const auto alone = simulate(ProcessError::none);
  for (const ProcessError process : {ProcessError::none, ProcessError::normal, ProcessError::lognormal}) {
    const auto result = process == ProcessError::none ? alone : simulate(process);
    std::cout << "\nProcess error: " << name_of(process) << '\n'
              << result << "Risk margin at 75%: " << percentile_margin(result, 0.75) << '\n';
    check_figure("Mean", result.total.reserve, 246'374, 0.005 * 246'374);

    // The tolerance is three Monte Carlo errors of this difference.
    const double added = process == ProcessError::none ? 0 : result.model.scale * 246'374;
    check_figure("Variance added", variance(result.distribution()) - variance(alone.distribution()), added,
                 0.08 * added);
  }
}
