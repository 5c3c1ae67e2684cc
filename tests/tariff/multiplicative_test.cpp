#include "riserva/distributions/random/random_stream.hpp"
#include "riserva/io/read_tariff.hpp"
#include "riserva/tariff.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

TariffCells cells_of(const std::string& rows) {
  return read_tariff_cells(Source::from_text("a,b,exposure,cost\n" + rows), {.factors = {"a", "b"}});
}

std::vector<double> commercial_premiums(const CommercialTariffResult& result) {
  std::vector<double> premiums;
  premiums.reserve(result.profiles.size());
  for (const auto& profile : result.profiles) premiums.push_back(profile.commercial);
  return premiums;
}

}  // namespace

TEST_CASE("a tariff of power 1 balances every level") {
  const auto cells = read_tariff_cells("examples/data/tariff_cells.csv",
                                       {.factors = {"zone", "power", "age"}, .claims = "claims"});
  const auto tariff = MultiplicativeTariff{}.fit(cells);
  for (std::size_t f = 0; f < 3; ++f) {
    std::map<std::string, double> income;
    for (const RatedCell& rated : tariff.cells)
      income[rated.cell.levels[f]] += rated.premium * rated.cell.exposure;
    for (const TariffLevel& level : cells.factors()[f].levels)
      CHECK_THAT(income[level.name], close_to(level.cost, 1e-12));
  }
  for (const RatedCell& rated : tariff.cells)
    CHECK_THAT(tariff.premium_for(rated.cell.levels), close_to(rated.premium));
}

TEST_CASE("a tariff recovers exact relativities that one-way figures miss") {
  // 100, doubled for level 2 and tripled for y, which mostly go together.
  const auto cells = cells_of("1,x,9,900\n1,y,1,300\n2,x,1,200\n2,y,8,4800\n");
  const auto tariff =
      MultiplicativeTariff{.power = GENERATE(1.0, 1.5, 2.0), .mean_premium = 6200.0 / 19 * 1.3}.fit(cells);
  check_near({tariff.reference_premium, tariff.relativities[1].relativity, tariff.relativities[3].relativity},
             {130, 2, 3}, 1e-9);
  CHECK_THAT(tariff.relativities[1].one_way, close_to(5000.0 / 9 / 120));
  const MultiplicativeTariff rebased{.base_levels = {{"a", "2"}}};
  CHECK_THAT(rebased.fit(cells).reference_premium, close_to(200));
}

TEST_CASE("a tariff's standard errors use the cells as given") {
  const TariffCells cells({"a"}, {{{"x"}, 1, 8, 2, 20},
                                  {{"x"}, 2, 22, 4, 20},
                                  {{"y"}, 1, 15, 1, 30},
                                  {{"y"}, 1, 25, 1, 30},
                                  {{"y"}, 0, 0, 0, 30}});
  const auto tariff = MultiplicativeTariff{.need = 1.1}.fit(cells);
  const double dispersion = (0.4 + 0.2 + 1.25 + 1.25) / 2;
  CHECK_THAT(*tariff.relativities[1].std_error, close_to(std::sqrt(dispersion * (1.0 / 30 + 1.0 / 40))));
  CHECK_THAT(tariff.cells[4].premium, close_to(20 * 1.1 * 120 / 70));
  CHECK(has_warning(MultiplicativeTariff{.need = 0.1}.fit(cells).warnings, "implausible_value"));
  const OneWayLevel x = one_way_analysis(cells).levels[0];
  check_near({x.pure_premium, x.relative_to_mean, *x.frequency, *x.average_cost, *x.loss_ratio},
             {10, 10.0 / 14, 2, 5, 0.5}, 1e-12);
}

