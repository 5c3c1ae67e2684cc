// The Italian hail market under three rules, after L. Daboni, "La riserva di equilibrio per l'impresa
// di assicurazioni".

#include <riserva/distributions.hpp>
#include <riserva/equalization.hpp>
#include <riserva/io.hpp>

#include "reference.hpp"

using namespace riserva;

int main() {
  const auto hail = read_loss_ratio_history("examples/data/hail.csv");
  const GermanRule german{.max_multiple = 6, .window = {.years = 30}};
  const ItalianRule italian{.scale = ItalianScale::steps};
  // Daboni leaves the minimum aside, as a large guarantee fund does.
  const FinnishRule finnish{.solvency = {.guarantee_fund = 1e6}, .window = {.std_dev = 0.25}};

  const auto german_fund = roll_forward(german, hail);
  std::cout << german_fund;
  check_figure("German balance in 1984", german_fund.years.back().balance, 84'732, 1);
  const auto italian_fund = roll_forward(italian, hail);
  std::cout << '\n' << italian_fund;
  check_figure("Italian balance in 1984", italian_fund.years.back().balance, 23'667, 1);
  const auto finnish_fund = roll_forward(finnish, hail, {.year = 1979});
  std::cout << '\n' << finnish_fund;
  check_figure("Finnish transfer in 1979", finnish_fund.years[0].transfer, 49'868, 1);

  std::cout << '\n'
            << SmoothingStudy{.replicates = 500}.fit(lognormal_from_moments(0.8, 0.25),
                                                     {finnish, german, italian});
}
