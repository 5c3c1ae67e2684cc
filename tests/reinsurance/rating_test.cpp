#include "riserva/reinsurance.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("exposure curves and limit factors have their closed forms") {
  const std::vector<std::array<double, 3>> curves{
      {1.5, 0.4038202313, 0.3485476573}, {3, 0.6001789360, 0.0871795677}, {5, 0.8308638602, 0.0121456530}};
  for (const auto& [c, quarter, average] : curves) {
    CHECK_THAT(ExposureCurve::swiss_re(c)(0.25), close_to(quarter));
    CHECK_THAT(ExposureCurve::swiss_re(c).mean(), close_to(average));
  }
  CHECK_THAT(ExposureCurve::swiss_re(0)(0.3), close_to(0.3));
  CHECK_THAT(ExposureCurve(1, 10)(0.5), close_to(std::log(5.5) / std::log(10)));
  CHECK_THAT(ExposureCurve(0.25, 4)(0.5), close_to(0.5 / 0.75));
  const std::vector<std::array<double, 3>> limits{
      {250e3, 1.409405671, 1.272541381}, {1e6, 1.965704803, 1.832459588}, {5e6, 2.337775169, 2.798256786}};
  for (const auto& [limit, from_claims, by_rule] : limits) {
    CHECK_THAT(LimitFactors::from_severity(lognormal(9, 2))(limit, 1e5), close_to(from_claims));
    CHECK_THAT(LimitFactors::riebesell(0.2)(limit, 1e5), close_to(by_rule));
  }
  CHECK_THROWS_WITH(LimitFactors::riebesell(20), says("Write 20% as 0.2"));
  CHECK_THROWS_WITH(LimitFactors::from_table({{1, 1}})(2, 1), says("Extend the table"));
}

TEST_CASE("exposure rating allows for a policy's limit and deductible") {
  const ExposureRating rating{LimitFactors::from_severity(exponential(100)), 0.5};
  const ExcessOfLoss layer{.priority = 100, .limit = 500};
  const double share = (std::exp(-1.0) - std::exp(-3.0)) / (1 - std::exp(-3.0));
  // The exponential forgets the deductible.
  CHECK_THAT(rating.fit({{300, 1000}, {300, 1000, 1.0, 70}, {100, 50}}, layer).expected_loss,
             close_to(1500 * share));
  CHECK(has_warning(rating.fit({{3, 1000}}, layer).warnings, "not_exposed"));
  CHECK_THROWS_WITH(rating.fit({{300, 1000}}, {.aggregate_deductible = 5}), says("annual terms"));
}

TEST_CASE("terms on a lognormal loss ratio have their reference values") {
  const auto terms = expected_terms(lognormal_from_moments(0.65, 0.65 * 0.25),
                                    {sliding_scale({{0.5, 0.35}, {0.6, 0.25}, {0.7, 0.2}}),
                                     profit_commission(0.3, 0.7), loss_corridor(0.5, 0.75, 0.9)});
  CHECK_THAT(terms.terms[0].expected, close_to(0.2565045651));
  CHECK_THAT(terms.terms[0].at_mean, close_to(0.225));
  CHECK_THAT(terms.terms[1].expected, close_to(0.02822797763));
  CHECK_THAT(terms.terms[2].expected, close_to(0.01081517965));
  CHECK_THAT(swing_rate(1.25, 0.05, 0.2).expected(Empirical{0, 0.08, 0.5}), close_to((0.05 + 0.1 + 0.2) / 3));
  CHECK(has_warning(loss_corridor(0.5, 75, 90).warnings(), "implausible_value"));
  CHECK_THROWS_WITH(sliding_scale({{0.2, 0.3}, {0.5, 0.7}}), says("must fall"));
}

TEST_CASE("credibility matches actuar") {
  const auto result = BuhlmannStraub{}.fit({{"A", {0.62, 0.71, 0.55, 0.68}, {100, 120, 130, 150}},
                                            {"B", {0.85, 0.92, 0.78, 1.01}, {40, 45, 50, 55}},
                                            {"C", {0.70, 0.66, 0.81, 0.59}, {200, 210, 190, 220}}});
  const auto& risks = result.risks;
  check_near({risks[0].credibility, risks[1].credibility, risks[2].credibility},
             {0.8115467608, 0.6206970921, 0.8759678237}, 1e-9);
  check_near({risks[0].premium, risks[1].premium, risks[2].premium, result.collective},
             {0.6573954408, 0.8306763845, 0.6907606909, 0.7262775054}, 1e-9);
  CHECK(has_warning(BuhlmannStraub{}.fit({{"A", {1, 3}, {1, 1}}, {"B", {3, 1}, {1, 1}}}).warnings,
                    "no_credibility"));
}

TEST_CASE("a burning cost blends with an exposure rate") {
  const auto burn = BurningCost{}.fit({{2020, 100, insured_losses({10})}, {2021, 100, insured_losses({30})}});
  CHECK_THAT(blend_rates(burn, 0.1, {.credibility_constant = 600}).risks[0].premium, close_to(0.125));
  // The within variance is 2 and the between variance 0.0025, so the constant is 800.
  CHECK_THAT(blend_rates(burn, 0.1, {.exposure_rate_cv = 0.5}).risks[0].credibility, close_to(0.2));
  CHECK_THROWS_WITH(
      blend_rates(BurningCost{}.fit({{2020, 100}, {2021, 100}}), 0.1, {.exposure_rate_cv = 0.5}),
      says("unknown"));
}

