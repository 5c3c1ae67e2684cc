#include "riserva/claims/methods/fisher_lange.hpp"

#include "riserva/claims/diagnostics/indicators.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

FisherLange motor_fisher_lange() {
  return {.tail = Tail::reserve(1068), .inflation = series_file("examples/data/motor/inflation.csv")};
}

FisherLange thesis_fisher_lange() {
  FisherLange method = motor_fisher_lange();
  method.follow_through = FollowThrough::settlement_age;
  int age = 0;
  for (const double cost :
       {4.85, 11.548, 13.828, 15.969, 11.542, 14.654, 26.902, 33.458, 33.245, 28.884, 33.054, 33.054})
    method.average_costs[++age] = cost;
  return method;
}

}  // namespace

TEST_CASE("Fisher-Lange by origin gives 251,809, from Silvestri's rates and speeds") {
  const auto result = motor_fisher_lange().fit(motor());
  CHECK_THAT(result.total.reserve, near(251'809, 0.5));
  CHECK(result.warnings.empty());
  const std::vector<double> rates{0.9152, 0.8652, 0.9857, 1.0260, 1.0535, 1.0670,
                                  1.0666, 1.0699, 1.0114, 1.0227, 1.0185, 1};
  const std::vector<double> speeds{0.7830, 0.1177, 0.0449, 0.0188, 0.0171, 0.0091,
                                   0.0025, 0.0016, 0.0010, 0.0010, 0.0012, 0.0022};
  for (std::size_t j = 0; j < 12; ++j) {
    CHECK_THAT(result.ages[j].follow_through, near(rates[j], 5e-5));
    CHECK_THAT(result.ages[j + 1].speed, near(speeds[j], 5e-5));
  }
}

TEST_CASE("Silvestri's table 2.3.22, with all of 1993's open claims settled") {
  const auto result = thesis_fisher_lange().fit(motor());
  check_near(reserves(result),
             {1261.34, 1578, 1884, 2510, 3996, 5506, 9189, 14742, 21727, 34807, 57127, 106025}, 0.6);
  CHECK_THAT(result.total.reserve, near(260'351, 0.6));
}

TEST_CASE("Silvestri's faster settlement, to the rounding of her table 4.7") {
  FisherLange method = thesis_fisher_lange();
  int age = 0;
  for (const double speed :
       {0.8350, 0.1000, 0.0128, 0.0188, 0.0150, 0.0091, 0.0025, 0.0016, 0.0010, 0.0010, 0.0010, 0.0022})
    method.speeds[++age] = speed;
  CHECK_THAT(method.fit(motor()).at(2004).reserve, close_to(98'301, 0.001));
}

TEST_CASE("Fisher-Lange compounds both inflations, and takes the user's rate") {
  const auto result =
      FisherLange{
          .tail = Tail::reserve(1068), .inflation = 0.02, .claims_inflation = 0.03, .rates = {{11, 0.5}}}
          .fit(motor());
  CHECK_THAT(result.origins[0].reserve, close_to(1068 * 1.02 * 1.03 * 0.5));
  const auto untailed = FisherLange{}.fit(motor());
  CHECK_THAT(untailed.origins[0].reserve, close_to(36 * 727.0 / 19));
  CHECK(has_warning(untailed.warnings, "tail_cost_assumed"));
}

TEST_CASE("counts that disagree, are missing or don't line up are named") {
  ClaimsData data = motor();
  data.open = data.open->transform(
      [](std::size_t i, std::size_t j, double count) { return i == 9 && j == 2 ? count + 500 : count; });
  data.closed = data.closed->transform(
      [](std::size_t i, std::size_t j, double count) { return i == 1 && j == 10 ? 0 : count; });
  const auto warnings = motor_fisher_lange().fit(data).warnings;
  REQUIRE(warnings.size() == 2);
  CHECK(warnings[0].code == "counts_disagree");
  CHECK_THAT(warnings[0].place, says("origin 2002 age 2"));
  CHECK((warnings[1].code == "zero_count" && warnings[1].place == "origin 1994 age 10"));
  data.open = as_of(*data.open, 2003);
  CHECK_THROWS_WITH(FisherLange{}.fit(data), says("origin 2004 is only in paid"));
  CHECK_THROWS_WITH(FisherLange{}.fit(motor_paid()), says("`closed`"));
}

TEST_CASE("the indicators of claims handling, from the motor book's own cells") {
  const auto found = indicators(motor());
  CHECK_THAT(found.speed_by_count.value().at(2003, 0), close_to(30717.0 / (30717 + 11081 + 3931)));
  CHECK_THAT(found.speed_by_amount.value().at(2003, 0), close_to(58599.0 / 160263));
  CHECK_THAT(found.average_paid.value().at(2003, 1), close_to(53743.0 / 11081));
  CHECK_THAT(found.average_reserved.value().at(2004, 0), close_to(107822.0 / 15178));
  CHECK_THAT(found.average_cost.value().at(2004, 0), close_to(168183.0 / (30590 + 15178)));
  CHECK_THAT(found.share_without_payment.value().at(2003, 1), close_to((3313.0 + 1763) / 49511));
  CHECK_THAT(found.share_reopened.value().at(2003, 1), close_to(1295.0 / 49511));
  CHECK(found.run_off[0].period == Period(1994));
  CHECK_THAT(found.run_off[0].saving(), close_to(56551 - 29251 - 26907));
  CHECK_THROWS_WITH(indicators(motor_paid()), says("paid alone"));
}

}  // namespace riserva::test
