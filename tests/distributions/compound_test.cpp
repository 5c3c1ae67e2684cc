#include "riserva/distributions.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

double largest_gap(const AggregateLoss& one, const AggregateLoss& other) {
  double gap = 0;
  for (const double x : one.outcomes.values()) {
    if (x <= one.grid_end) gap = std::max(gap, std::abs(one.cdf(x) - other.cdf(x)));
  }
  return gap;
}

}  // namespace

TEST_CASE("geometric sums of exponentials match their closed form, between the two bounds") {
  const auto on = [](Discretization rule) {
    return aggregate(negative_binomial(1, 0.25), exponential(1), Grid{0.05, 2048, rule});
  };
  const auto exact = [](double x) { return 0.75 * std::exp(-x / 4); };
  const auto lower = on(Discretization::lower);
  const auto upper = on(Discretization::upper);
  const auto kept = on(Discretization::mean);
  const auto rounded = on(Discretization::rounding);
  for (const double x : {1.0, 10.0, 30.0}) {
    CHECK(upper.survival(x + 0.01) < exact(x + 0.01));
    CHECK(lower.survival(x + 0.01) > exact(x + 0.01));
    CHECK_THAT(rounded.survival(x + 0.01), close_to(exact(x + 0.025), 1e-3));
    CHECK_THAT(stop_loss_premium(kept, x), close_to(4 * exact(x), 2e-3));
  }
  CHECK_THAT(mean(kept), close_to(3));
}

TEST_CASE("the FFT, Panjer's recursion and simulation agree") {
  const std::vector<ClaimFrequency> counts{poisson(7), negative_binomial(0.6, 0.2), binomial(40, 0.95)};
  const ClaimFrequency& count = counts[GENERATE(0U, 1U, 2U)];
  const auto claim = layer_loss(lognormal(3, 1), 5, 120);
  const auto fft = aggregate(count, claim, Grid{.step = 2, .points = 2048});
  const auto panjer =
      aggregate(count, claim, Grid{.step = 2, .points = 2048, .method = CompoundMethod::panjer});
  CHECK(largest_gap(fft, panjer) < 1e-11);
  CHECK(has_warning(panjer.warnings, "binomial_convolution") == (count.mean() > 30));
  const LossMoments exact = compound_moments(count, claim);
  CHECK_THAT(panjer.outcomes.mean(), close_to(exact.mean));
  CHECK_THAT(std::sqrt(panjer.outcomes.variance()), close_to(exact.std_dev, 1e-3));
  CHECK_THAT(panjer.outcomes.skewness(), close_to(exact.skewness, 5e-3));

  const auto drawn = aggregate(count, claim, LossSimulation{.replicates = 3000, .threads = 1});
  for (const double p : {0.5, 0.9}) CHECK_THAT(drawn.cdf(fft.quantile(p) + 1), near(p, 0.035));
  CHECK(drawn.outcomes.values() ==
        aggregate(count, claim, LossSimulation{.replicates = 3000, .threads = 2}).outcomes.values());
}

TEST_CASE("Panjer's first term may underflow") {
  const auto total = aggregate(poisson(5000), Empirical{1}, Grid{1, 8192, {}, CompoundMethod::panjer});
  for (const double x : {4700.0, 5000.0, 5200.0})
    CHECK_THAT(total.survival(x), close_to(exceedance_probability(poisson(5000), x), 1e-9));
  CHECK(total.warnings.empty());
}

TEST_CASE("mass beyond the grid doesn't wrap round, and is reported") {
  const std::size_t points = GENERATE(32U, 100U);
  const auto total = aggregate(poisson(100), Empirical{1}, Grid{1, points});
  const double beyond = exceedance_probability(poisson(100), static_cast<double>(points - 1));
  CHECK_THAT(total.lost_mass, near(beyond, 1e-9));
  CHECK(total.cdf(20) < 1e-9);
  CHECK(has_warning(total.warnings, "mass_lost"));
  CHECK_THAT(stop_loss_premium(total, 30), close_to(stop_loss_premium(poisson(100), 30)));
  CHECK_THAT(layer_moment(total, 30, unlimited, 3),
             close_to(layer_moment(poisson(100), 30, unlimited, 3), 1e-7));
  CHECK_THROWS_WITH(value_at_risk(total, 0.9), says("beyond the grid"));
  CHECK_THROWS_WITH(limited_mean(total, 150), says("beyond the grid"));
}

TEST_CASE("a heavy tail keeps its exact mean and its infinite variance") {
  const auto total = aggregate(poisson(2), pareto(1.5, 10), Grid{1, 1024});
  CHECK_THAT(mean(total), close_to(60));
  CHECK_THROWS_AS(variance(total), InfiniteMoment);
  CHECK(has_warning(summarize(total).warnings, "infinite_moment"));
  CHECK(largest_gap(total, aggregate(poisson(2), pareto(1.5, 10),
                                     Grid{1, 1024, {}, CompoundMethod::panjer})) < 1e-10);
  CHECK_THROWS_AS(mean(aggregate(poisson(2), pareto(0.9, 10), LossSimulation{100})), InfiniteMoment);
}

TEST_CASE("a grid is chosen to hold the mass, and a bad one is refused or warned of") {
  const auto total = aggregate(negative_binomial(1, 0.1), exponential(1000), Grid{.points = 8192});
  CHECK(total.warnings.empty());
  CHECK_THAT(value_at_risk(total, 0.995), close_to(10'000 * std::log(0.9 / 0.005), 1e-3));
  CHECK(aggregate(poisson(30), gamma(2, 5), Grid{.step = 1}).lost_mass < 1e-9);
  CHECK(value_at_risk(aggregate(poisson(3), Empirical{0}), 0.99) == 0);
  CHECK(has_warning(aggregate(poisson(3), gamma(2, 5), Grid{100, 64}).warnings, "coarse_grid"));
  CHECK_THROWS_WITH(aggregate(poisson(3), gamma(2, 5), Grid{1, 1U << 30U}), says("4194304"));
  CHECK_THROWS_WITH(aggregate(poisson(3), normal(1, 5)), says("negative"));
}

TEST_CASE("an atom on a point stays there under every discretization") {
  const auto rule =
      GENERATE(Discretization::mean, Discretization::rounding, Discretization::lower, Discretization::upper);
  CHECK_THAT(mean(discretize(Empirical{0.3, 0.7}, Grid{0.1, 16, rule})), close_to(0.5));
}

TEST_CASE("two compound Poisson lines add up to one") {
  const auto line = [](double count) {
    return aggregate(poisson(count), lognormal(2, 0.8), Grid{.step = 1});
  };
  const auto both = sum_of_independent({line(2), line(3)}, Grid{.step = 1});
  CHECK(largest_gap(line(5), both) < 1e-8);
  CHECK_THAT(skewness(both), close_to(skewness(line(5)), 1e-6));
}

TEST_CASE("independent lines add up") {
  const auto gammas = sum_of_independent({gamma(2, 10), gamma(3, 10), gamma(0.5, 10)}, Grid{.points = 4096});
  CHECK_THAT(value_at_risk(gammas, 0.995), near(value_at_risk(gamma(5.5, 10), 0.995), *gammas.step));
  const auto normals = sum_of_independent({normal(-5, 3), normal(1, 4)}, Grid{.step = 0.05});
  CHECK_THAT(mean(normals), close_to(-4));
  CHECK_THAT(stop_loss_premium(normals, 0), close_to(stop_loss_premium(normal(-4, 5), 0), 1e-4));
}

}  // namespace riserva::test
