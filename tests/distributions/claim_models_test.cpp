#include <boost/math/distributions/inverse_gaussian.hpp>

#include "riserva/distributions.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// Evenly spread quantiles of a generalized Pareto above the threshold.
std::vector<ObservedClaim> claims_above(double threshold, int count, double shape, double spread) {
  std::vector<ObservedClaim> claims;
  claims.reserve(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k)
    claims.push_back(
        {threshold * (1 + spread * (std::pow(1 - (k + 0.5) / count, -1 / shape) - 1)), threshold});
  return claims;
}

}  // namespace

TEST_CASE("the skewed families have actuar's means, percentiles and limited means") {
  const auto check = [](const AnyDistribution& d, double average, double percentile, double limited) {
    CHECK_THAT(mean(d), close_to(average, 1e-8));
    CHECK_THAT(value_at_risk(d, 0.995), close_to(percentile, 1e-8));
    CHECK_THAT(limited_mean(d, 5000), close_to(limited, 1e-8));
  };
  check(burr(2, 1.5, 1000), 806.1330508, 5569.001008, 788.0016018);
  check(loglogistic(2.5, 1000), 1321.306400, 8308.855966, 1262.073573);
  check(loggamma(20, 3), 3325.256730, 68'027.023217, 1446.863781);
  check(inverse_gaussian(1000, 500), 1000, 8801.661191, 940.6229467);
  CHECK_THAT(exceedance_probability(inverse_gaussian(1000, 360'000), 1100), near(0.0331772, 1e-7));
  CHECK_THROWS_AS(checked_variance(loglogistic(2, 1000)), InfiniteMoment);
}

TEST_CASE("a probability that Boost.Math overflows on is right or refused") {
  try {
    const double probability = exceedance_probability(boost::math::inverse_gaussian(1000, 360'000), 1100);
    CHECK_THAT(probability, near(0.0331772, 1e-7));
  } catch (const InputError& error) {
    CHECK_THAT(error.what(), says("overflowed"));
  }
}

TEST_CASE("a claim can be taken given a bound, or spliced to a tail") {
  CHECK_THAT(mean(loss_above(lognormal(7, 1.5), 5000)), close_to(14'894.38064, 1e-8));
  CHECK_THAT(value_at_risk(loss_above(lognormal(7, 1.5), 5000), 0.5), close_to(9214.255105, 1e-8));
  CHECK_THAT(mean(loss_at_most(pareto(1.2, 100), 10'000)), close_to(362.5791513, 1e-8));
  const double body = 1 - std::exp(-1.0) / (1 - std::exp(-1.0));
  CHECK_THAT(mean(spliced(exponential(1), pareto(2, 1), 1, 0.1)), close_to(0.9 * body + 0.1 * 2));
  CHECK_THROWS_WITH(loss_above(Empirical{1, 2}, 3), says("never above 3"));
}

TEST_CASE("a count can have its own chance of no claim, or come from two moments") {
  const DiscreteDistribution claim({1, 2, 3}, {0.5, 0.3, 0.2});
  const Grid grid{1, 64, {}, GENERATE(CompoundMethod::fft, CompoundMethod::panjer)};
  const ClaimFrequency count = poisson(2);
  CHECK_THAT(aggregate(count.zero_truncated(), claim, grid).cdf(3), close_to(0.5112909663));
  CHECK_THAT(aggregate(count.zero_modified(0.5), claim, grid).cdf(3), close_to(0.7556454832));
  CHECK_THAT(aggregate(count.zero_modified(0.5), claim, LossSimulation{2000}).cdf(3), near(0.7556, 0.03));
  CHECK_THAT(variance(negative_binomial_from_moments(10, 25)), close_to(25));
  CHECK_THROWS_WITH(negative_binomial_from_moments(10, 8), says("must be above 10"));
}

TEST_CASE("point masses at decimal points survive, and heavy-tailed years add up") {
  CHECK_THAT(aggregate(poisson(1), DiscreteDistribution({0.1, 0.2}, {0.5, 0.5}), Grid{.step = 0.1}).cdf(0.3),
             near(0.88137783, 1e-8));
  const auto sum = sum_of_independent(
      {aggregate(poisson(10), pareto(1.5, 100)), aggregate(poisson(20), gamma(2, 500))}, {.points = 16'384});
  CHECK_THAT(value_at_risk(sum, 0.995), near(43'300, 100));
  CHECK_THAT(mean(sum), close_to(23'000, 1e-6));
}

TEST_CASE("goodness of fit and Hill's shape match R") {
  ClaimListing claims;
  for (const double amount : {120, 150, 180, 240, 310, 420, 560, 800, 1300, 2900}) claims.push_back({amount});
  const ClaimsFit fit = fit_claims(claims, {.family = SeverityFamily::lognormal});
  CHECK_THAT(fit.fits[0].goodness.kolmogorov_smirnov, near(0.123880101, 1e-7));
  CHECK_THAT(fit.fits[0].goodness.cramer_von_mises, near(0.029760943, 1e-7));
  CHECK_THAT(fit.fits[0].goodness.anderson_darling.value_or(0), near(0.223188309, 1e-7));
  CHECK_THAT(fit.fits[0].bic.value_or(0), near(153.023394, 1e-6));
  CHECK(fit.tail[3].threshold == 420);
  CHECK_THAT(fit.tail[3].hill_shape, close_to(1.001473361));
  CHECK_THAT(fit.tail[3].mean_excess, close_to((560 + 800 + 1300 + 2900) / 4.0 - 420));
  CHECK_THROWS_WITH(fit.frequency(), says("no years"));
}

TEST_CASE("counts on unequal exposure match R") {
  const std::vector<double> counts{12, 25, 9, 31, 18};
  FrequencyFitting how{.exposures = {100, 120, 110, 150, 160}, .priced_exposure = 200};
  const FrequencyFit plain = fit_frequency(counts, how);
  CHECK_THAT(plain.parameters[0].std_error.value_or(0), close_to(0.01522936616));
  CHECK_THAT(plain.frequency.mean(), close_to(200 * 0.1484375));
  how.family = FrequencyFamily::negative_binomial;
  const FrequencyFit mixed = fit_frequency(counts, how);
  CHECK_THAT(mixed.parameters[0].value, close_to(0.1470965772, 1e-6));
  CHECK_THAT(mixed.parameters[1].value, close_to(13.82884312, 1e-5));
}

TEST_CASE("a truncated fit tells an edge from a maximum, in any unit of money") {
  const double unit = GENERATE(1.0, 1e6);
  CHECK_THROWS_WITH(fit_severity(claims_above(unit, 1000, 1.6, 1.5), {SeverityFamily::gamma}), says("edge"));
  const auto many = fit_severity(claims_above(unit, 2000, 1.6, 1.5), {SeverityFamily::weibull});
  CHECK_THAT(many.parameters[0].std_error.value_or(0), near(0.030107, 2e-6));
  CHECK_THAT(fit_severity(claims_above(unit, 100, 2, 1.3), {SeverityFamily::weibull}).parameters[0].value,
             near(0.143871, 2e-6));
}

TEST_CASE("a count knows its threshold") {
  const auto size = fit_severity(claims_above(100, 50, 2, 1.3), {SeverityFamily::exponential});
  const double claim = 100 + size.parameters[0].value;
  CHECK(has_warning(aggregate(fit_frequency({4, 6}).frequency, size.distribution, Grid{20, 512}).warnings,
                    "threshold_mismatch"));
  const auto total =
      aggregate(fit_frequency({4, 6}, {.threshold = 100}).frequency, size.distribution, Grid{20, 512});
  CHECK_THAT(mean(total), close_to(5 * claim));
  CHECK(total.warnings.empty());
}

TEST_CASE("indexed claims are counted above the highest indexed threshold") {
  const ClaimListing claims{{110, 2020, 100}, {300, 2020, 100}, {150, 2022, 100}, {260, 2022, 100}};
  const ClaimsFit fit = fit_claims(claims, {.family = SeverityFamily::exponential,
                                            .index = {{2020, 100}, {2021, 150}, {2022, 200}},
                                            .priced_year = 2022});
  CHECK(fit.threshold == 200);
  CHECK_THAT(fit.frequency().mean(), close_to(1));
  CHECK_THAT(mean(fit.severity()), close_to(200 + (20 + 400 + 50 + 160) / 4.0, 1e-6));
}

}  // namespace riserva::test
