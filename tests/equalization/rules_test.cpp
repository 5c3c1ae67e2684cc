// The figures are from L. Daboni, "La riserva di equilibrio per l'impresa di assicurazioni".

#include "riserva/distributions/discrete.hpp"
#include "riserva/equalization.hpp"
#include "riserva/io/read_equalization.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

LossRatioHistory hail_history() { return read_loss_ratio_history("examples/data/hail.csv"); }

LossRatioHistory ratios_from_2001(const std::vector<double>& ratios,
                                  const std::vector<double>& premiums = {100}) {
  std::vector<LossRatioYear> years;
  years.reserve(ratios.size());
  for (const double ratio : ratios) {
    years.push_back({2001 + static_cast<int>(years.size()),
                     premiums[std::min(years.size(), premiums.size() - 1)], ratio});
  }
  return LossRatioHistory(years);
}

std::vector<double> fund_balances(const EqualizationResult& result) {
  std::vector<double> balances;
  balances.reserve(result.years.size());
  for (const FundYear& year : result.years) balances.push_back(year.balance);
  return balances;
}

/// A user's rule: it takes the whole deviation from 80%.
struct FullSmoothing {
  [[nodiscard]] static FundStep step(const FundState& state) {
    return {.experience = (0.8 - state.history.back().loss_ratio) * state.history.back().premium};
  }
};

}  // namespace

