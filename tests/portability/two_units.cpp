// Compiled twice, once with -mavx2 and -DWIDE_UNIT. Each unit destroys what the other has made.

#include <memory>
#include <riserva/claims/methods/chain_ladder.hpp>
#include <riserva/regression.hpp>
#include <stdexcept>

struct Made {
  riserva::CumulativeTriangle paid{{100, 150, 165}, {110, 170}, {120}};
  riserva::ChainLadderResult<> result = riserva::ChainLadder{}.fit(paid);
  riserva::ReserveDraws draws{Eigen::VectorXd::Ones(9), Eigen::MatrixXd::Ones(9, 3)};
  riserva::GlmFit model{.coefficients = Eigen::VectorXd::Ones(3), .covariance = Eigen::MatrixXd::Ones(3, 3)};
};

std::unique_ptr<Made> exchange_with_wide_unit(std::unique_ptr<Made> made);

#ifdef WIDE_UNIT
std::unique_ptr<Made> exchange_with_wide_unit(std::unique_ptr<Made> made) {
  made.reset();
  return std::make_unique<Made>();
}
#else
int main() {
  for (int round = 0; round < 20; ++round) {
    const auto made = exchange_with_wide_unit(std::make_unique<Made>());
    if (made->draws.origins.sum() != 27) throw std::runtime_error("9 by 3 ones add up to 27");
  }
}
#endif
