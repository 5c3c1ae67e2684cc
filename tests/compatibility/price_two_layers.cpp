// Prices a programme of two layers.

#include <cmath>
#include <iostream>
#include <riserva/io.hpp>
#include <riserva/reinsurance.hpp>
#include <stdexcept>

using namespace riserva;

int main() {
  const auto claims = poisson(0.5);
  const auto size = pareto(1.2, 100);
  const ExcessOfLoss first{.priority = 100, .limit = 100, .reinstatements = Reinstatements::paid(1, 1)};
  const ExcessOfLoss second{.priority = 200, .limit = 300};

  const auto lower = price_layer(claims, size, first, Grid{.step = 1});
  const auto upper = price_layer(claims, size, second, Grid{.step = 1});
  std::cout << lower << upper << "Loaded: " << upper.loaded({.std_dev = 0.1}) << '\n';
  std::cout << cede(insured_losses({150, 700}), Tower{first, second});

  const double exact = 0.5 * 500 * (std::pow(2, -0.2) - std::pow(5, -0.2));
  if (std::abs(lower.premium - 24.98) > 0.01 || std::abs(upper.premium - exact) > 0.01)
    throw std::runtime_error("a premium is wrong");
}
