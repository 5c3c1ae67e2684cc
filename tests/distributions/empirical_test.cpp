#include "riserva/distributions/empirical.hpp"

#include "riserva/distributions/from_moments.hpp"
#include "riserva/distributions/random/samplers.hpp"
#include "riserva/distributions/risk_measures.hpp"
#include "support/catch.hpp"

namespace riserva::test {

static_assert(Distribution<Empirical> && Distribution<boost::math::normal> && !Distribution<double>);

TEST_CASE("an empirical distribution answers every verb from its values") {
  const Empirical d{4, 1, 3, 12};
  CHECK(mean(d) == 5);
  CHECK(variance(d) == 17.5);
  CHECK_THAT(skewness(d), close_to(67.5 / std::pow(17.5, 1.5)));
  CHECK(cdf(d, 3) == 0.5);
  CHECK(quantile(d, 0.5) == 3);
  CHECK(quantile(d, 0.51) == 4);
  CHECK_THAT(tail_value_at_risk(d, 0.6), close_to((0.15 * 4 + 0.25 * 12) / 0.4));
  CHECK_THROWS_WITH(value_at_risk(d, 99.5), says("99.5% is 0.995"));
  CHECK_THROWS_WITH(Empirical(std::vector<double>()), says("empty"));
}

TEST_CASE("a normal and a lognormal from moments have those moments and the textbook tail means") {
  const auto lognormal = lognormal_from_moments(100, 30);
  CHECK_THAT(mean(lognormal), close_to(100));
  CHECK_THAT(variance(lognormal), close_to(900));
  CHECK_THAT(tail_value_at_risk(lognormal, 0.5),
             close_to(200 * cdf(boost::math::normal(), lognormal.scale())));
  CHECK_THAT(tail_value_at_risk(normal_from_moments(100, 10), 0.975), near(123.378, 0.001));
  CHECK_THROWS_WITH(lognormal_from_moments(-1, 1), says("must be above 0"));
}

TEST_CASE("the light normal quantile agrees with Boost.Math's") {
  const double p = GENERATE(1e-300, 1e-12, 0.005, 0.3, 0.4999, 0.5, 0.75, 1 - 1e-12);
  CHECK_THAT(detail::normal_quantile(p), near(quantile(boost::math::normal(), p), 1e-13));
}

TEST_CASE("sample percentiles equal those of the sorted sample, with ties and outliers") {
  RandomStream stream(GENERATE(range(0U, 4U)));
  std::vector<double> draws(3001);
  for (double& x : draws) x = std::floor(std::tan(3.14 * (detail::draw_uniform(stream) - 0.5)) * 4);
  const Empirical sorted(draws);
  for (const Percentile& p : sample_statistics(draws, {0.0001, 0.07, 0.5, 0.995, 0.99999}).percentiles)
    CHECK(p.value == sorted.quantile(p.probability));
}

TEST_CASE("Monte Carlo errors match their closed forms for a normal") {
  RandomStream stream(1);
  std::vector<double> draws(40'000);
  for (double& x : draws) x = detail::draw_normal(stream);
  const auto statistics = sample_statistics(draws, {0.5});
  CHECK_THAT(statistics.mean_error, close_to(1.0 / 200, 0.02));
  CHECK_THAT(statistics.std_dev_error, close_to(1 / std::sqrt(80'000.0), 0.04));
  CHECK_THAT(statistics.percentiles[0].monte_carlo_error.value(),
             close_to(std::sqrt(std::numbers::pi / 2) / 200, 0.25));
}

}  // namespace riserva::test
