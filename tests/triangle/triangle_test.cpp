#include "riserva/triangle.hpp"

#include <algorithm>

#include "riserva/distributions/random/samplers.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {

static_assert(!std::convertible_to<IncrementalTriangle, CumulativeTriangle>);
static_assert(!std::invocable<std::plus<>, IncrementalTriangle, CumulativeTriangle>);

TEST_CASE("cells are observed, unknown or future, and zero is observed") {
  const CumulativeTriangle t({{unknown, 5, 6}, {0, 4}, {3}}, {.first_origin = 2020});
  CHECK(t.state(0, 0) == CellState::unknown);
  CHECK(t.state(1, 0) == CellState::observed);
  CHECK(t.state(2, 1) == CellState::future);
  CHECK(t.axes().valuation() == Month(2022, 12));
  CHECK(t.latest() == std::vector<double>{6, 4, 3});
  CHECK(t.at(2021, 2) == 4);
  CHECK_THROWS_WITH(t(0, 0), says("origin 2020 age 1 has no value"));
  CHECK_THROWS_WITH(t.at(2021, 4), says("Ages run from 1 to 3"));
  CHECK_THROWS_WITH((CumulativeTriangle{{1, std::numeric_limits<double>::infinity()}}), says("age 2 is inf"));
}

TEST_CASE("a triangle goes to an Eigen matrix and back") {
  const auto t = random_triangle(1);
  const CumulativeTriangle back(t.matrix(), {.first_origin = 2001});
  CHECK(back.latest() == t.latest());
  CHECK(back.axes().valuation() == t.axes().valuation());
  CHECK(std::isnan(t.matrix()(6, 1)));
}

TEST_CASE("cumulative and incremental round-trip") {
  const auto t = random_triangle(GENERATE(range(0U, 10U)));
  const auto back = to_cumulative(to_incremental(t));
  for (std::size_t i = 0; i < t.rows(); ++i) {
    for (std::size_t j = 0; i + j < t.rows(); ++j) CHECK_THAT(back(i, j), close_to(t(i, j), 1e-14));
  }
}

TEST_CASE("an unknown cell spoils only what depends on it") {
  const auto increments = to_incremental(CumulativeTriangle{{1, unknown, 6, 10}});
  CHECK(increments.find(0, 2) == std::nullopt);
  CHECK(increments(0, 3) == 4);
  CHECK(to_cumulative(increments).find(0, 3) == std::nullopt);
}

TEST_CASE("cutting back drops later cells, origins and ages") {
  const auto earlier = as_of(motor_paid(), 1995);
  CHECK(earlier.latest() == std::vector<double>{70161, 68069, 37775});
  CHECK(earlier.columns() == 3);
  CHECK_THROWS_WITH(as_of(motor_paid(), 2005), says("later than the data"));
  CHECK_THROWS_WITH(as_of(motor_paid(), 1992), says("before the first cell"));
}

TEST_CASE("coarsening sums origins by calendar time and keeps the latest diagonal") {
  const IncrementalTriangle halves({{1, 2, 4}, {10, 20}, {100}}, {.first_origin = "2020H1"});
  const auto years = coarsen(halves);
  CHECK(years.axes().age_in_months(0) == 6);
  CHECK(years(0, 0) == 1);
  CHECK(years(0, 1) == 2 + 4 + 10 + 20);
  CHECK(years(1, 0) == 100);
  const auto mixed = coarsen(halves, {.ages = Grain::half_year});
  CHECK(mixed(0, 1) == 2 + 10);
  CHECK(coarsen(halves, {.year_end = 6}).axes().origins()[1].label() == "2020/21");
  CHECK_THROWS_WITH(coarsen(years, {Grain::quarter, Grain::quarter}), says("can't be made finer"));
}

TEST_CASE("arithmetic works on aligned triangles and names what doesn't line up") {
  const CumulativeTriangle a{{6, 8}, {5}};
  const CumulativeTriangle b{{2, 0}, {1}};
  CHECK((a + b).latest() == std::vector<double>{8, 6});
  CHECK((a - b)(0, 0) == 4);
  CHECK((a / b)(0, 0) == 3);
  CHECK((a / b).state(0, 1) == CellState::unknown);
  CHECK_THROWS_WITH(a + CumulativeTriangle({{1, 2}, {3}}, {.first_origin = 2}),
                    says("origin 1 is only in the left"));
}

TEST_CASE("payments are summed by fiscal year, in any order") {
  using std::chrono::year;
  std::vector<Payment> payments{{year(2019) / 6 / 30, year(2019) / 6 / 30, 1},
                                {year(2019) / 6 / 30, year(2019) / 7 / 1, 2},
                                {year(2019) / 1 / 5, year(2020) / 3 / 1, 4},
                                {year(2020) / 8 / 1, year(2021) / 6 / 1, 8}};
  RandomStream stream(GENERATE(range(0U, 5U)));
  std::shuffle(payments.begin(), payments.end(), stream);
  const auto t = triangle_from_payments(payments, {.year_end = 6});
  CHECK(to_cumulative(t).latest() == std::vector<double>{7, 0, 8});
  CHECK(t(0, 1) == 6);
  CHECK(t.warnings().empty());
  CHECK(has_warning(triangle_from_payments(payments).warnings(), "partial_period"));
  CHECK(triangle_from_payments(payments, {.valuation = "2021-06"}).axes().age_in_months(0) == 6);

  payments.push_back({year(2020) / 5 / 2, year(2020) / 5 / 1, 1});
  CHECK_THROWS_WITH(triangle_from_payments(payments), says("payment 5 is dated 2020-05-01, before its loss"));
}

}  // namespace riserva::test
