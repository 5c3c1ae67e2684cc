#include "riserva/claims/backtest/calibration.hpp"
#include "riserva/claims/methods/mack.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

CumulativeTriangle run_off_square() {
  return {{{100, 200, 220}, {100, 180, 207}, {100, 150, 160}}, {.first_origin = 2001}};
}

/// Records what it is given.
struct Spy {
  ClaimsData* seen;

  [[nodiscard]] ReserveEstimate fit(const ClaimsData& data) const {
    *seen = data;
    return ChainLadder{}.fit(data);
  }
};

}  // namespace

TEST_CASE("no later cell reaches a back-tested method, in any part of the data") {
  ClaimsData data = motor();
  data.payments = to_incremental(*data.paid);
  data.exposure = data.reported;
  ClaimsData seen;
  backtest(data, Spy{&seen}, 1999);
  const auto check_cut = [](const auto& triangle) {
    const Matrix<> values = triangle.value().matrix();
    CHECK(triangle->axes().valuation() == Month(1999, 12));
    CHECK(values.size() == 49);
    CHECK(values.array().isFinite().count() == 28);
  };
  for (const auto& part : {seen.paid, seen.incurred, seen.open}) check_cut(part);
  for (const auto& part : {seen.payments, seen.closed, seen.closed_without_payment, seen.reopened})
    check_cut(part);
  for (const auto& part : {seen.exposure, seen.reported})
    CHECK(part.value().entries().back().period == Period(1999));
}

TEST_CASE("a back-test gives actual against expected, and the outcome's percentile") {
  const auto test = backtest(run_off_square(), Mack{.shape = Shape::normal}, 2003);
  REQUIRE(test.diagonals.size() == 2);
  CHECK(test.diagonals[0].actual == 27 + 50);
  CHECK_THAT(test.diagonals[0].expected.value(), close_to(18 + 90));
  CHECK(test.total.actual == 87);
  const double z = (87 - 127) / test.estimate.total.std_error.value();
  CHECK_THAT(test.total.probability.value(), close_to(std::erfc(-z / std::sqrt(2.0)) / 2));

  const auto on_incurred =
      backtest({.incurred = run_off_square()}, ChainLadder{.tail = 1.1, .losses = Losses::incurred}, 2003);
  CHECK_THAT(on_incurred.diagonals[1].expected.value(), close_to(19));
  CHECK(has_warning(on_incurred.warnings, "tail_untested"));
  CHECK(has_warning(backtest(motor_paid(), Mack{}, 2002).warnings, "outcome_incomplete"));
  CHECK_THROWS_WITH(backtest(motor_paid(), Mack{}, 2004), says("nothing after 2004"));
}

TEST_CASE("the CRPS matches its closed form for a normal and its definition for a sample") {
  const double z = 0.7;
  const double exact =
      z * std::erf(z / std::sqrt(2.0)) + 2 * detail::normal_density(z) - std::numbers::inv_sqrtpi;
  CHECK_THAT(crps(ReserveDistribution(10, 3, Shape::normal), 10 + 3 * z), close_to(3 * exact, 1e-3));
  CHECK_THAT(crps(ReserveDistribution(std::vector<double>{1, 3}), 4), close_to(2 - 0.5));
}

TEST_CASE("calibration counts coverage and the distance from uniform") {
  std::vector<Backtest> tests(5);
  const std::vector<double> probabilities{0.01, 0.02, 0.5, 0.97};
  for (std::size_t k = 0; k < 4; ++k)
    tests[k] = {.total = {0, 0, probabilities[k], static_cast<double>(k * k)}, .volume = 10};
  const auto result = calibration(tests, {0.9});
  CHECK(result.books == 4);
  CHECK((result.coverage[0].held == 0.25 && result.coverage[0].below == 0.5));
  CHECK_THAT(result.distance, close_to(0.48));
  CHECK_THAT(result.mean_score, close_to(0.35));
  CHECK_THAT(result.median_score, close_to(0.25));
}

}  // namespace riserva::test
