#include "riserva/claims/methods/chain_ladder.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// Its first ratios are 2, 1.5, 1.2 and 1.1, from 100, 200, 300 and 400.
CumulativeTriangle four_ratios() {
  return {{{100, 200}, {200, 300}, {300, 360}, {400, 440}, {50}}, {.first_origin = 2020}};
}

double first_factor(const Development& development) { return develop(four_ratios(), development).factor(0); }

}  // namespace

TEST_CASE("the six averages") {
  CHECK_THAT(first_factor({}), close_to(1.3));
  CHECK_THAT(first_factor({Average::simple}), close_to(1.45));
  CHECK_THAT(first_factor({Average::regression}), close_to((2 + 4 * 1.5 + 9 * 1.2 + 16 * 1.1) / 30));
  CHECK_THAT(first_factor({Average::min}), close_to(1.1));
  CHECK_THAT(first_factor({Average::max}), close_to(2));
  CHECK_THAT(first_factor({Average::calendar_squared}),
             close_to((9 * 2 + 16 * 1.5 + 25 * 1.2 + 36 * 1.1) / 86));
}

TEST_CASE("ratios are chosen by window, cell, origin, calendar period and weight") {
  CHECK_THAT(first_factor({.last = 2}), close_to(800.0 / 700));
  CHECK_THAT(first_factor({.exclude = {{2020, 1}}}), close_to(1100.0 / 900));
  CHECK_THAT(first_factor({.exclude_origins = {2021}}), close_to(1000.0 / 800));
  CHECK_THAT(first_factor({.exclude_calendar = {2024}}), close_to(860.0 / 600));
  CHECK_THAT(first_factor({.average = Average::simple, .weights = {{2020, 1, 3}}}), close_to(9.8 / 6));
  CHECK(first_factor({.factors = {{1, 1.07}}}) == 1.07);
  CHECK_THROWS_WITH(first_factor({.exclude = {{2024, 1}}}), says("lies in the future"));
  CHECK_THROWS_WITH(first_factor({.exclude = {{2020, 2}}}), says("no link ratio starts at age 2"));
  CHECK_THROWS_WITH(first_factor({.exclude_calendar = {2030}}), says("2030"));
}

TEST_CASE("the window comes before the trim, and the result says which ratios were used") {
  const auto step = develop(four_ratios(), {.last = 3, .drop_highest = 1, .drop_lowest = 1}).steps[0];
  CHECK_THAT(step.factor, close_to(1.2));
  std::vector<RatioUse> uses(step.ratios.size());
  std::transform(step.ratios.begin(), step.ratios.end(), uses.begin(),
                 [](const auto& ratio) { return ratio.use; });
  CHECK(uses == std::vector{RatioUse::outside_window, RatioUse::trimmed, RatioUse::used, RatioUse::trimmed});
  CHECK(has_warning(develop(four_ratios(), {.last = 1, .drop_highest = 1}).warnings, "trim_skipped"));
}

TEST_CASE("a pair that starts from 0 counts only in the volume-weighted factor") {
  const CumulativeTriangle t{{0, 30}, {100, 150}, {10}};
  CHECK_THAT(develop(t).factor(0), close_to(1.8));
  CHECK_THAT(develop(t, {Average::simple}).factor(0), close_to(1.5));
  CHECK(has_warning(develop(t).warnings, "zero_start"));
}

TEST_CASE("Silvestri's chain ladders on paid, with a tail reserve of 1,068") {
  const auto reserve = [](const Development& development) {
    return ChainLadder{development, Tail::reserve(1068)}.fit(motor_paid()).total.reserve;
  };
  CHECK_THAT(reserve({}), near(246'374, 0.6));
  CHECK_THAT(reserve({Average::calendar_squared}), near(245'531, 0.6));
  CHECK_THAT(reserve({Average::simple}), near(247'816, 0.6));
  CHECK_THAT(reserve({Average::simple, 4}), near(249'118, 0.6));
  CHECK_THAT(reserve({.last = 4}), near(248'658, 0.6));
  CHECK_THAT(reserve({Average::min}), near(201'396, 0.6));
  CHECK_THAT(reserve({Average::max}), near(302'787, 0.6));
}

TEST_CASE("Silvestri's chain ladders on incurred, less paid") {
  const auto fit = [](Average average) {
    return ChainLadder{.development = {average}, .losses = Losses::incurred}.fit(motor());
  };
  CHECK_THAT(fit(Average::volume).total.reserve, near(253'785, 0.6));
  CHECK_THAT(fit(Average::calendar_squared).total.reserve, near(249'269, 0.6));
  CHECK_THAT(fit(Average::simple).total.reserve, near(256'397, 0.6));
  CHECK_FALSE(fit(Average::volume).future_payments);
}

TEST_CASE("the chain ladder completes the triangle and dates its payments, tail included") {
  const auto result = ChainLadder{.tail = 1.1}.fit(
      CumulativeTriangle({{100, 200, 220}, {50, 100}, {10}}, {.first_origin = 2020}));
  CHECK_THAT(result.completed.at(2022, 3), close_to(22));
  REQUIRE(result.future_payments);
  CHECK(result.future_payments->first_period == Period(2023));
  check_near(result.future_payments->totals(), {22 + 10 + 10, 11 + 2, 2.2}, 1e-9);
}

TEST_CASE("an origin without a latest value is projected with a warning, and one with none is refused") {
  const auto result = ChainLadder{}.fit(CumulativeTriangle{{100, 200, 220}, {50, unknown}, {10}});
  CHECK_THAT(result.origins[1].reserve, close_to(60));
  CHECK(has_warning(result.warnings, "stale_latest"));
  CHECK_THROWS_WITH(ChainLadder{}.fit(CumulativeTriangle{{1, 2, 3}, {unknown}, {1}}),
                    says("origin 2 has no known value"));
}

}  // namespace riserva::test
