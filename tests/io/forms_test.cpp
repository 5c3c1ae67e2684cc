#include <filesystem>
#include <fstream>

#include "riserva/io/read_series.hpp"
#include "riserva/io/read_triangle.hpp"
#include "riserva/io/write_file.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

template <TriangleKind Kind = Cumulative>
Triangle<double, Kind> from_csv(const std::string& text, const TriangleFile& file = {}) {
  return read_triangle<Kind>(Source::from_text(text), file);
}

IncrementalTriangle from_records_csv(const std::string& rows, const TriangleFile& file = {}) {
  return from_csv<Incremental>("origin,development,value\n" + rows, file);
}

template <class AnyTriangle>
std::vector<double> observed_cells(const AnyTriangle& triangle) {
  std::vector<double> cells;
  for (std::size_t i = 0; i < triangle.rows(); ++i) {
    for (std::size_t j = 0; j < triangle.columns(); ++j) {
      if (!triangle.axes().is_future(i, j)) cells.push_back(triangle.find(i, j).value_or(-999));
    }
  }
  return cells;
}

}  // namespace

TEST_CASE("every form of one triangle gives its cells") {
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator("tests/data/forms/wide")) {
    CAPTURE(file.path().string());
    const auto triangle = read_triangle<Cumulative>(file.path());
    CHECK(observed_cells(triangle) == std::vector<double>{1200, 2500.5, -30, 0, 1400, 7});
    CHECK(triangle.warnings().empty());
    ++files;
  }
  CHECK(files > 40);
}

TEST_CASE("every form of one list of payments gives its cells") {
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator("tests/data/forms/payments")) {
    CAPTURE(file.path().string());
    const auto triangle = read_triangle<Incremental>(file.path());
    CHECK(observed_cells(triangle) == std::vector<double>{100, 50, 70});
    CHECK(triangle.axes().valuation() == Month(2020, 12));
    ++files;
  }
  CHECK(files > 5);
}

TEST_CASE("an ISO date is read only if the calendar has it") {
  for (int k = 0; k < 2 * 14 * 33; ++k) {
    const Date date = std::chrono::year(2019 + k % 2) / (k / 2 % 14) / (k / 28);
    const auto two = [](int number) { return kit::concat(number / 10, number % 10); };
    CHECK(detail::read_iso_date(kit::concat(2019 + k % 2, '-', two(k / 2 % 14), '-', two(k / 28)))
              .has_value() == date.ok());
  }
}

TEST_CASE("a label that is both a month and a split year follows its column") {
  CHECK(from_csv("origin,1,2\n2009-10,1,2\n2009-11,3\n").axes().valuation() == Month(2009, 11));
  CHECK(from_csv("origin,1,2\n2009-10,1,2\n2010-11,3\n").axes().valuation() == Month(2011, 6));
}

TEST_CASE("payments to one cell add up, and each is still checked") {
  const std::string rows = "2020-05-02,2020-12-03,5.5\n2020-05-09,2020-12-31,-2\n2020-05-20,2020-12-01,(1)\n";
  CHECK(from_records_csv(rows)(0, 0) == 2.5);
  CHECK_THROWS_WITH(from_records_csv(rows + "2020-05-02,2020-12-32,1\n"), says("line 5"));
  CHECK_THROWS_WITH(from_records_csv("2020-05-02,2020-05-03,5\n2020-05-09,2020-05-08,1\n"), says("line 3"));
}

TEST_CASE("the decimal mark comes from the column itself, or from others that agree") {
  CHECK(from_csv("version;origin;development;value\n1.5;2020;1;1.234\n1.5;2021;1;2,5\n")(0, 0) == 1234);
  CHECK(from_csv("origin;1;2\n2020;1.234;1.300,5\n2021;7;\n")(0, 0) == 1234);
  CHECK_THROWS_WITH(from_csv("origin;1;2\n01.2020;1.234;1.300\n02.2020;7;\n"), says("--decimal"));
  CHECK(from_csv("origin\t1\t2\n2020\t0.125\t1.250\n2021\t1\n")(0, 1) == 1.25);
  CHECK_THROWS_WITH(from_csv("origin;1;2\n2020;1.5;2,5\n2021;7;\n"), says("\"1.5\" in line 2"));
}

