#include "riserva/core.hpp"

#include "riserva/core/decimal.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("period labels are read in the forms that people write") {
  const auto [text, label] = GENERATE(table<std::string, std::string>({{"2019", "2019"},
                                                                       {"AY 2019", "2019"},
                                                                       {"2019.0", "2019"},
                                                                       {"2019/20", "2019/20"},
                                                                       {"2019-2020", "2019/20"},
                                                                       {"1999/00", "1999/00"},
                                                                       {"2019Q3", "2019Q3"},
                                                                       {"Q3 2019", "2019Q3"},
                                                                       {"3Q19", "2019Q3"},
                                                                       {"2019-H2", "2019H2"},
                                                                       {"Jul-19", "2019-07"},
                                                                       {"luglio 2019", "2019-07"},
                                                                       {"2019-07", "2019-07"},
                                                                       {"2011-12", "2011-12"},
                                                                       {"2011/12", "2011/12"},
                                                                       {"201907", "2019-07"},
                                                                       {"07/2019", "2019-07"}}));
  CHECK(Period::parse(text).label() == label);
}

TEST_CASE("what isn't a period is refused by name") {
  const std::string text = GENERATE("201800", "2019Q5", "2019-13", "-2019", "soon", "");
  CHECK_THROWS_WITH(Period::parse(text), says('"' + text + '"'));
}

TEST_CASE("a year that ends in June holds the July before, and is named after its end") {
  const Period year = Period::containing(Month(2019, 7), Grain::year, 6);
  CHECK(year.first() == Month(2019, 7));
  CHECK(year.last() == Month(2020, 6));
  CHECK(year.matches(2020));
  CHECK(Period::containing(Month(2019, 6), Grain::year, 6) + 1 == year);
}

TEST_CASE("a series is matched by period, whatever its order") {
  const Series premium{{2021, 30}, {2019, 10}};
  CHECK(premium.at(2019) == 10);
  CHECK_THROWS_WITH(premium.at(2020, "premium"), says("premium has no value for 2020"));
  CHECK_THROWS_WITH((Series{{2019, 1}, {2019, 2}}), says("2019 is given twice"));
}

TEST_CASE("a curve discounts by its spot rates, and its last forward rate runs on") {
  const auto curve = RateCurve::from_spot_rates({0.01, 0.02});
  const double forward = 1.02 * 1.02 / 1.01;
  CHECK_THAT(curve.discount(2), close_to(1 / (1.02 * 1.02)));
  CHECK_THAT(curve.discount(1.5), close_to(1 / 1.01 / std::sqrt(forward)));
  CHECK_THAT(curve.discount(4), close_to(1 / (1.02 * 1.02) / (forward * forward)));
  CHECK_THAT(RateCurve(-0.01).discount(2), close_to(1 / (0.99 * 0.99)));
  CHECK_THROWS_WITH(RateCurve(-1), says("must be above -1"));
}

TEST_CASE("parallel work runs each task once, passes on an error, and can be cancelled") {
  std::vector<int> runs(100);
  kit::parallel_for(runs.size(), 4, [&](std::size_t k) { ++runs[k]; });
  CHECK(runs == std::vector<int>(100, 1));
  CHECK_THROWS_WITH(kit::parallel_for(9, 3,
                                      [](std::size_t k) {
                                        if (k == 5) kit::refuse("five");
                                      }),
                    "five");
  CHECK_THROWS_AS(kit::parallel_for(
                      9, 3, [](std::size_t) {}, [](double) { return Control::cancel; }),
                  Cancelled);
}

TEST_CASE("decimals are read exactly, with or without a floating from_chars") {
  for (const auto read : {kit::to_decimal, detail::decimal_by_strtod}) {
    CHECK(read("0.1") == 0.1);
    CHECK(read("-12.5e+3") == -12'500);
    CHECK(read(".5") == 0.5);
    CHECK(read("9007199254740993.000000001") == 9007199254740994.0);
    CHECK(read("2.2250738585072014E-308") == 2.2250738585072014e-308);
    for (const char* bad :
         {"", "-", ".", "1e", "1e+-2", "1.2.3", "+1", " 1", "0x10", "inf", "nan", "1e999", "1e-999", "1,5"})
      CHECK(!read(bad));
  }
}

}  // namespace riserva::test
