#include "life/bases.hpp"
#include "riserva/io/read_curve.hpp"
#include "riserva/io/read_life.hpp"

// Made-up figures, in the layouts of published tables and curves.
namespace riserva::test {
namespace {

LifeTable table_in(const std::string& text, const LifeTableFile& file = {}) {
  return read_life_table(Source::from_text(text), file);
}
RateCurve curve_in(const std::string& text, const CurveFile& file = {}) {
  return read_rate_curve(Source::from_text(text), file);
}

std::string xtbml(const std::string& content, const std::string& tables) {
  return "\xEF\xBB\xBF<?xml version=\"1.0\"?>\n<XTbML><ContentClassification><ContentType>" + content +
         "</ContentType><TableName>A &amp; B</TableName></ContentClassification>" + tables + "</XTbML>";
}

std::string xtbml_table(const std::string& second_axis, const std::string& values) {
  const std::string axis =
      second_axis.empty() ? "" : "<AxisDef><AxisName>" + second_axis + "</AxisName></AxisDef>";
  return "<Table><MetaData><AxisDef><AxisName>Age</AxisName></AxisDef>" + axis + "</MetaData><Values>" +
         values + "</Values></Table>";
}

}  // namespace

TEST_CASE("a select table in XTbML, with rows that start late, skip ages and reach the end") {
  const std::string text =
      xtbml("CSO / CET",
            xtbml_table("Duration",
                        "<Axis t='59'><Axis><Y t='1'/><Y t='2'>0.005</Y></Axis></Axis><Axis t='60'><Axis><Y "
                        "t='1'>0.002</Y><!-- <Y> --><Y t='2'>6E-3</Y></Axis></Axis>"
                        "<Axis t='63'><Axis><Y t='1'>1</Y><Y t='2'></Y></Axis></Axis>") +
                xtbml_table("", "<Axis><Y t='61'>0.011</Y><Y t='62'> 0.012 </Y><Y t='63'>1</Y></Axis>"));
  const LifeTable table = table_in(text);
  check_near({table.q(60), table.q(60, 1), table.q(60, 2), table.q(63), table_in(text, {"ultimate"}).q(61)},
             {0.002, 0.006, 0.012, 1, 0.011}, 0);
  CHECK(table.name() == "text (A & B)");
  CHECK_THROWS_WITH(table.q(59), says("age 59"));
  CHECK_THROWS_WITH(table.q(61), says("no select rates"));
  CHECK_THROWS_WITH(table_in(text.substr(0, text.find("</Values>"))), says("ends inside"));
  CHECK_THROWS_WITH(read_improvement_scale(Source::from_text(text)), says("no improvement scale"));
}

TEST_CASE("other contents of XTbML") {
  const std::string lives =
      xtbml_table("", "<Axis><Y t='60'>1000</Y><Y t='61'>990</Y><Y t='62'>0</Y></Axis>");
  CHECK_THAT(table_in(xtbml("Life Table", lives)).q(60), close_to(0.01));
  CHECK(has_warning(table_in(xtbml("Termination Voluntary", lives)).warnings(), "table_content"));
  const std::string scale = xtbml(
      "Projection Scale",
      xtbml_table("Year", "<Axis t='60'><Axis><Y t='2020'>0.01</Y><Y t='2021'>-0.02</Y></Axis></Axis>"));
  CHECK(read_improvement_scale(Source::from_text(scale)).rate(60, 2030) == -0.02);
  CHECK_THROWS_WITH(table_in(scale), says("--improvement"));
}

TEST_CASE("the Society of Actuaries' CSV export") {
  const LifeTable table = table_in(
      "Table Name:,\"A \x96 B\",\nContent Type:,Insured Lives Mortality,\n\nTable # ,1,\n\"Row, Column (if "
      "applicable)->AxisName:\",Age,Duration\n\nRow\\Column,1,2\n60,0.002,0.006\n\n"
      "Table # ,2,\n\"Row, Column (if applicable)->AxisName:\",Age,\n\nRow\\Column,1,\n62,0.012,\n63,1,\n");
  check_near({table.q(60), table.q(60, 1), table.q(60, 2)}, {0.002, 0.006, 0.012}, 0);
}

TEST_CASE("the layouts of statistical offices") {
  const std::string hmd =
      "Nowhere, Life tables (period 1x1), Males\tLast modified: 01 Jan 2020\n\n  Year   Age       mx       "
      "qx      lx      Lx\n"
      "  2018    60  0.02020  0.02000  100000   99000\n  2018   61+  0.50000  1.00000   98000  196000\n"
      "  2019    60  0.01005  0.01000  100000   99500\n  2019   61+  0.50000  1.00000   99000  198000\n";
  CHECK_THROWS_WITH(table_in(hmd), says("--where"));
  CHECK(table_in(hmd, {.where = {{"Year", "2019"}}}).closed_by_assumption());
  CHECK_THAT(table_in(hmd, {.kind = LifeTableKind::lx, .where = {{"Year", "2019"}}}).q(60), close_to(0.01));
  CHECK_THAT(table_in("Et\xE0;Sopravviventi lx;Probabilit\xE0 di morte (per mille) qx;Anni vissuti "
                      "Lx\n60;93000;6,5;92700\n61;92396;7,25;92060\n")
                 .q(61),
             close_to(0.00725));
  const std::string ons =
      "National life "
      "tables\n\nMales,,,,,Females,,,\nage,mx,qx,lx,,age,mx,qx,lx\n60,0.011,0.01,1000,,60,0.006,0.005,"
      "1000\n61,0.021,0.02,990,,61,0.008,0.007,996\n";
  CHECK_THROWS_WITH(table_in(ons), says("\"Males qx\", \"Females qx\""));
  check_near(
      {table_in(ons, {"males"}).q(61), table_in(ons, {"Females"}).q(60), table_in(ons, {"Females lx"}).q(60)},
      {0.02, 0.005, 0.004}, 1e-15);
}

TEST_CASE("a table's units, dashes and select columns") {
  CHECK_THAT(
      table_in("age,qx\n60,5\xE2\x80\xB0\n61,6\n", {.kind = LifeTableKind::qx_per_thousand}).survival(60, 2),
      close_to(0.995 * 0.994));
  CHECK(has_warning(
      table_in("age,qx\n60,0.005\n61,0.006\n", {.kind = LifeTableKind::qx_per_thousand}).warnings(),
      "implausible_mortality"));
  CHECK_THROWS_WITH(table_in("age,qx\n60,0.005\n61,-\n62,0.007\n"), says("age 61"));
  CHECK_THROWS_WITH(table_in("age,select_1,select_2,qx\n60,0.002,-,0.01\n61,,,0.01\n62,,,0.01\n63,,,1\n"),
                    says("year 2"));
  CHECK(table_in("age,select_01,select_02,qx\n60,0.002,0.003,0.01\n61,,,0.01\n62,,,1\n").q(60, 1) == 0.003);
  CHECK_THROWS_WITH(table_in("age,select_1,select_3,qx\n60,0.002,0.003,0.01\n61,,,1\n"), says("select_2"));
}

TEST_CASE("an improvement scale by age, with years across, or with years down") {
  const auto rate = [](const char* text) {
    return read_improvement_scale(Source::from_text(text)).rate(61, 2025);
  };
  check_near({rate("age,G2 (%)\n60,1\n61,1.5\n"), rate("age,2020,2021+\n60,0,0\n61,0.01,0.015\n"),
              rate("age,year,rate\n61,2020,0\n61,2021,0.015\n"), rate("age,rate\n59,0\n60+,0.015\n")},
             {0.015, 0.015, 0.015, 0.015}, 1e-15);
  CHECK_THROWS_WITH(rate("age,rate\n60,0.01\n62,0.01\n"), says("age 61"));
  CHECK_THROWS_WITH(rate("age,rate\n60,1.5\n"), says("0.015"));
  CHECK_THROWS_WITH(rate("age,qx\n60,0.01\n"), says("life table"));
}

TEST_CASE("EIOPA's sheet, and curves in other forms") {
  const std::string eiopa =
      ",,,\n,Main "
      "menu,Euro,Norway\n,,EUR_31_12_2023_SWP_LLP_20_EXT_40_UFR_3.45,NO_31_12_2023_SWP_LLP_10_EXT_50_UFR_3."
      "45\n,Coupon_freq,1,1\n,LLP,20,10\n"
      ",Convergence,40,50\n,UFR,3.45,3.45\n,alpha,0.11,0.05\n,CRA,10,10\n,VA,,\n,1,0.03,0.04\n,2,0.02,0."
      "035\n";
  InputAccounts accounts;
  CHECK_THROWS_WITH(curve_in(eiopa), says("Norway") && says("--curve-column"));
  const std::string per_cent = "term,rate\n1,-0.58\n2,2\n";
  CHECK_THROWS_WITH(curve_in(per_cent), says("-58%") && says("--curve-kind"));
  CHECK_THROWS_WITH(curve_in("term,rate\n0,1\n1,0.97\n2,0.94\n"), says("discount factors"));
  for (const RateCurve& curve :
       {curve_in(eiopa, {.column = "euro", .text = {.accounts = &accounts}}),
        curve_in("term,rate\n0,\n1,0.01\n2,0.02\n"), curve_in(per_cent, {.kind = CurveKind::spot_per_cent}),
        curve_in("maturity,rate (%)\n1Y,-0.58\n2Y,2\n"), curve_in("term,forward\n1,0\n2,0.0404\n"),
        curve_in("term,discount_factor\n0,1\n1,0.99\n2,0.961168781238\n")})
    CHECK_THAT(curve.discount(2), close_to(1 / 1.0404));
  CHECK(std::pair(accounts[0].rows_used, accounts[0].rows_skipped()) ==
        std::pair<std::size_t, std::size_t>(2, 8));
  CHECK(has_warning(curve_in("term,rate\n1,0.58\n").warnings(), "implausible_value"));
}

}  // namespace riserva::test
