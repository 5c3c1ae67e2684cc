#include <boost/math/distributions/pareto.hpp>
#include <boost/math/distributions/uniform.hpp>

#include "riserva/claims/reserve_distribution.hpp"
#include "riserva/distributions.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// A user's Lomax with a scale of 1, which has nothing but the four verbs and its survival function.
struct BareLomax {
  double shape;
  [[nodiscard]] double mean() const { return 1 / (shape - 1); }
  [[nodiscard]] double variance() const { return mean() * mean() * shape / (shape - 2); }
  [[nodiscard]] double survival(double x) const { return x > 0 ? std::pow(1 + x, -shape) : 1; }
  [[nodiscard]] double cdf(double x) const { return 1 - survival(x); }
  [[nodiscard]] double quantile(double p) const { return std::pow(1 - p, -1 / shape) - 1; }
};

/// E[f(X)] by the midpoint rule over normal scores, which shares nothing with the verbs but the quantile.
double by_quantiles(const AnyDistribution& d, const std::function<double(double)>& f) {
  double sum = 0;
  for (int k = -1500; k < 1500; ++k) {
    const double z = (k + 0.5) / 200;
    sum += f(d.quantile(detail::normal_survival(-z))) * detail::normal_density(z) / 200;
  }
  return sum;
}

std::vector<AnyDistribution> continuous_families() {
  return {gamma(0.4, 500),
          lognormal(5, 0.8),
          weibull(0.7, 300),
          pareto(6, 100),
          lomax(7, 900),
          GeneralizedPareto(-0.4, 200, 30),
          exponential(150),
          normal(50, 80),
          boost::math::uniform(-20, 400),
          NormalPower({100, 30, 1.2}),
          NormalPower({100, 30, -1.2}),
          translated_gamma({100, 30, 0.9}),
          ReserveDistribution(200, 60)};
}

}  // namespace

TEST_CASE("each continuous family's verbs agree with an integral over its quantiles") {
  const auto families = continuous_families();
  const AnyDistribution& d = families[GENERATE_COPY(range(std::size_t{0}, families.size()))];
  const double x = value_at_risk(d, 0.8);
  const double centre = mean(d);
  CHECK_THAT(cdf(d, x), close_to(0.8));
  CHECK_THAT(centre, close_to(by_quantiles(d, [](double y) { return y; }), 1e-6));
  CHECK_THAT(variance(d), close_to(by_quantiles(d, [&](double y) { return std::pow(y - centre, 2); }), 1e-5));
  CHECK_THAT(skewness(d) * std::pow(variance(d), 1.5),
             near(by_quantiles(d, [&](double y) { return std::pow(y - centre, 3); }),
                  1e-4 * std::pow(variance(d), 1.5)));
  CHECK_THAT(limited_moment(d, x, 2),
             close_to(by_quantiles(d, [&](double y) { return std::pow(std::min(x, y), 2); }), 1e-5));
  CHECK_THAT(stop_loss_premium(d, x),
             close_to(by_quantiles(d, [&](double y) { return std::max(y - x, 0.0); }), 2e-5));
  CHECK_THAT(limited_mean(d, x) + stop_loss_premium(d, x), close_to(centre));
  CHECK_THAT(raw_moment(d, 2), close_to(variance(d) + centre * centre));
  CHECK_THAT(tail_value_at_risk(d, 0.8), close_to(x + mean_excess(d, x)));
  const auto draws = sample_statistics(draw_sample(d, 4000, 7));
  CHECK_THAT(draws.mean, near(centre, 4 * draws.mean_error));
}

