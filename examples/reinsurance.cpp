// The worked figures of R. R. Cerchiara's "La Riassicurazione", and a layer with reinstatements.

#include <riserva/io.hpp>
#include <riserva/reinsurance.hpp>

#include "reference.hpp"

using namespace riserva;

int main() {
  for (const auto& [skew, growth] : {std::pair{0.0, 6.96}, {0.2, 5.67}, {0.5, 4.41}, {1.0, 3.18}}) {
    const NormalPower claims({.mean = 100, .std_dev = 10, .skewness = skew});
    check_figure("Growth of a stop-loss premium under 10% inflation",
                 ceded_inflation(claims, StopLoss{.priority = 115}, 0.1), growth, 0.005);
  }

  const auto life = reinsure_at_risk_premium({1000, 959}, {0.00358, 0.00398}, QuotaShare{.share = 1});
  check_figure("Risk premium in year 2", life.years[1].premium, 3.82, 0.005);

  const ExcessOfLoss layer{.priority = 100, .limit = 100, .reinstatements = Reinstatements::paid(2)};
  const auto price = price_layer(poisson(0.5), pareto(1.2, 100), layer, {.step = 0.5});
  std::cout << price;
  check_figure("Up-front premium with two reinstatements at 100%", price.premium, 24.51, 0.005);
}
