#include "riserva/io/read_triangle.hpp"

#include "riserva/io/read_series.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

CumulativeTriangle totals(const std::string& text, const TriangleFile& file = {}) {
  return read_triangle<Cumulative>(Source::from_text(text), file);
}
IncrementalTriangle increments(const std::string& text, const TriangleFile& file = {}) {
  return read_triangle<Incremental>(Source::from_text(text), file);
}

}  // namespace

TEST_CASE("a source tells the share that was read, and stops when it is told to") {
  std::vector<double> shares;
  const auto listen = [&](double share) {
    shares.push_back(share);
    return share < 1 ? Control::proceed : Control::cancel;
  };
  const auto read = Source::from_text("0123456789").with_progress(listen).open();
  std::array<char, 4> buffer{};
  CHECK(read(buffer) + read(buffer) == 8);
  CHECK_THROWS_AS(read(buffer), Cancelled);
  CHECK(shares == std::vector{0.4, 0.8, 1.0});
}

TEST_CASE("untidy files read as their clean twin") {
  const auto name = GENERATE("accounting", "italian_excel", "zeros_for_future");
  CHECK(awkward(name).latest() == awkward("clean").latest());
  CHECK(awkward(name).axes().valuation() == Month(2023, 12));
  CHECK(has_warning(awkward("zeros_for_future").warnings(), "future_zeros"));
}

TEST_CASE("broken and ambiguous files are refused with the place and the way out") {
  CHECK_THROWS_WITH(awkward("broken_cell"), says("line 4, column 3: \"#REF!\""));
  CHECK_THROWS_WITH(awkward("duplicate_cell"), says("origin 2017") && says("line 11") && says("line 38"));
  CHECK_THROWS_WITH(awkward("dots_ambiguous"), says("--decimal"));
  CHECK_THROWS_WITH(totals("origin,1,2\n2020,1,2\n201800,3\n"), says("line 3") && says("201800"));
  CHECK_THROWS_WITH(totals("origin,1,2\n2020,1,2\n2020,3\n"), says("again in line 3"));
  CHECK_THROWS_WITH(totals("year,lag,paid\n2020,1,2\n"), says("--development"));
}

TEST_CASE("a long file's development may be an age, a calendar period or a date, in any order") {
  const auto t = totals(GENERATE("origin,development,value\n2021,0,30\n2020,1,15\n2020,0,10\n",
                                 "Origin,Development,Value\n2020,12,10\n2020,24,15\n2021,12,30\n",
                                 "origin,development,value\n2020,2021,15\n2020,2020,10\n2021,2021,30\n",
                                 "origin,development,value\n2020-01-01,2020-12-31,10\n2020-01-01,2021-12-31,"
                                 "15\n2021-01-01,2021-12-31,30\n"));
  CHECK(t.latest() == std::vector<double>{15, 30});
  CHECK(t(0, 0) == 10);
  CHECK(t.axes().calendar(0, 1) == Period(2021));
}

TEST_CASE("a long incremental file adds repeats and takes what it omits as 0") {
  const auto t = increments("origin,development,value\n2020,1,10\n2020,1,5\n2020,2,1\n2022,1,7\n");
  CHECK(to_cumulative(t).latest() == std::vector<double>{16, 0, 7});
  CHECK(t(0, 2) == 0);
}

TEST_CASE("annual origins take quarterly ages") {
  const auto t = totals("origin,3,6,9,12,15\n2020,1,2,3,4,5\n2021,6\n");
  CHECK(t.axes().valuation() == Month(2021, 3));
  CHECK(t.at(2020, 15) == 5);
  CHECK(totals("origin,3,6,9,12,15\n2020,1,2,3,4,5\n2021,6\n", {.grain = Grain::year})(0, 1) == 5);
}

TEST_CASE("rows are picked, split and cut back") {
  const std::string text = "line,origin,development,value\na,2020,1,1\na,2020,2,2\na,2021,1,3\nb,2020,1,9\n";
  CHECK(totals(text, {.valuation = 2020, .where = {{"line", "a"}}}).latest() == std::vector<double>{1});
  const auto segments = read_triangles_by<Cumulative>(Source::from_text(text), {"line"});
  REQUIRE(segments.size() == 2);
  CHECK(segments[1].key == SegmentKey{{"line", "b"}});
  CHECK_THROWS_WITH(totals(text, {.where = {{"line", "c"}}}), says("no row with line=c"));
}

TEST_CASE("dated payments read alike in ISO and in UTF-16 with day-first dates") {
  const TriangleFile file{
      .origin = "loss date", .development = "paid date", .value = "amount", .year_end = 6};
  const std::string name = GENERATE("payments_iso", "payments_day_first");
  check_near(to_cumulative(read_triangle<Incremental>("tests/data/awkward/" + name + ".csv", file)).latest(),
             {10595.63, 9327.94, 5967.85, 5733.28, 5457.1}, 1e-8);
}

TEST_CASE("a triangle of the wrong kind gets a warning") {
  CHECK(has_warning(cumulative_file("examples/data/motor/paid_incremental.csv").warnings(),
                    "looks_incremental"));
  CHECK(has_warning(incremental_file("examples/data/motor/paid.csv").warnings(), "looks_cumulative"));
  CHECK(cumulative_file("examples/data/motor/incurred.csv").warnings().empty());
}

TEST_CASE("a series is read by label, and two values for one label are refused") {
  CHECK(read_series(Source::from_text("year,rate\n2021,3%\n2020,0.02\n")).at(2021) == 0.03);
  CHECK_THROWS_WITH(read_series(Source::from_text("year,rate\n2020,1\n2020,2\n")),
                    says("line 3") && says("line 2"));
}

}  // namespace riserva::test