TEST_CASE("a tariff names what it can't rate") {
  const auto [rows, message] = GENERATE(table<std::string, std::string>(
      {{"1,x,1,5\n1,y,1,0\n2,x,1,5\n", "level \"y\" of \"b\" has no claims"},
       {"1,x,1,5\n2,x,0,0\n", "level \"2\" of \"a\" has no exposure"},
       {"1,x,1,5\n2,y,1,5\n2,y,1,6\n", "\"a\" and \"b\" duplicate each other"},
       {"1,x,1,5\n1,y,1,5\n2,x,1,5\n2,y,1,5\n3,z,1,5\n", "level \"z\" of \"b\" duplicates"},
       {"1,x,1,5\n1,y,1,0\n2,y,1,5\n", "did not converge"},
       {"1,x,1,5\n1,y,0,5\n", "line 3: 1, y has a cost of 5 but no exposure"},
       {"1,x,1,0\n1,y,1,5\n2,y,1,0\n",
        "level \"2\" of \"a\" has no claims, level \"x\" of \"b\" has no claims"},
       {"1,x,1,5\n1,,1,5\n", "line 3: the level of \"b\" is empty"}}));
  CHECK_THROWS_WITH(MultiplicativeTariff{}.fit(cells_of(rows)), says(message));
}

TEST_CASE("a tariff warns of near-identical levels and of a saturated fit") {
  const auto tariff = MultiplicativeTariff{}.fit(cells_of("1,North,1,5\n1,north,1,6\n"));
  CHECK(has_warning(tariff.warnings, "similar_levels"));
  CHECK(has_warning(tariff.warnings, "saturated"));
  CHECK(has_warning(cells_of("1,x,1,5\n1,x,1,5\n1,x,1,5\n1,x,1,5\n1,x,1,5\n1,x.,1,5\n").warnings(),
                    "lone_level"));
}

TEST_CASE("a commercial tariff caps increases and says who pays") {
  const std::vector<PremiumProposal> proposals{
      {"a", 1, 100, 150}, {"b", 1, 100, 115}, {"c", 1, 100, 95}, {"d", 1, 100, 80}};
  const auto floored = CommercialTariff{.max_increase_multiple = 2}.fit(proposals);
  check_near(commercial_premiums(floored), {120, 115, 102.5, 102.5}, 1e-9);
  check_near({floored.mean_change, floored.capped_share, floored.premium_forgone, floored.shortfall},
             {0.1, 0.25, 30, 0}, 1e-12);
  CHECK_THAT(quantile(floored.technical_changes(), 0.75), close_to(0.15));
  const auto scaled =
      CommercialTariff{.max_increase = 0.2, .rebalancing = Rebalancing::proportional}.fit(proposals);
  check_near(commercial_premiums(scaled), {120, 120, 95 * 200.0 / 175, 80 * 200.0 / 175}, 1e-9);
  const auto short_of_need = CommercialTariff{.max_increase = 0.05}.fit(proposals);
  check_near(commercial_premiums(short_of_need), {105, 105, 105, 105}, 1e-9);
  CHECK_THAT(short_of_need.shortfall, close_to(20));
  CHECK(has_warning(short_of_need.warnings, "need_unreachable"));
}

TEST_CASE("rebalancing keeps the total and the cap") {
  RandomStream stream(9, GENERATE(range<std::uint64_t>(0, 10)));
  const auto draw = [&] { return 1 + 99 * detail::to_uniform(stream()); };
  std::vector<PremiumProposal> proposals(30);
  for (auto& p : proposals) p = {"", draw(), draw(), draw()};
  const double cap = CommercialTariff{}.fit(proposals).mean_change + draw() / 200;
  for (const auto rebalancing : {Rebalancing::smallest_increases, Rebalancing::proportional}) {
    const auto result = CommercialTariff{.max_increase = cap, .rebalancing = rebalancing}.fit(proposals);
    double moved = 0;
    for (const auto& p : result.profiles) {
      moved += p.exposure * (p.commercial - p.technical);
      CHECK(p.commercial <= (1 + cap) * p.current);
    }
    CHECK_THAT(moved, near(0, 1e-8));
    CHECK(result.warnings.empty());
  }
}

}  // namespace riserva::test
