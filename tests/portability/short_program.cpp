// A little of each part that has differed between platforms.

#include <clocale>
#include <cmath>
#include <riserva/riserva.hpp>
#include <stdexcept>

int main() {
  using namespace riserva;
  static_cast<void>(std::setlocale(LC_ALL, ""));
  const auto require = [](bool holds, const char* what) {
    if (!holds) throw std::runtime_error(what);
  };
  const auto paid = read_triangle<Cumulative>(
      Source::from_text("origin;1;2\n2022;1,00e2;\xE2\x82\xAC 150,00\n2023;0,1000000000000000055511;\n"));
  require(paid(1, 0) == 0.1, "a long decimal is read exactly");
  require(std::abs(Mack{}.fit(paid).total.reserve - 0.05) < 1e-15, "0.1 (150 / 100 - 1) is 0.05");
  require(std::abs(mean(weibull(1, 3)) + mean(normal(2, 1)) - 5) < 1e-12, "the means are 3 and 2");
  require(std::abs(mean(lognormal_from_moments(7, 2)) - 7) < 1e-12, "the mean is as it was given");
}
