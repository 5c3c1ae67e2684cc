#include "riserva/claims/methods/munich.hpp"

#include "riserva/claims/methods/chain_ladder.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("Munich on the motor book, as in R's ChainLadder") {
  const auto result = Munich{}.fit(motor());
  CHECK_THAT(result.paid.slope, near(0.5197, 5e-5));
  CHECK_THAT(result.incurred.slope, near(0.4518, 5e-5));
  CHECK_THAT(result.paid.ultimates[11], near(169'871.769, 1e-3));
  CHECK_THAT(result.at(2004).reserve, near(171'692.293 - 60'361, 1e-3));
  CHECK(result.paid.residuals.size() == 65);
  // Silvestri's table 4.3.4 holds the square of rho.
  CHECK_THAT(std::pow(result.paid.steps[0].rho, 2), near(767.4369, 0.01));
  CHECK(result.warnings.empty());
}

TEST_CASE("Munich with zero slopes is two chain ladders") {
  const auto result =
      Munich{.tail = 1.01, .paid_tail = 1.03, .lambda_paid = 0, .lambda_incurred = 0}.fit(motor());
  check_near(reserves(result), reserves(ChainLadder{.tail = 1.01, .losses = Losses::incurred}.fit(motor())),
             1e-7);
  CHECK_THAT(result.paid.ultimates[11], close_to(ChainLadder{.tail = 1.03}.fit(motor()).at(2004).ultimate));
}

TEST_CASE("ages with no spread and settled origins are ordinary input for Munich") {
  const auto result = Munich{}.fit({awkward("flat_late"), awkward("flat_late_incurred")});
  for (std::size_t i = 0; i < 5; ++i) CHECK(result.origins[i].reserve == 0);
  const auto same = Munich{}.fit({awkward("clean"), awkward("clean")});
  check_near(reserves(same), reserves(ChainLadder{}.fit(awkward("clean"))), 1e-8);
  CHECK(has_warning(same.warnings, "no_slope"));
  CHECK_THROWS_WITH(Munich{}.fit(motor_paid()), says("`incurred`"));
}

}  // namespace riserva::test
