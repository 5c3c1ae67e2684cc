#include "riserva/reinsurance.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("the stability index gives the normal ruin probability and Cantelli's bound") {
  const RiskPosition position{.fund = 150, .expected_gain = 50, .std_dev = 100};
  CHECK(stability_index(position) == 2);
  CHECK_THAT(one_year_ruin_probability(position), near(0.0227501, 1e-7));
  CHECK_THAT(one_year_ruin_probability(normal(1000, 100), 150, 1050), near(0.0227501, 1e-7));
  // Two outcomes with this mean and variance attain the bound.
  const DiscreteDistribution claims({950, 1200}, {0.8, 0.2});
  CHECK_THAT(variance(claims), close_to(1e4));
  CHECK_THAT(cantelli_bound(position), close_to(one_year_ruin_probability(claims, 150, 1049.999)));
  CHECK_THAT(exponential_ruin_probability(position), close_to(std::exp(-1.5)));
}

TEST_CASE("the optimal quota maximises the utility") {
  CHECK_THAT(utility_optimal_quota({500, 10, 100, 1}), close_to(0.5 * 0.95));
  CHECK(utility_optimal_quota({5000, 10, 100, 1}) == 1);
  const double best = utility_optimal_quota({50, 80, 100, 2, QuotaFormula::cubic});
  const auto utility = [](double a) { return 80 * a - a * a * 1e4 / 100 - a * a * a * 2e6 / 15'000; };
  CHECK(utility(best) > std::max(utility(best - 1e-5), utility(best + 1e-5)));
  CHECK_THROWS_WITH(utility_optimal_quota({50, 80, 100, 2}), says("cubic"));
}

TEST_CASE("de Finetti's retentions match a case worked by hand") {
  const DeFinettiRetention problem({{4, 4}, {3, 9}, {4, 16}});
  // At B = 2 the shares are 1, 2/3 and 1/2: the cost is 3, the gain 8 and the variance 12.
  check_near(problem.for_cost(3).shares, {1, 2.0 / 3, 0.5}, 1e-12);
  CHECK_THAT(problem.for_stability(2, 10 / std::sqrt(12)).scale, close_to(2));
  CHECK(problem.for_ruin_probability(100, 0.005).cost == 0);
  std::vector<double> costs;
  for (const FrontierPoint& corner : problem.frontier()) costs.push_back(corner.cost);
  check_near(costs, {11, 5, 1, 0}, 1e-12);
  CHECK_THROWS_WITH(problem.for_cost(12), says("from 0 to 11"));
  CHECK_THROWS_WITH(DeFinettiRetention({{4, 4, 1}}).for_stability(0, 3), says("the best is 0.5"));
}

TEST_CASE("no feasible change improves de Finetti's solution") {
  RandomStream stream(GENERATE(range(0U, 10U)));
  const auto uniform = [&] { return detail::draw_uniform(stream); };
  std::vector<RetainedRisk> risks(12);
  for (RetainedRisk& risk : risks)
    risk = {uniform(), std::exp(4 * uniform()), 1, 0.2 * uniform(), 1 - 0.3 * uniform()};
  const DeFinettiRetention problem(risks);
  const auto corners = problem.frontier();
  for (const FrontierPoint& corner : corners)
    CHECK_THAT(corner.std_dev, close_to(problem.at_scale(corner.scale).std_dev));

  const double cost = (corners.front().cost + corners.back().cost) / 2;
  const RetentionPolicy policy = problem.for_cost(cost);
  CHECK_THAT(policy.cost, close_to(cost));
  // Moving gain from one risk to another never lowers the variance.
  for (std::size_t i = 0; i < risks.size(); ++i) {
    for (std::size_t j = 0; j < risks.size(); ++j) {
      if (policy.shares[i] >= risks[i].most_share || policy.shares[j] <= risks[j].least_share) continue;
      CHECK(policy.shares[i] * risks[i].variance / risks[i].cession_cost >=
            policy.shares[j] * risks[j].variance / risks[j].cession_cost * (1 - 1e-12));
    }
  }
  const double index = stability_index({30, policy.expected_gain, policy.std_dev});
  CHECK_THAT(problem.for_stability(30, index).cost, close_to(cost));
}

TEST_CASE("ruin with exponential claims matches its closed form") {
  const auto [loading, fund] = GENERATE(table<double, double>({{0.1, 0}, {0.1, 300}, {1.5, 900}}));
  const double rate = loading / (1 + loading) / 10;
  const double exact = std::exp(-rate * fund) / (1 + loading);
  const UltimateRuin ruin = ultimate_ruin_probability(exponential(10), loading, fund);
  CHECK_THAT(ruin.probability / exact, near(1, 1e-5));
  CHECK((ruin.lower <= exact && exact <= ruin.upper));
  CHECK_THAT(adjustment_coefficient(exponential(10), loading), close_to(rate, 1e-7));
}

TEST_CASE("ruin with gamma and with fixed claims matches their closed forms") {
  // For gamma(2, 1) and a loading of 0.5, Lundberg's equation is 3r² - 5r + 1 = 0.
  const double r = (5 - std::sqrt(13)) / 6;
  const double s = (5 + std::sqrt(13)) / 6;
  const double weight = (2 * s / 3 - 1.0 / 9) / (s - r);
  CHECK_THAT(lundberg_bound(gamma(2, 1), 0.5, 10), close_to(std::exp(-10 * r), 1e-7));
  CHECK_THAT(ultimate_ruin_probability(gamma(2, 1), 0.5, 3).probability,
             close_to(weight * std::exp(-3 * r) + (2.0 / 3 - weight) * std::exp(-3 * s), 1e-8));
  CHECK_THAT(ultimate_ruin_probability(Empirical{1}, 0.25, 0.7).probability,
             close_to(1 - 0.2 * std::exp(0.56), 1e-8));
  const double fixed = adjustment_coefficient(Empirical{1}, 0.25);
  CHECK_THAT(std::exp(fixed), close_to(1 + 1.25 * fixed));
  CHECK(ultimate_ruin_probability(gamma(2, 1), 0, 50).probability == 1);
}

TEST_CASE("a heavy tail has no adjustment coefficient until it is limited") {
  CHECK_THROWS_WITH(adjustment_coefficient(lognormal(0, 0.5), 0.1), says("too heavy"));
  CHECK_THROWS_WITH(adjustment_coefficient(weibull(0.9, 1), 0.1), says("too heavy"));
  CHECK_THROWS_WITH(adjustment_coefficient(lomax(3, 1), 0.1), says("too heavy"));
  const auto net = retained(lomax(3, 2), ExcessOfLoss{5});
  CHECK(ultimate_ruin_probability(net, 0.1, 20).probability < lundberg_bound(net, 0.1, 20));
}

}  // namespace riserva::test