TEST_CASE("the German rule gives Daboni's hail balances") {
  const auto result = roll_forward(GermanRule{.max_multiple = 6}, hail_history());
  check_near(fund_balances(result), {0, 0, 0, 2258, 45'411, 81'712, 92'374, 55'618, 84'381, 84'732}, 1);
  CHECK_THAT(result.years[7].interest, near(6316, 1));
  CHECK_THAT(result.years[7].experience, near(-43'072, 1));
  CHECK(has_warning(result.warnings, "condition_assumed"));
  CHECK_THAT(GermanCapModel{}.multiple(), near(5.07, 0.005));
  CHECK_THAT(normal_power_safety_factor(0.95, 0), near(1.64, 0.005));
  CHECK_THAT(normal_power_safety_factor(0.95, 1), near(1.92, 0.01));
}

TEST_CASE("the Italian rule gives Daboni's hail balances in whole points") {
  const auto steps = roll_forward(ItalianRule{.scale = ItalianScale::steps}, hail_history());
  check_near(fund_balances(steps), {0, 0, 0, 0, 5581, 11'044, 15'628, 14'925, 23'667, 23'667}, 1);
  CHECK_THAT(steps.years[7].transfer, near(-703, 0.5));
  CHECK_THAT(*steps.years[9].cap, near(51'294, 1));
  CHECK_THAT(roll_forward(ItalianRule{}, hail_history()).years[7].transfer, near(-719, 0.5));
}

TEST_CASE("the Italian scale includes its thresholds, and the cap follows the premium down") {
  const ItalianRule rule{.scale = ItalianScale::steps};
  check_near(fund_balances(roll_forward(rule, ratios_from_2001({0.84, 0.8401, 0.80, 1.06, 1.5}))),
             {0.5, 0.5, 3, 2.985, 2.985 * 0.95}, 1e-12);
  check_near(fund_balances(roll_forward(rule, ratios_from_2001({0.5, 0.9}, {100, 40}), {.balance = 22})),
             {25, 10}, 1e-12);
}

TEST_CASE("the Finnish coefficients follow from the normal power formula") {
  const FinnishSolvency solvency{.guarantee_fund = 0.2};
  const auto one = solvency.coefficients(1);
  const auto five = solvency.coefficients(5);
  check_near({one.mean, one.std_dev, one.skewness}, {0.976, 2.27, 0.718}, 0.0005);
  check_near({five.mean, five.std_dev, five.skewness}, {4.436, 4.626, 0.658}, 0.001);
  const FundBounds bounds = solvency.bounds({0.5, 0.25, 1});
  check_near({bounds.minimum, bounds.maximum}, {1.235 - 0.2, 3.539}, 0.0005);

  const auto free =
      roll_forward(FinnishRule{.solvency = {.guarantee_fund = 1e6}}, hail_history(), {.year = 1979});
  CHECK_THAT(free.years[0].transfer, near(49'868, 1));
  CHECK_THAT(free.years[1].interest, near(0.05 * 49'868, 0.05));
  CHECK(free.warnings.empty());
  const auto bound = roll_forward(FinnishRule{.window = {.std_dev = 0.25}}, hail_history(), {.year = 1979});
  CHECK_THAT(bound.years[0].balance / 111'621, near(1.235, 0.0005));
  CHECK(has_warning(bound.warnings, "minimum_enforced"));
}

TEST_CASE("Finnish lines make each other good, and their total stays within the bounds") {
  // Claims of exactly 1 and 2, so the variance is 120 + 4 × 75 and the third moment 120 + 8 × 75.
  std::vector<FinnishLine> lines{{"a", 100, {1, 1, 1}, 0.2, 300, 100, 100},
                                 {"b", 50, {2, 4, 8}, 0.5, 10, 100, 150},
                                 {"c", 0, {1, 1, 1}, 0, 100, 200, 200}};
  const auto balances = [&](double guarantee_fund) {
    const auto result = finnish_transfers(lines, {.interest = 0, .guarantee_fund = guarantee_fund});
    for (const auto& x : result.lines)
      CHECK_THAT(x.opening + x.interest + x.experience + x.support + x.adjustment, close_to(x.balance));
    return std::vector{result.lines[0].balance, result.lines[1].balance, result.lines[2].balance};
  };
  const LossMoments excess = finnish_excess(lines);
  check_near({excess.mean, excess.std_dev, excess.skewness}, {70, std::sqrt(420), 720 / std::pow(420, 1.5)},
             1e-12);
  check_near(balances(0), {270, 0, 90}, 1e-9);

  constexpr double z = 2.3263478740408408;
  const auto need = [](double years) {
    return 70 * years + z * std::sqrt(420 * years) + (z * z - 1) / 6 * 720 / 420;
  };
  lines[0].opening = 900;
  check_near(balances(0), {0.9 * need(5), 0, 0.1 * need(5)}, 1e-9);
  lines[1].claims = 5000;
  check_near(balances(0), {need(1) / 4, need(1) / 4, need(1) / 2}, 1e-9);
  check_near(balances(1000), {0, 0, 0}, 0);
  lines[1].severity_moments[1] = 1;
  CHECK_THROWS_WITH(finnish_transfers(lines), says("second moment about 0 of line \"b\""));
}

TEST_CASE("the German rule estimates from the years before, and releases in equal parts") {
  const GermanRule rule{.window = {.years = 3}, .min_premium = 50, .expense_ratio = 0.25, .release_years = 2};
  const auto estimated = roll_forward(rule, ratios_from_2001({0.6, 0.7, 0.8, 0.5}));
  REQUIRE(estimated.years.size() == 1);
  CHECK_THAT(estimated.years[0].balance, close_to(0.035 * 45 + 20));
  CHECK(has_warning(estimated.warnings, "observation_only"));
  CHECK_FALSE(has_warning(estimated.warnings, "condition_assumed"));

  const auto lapsed = [&](const LossRatioHistory& history, const std::string& reason) {
    const auto result = roll_forward(rule, history, {.balance = 30});
    check_near(fund_balances(result), {15, 0, 0}, 1e-12);
    CHECK_THAT(result.warnings[0].message, says(reason));
  };
  lapsed(ratios_from_2001({0.6, 0.9, 0.6, 0.9, 0.6, 0.9}, {49}), "too small");
  lapsed(ratios_from_2001({0.9, 0.91, 0.9, 0.91, 0.9, 0.91}), "varies too little");
  lapsed(ratios_from_2001({0.3, 0.75, 0.3, 0.7, 0.3, 0.9}), "made a loss");
}

TEST_CASE("a fund stays within its bounds and is the sum of its movements") {
  RandomStream stream(3, GENERATE(range<std::uint64_t>(0, 10)));
  std::vector<double> ratios(40);
  std::vector<double> premiums(40);
  for (double& ratio : ratios) ratio = 1.7 * detail::to_uniform(stream());
  for (double& premium : premiums) premium = 200 * detail::to_uniform(stream());
  const std::vector<AnyEqualizationRule> rules{FinnishRule{.solvency = {.guarantee_fund = 100}},
                                               GermanRule{.min_premium = 80}, ItalianRule{}, FullSmoothing{}};
  for (const auto& rule : rules) {
    double balance = 7;
    for (const FundYear& year :
         roll_forward(rule, ratios_from_2001(ratios, premiums), {.balance = 7}).years) {
      CHECK_THAT(year.interest + year.experience + year.adjustment, close_to(year.transfer));
      CHECK_THAT(balance += year.transfer, close_to(year.balance));
      CHECK(year.balance >= year.floor);
      CHECK(year.balance <= year.cap.value_or(year.balance));
    }
  }
}

TEST_CASE("the smoothing study agrees with a two-point loss ratio worked by hand") {
  // Over two years the fund holds 0 and 0, 0 and 0.2, 0.2 and 0, or 0.2 and 0.4. Three of those
  // eight years keep a loss of 0.2, and the others are smoothed to 0.
  const DiscreteDistribution ratio({0.6, 1.0}, {0.5, 0.5});
  const SmoothingStudy study{.years = 2, .replicates = 4000, .threads = 1};
  const RuleSmoothing rule = study.fit(ratio, {FullSmoothing{}}).rules[0];
  CHECK_THAT(rule.variance_before, near(0.04, 1e-4));
  CHECK_THAT(rule.variance_after, near(0.04 * 3 / 8 * 5 / 8, 4 * rule.variance_after_error));
  CHECK_THAT(rule.variance_after_error, close_to(0.01 * std::sqrt(11.0 / 64 / 4000), 0.1));
  check_near({rule.empty_share, rule.dry_probability}, {0.5, 0.25}, 0.025);
  check_near({rule.mean_balance, rule.mean_peak_balance}, {0.125, 0.2}, 0.01);
  CHECK(SmoothingStudy{.years = 2, .replicates = 4000, .threads = 3}
            .fit(ratio, {FullSmoothing{}})
            .rules[0]
            .variance_after == rule.variance_after);
  CHECK_THROWS_WITH(SmoothingStudy{.observed_years = 3}.fit(ratio, {GermanRule{}}), says("window needs 15"));
}

TEST_CASE("a loss ratio history is read with per cent signs, and refused by year") {
  const auto read = [](const std::string& rows) {
    return read_loss_ratio_history(Source::from_text("year,premium,loss_ratio\n" + rows));
  };
  CHECK_THAT(read("2002,10,0.5\n2001,10,96.6%\n").years()[0].loss_ratio, close_to(0.966));
  CHECK(
      read_loss_ratio_history(Source::from_text("year,premium,claims\n2001,10,5\n")).years()[0].loss_ratio ==
      0.5);
  CHECK_THROWS_WITH(read("2001,10,0.5\n2003,10,0.5\n"), says("2002 is missing"));
  CHECK_THROWS_WITH(read("2001,10,0.5\n2001,10,0.5\n"), says("repeats the year 2001"));
  CHECK_THROWS_WITH(read("2001,10,96.6\n2002,10,80\n"), says("2001 is 96.6, which looks to be in per cent"));
  CHECK_THROWS_WITH(read("2001,-10,0.5\n"), says("premium of 2001"));
  CHECK_THROWS_WITH(roll_forward(GermanRule{}, read("2001,10,0.5\n2002,10,0.7\n")),
                    says("before 2002, but the window needs 15"));
}

}  // namespace riserva::test
