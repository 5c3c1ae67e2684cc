// Plugs in a method of the user's own, and back-tests it.

#include <cmath>
#include <iostream>
#include <riserva/claims.hpp>
#include <riserva/io.hpp>
#include <stdexcept>
#include <vector>

using namespace riserva;

/// Each origin has as much left to pay as the one before it went on to pay from the same age.
struct LikeLastYear {
  std::string name = "Like last year";

  [[nodiscard]] ReserveEstimate fit(const CumulativeTriangle& paid) const {
    std::vector<double> reserves{0};
    for (std::size_t i = 1; i < paid.rows(); ++i) {
      reserves.push_back(reserves.back() + paid.latest()[i - 1] - paid(i - 1, paid.latest_column(i)));
    }
    return make_estimate(name, paid, reserves);
  }
};

int main() {
  const auto paid = read_triangle<Cumulative>("examples/data/motor/paid.csv");
  const Backtest test = backtest(paid, LikeLastYear{}, 1995);
  std::cout << test << backtest(paid, Mack{}, 1998);

  if (test.total.reserve != 12'464 + (12'464 + 36'106) || test.total.actual != 13'441 + (40'125 + 12'951)) {
    throw std::runtime_error("the reserve or its outcome is wrong");
  }
}
