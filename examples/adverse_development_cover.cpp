// A bootstrapped reserve goes through an aggregate cover: 20,000 in excess of 235,000.

#include <riserva/claims.hpp>
#include <riserva/io.hpp>
#include <riserva/reinsurance.hpp>

#include "reference.hpp"

using namespace riserva;

int main() {
  const auto paid = read_triangle<Cumulative>("examples/data/motor/paid.csv");
  const auto reserve = Bootstrap{.replicates = 2000}.fit(paid).distribution();
  const StopLoss cover{.priority = 235'000, .limit = 20'000};

  std::cout << "Premium: " << loaded_premium(ceded(reserve, cover), {.std_dev = 0.2}) << '\n'
            << "99.5th percentile, gross: " << value_at_risk(reserve, 0.995) << '\n'
            << "99.5th percentile, net: " << value_at_risk(retained(reserve, cover), 0.995) << '\n';

  double recovered = 0;
  for (const double draw : reserve.sample()->values()) recovered += ceded(draw, cover) / 2000;
  check_figure("Expected recovery, against the draws one by one", expected_ceded_loss(reserve, cover),
               recovered, 1e-6);
}
