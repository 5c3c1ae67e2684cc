#include "riserva/claims/methods/grossing_up.hpp"
#include "riserva/claims/methods/inflation_adjusted.hpp"
#include "riserva/claims/methods/link_ratio_method.hpp"
#include "riserva/claims/methods/payments_per_unit.hpp"
#include "riserva/claims/methods/per_claim.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("Silvestri's table 3.3.1: the chain ladder on paid, on incurred and per claim, by origin") {
  const Tail tail = Tail::reserve(1068);
  check_near(reserves(ChainLadder{.tail = tail}.fit(motor())),
             {1068, 2033, 2654, 3676, 4859, 6989, 9439, 11999, 16027, 24981, 48590, 114058}, 0.6);
  check_near(reserves(ChainLadder{.losses = Losses::incurred}.fit(motor())),
             {1068, 1807, 2196, 2529, 3644, 5772, 8768, 13594, 20642, 32518, 51680, 109567}, 0.6);
  ClaimsData data = motor();
  data.reported = series_file("examples/data/motor/reported_with_payment_counts.csv");
  const auto per_claim = PerClaim{{Average::calendar_squared}, tail}.fit(data);
  check_near(reserves(per_claim),
             {1068, 2033, 2656, 3669, 4842, 6941, 9408, 11963, 16102, 25251, 48950, 112651}, 0.6);
  CHECK_THAT(per_claim.total.reserve, near(245'531, 0.6));
}

TEST_CASE("Silvestri's table 4.6: the last four, the smallest and the largest ratios, by origin") {
  const auto by = [](const Development& development) {
    return reserves(ChainLadder{development, Tail::reserve(1068)}.fit(motor_paid()));
  };
  check_near(by({Average::simple, 4}),
             {1068, 2033, 2650, 3693, 4893, 6934, 9452, 12001, 16201, 25829, 50426, 113938}, 0.6);
  check_near(by({.last = 4}), {1068, 2033, 2654, 3676, 4859, 6888, 9419, 11983, 16242, 25882, 50444, 113507},
             0.6);
  check_near(by({Average::min}), {1068, 2033, 2573, 3374, 4414, 6246, 7971, 9226, 11938, 18619, 38705, 95228},
             0.6);
  check_near(reserves(LinkRatioMethod{.tail = Tail::reserve(1068)}.fit(motor_paid())),
             {1068, 2033, 2726, 4183, 5706, 8472, 11713, 15262, 20866, 32351, 60731, 137676}, 0.6);
}

TEST_CASE("per claim, a large origin weighs no more than a small one") {
  ClaimsData data{.paid = CumulativeTriangle{{100, 200}, {1000, 1000}, {10}},
                  .reported = Series::starting(1, {1, 10, 1})};
  CHECK_THAT(PerClaim{}.fit(data).total.reserve, close_to(5));
  data.reported = Series::starting(1, {1, 0, 1});
  CHECK_THROWS_WITH(PerClaim{}.fit(data), says("origin 2 age 1 holds 1000"));
  CHECK_THROWS_WITH(PerClaim{}.fit(motor_paid()), says("`reported`"));
}

TEST_CASE("the inflation-adjusted chain ladder gives 262,245 with the tail and 241,491 without") {
  const Series rates = series_file("examples/data/motor/inflation.csv");
  const auto tailed = InflationAdjusted{.tail = Tail::reserve(1068), .inflation = rates}.fit(motor_paid());
  CHECK_THAT(tailed.total.reserve, near(262'245, 0.5));
  CHECK_THAT(tailed.origins[0].reserve, close_to(1068));
  CHECK_THAT(InflationAdjusted{.inflation = rates}.fit(motor_paid()).total.reserve, near(241'491, 0.5));
  CHECK_THROWS_WITH((InflationAdjusted{.tail = Tail::exponential(), .inflation = rates}.fit(motor_paid())),
                    says("no rate for 2017, which origin 1993 age 24"));
  const auto axes = motor_paid().axes();
  CHECK_THAT(Inflation(rates, 0.1).level(axes, 0, 25), close_to(Inflation(rates).level(axes, 0, 23) * 1.21));
}

TEST_CASE("zero inflation gives the plain chain ladder, and so does steady inflation on data that has it") {
  const Losses losses = GENERATE(Losses::paid, Losses::incurred);
  const Development development{Average::simple, 5};
  check_near(reserves(InflationAdjusted{development, 1.02, losses}.fit(motor())),
             reserves(ChainLadder{development, 1.02, losses}.fit(motor())), 1e-7);
  const auto exact = random_triangle(1, 6, 0);
  check_near(reserves(InflationAdjusted{.inflation = 0.07}.fit(exact)), reserves(ChainLadder{}.fit(exact)),
             1e-8);
}

TEST_CASE("on incurred, payments and case reserves each have their own index") {
  const ClaimsData data{.paid = CumulativeTriangle{{100, 210}, {120}},
                        .incurred = CumulativeTriangle{{200, 210}, {300}}};
  const auto result =
      InflationAdjusted{.losses = Losses::incurred, .inflation = 0.1, .case_inflation = 0.3}.fit(data);
  CHECK_THAT(result.total.reserve, close_to((300 * (110.0 + 110) / (110 + 130) - 120) * 1.1));
}

TEST_CASE("a yearly rate of inflation is spread evenly over quarters") {
  const CumulativeTriangle t({{1, 2, 3}, {1, 2}, {1}}, {.first_origin = "2020Q3"});
  const Inflation inflation(Series{{2020, 0.1}, {2021, 0.2}});
  CHECK_THAT(inflation.level(t.axes(), 0, 0), close_to(std::pow(1.1 * 1.2, -0.25)));
  CHECK_THAT(inflation.level(t.axes(), 2, 2), close_to(std::sqrt(1.2)));
  CHECK(has_warning(Inflation(Series{{2020, 3}}).warnings(), "high_inflation"));
}

TEST_CASE("grossing up averages the older origins' shares, and by volume it is the chain ladder") {
  const CumulativeTriangle t{{50, 80, 100}, {60, 160}, {20}};
  check_near(reserves(GrossingUp{}.fit(t)), {0, 40, 20 / ((0.5 + 0.3) / 2) - 20}, 1e-9);
  CHECK_THAT(GrossingUp{{Average::max}}.fit(t).origins[2].ultimate, close_to(20 / 0.3));
  check_near(reserves(GrossingUp{{}, 1.03}.fit(motor_paid())),
             reserves(ChainLadder{{}, 1.03}.fit(motor_paid())), 1e-7);
}

TEST_CASE("Cumpston's payments per unit pool each age over the origins") {
  const ClaimsData data{.paid = CumulativeTriangle{{10, 14}, {50, 66}, {0}},
                        .exposure = Series::starting(1, {1, 3, 2})};
  CHECK_THAT(PaymentsPerUnit{}.fit(data).total.reserve, close_to(2 * 20.0 / 4));
  CHECK_THAT(PaymentsPerUnit{.inflation = 0.5}.fit(data).total.reserve,
             close_to(2 * (4 * 1.5 + 16) / 4 * 1.5));
}

TEST_CASE("a young origin at 0 is pointed out") {
  CHECK(has_warning(ChainLadder{}.fit(awkward("nothing_reported_yet")).warnings, "zero_latest"));
}

}  // namespace riserva::test