TEST_CASE("files that would be misread are refused") {
  CHECK_THROWS_WITH(from_csv("origin,1,2,3\n2019,5,6,7\n2020,1,380,900,\n2021,4,,\n"),
                    says("thousands mark"));
  CHECK_THROWS_WITH(from_csv("origin,1,2,3,x\n2019,5,6,7\n"), says("\"x\" is not an age"));
  CHECK_THROWS_WITH(from_csv("origin,1,2\n2020,1,2\n2021:,3\n"), says("line 3"));
  CHECK_THROWS_WITH(from_csv("age,2020,2021\n1,5,6\n2,7\n"), says("origins down"));
  CHECK_THROWS_WITH(from_csv("sep=§\norigin§1\n2020§5\n"), says("separator"));
  CHECK_THROWS_WITH(from_csv("1,origin,2\n5,2020,6\n"), says("origins first"));
  CHECK_THROWS_WITH(from_records_csv("01/02/2020,03/04/2020,5\n"), says("--date-order"));
  CHECK_THROWS_WITH(from_records_csv("2020-05-02,2020-05-01,5\n"),
                    says("line 2") && says("before its origin"));
  CHECK_THROWS_WITH(from_records_csv("2020-05-02,2020-05-03,5\n2020-06-02,2020-07-03\n"), says("line 3"));
  CHECK_THROWS_WITH(from_csv<Incremental>("name,origin,development,value\n\"a,2020,1,5\n\"b\",2020,2,6\n"),
                    says("quote"));
}

TEST_CASE("a long file's totals are never added to their parts") {
  const std::string text = "origin,line,development,value\n2020,a,1,5\n2020,b,1,6\n2020,Total,1,11\n";
  CHECK(from_csv<Incremental>(text)(0, 0) == 11);
  CHECK(from_csv<Incremental>(text, {.where = {{"line", "Total"}}})(0, 0) == 11);
}

TEST_CASE("a name that starts with Total is data") {
  Sheet sheet(Source::from_text("peril,cost\nTotal loss,5\nTotal,5\n"));
  CHECK((sheet.next() && sheet.text(0) == "Total loss"));
  CHECK(!sheet.next());
}

TEST_CASE("records that look mislabelled get a warning") {
  const std::string sound = "2018,2018,5\n2019,2019,5\n2020,2020,5\n";
  CHECK(from_records_csv(sound).warnings().empty());
  CHECK(from_records_csv(sound + "2018,2081,5\n").warnings().at(0).place == "line 5");
  CHECK(has_warning(from_records_csv("1,1,5\n1,3,5\n2,2,5\n3,3,5\n").warnings(), "looks_calendar"));
  CHECK(has_warning(from_records_csv("2018,1,5\n2018,11,5\n2019,8,5\n2020,2,5\n").warnings(), "age_unit"));
  CHECK(from_records_csv("2018,1,5\n2018,12,5\n2019,8,5\n2020,4,5\n").axes().valuation() == Month(2020, 12));
}

TEST_CASE("input past a limit is refused with its line") {
  CHECK_THROWS_WITH(from_records_csv("2018,1,5\n201800,1,5\n"), says("line 3"));
  CHECK_THROWS_WITH(from_records_csv("2018,2018,5\n2018,9018,5\n"), says("line 3"));
  CHECK_THROWS_WITH(from_csv("origin,1\n2020," + std::string(limits::line_bytes, '1')), says("longer than"));
  CHECK_THROWS_WITH(from_records_csv("2018,1,5\n2018,1700,5\n"), says("1200"));
}

TEST_CASE("a series' columns are found by name and content") {
  CHECK(read_series(Source::from_text("rate,remarks,year\n0.02,checked,2020\n")).at(2020) == 0.02);
  CHECK_THROWS_WITH(read_series(Source::from_text("year,gross,net\n2020,5,4\n")), says("several columns"));
}

TEST_CASE("a file is replaced whole or not at all") {
  const auto folder = std::filesystem::temp_directory_path() /
                      kit::concat("riserva-", std::chrono::steady_clock::now().time_since_epoch().count());
  std::filesystem::create_directory(folder);
  write_file(folder / "out.txt", "old");
  const auto fails_midway = [](const std::filesystem::path& draft) {
    std::ofstream(draft) << "new and longer";
    throw Error("full");
  };
  CHECK_THROWS_WITH(replace_file(folder / "out.txt", fails_midway), says("full"));
  CHECK(std::filesystem::file_size(folder / "out.txt") == 3);
  CHECK_THROWS_WITH(write_file(folder / "none" / "out.txt", "x"), says("could not be written"));
  CHECK(std::filesystem::remove_all(folder) == 2);
}

}  // namespace riserva::test
