#include <sstream>

#include "riserva/io/write_csv.hpp"
#include "riserva/io/write_json.hpp"
#include "riserva/io/write_text.hpp"
#include "riserva/triangle/summarize.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("a triangle prints aligned, with thousands separators") {
  std::ostringstream out;
  out << CumulativeTriangle({{unknown, 1234567}, {-1000}}, {.first_origin = 2020});
  CHECK(out.str() ==
        "Cumulative triangle at 2021-12\n\n"
        "Origin       1          2\n"
        "2020        NA  1,234,567\n"
        "2021    -1,000\n");
}

TEST_CASE("deferred rows are written as held ones are, past the size of the buffer") {
  constexpr std::size_t count = 5000;
  const auto fill = [](std::size_t k, std::vector<Value>& row) {
    row = {kit::concat("row ", k), static_cast<double>(k) - 0.5};
  };
  const Summary lazy{.title = "T",
                     .tables = {{.name = "rows", .columns = {{"name"}, {"x"}}, .deferred = {count, fill}}},
                     .total = {{"x", -0.0}},
                     .figures = {{"long", std::string(70'000, 'a')}}};
  std::string expected = "name,x,long\nrow 0,-0.5,\n";
  for (std::size_t k = 1; k < count; ++k) expected += kit::concat("row ", k, ',', k - 1, ".5,\n");
  const auto written = [](const Summary& summary) {
    std::ostringstream out;
    write_csv(out, summary);
    write_json(out, summary);
    write_text(out, summary);
    return out.str();
  };
  CHECK(written(lazy).starts_with(expected + "Total,0," + std::string(70'000, 'a') + "\n{"));
  CHECK(with_all_rows(lazy).tables[0].rows.size() == count);
  CHECK((written(lazy) == written(with_all_rows(lazy))));
}

TEST_CASE("JSON and CSV keep every digit and leave out what is missing") {
  const Summary summary{.title = "T",
                        .tables = {{"rows", {{"name"}, {"x"}}, {{"a\"b", 0.1 + 0.2}, {"c", {}}}}}};
  std::ostringstream json;
  write_json(json, summary);
  CHECK_THAT(json.str(), says(R"({"name": "a\"b", "x": 0.30000000000000004})") && says(R"({"name": "c"})"));
  std::ostringstream csv;
  write_csv(csv, summary);
  CHECK(csv.str() == "name,x\n\"a\"\"b\",0.30000000000000004\nc,\n");
  CHECK_THROWS_AS(write_json(json, Summary{.figures = {{"x", unknown}}}), Error);
}

}  // namespace riserva::test
