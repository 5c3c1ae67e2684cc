// Any text as a triangle, under options that its length picks, is read whole or refused.

#include "fuzz.hpp"
#include "riserva/io/read_triangle.hpp"

void riserva::fuzz::read_as_triangle(std::string_view bytes) {
  const Source source = Source::from_text(std::string(bytes));
  TriangleFile file;
  if (bytes.size() % 3 == 0) file.grain = names_of(Grain{})[bytes.size() % 4].value;
  if (bytes.size() % 5 == 0) file.valuation = bytes.size() % 2 == 0 ? Period(2020) : Period("2021Q1");
  if (bytes.size() % 7 == 0) file.year_end = 6;
  if (bytes.size() % 11 == 0) file.age_unit = Grain::month;
  const auto check = [](const auto& triangle) {
    require(triangle.rows() <= limits::periods && triangle.columns() <= limits::periods);
    for (std::size_t i = 0; i < triangle.rows(); ++i) require(std::isfinite(triangle.find(i, 0).value_or(0)));
  };
  may_refuse([&] { check(read_triangle<Cumulative>(source, file)); });
  may_refuse([&] { check(read_triangle<Incremental>(source, file)); });
  may_refuse([&] { read_triangles_by<Incremental>(source, {"line"}, file); });
}
