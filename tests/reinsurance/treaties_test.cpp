#include "riserva/claims/reserve_distribution.hpp"
#include "riserva/reinsurance.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

InsuredLosses random_year(RandomStream& stream) {
  InsuredLosses claims(detail::draw_index(stream, 12));
  for (InsuredLoss& claim : claims) {
    claim.sum_insured = draw_from(lognormal(6, 1), stream);
    claim = {*claim.sum_insured * detail::draw_uniform(stream), claim.sum_insured,
             detail::draw_index(stream, 4), 1 + detail::draw_uniform(stream) / 2};
  }
  return claims;
}

}  // namespace

TEST_CASE("ceded plus retained is gross for every treaty and programme") {
  const ExcessOfLoss clauses{.priority = 50,
                             .limit = 200,
                             .share = 0.8,
                             .per = CoverPer::event,
                             .aggregate_deductible = 70,
                             .reinstatements = Reinstatements::paid(1),
                             .index_clause = IndexClause::with_franchise(0.1)};
  std::vector<AnyTreaty> treaties{QuotaShare{0.3},
                                  Surplus{200, 3},
                                  clauses,
                                  modified_excess_of_loss(100, 0.2),
                                  modified_stop_loss(500, 0.1),
                                  Ecomor{3},
                                  LargestClaims{2, 0.5},
                                  CallSpread(0.2, 0.9, 1000),
                                  Tower{ExcessOfLoss{20, 30}, ExcessOfLoss{50}},
                                  Tower{StopLoss{20, 30}, StopLoss{50}}};
  treaties.emplace_back(Programme(treaties));
  RandomStream stream(GENERATE(range(0U, 20U)));
  const InsuredLosses claims = random_year(stream);
  for (const AnyTreaty& treaty : treaties) {
    const Cession cession = cede(claims, treaty);
    CHECK_THAT(cession.ceded + cession.retained, close_to(detail::gross_of(claims)));
    for (std::size_t k = 0; k < claims.size(); ++k) {
      CHECK_THAT(cession.recoveries[k] + cession.net[k].amount, close_to(claims[k].amount));
      CHECK(std::min(cession.recoveries[k], cession.net[k].amount) >= 0);
    }
  }
  const auto layer = [&](double priority, double limit) {
    return cede(claims,
                ExcessOfLoss{.priority = priority, .limit = limit, .index_clause = IndexClause::full()})
        .ceded;
  };
  CHECK_THAT(layer(40, 60) + layer(100, 300), close_to(layer(40, 360)));
}

TEST_CASE("proportional treaties share claims, sums insured and premium") {
  const InsuredLosses claims{{40, 80}, {100, 400}, {500, 1000}};
  check_near(cede(claims, Surplus{100, 4}).recoveries, {0, 75, 200}, 1e-12);
  const auto stages = Programme{Surplus{100, 4}, Surplus{100, 3}}.cede_each(claims);
  check_near(stages[1].recoveries, {0, 0, 150}, 1e-12);
  const PremiumCession premium = cede_premium(200, Surplus{100, 4, 0.2}.for_risk(400));
  check_near({premium.ceded, premium.commission, premium.retained}, {150, 30, 80}, 1e-12);
  CHECK(has_warning(cede({{500, 400}}, Surplus{100}).warnings, "above_sum_insured"));
  CHECK_THROWS_WITH(ceded(5, Surplus{100}), says("no sum insured"));
}

TEST_CASE("a layer's annual terms are used up in the order of the claims") {
  ExcessOfLoss layer{.priority = 100,
                     .limit = 100,
                     .aggregate_deductible = 30,
                     .reinstatements = Reinstatements::at_rates({1, 0.5}),
                     .premium = 20};
  const auto claims = insured_losses({150, 90, 400, 180, 250, 300});
  const Cession cession = cede(claims, layer);
  check_near(cession.recoveries, {20, 0, 100, 80, 100, 0}, 1e-12);
  CHECK_THAT(cession.reinstatement_premium, close_to(30));
  layer.aggregate_limit = 240;
  CHECK_THAT(cede(claims, layer).ceded, close_to(240));
  CHECK_THAT(cede(claims, layer).reinstatement_premium, close_to(20 + 4));
}