TEST_CASE("Sundt's premium allows for reinstatement premiums") {
  const auto price = [](std::size_t count) {
    return price_layer(poisson(0.5), pareto(1.2, 100),
                       {.priority = 100, .limit = 100, .reinstatements = Reinstatements::paid(count)},
                       Grid{.step = 0.1});
  };
  CHECK_THAT(price(1).sundt_premium(0.2), near(31.09993, 1e-4));
  CHECK_THAT(price(2).sundt_premium(0.2), near(30.16853, 1e-4));
  CHECK_THAT(price(1).loaded({.std_dev = 0.2}), near(32.97, 0.005));
  CHECK_THROWS_WITH(price(1).sundt_premium(20), says("must be below"));
}

TEST_CASE("a retained claim never passes the priority after a quota share") {
  CHECK(exceedance_probability(
            retained(pareto(1.5, 1e5), Programme{QuotaShare{0.05}, ExcessOfLoss{.priority = 1e6}}), 1e6) ==
        0);
}

TEST_CASE("a year's total under a treaty on each claim, and an index in per cent, are caught") {
  const auto year = aggregate(poisson(2), Empirical{1}, Grid{1, 32});
  CHECK_THROWS_WITH(ceded(year, ExcessOfLoss{.priority = 1}), says("year's total"));
  CHECK_THROWS_WITH(retained(ceded(year, QuotaShare{0.5}), Programme{Tower{ExcessOfLoss{1, 2}}}),
                    says("year's total"));
  CHECK_THAT(expected_ceded_loss(year, ExcessOfLoss{.priority = 1, .per = CoverPer::event}),
             close_to(1 + std::exp(-2.0)));
  const ExcessOfLoss indexed{.priority = 100, .index_clause = IndexClause::full()};
  CHECK(has_warning(cede({{.amount = 500, .index = 115}}, indexed).warnings, "implausible_value"));
  CHECK(cede({{.amount = 500, .index = 1.15}}, indexed).warnings.empty());
}

TEST_CASE("a simulation that seldom reaches the layer says so") {
  const LossSimulation few{.replicates = 500};
  const auto price = [&](const ExcessOfLoss& layer) {
    return price_layer(poisson(1), exponential(1), layer, few);
  };
  CHECK(has_warning(price({.priority = 3}).layer_losses.warnings, "seldom_reached"));
  CHECK(price({.priority = 0.5}).layer_losses.warnings.empty());
  CHECK_THROWS_WITH(price({.priority = 30}), says("unknown, not 0"));
  CHECK_THROWS_WITH(price({.aggregate_deductible = 50}), says("unknown, not 0"));
  CHECK(has_warning(simulate_cession(poisson(1), exponential(1), StopLoss{50}, few).warnings,
                    "seldom_reached"));
}

TEST_CASE("a programme on claims of one size is a function of their count") {
  // Each claim of 10 leaves 8, of which the layers take 2 and 4. The second pays twice at most.
  const Tower tower{ExcessOfLoss{2, 2},
                    ExcessOfLoss{.priority = 4, .limit = 4, .reinstatements = Reinstatements::paid(1)}};
  const Programme programme{QuotaShare{0.2}, tower, StopLoss{.priority = 2, .limit = 2}};
  const double one = 1 - std::exp(-1.0);
  const double two = 1 - 2 * std::exp(-1.0);
  const LossSimulation years{.replicates = 3000};
  const auto on_grid = price_programme(poisson(1), Empirical{10}, programme, Grid{1, 256}, years);
  const auto drawn = price_programme(poisson(1), Empirical{10}, programme, years);
  for (const auto& [price, share] : {std::pair(&on_grid, 1e-9), {&drawn, 0.08}}) {
    CHECK_THAT(price->covers[1].expected_loss, close_to(2, share));
    const auto& top = price->covers[2];
    CHECK_THAT(top.odds.rate_on_line.value_or(0), close_to((one + two) / (1 + one), share));
    CHECK_THAT(top.odds.attachment_probability, close_to(one, share));
    CHECK_THAT(top.odds.exhaustion_probability.value_or(0), close_to(one, share));
    CHECK_THAT(top.odds.annual_exhaustion_probability.value_or(0), close_to(two, share));
    CHECK(price->covers[3].method == PricedBy::simulation);
    CHECK_THAT(price->covers[3].expected_loss, close_to(2 * two, 0.08));
    CHECK_THAT(price->net.mean.value_or(0), close_to(6 - 4 * (one + two) - 2 * two, 0.08));
  }
  const auto exact = price_programme(poisson(1), Empirical{10}, Programme{ExcessOfLoss{4}, StopLoss{4}},
                                     Grid{1, 256}, years);
  CHECK(exact.net.method == PricedBy::grid);
  CHECK_THAT(exact.net.std_dev.value_or(0), close_to(4 * std::sqrt(one * (1 - one))));
}

}  // namespace riserva::test
