// A year of 100 expected lognormal claims, each limited to 500,000, against R actuar's figures.

#include <riserva/distributions.hpp>
#include <riserva/io.hpp>

#include "reference.hpp"

using namespace riserva;

int main() {
  const Grid grid{.step = 100, .points = 65'536, .discretization = Discretization::rounding};
  const auto total = aggregate(poisson(100), layer_loss(lognormal(7, 1.5), 0, 500'000), grid);
  std::cout << total;
  check_figure("Mean", mean(total), 337'236.16, 0.01);
  check_figure("Standard deviation", checked_std_dev(total), 99'358.85, 0.01);
  check_figure("99.5th percentile", value_at_risk(total, 0.995), 748'600, 0);
}
