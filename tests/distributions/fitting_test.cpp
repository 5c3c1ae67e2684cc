#include "riserva/distributions.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("fits to complete claims match their closed forms") {
  const std::vector<double> claims{27,  82,  115, 126, 155, 161, 243, 294,
                                   340, 384, 457, 680, 855, 877, 974, 15743};
  std::vector<double> logs(claims.size());
  std::transform(claims.begin(), claims.end(), logs.begin(), [](double x) { return std::log(x); });
  const Empirical sample(claims);
  const Empirical log_sample(logs);

  const auto fit = fit_severity(claims);
  CHECK_THAT(fit.parameters[0].value, close_to(mean(log_sample), 1e-7));
  CHECK_THAT(fit.parameters[1].value, close_to(checked_std_dev(log_sample), 1e-6));
  CHECK_THAT(*fit.parameters[0].std_error, close_to(checked_std_dev(log_sample) / 4, 1e-4));
  CHECK_THAT(*fit.log_likelihood, close_to(-8 * std::log(2 * std::numbers::pi * variance(log_sample)) - 8 -
                                           16 * mean(log_sample)));
  CHECK_THAT(mean(fit_severity(claims, {SeverityFamily::gamma}).distribution), close_to(mean(sample), 1e-6));

  const auto family = GENERATE(SeverityFamily::lognormal, SeverityFamily::gamma, SeverityFamily::weibull,
                               SeverityFamily::lomax, SeverityFamily::generalized_pareto);
  const auto matched = fit_severity(claims, {family, FitBy::moments}).distribution;
  CHECK_THAT(mean(matched), close_to(mean(sample), 1e-7));
  CHECK_THAT(variance(matched), close_to(variance(sample), 1e-7));
}

TEST_CASE("truncated and censored claims give the closed forms of the exponential and the Pareto") {
  const std::vector<ObservedClaim> claims{{150, 100}, {400, 100}, {900, 200, 500}, {260, 200, 500}};
  CHECK_THAT(fit_severity(claims, {SeverityFamily::exponential}).parameters[0].value,
             close_to(710.0 / 3, 1e-6));
  const auto shape = fit_severity(claims, {.family = SeverityFamily::pareto, .threshold = 100}).parameters[0];
  CHECK_THAT(shape.value, close_to(3 / std::log(1.5 * 4 * 2.5 * 1.3), 1e-6));
  CHECK_THAT(*shape.std_error, close_to(shape.value / std::sqrt(3), 1e-4));
}

TEST_CASE("a family is recovered from claims seen through a window") {
  const auto recovers = [](const AnyDistribution& truth, SeverityFamily family, double first, double second) {
    const double from = truth.quantile(0.15);
    const double limit = truth.quantile(0.95);
    std::vector<ObservedClaim> claims;
    for (int k = 60; k < 400; ++k) claims.push_back({truth.quantile((k + 0.5) / 400), from, limit});
    for (const FitBy method : {FitBy::likelihood, FitBy::moments}) {
      const auto fit = fit_severity(claims, {family, method});
      CHECK_THAT(fit.parameters[0].value, close_to(first, 0.005));
      CHECK_THAT(fit.parameters[1].value, close_to(second, 0.005));
    }
  };
  recovers(lognormal(7, 1.5), SeverityFamily::lognormal, 7, 1.5);
  recovers(gamma(2, 500), SeverityFamily::gamma, 2, 500);
  recovers(weibull(0.7, 300), SeverityFamily::weibull, 0.7, 300);
  recovers(lomax(1.5, 900), SeverityFamily::lomax, 1.5, 900);
  recovers(GeneralizedPareto(-0.3, 50), SeverityFamily::generalized_pareto, -0.3, 50);
}

TEST_CASE("a fit that doesn't exist is refused") {
  const std::vector<double> light{8, 9, 10, 11, 12};
  CHECK_THROWS_WITH(fit_severity(light, {SeverityFamily::lomax}), says("edge of the family"));
  CHECK_THROWS_WITH(fit_severity(light, {SeverityFamily::lomax, FitBy::moments}), says("edge of the family"));
  CHECK_THROWS_WITH(fit_severity(light, {.family = SeverityFamily::pareto, .threshold = 9}),
                    says("claim 1 is 8"));
  CHECK_THROWS_WITH(fit_severity(std::vector<double>()), says("two different claims"));
  CHECK_THROWS_WITH(fit_frequency(light, {FrequencyFamily::negative_binomial}), says("Fit a Poisson"));
}

TEST_CASE("counts are fitted by moments and by likelihood") {
  const std::vector<double> counts{0, 1, 1, 2, 3, 5, 8, 20};
  CHECK(fit_frequency(counts).frequency.mean() == 5);
  CHECK_THAT(fit_frequency(counts, {.family = FrequencyFamily::binomial, .trials = 50}).parameters[0].value,
             close_to(0.1));
  CHECK_THAT(fit_frequency(counts, {FrequencyFamily::negative_binomial, FitBy::moments}).frequency.variance(),
             close_to(38));

  const auto fit = fit_frequency(counts, {FrequencyFamily::negative_binomial});
  const auto likelihood = [&](double size) {
    double sum = 0;
    for (const double k : counts) {
      sum += std::lgamma(size + k) - std::lgamma(size) - std::lgamma(k + 1) +
             size * std::log(size / (size + 5)) + k * std::log(5 / (size + 5));
    }
    return sum;
  };
  const double size = fit.parameters[0].value;
  CHECK_THAT(*fit.log_likelihood, close_to(likelihood(size)));
  CHECK_THAT(likelihood(size + 1e-4) - likelihood(size - 1e-4), near(0, 1e-10));
  const double curvature = (2 * likelihood(size) - likelihood(size + 1e-3) - likelihood(size - 1e-3)) / 1e-6;
  CHECK_THAT(*fit.parameters[0].std_error, close_to(1 / std::sqrt(curvature), 1e-4));
}

}  // namespace riserva::test
