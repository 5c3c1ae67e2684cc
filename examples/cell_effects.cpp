// Each cell's exact effect on the reserve and on Mack's error, by automatic differentiation.

#include <boost/math/differentiation/autodiff.hpp>
#include <riserva/claims.hpp>
#include <riserva/io.hpp>

#include "reference.hpp"

using namespace riserva;

int main() {
  const auto paid = as_of(read_triangle<Cumulative>("examples/data/motor/paid.csv"), 1999);

  // The totals when one cell is moved by `shift`, whose type sets the type of the arithmetic.
  const auto moved = [&]<class Real>(std::size_t row, std::size_t column, const Real& shift) {
    const auto cell = [&](std::size_t i, std::size_t j, double value) {
      return i == row && j == column ? Real(shift + value) : Real(value);
    };
    return Mack{}.fit(paid.transform(cell)).total;
  };

  double worst = 0;
  const auto effects = paid.transform([&](std::size_t i, std::size_t j, double) {
    const auto exact = moved(i, j, boost::math::differentiation::make_fvar<double, 1>(0.0));
    const auto up = moved(i, j, 0.01);
    const auto down = moved(i, j, -0.01);
    worst = std::max({worst, std::abs(exact.reserve.derivative(1) - (up.reserve - down.reserve) / 0.02),
                      std::abs(exact.std_error->derivative(1) - (*up.std_error - *down.std_error) / 0.02)});
    return exact.reserve.derivative(1);
  });

  std::cout << "The change in the reserve for one more unit in a cell\n" << effects;
  check_figure("Largest gap from finite differences", worst, 0, 1e-6);
}
