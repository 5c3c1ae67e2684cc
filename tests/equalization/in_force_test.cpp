#include "riserva/distributions/discrete.hpp"
#include "riserva/equalization.hpp"
#include "riserva/io/read_equalization.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// Years from 2001 at a premium of a million, with expenses of 25%.
std::vector<LossRatioYear> years_of(const std::vector<double>& ratios) {
  std::vector<LossRatioYear> years;
  years.reserve(ratios.size());
  for (const double ratio : ratios)
    years.push_back({2001 + static_cast<int>(years.size()), 1e6, ratio, {}, {}, 0.25});
  return years;
}

/// An odd number of years with a mean of 60% and a standard deviation of 20%, and then one more.
std::vector<LossRatioYear> swinging(std::size_t count, double last) {
  std::vector<double> ratios{0.6};
  while (ratios.size() < count) ratios.push_back(ratios.size() % 2 == 0 ? 0.4 : 0.8);
  ratios.push_back(last);
  return years_of(ratios);
}

EqualizationResult last_year(const AnyEqualizationRule& rule, const std::vector<LossRatioYear>& years,
                             double opening) {
  return roll_forward(rule, LossRatioHistory(years), {opening, years.back().year});
}

}  // namespace

TEST_CASE("the German accounting rule's target depends on the line") {
  const auto [rule, target] = GENERATE(table<RechVersVRule, double>(
      {{RechVersVRule{}, 0.9 - 0.3},
       {RechVersVRule{GermanLine::legal_expenses}, 0.9 - 0.39},
       {RechVersVRule{GermanLine::legal_expenses, GermanBusiness::inward_reinsurance}, 0.9 - 0.42},
       {RechVersVRule{GermanLine::credit}, 1.2 - 0.3},
       {RechVersVRule{GermanLine::hail}, 1.2}}));
  const auto result = last_year(rule, swinging(15, 0.5), 0);
  CHECK_THAT(*result.years[0].cap, close_to(1e6 * target));
  CHECK_THAT(result.years[0].balance, close_to(1e6 * (0.035 * target + 0.1)));
  CHECK(has_warning(result.warnings, "short_window") == (target > 0.8));
}

TEST_CASE("the margin bears a part of a bad year") {
  CHECK_THAT(last_year(RechVersVRule{}, swinging(15, 0.8), 3e5).years[0].transfer,
             close_to(21'000 - 140'000));
  CHECK_THAT(last_year(RechVersVRule{}, swinging(15, 0.65), 3e5).years[0].transfer, close_to(21'000));
  const auto full = last_year(RechVersVRule{}, swinging(15, 0.8), 6e5);
  CHECK_THAT(full.years[0].balance, close_to(481'000));
  CHECK(has_warning(full.warnings, "interest_above_target"));
  CHECK_THAT(last_year(RechVersVRule{.interest_limit = InterestLimit::at_once}, swinging(15, 0.8), 6e5)
                 .years[0]
                 .balance,
             close_to(460'000));
}

TEST_CASE("the German accounting rule needs ten years that are large enough") {
  auto years = swinging(15, 0.5);
  years[1].premium = years[2].premium = 125'000;
  years[1].loss_ratio = 3;
  CHECK_THAT(*last_year(RechVersVRule{}, years, 0).years[0].cap, close_to(6e5));
  CHECK_THROWS_WITH(last_year(RechVersVRule{}, swinging(9, 0.5), 0), says("needs 10"));
  CHECK(roll_forward(RechVersVRule{}, LossRatioHistory(swinging(11, 0.5))).years[0].year == 2011);
  years[5].expense_ratio.reset();
  CHECK_THROWS_WITH(last_year(RechVersVRule{}, years, 0), says("expense ratio of 2006"));
}

TEST_CASE("a fund whose conditions return next year is not released") {
  // Only the present year makes a loss. Next year's window has a mean of 62%.
  std::vector<double> ratios{0.6};
  for (int k = 0; k < 14; ++k) ratios.push_back(k % 2 == 0 ? 0.47 : 0.73);
  ratios.push_back(0.9);
  const auto old = last_year(GermanRule{.min_premium = 1}, years_of(ratios), 4e5);
  CHECK(old.years[0].balance == 4e5);
  CHECK(has_warning(old.warnings, "release_suspended"));
  const double target = 4.5 * std::sqrt((14 * 0.13 * 0.13 + 0.09 - 15 * 0.02 * 0.02) / 14) - 3 * 0.08;
  CHECK_THAT(last_year(RechVersVRule{}, years_of(ratios), 4e5).years[0].balance,
             close_to(4e5 + 1e6 * (0.035 * target - 0.28 + 0.048)));
  ratios.back() = 0.7;
  CHECK(last_year(GermanRule{}, years_of(ratios), 4e5).years[0].balance == 3.2e5);
  CHECK(last_year(RechVersVRule{}, years_of(ratios), 4e5).years[0].balance == 3.2e5);
}

TEST_CASE("the credit rule adds three quarters of a surplus, and charges a deficit") {
  const auto history = read_technical_results(
      Source::from_text("year,premium,technical_result\n2001,1000,200\n2002,1000,100\n2003,1000,-150\n"));
  const auto result = roll_forward(CreditRule{}, history);
  check_near({result.years[0].balance, result.years[1].balance, result.years[2].balance}, {120, 195, 45},
             1e-9);
  CHECK(result.warnings.empty());
  CHECK_THAT(roll_forward(CreditRule{}, history, {1450}).years[0].balance, close_to(1500));
  CHECK_THAT(roll_forward(CreditRule{}, history, {2000}).years[2].balance, close_to(1850));
}

TEST_CASE("the Finnish rule takes its mean from five years and its spread from all") {
  const FundYear year = last_year(FinnishRule{}, swinging(15, 0.5), 0).years[0];
  check_near({*year.mean_loss_ratio, *year.loss_ratio_std_dev}, {0.56, 0.2}, 1e-12);
  CHECK_THAT(*last_year(FinnishRule{.std_dev_years = 2}, swinging(15, 0.5), 0).years[0].loss_ratio_std_dev,
             close_to(std::sqrt(0.08)));
  const FinnishCoefficients five = FinnishSolvency{}.coefficients(5);
  check_near({five.std_dev, five.skewness}, {4.62647, 0.65862}, 5e-6);
}

TEST_CASE("a study shows the first top-up apart from the variance") {
  // At no interest and no correction, a steady loss ratio moves nothing after the fund is set up.
  const FinnishRule rule{.solvency = {.interest = 0}, .correction = 0};
  const auto result =
      SmoothingStudy{.years = 4, .replicates = 10}.fit(DiscreteDistribution({0.8}, {1}), {rule});
  check_near({result.rules[0].variance_after, result.rules[0].first_top_up, result.rules[0].later_top_ups},
             {0, 0.5, 0}, 1e-12);
  CHECK(has_warning(result.warnings, "minimum_enforced"));
}

}  // namespace riserva::test