TEST_CASE("the counts' verbs agree with sums over their probabilities") {
  const auto check = [](const AnyDistribution& d, double first, double a, double b) {
    std::vector<double> counts{0};
    std::vector<double> masses{first};
    for (int k = 1; k < 400; ++k) {
      counts.push_back(k);
      masses.push_back(std::max(0.0, masses.back() * (a + b / k)));
    }
    const DiscreteDistribution table(counts, masses);
    CHECK_THAT(variance(d), close_to(variance(table)));
    CHECK_THAT(skewness(d), close_to(skewness(table)));
    for (const double p : {0.01, 0.25, 0.5, 0.995}) {
      CHECK(value_at_risk(d, p) == value_at_risk(table, p));
      CHECK_THAT(tail_value_at_risk(d, p), close_to(tail_value_at_risk(table, p)));
    }
    CHECK_THAT(limited_moment(d, 11.5, 3), close_to(limited_moment(table, 11.5, 3)));
    CHECK_THAT(detail::moment_about(d, 9.3, 2), close_to(detail::moment_about(table, 9.3, 2)));
    const auto draws = sample_statistics(draw_sample(d, 10'000));
    CHECK_THAT(draws.mean, near(mean(d), 4 * draws.mean_error));
    CHECK_THAT(draws.std_dev, near(checked_std_dev(d), 4 * draws.std_dev_error));
  };
  check(poisson(10), std::exp(-10), 0, 10);
  check(negative_binomial(5, 0.2), std::pow(0.2, 5), 0.8, 3.2);
  check(binomial(60, 0.2), std::pow(0.8, 60), -0.25, 61 * 0.25);
  CHECK(value_at_risk(boost::math::poisson(10), 0.25) == 8);
}

TEST_CASE("an infinite moment is an error that says so, and a limit makes it finite") {
  CHECK_THROWS_WITH(checked_mean(boost::math::pareto(100, 0.9)), says("mean is infinite"));
  CHECK_THROWS_WITH(checked_variance(lomax(2, 1)), says("variance is infinite"));
  CHECK_THROWS_AS(checked_skewness(pareto(3, 1)), InfiniteMoment);
  CHECK_THROWS_AS(tail_value_at_risk(pareto(1, 1), 0.9), InfiniteMoment);
  CHECK_THROWS_AS(raw_moment(BareLomax{2}, 2), InfiniteMoment);
  CHECK_THAT(raw_moment(BareLomax{2.01}, 2), close_to(2 / (1.01 * 0.01), 1e-7));
  CHECK_THAT(limited_mean(pareto(1, 100), 1000), close_to(100 + 100 * std::log(10)));
  CHECK_THAT(limited_moment(pareto(1, 100), 1e9, 2), close_to(200 * 1e9 - 1e4));
  CHECK_THAT(mean_excess(pareto(1.2, 100), 500), close_to(2500));
}

TEST_CASE("discrete distributions and mixtures keep their atoms") {
  const DiscreteDistribution d({5, 1, 5, 9, 2}, {0.05, 0.7, 0.05, 0.2, 0});
  CHECK(d.values() == std::vector<double>{1, 5, 9});
  CHECK(quantile(d, 0.8) == 5);
  CHECK_THAT(mean(d), close_to(3));
  CHECK_THAT(layer_moment(d, 2, 4, 2), close_to(0.1 * 9 + 0.2 * 16));
  CHECK_THROWS_WITH(DiscreteDistribution({1, 2}, {0.5, 0.4}), says("sum to 0.9"));
  CHECK_THROWS_WITH(mean_excess(d, 9), says("never exceeded"));

  const MixtureDistribution mixed({Empirical{0}, exponential(10)}, {0.6, 0.4});
  CHECK(quantile(mixed, 0.6) == 0);
  CHECK_THAT(quantile(mixed, 0.9), close_to(10 * std::log(4)));
  CHECK_THAT(variance(mixed), close_to(80 - 16));
  CHECK_THAT(skewness(mixed), close_to((2400 - 3 * 4 * 64 - 64) / 512.0));
  const auto draws = sample_statistics(draw_sample(mixed, 4000));
  CHECK_THAT(draws.mean, near(4, 4 * draws.mean_error));

  const std::vector<double> reserves{-2, 4, 10};
  CHECK_THAT(limited_moment(ReserveDistribution(reserves), 5, 2), close_to(15));
}

TEST_CASE("the approximations follow their formulas") {
  CHECK_THAT(value_at_risk(NormalPower({100, 10, 0.6}), 0.99),
             near(100 + 10 * (2.326348 + 0.1 * (2.326348 * 2.326348 - 1)), 1e-5));
  CHECK_THAT(stop_loss_premium(NormalPower({100, 10, 0}), 115),
             close_to(stop_loss_premium(normal_approximation({100, 10}), 115)));
  const LossMoments matched = moments_of(translated_gamma({100, 10, 0.6}));
  check_near({matched.mean, matched.std_dev, matched.skewness}, {100, 10, 0.6}, 1e-12);
  CHECK_THROWS_WITH(translated_gamma({100, 10, -1}), says("must be above 0"));
  CHECK_THROWS_WITH(binomial(2.5, 0.1), says("whole number"));
}

}  // namespace riserva::test
