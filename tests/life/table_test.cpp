#include "life/bases.hpp"
#include "riserva/io/read_life.hpp"

namespace riserva::test {

TEST_CASE("a Makeham table gives the same annuity and assurance by law, by lx and by commutation") {
  const auto table = GENERATE(LifeTable::from_law(MakehamLaw{0.00022, 2.7e-6, 1.124}, 20, 130),
                              read_life_table("examples/data/life/makeham_lx.csv"));
  const LifeBasis basis{table, 0.05};
  CHECK_THAT(actuarial_value(LifeAnnuity{.age = 65}, basis), near(13.5498, 5e-5));
  CHECK_THAT(actuarial_value(WholeLife{.age = 65}, basis), near(0.35477, 5e-6));
  const auto rows = commutation_columns(basis).ages;
  CHECK_THAT(rows[45].n / rows[45].d, near(13.5498, 5e-5));
  CHECK_THAT(rows[45].m / rows[45].d, near(0.35477, 5e-6));
  CHECK_THAT(rows[45].r, close_to(rows[45].n - 0.05 / 1.05 * rows[45].s));
  CHECK_THAT(rows[0].d, close_to(100'000 / std::pow(1.05, 20)));
  CHECK_THAT(GompertzLaw({1e-4, 1.1}).q(0), close_to(1 - std::exp(-1e-4 * 0.1 / std::log(1.1))));
}

TEST_CASE("survival at fractional ages and life expectancy follow the assumption") {
  const auto table = LifeTable::from_lx(60, {100, 80, 40, 0, 0});
  CHECK(table.last_age() == 62);
  CHECK_THAT(table.survival(60.5, 1), close_to(60.0 / 90));
  CHECK_THAT(table.survival(60.5, 1, FractionalAge::constant_force), close_to(std::sqrt(0.8 * 0.5)));
  CHECK(table.survival(60, 1e300) == 0);
  CHECK_THAT(table.curtate_expectancy(60), close_to(1.2));
  CHECK_THAT(table.life_expectancy(60), close_to(1.7));
  CHECK_THAT(table.life_expectancy(61, FractionalAge::constant_force), close_to(0.5 / std::log(2)));
}

TEST_CASE("a life table can be select, scaled and shifted") {
  const auto table = read_life_table(Source::from_text(
      "age,select_1,select_2,qx\n60,0.01,0.02,\n61,0.015,0.03,\n62,,,0.2\n63,,,0.6\n64+,,,1\n"));
  check_near({table.q(60), table.q(60, 1), table.q(60, 2), table.q(61, 1), table.q(61, 2)},
             {0.01, 0.02, 0.2, 0.03, 0.6}, 0);
  CHECK_THROWS_WITH(table.q(62), says("from 60 to 61"));
  check_near({table.scaled(2).q(60), table.scaled(2).q(61, 2), table.scaled(0.5).q(61, 3)}, {0.02, 1, 1}, 0);
  CHECK(table.shifted(3).q(57, 2) == 0.2);
  CHECK(pitacco_table().shifted(5).q(0) == pitacco_table().q(5));
  CHECK(pitacco_table().shifted(-5).q(45) == pitacco_table().q(40));
}

TEST_CASE("a life table that stops early keeps its last rate, and warns a cover that outruns it") {
  const LifeBasis basis{LifeTable::from_qx(60, {0.1, 0.2}), 0};
  const auto term = SinglePremium{}.price(TermInsurance{.age = 60, .term = 2}, basis);
  CHECK_THAT(term.years[0].premium, close_to(0.28));
  CHECK(life_reserves(term, basis).warnings.empty());
  CHECK(has_warning(life_reserves(WholeLife{.age = 60}, basis).warnings, "table_closed"));
  const LifePortfolio portfolio({{.product = LifeProduct::whole_life, .age = 60, .sum_assured = 1}});
  CHECK(has_warning(LifeValuation{basis}.fit(portfolio).warnings, "table_closed"));
  CHECK_THROWS_WITH(actuarial_value(TermInsurance{.age = 60, .term = 4}, basis),
                    says("beyond the table's last age"));
  CHECK_THROWS_WITH(actuarial_value(WholeLife{.age = 60}, {}), says("table is empty"));
}

TEST_CASE("a bad life table is refused with its line") {
  const auto [text, message] =
      GENERATE(table<std::string, std::string>({{"age,qx\n60,0.1\n61,1.2\n", "line 3: qx at age 61 is 1.2"},
                                                {"age,qx\n60,0.8\n61,1.2\n62,1.4\n", "per thousand"},
                                                {"age,qx\n60,-0.1\n", "line 2"},
                                                {"age,lx\n60,100\n61,101\n", "line 3: lx at age 61 is 101"},
                                                {"age,qx\n60,0.1\n62,0.2\n", "line 3: age 62 follows age 60"},
                                                {"age,qx\n60,0.1\n61,\n62,0.2\n", "value for age 61"},
                                                {"age,qx\n60,0.1\n60,0.2\n", "also in line 2"},
                                                {"age,qx\n60,1\n61,0.2\n", "goes on"},
                                                {"age,male,female\n60,0.1,0.2\n", "--table-column"}}));
  CHECK_THROWS_WITH(read_life_table(Source::from_text(text)), says(message));
}

TEST_CASE("a life table per thousand is read only when that is stated") {
  const auto source = Source::from_text("age,male,female\n60,8,5\n61,9,6\n");
  CHECK(read_life_table(source, {"female", LifeTableKind::qx_per_thousand}).q(61) == 0.006);
  CHECK_THROWS_WITH(LifeTable::from_qx(60, {8, 9}), says("per thousand"));
  CHECK_THROWS_WITH(LifeTable::from_lx(60, {8, 9}), says("age 61"));
}

}  // namespace riserva::test
