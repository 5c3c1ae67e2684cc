#include <chrono>
#include <cmath>

#include "claims/made_books.hpp"
#include "riserva/io/read_rate_changes.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

RateHistory three_changes() {
  using std::chrono::year;
  return {{{year(2002) / 7 / 1, 0.1}, {year(2001) / 1 / 1, 0.05}, {year(2004) / 4 / 1, -0.04}}};
}

std::vector<double> on_level(const RateHistory& rates) {
  std::vector<double> factors;
  for (int year = 2000; year <= 2005; ++year) factors.push_back(rates.on_level_factor(year));
  return factors;
}

}  // namespace

TEST_CASE("on-level factors are exact areas") {
  RateHistory rates = three_changes();
  check_near(on_level(rates), {1.1088, 1.081756, 1.042963, 0.971034, 0.970923, 0.9987}, 1e-6);
  rates.reach = RateChangeReach::in_force;
  const std::vector<double> at_once{1.1088, 1.056, 1.005714, 0.96, 0.989691, 1};
  check_near(on_level(rates), at_once, 1e-6);
  check_near(on_level({.changes = rates.changes, .origins = OriginBasis::underwriting}), at_once, 1e-6);
  // Of 2001's premium, a quarter is from earlier six-month policies, and three quarters from two-year ones.
  const std::vector<RateChange> one{rates.changes[1]};
  check_near({RateHistory{one, 6}.on_level_factor(2001), RateHistory{one, 24}.on_level_factor(2001),
              RateHistory{one}.on_level_factor(2001, Month(2001, 6))},
             {1.05 / 1.0375, 1.05 / 1.0125, 1.05 / 1.0125}, 1e-14);
}

TEST_CASE("a trend by year runs from middle to middle") {
  Warnings warnings;
  const Trend trend(Series{{2002, 0.1}, {2003, 0.2}});
  check_near(trend.factors(random_triangle(1, 3).axes(), 2003, "it", warnings), {1.32, 1.2, 1}, 1e-14);
  check_near(trend.factors(random_triangle(1, 3).axes(), 2002, "it", warnings), {1.1, 1, 1 / 1.2}, 1e-14);
  const CumulativeTriangle halves({{1, 2, 3}, {1, 2}, {1}}, {.first_origin = "2002H1"});
  check_near(trend.factors(halves.axes(), "2003H1", "it", warnings),
             {std::pow(1.1, 0.25) * std::pow(1.2, 0.75), std::sqrt(1.2), 1}, 1e-14);
  CHECK_THROWS_WITH(trend.factors(random_triangle(1, 4).axes(), 2004, "the trend", warnings),
                    says("to origin 2004"));
  CHECK_THROWS_WITH(Trend(0.04).factors(halves.axes(), 3, "it", warnings), says("in full"));
  CHECK(warnings.empty());
}

TEST_CASE("at one level, every exposure method recovers a book that was made with rate changes and trends") {
  const Levels levels{.rates = three_changes(),
                      .loss_trend = 0.04,
                      .exposure_trend = 0.01,
                      .loss_adjustments = Series::starting(2001, {0.8, 0.8, 1, 1, 1})};
  std::vector<double> ultimates;
  ultimates.reserve(5);
  for (int i = 0; i < 5; ++i)
    ultimates.push_back(0.7 * 1000 * on_level(levels.rates)[static_cast<std::size_t>(i) + 1] *
                        std::pow(1.01 / 1.04, 4 - i) / (i < 2 ? 0.8 : 1));
  const ClaimsData book{
      .paid = made_triangle(
          5, [&](double i, double j) { return ultimates[static_cast<std::size_t>(i)] * (j + 1) / 5; }),
      .exposure = Series::starting(2001, std::vector<double>(5, 1000))};
  const LossRatio derived = LossRatio::of_origins({2001, 2003});
  for (const AnyMethod& method : std::vector<AnyMethod>{
           ExpectedLoss{.loss_ratio = 0.7, .levels = levels},
           ExpectedLoss{.loss_ratio = derived, .levels = levels},
           BornhuetterFerguson{.loss_ratio = derived, .levels = levels},
           Benktander{.loss_ratio = 0.7, .levels = levels}, CapeCod{.decay = 0.7, .levels = levels}})
    check_near(ultimates_of(method.fit(book)), ultimates, 1e-9);
  check_near(ultimates_of(CapeCod{}.fit(at_level(book, levels))), ultimates, 1e-9);
  CHECK_THROWS_WITH((CapeCod{.trend = 0.04, .levels = levels}.fit(book)), says("twice"));
}

TEST_CASE("rate changes that are out of order, repeated or in per cent") {
  InputAccounts accounts;
  const auto read = [&](const char* rows) {
    return read_rate_changes(Source::from_text(std::string("date,change\n") + rows),
                             {.text = {.accounts = &accounts}});
  };
  check_near(on_level({read("2002-07,10%\n2001,0.05\n01/04/2004,-0.04\n30/06/2009,0\n")}),
             on_level(three_changes()), 1e-15);
  CHECK(has_warning(accounts[0].warnings, "changes_out_of_order"));
  CHECK_THROWS_WITH(read("2001-01-01,5\n"), says("line 2") && says("0.05 or 5%"));
  CHECK_THROWS_WITH(read("2001-01-01,0.05\n2001,0.05\n"), says("also in line 2"));
}

}  // namespace riserva::test