TEST_CASE("events, the index clause and ranks follow their definitions") {
  const InsuredLosses storm{{.amount = 60, .event = 1}, {.amount = 70}, {.amount = 90, .event = 1}};
  check_near(cede(storm, ExcessOfLoss{.priority = 100, .per = CoverPer::event}).recoveries, {20, 0, 30},
             1e-12);
  CHECK(cede(storm, ExcessOfLoss{100}).ceded == 0);

  const auto indexed = [](IndexClause clause) {
    return cede({{.amount = 200, .index = 1.32}}, ExcessOfLoss{.priority = 100, .index_clause = clause})
        .ceded;
  };
  check_near({indexed({}), indexed(IndexClause::full()), indexed(IndexClause::with_franchise(0.4)),
              indexed(IndexClause::with_franchise(0.1)), indexed(IndexClause::severe_inflation(0.1))},
             {100, 68, 100, 68, 80}, 1e-12);

  const auto claims = insured_losses({30, 100, 10, 50});
  check_near(cede(claims, Ecomor{3}).recoveries, {0, 70, 0, 20}, 1e-12);
  CHECK(cede(claims, Ecomor{5}).ceded == 190);
  CHECK(cede(claims, LargestClaims{2}).ceded == 150);
  CHECK_THAT(retained(190, modified_stop_loss(100, 0.2)), close_to(118));
  CHECK_THAT(CallSpread(0.5, 0.7, 25'000).payout(0.62), close_to(3000));
}

TEST_CASE("a distribution divides as its outcomes do") {
  const std::vector<double> amounts{0, 10, 55, 55, 130, 131, 400, 2000};
  const Programme programme{QuotaShare{0.25}, Tower{ExcessOfLoss{40, 60, 0.9}, ExcessOfLoss{200, 500}},
                            QuotaShare{0.1}};
  const Cession cession = cede(insured_losses(amounts), programme);
  const Empirical expected(cession.recoveries);
  const auto part = ceded(ReserveDistribution(amounts), programme);
  CHECK_THAT(mean(part), close_to(mean(expected)));
  CHECK_THAT(variance(part), close_to(variance(expected)));
  CHECK_THAT(skewness(part), close_to(skewness(expected)));
  CHECK_THAT(layer_moment(part, 20, 100, 2), close_to(layer_moment(expected, 20, 100, 2)));
  CHECK_THAT(tail_value_at_risk(part, 0.6), close_to(tail_value_at_risk(expected, 0.6)));
  CHECK(cdf(part, 100) == cdf(expected, 100));
  CHECK_THAT(mean(retained(Empirical(amounts), programme)), close_to(cession.retained / 8));
  CHECK(has_warning(cession.warnings, "tower_gap"));
}

TEST_CASE("the two parts of a continuous distribution add up, and keep their atoms") {
  const std::vector<AnyDistribution> losses{normal(50, 80), pareto(2.5, 30), ReserveDistribution(100, 30),
                                            poisson(90)};
  const AnyDistribution& loss = losses[GENERATE(0U, 1U, 2U, 3U)];
  const StopLoss cover{80.1, 20.2};
  CHECK_THAT(mean(ceded(loss, cover)) + mean(retained(loss, cover)), close_to(mean(loss)));
  CHECK_THAT(raw_moment(ceded(loss, cover), 2), close_to(layer_moment(loss, 80.1, 20.2, 2)));
  CHECK(cdf(ceded(loss, cover), 0) == cdf(loss, 80.1));
  CHECK(cdf(ceded(loss, cover), 20.2) == 1);
  CHECK_THAT(variance(retained(loss, QuotaShare{0.4})), close_to(0.36 * variance(loss), 1e-8));
  CHECK_THAT(expected_ceded_loss(loss, StopLoss{10, 70.1}) + expected_ceded_loss(loss, cover),
             close_to(expected_ceded_loss(loss, StopLoss{10, 90.3})));
}

TEST_CASE("bad terms are refused when the treaty is made") {
  CHECK_THROWS_WITH(QuotaShare{30}, says("the share is 30, but must be from 0 to 1"));
  CHECK_THROWS_WITH(StopLoss{.priority = -1}, says("is -1, but must be at least 0"));
  CHECK_THROWS_WITH(Ecomor{0}, says("from 1"));
  CHECK_THROWS_WITH(CallSpread(0.7, 0.5, 1), says("must be above 0.7"));
  CHECK_THROWS_WITH((Tower{ExcessOfLoss{150, 100}, ExcessOfLoss{100, 100}}), says("runs to 200"));
  CHECK((Tower{ExcessOfLoss{0.1, 0.2}, ExcessOfLoss{0.3, 1}}).warnings().empty());
  CHECK_THROWS_WITH(ceded(-1, QuotaShare{0.5}), says("claim 1 is -1"));
  CHECK_THROWS_WITH(ceded(exponential(1), ExcessOfLoss{.aggregate_limit = 5}), says("price_layer"));
  CHECK_THROWS_WITH(ceded(exponential(1), Programme{ExcessOfLoss{1}, StopLoss{1}}), says("one or the other"));
  CHECK_THROWS_WITH(ceded(exponential(1), Programme{Ecomor{}}), says("simulate_cession"));
}

}  // namespace riserva::test
