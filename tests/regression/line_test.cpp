#include "riserva/regression/line.hpp"

#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("a least-squares line by hand, and none without two values of x") {
  const auto line = fit_line<double>({{0, 1}, {1, 2}, {2, 6}}).value();
  CHECK_THAT(line.slope, close_to(2.5));
  CHECK_THAT(line.intercept, close_to(0.5));
  CHECK(!fit_line<double>({{1, 2}, {1, 3}}));
}

}  // namespace riserva::test
