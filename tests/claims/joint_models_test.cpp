#include <algorithm>
#include <array>
#include <boost/math/special_functions/bessel.hpp>
#include <cmath>

#include "claims/made_books.hpp"
#include "riserva/regression/tweedie.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

CumulativeTriangle summed(const CumulativeTriangle& increments) {
  return to_cumulative(IncrementalTriangle(increments.matrix(), {.first_origin = 2001}));
}

double mean_over(std::size_t count, const std::function<double(std::size_t)>& term) {
  double sum = 0;
  for (std::size_t k = 0; k < count; ++k) sum += term(k);
  return sum / static_cast<double>(count);
}

/// Many origins and three ages, so that estimates are close to the parameters.
CumulativeTriangle tall_triangle(std::vector<std::vector<double>> rows) {
  rows[rows.size() - 2].resize(2);
  rows.back().resize(1);
  return CumulativeTriangle(rows, {.first_origin = "2001-01"});
}

}  // namespace

TEST_CASE(
    "the paid-incurred chain recovers its parameters, and weighs the two triangles by their variances") {
  RandomStream stream(3);
  std::vector<std::vector<double>> paid;
  std::vector<std::vector<double>> incurred;
  const auto step = [&](double mean, double sigma) {
    return std::exp(mean + sigma * detail::draw_normal(stream));
  };
  for (int i = 0; i < 400; ++i) {
    const double first = step(5, 0.2);
    const double second = first * step(0.5, 0.1);
    const double last = second * step(0.2, 0.04);
    const double reported = last / step(0.02, 0.02);
    paid.push_back({first, second, last});
    incurred.push_back({reported / step(0.1, 0.05), reported, last});
  }
  const auto result = PaidIncurred{}.fit({.paid = tall_triangle(paid), .incurred = tall_triangle(incurred)});
  check_near({result.paid_steps[0].mean, result.paid_steps[1].mean, result.incurred_steps[0].mean,
              result.incurred_steps[1].mean},
             {0.5, 0.2, 0.1, 0.02}, 0.015);
  CHECK_THAT(result.incurred_weights.back(), near(0.8, 0.04));
  const auto& newest = result.origins.back();
  CHECK_THAT(newest.ultimate, close_to(std::pow(paid.back()[0] * std::exp(0.7), 0.2) *
                                           std::pow(incurred.back()[0] * std::exp(0.12), 0.8),
                                       0.015));
  CHECK_THAT(*newest.std_error / newest.ultimate, close_to(std::sqrt(0.2 * 0.0116), 0.1));
  CHECK(result.warnings.empty());
  paid[7][1] = 0;
  CHECK_THROWS_WITH(PaidIncurred{}.fit({.paid = tall_triangle(paid), .incurred = tall_triangle(incurred)}),
                    says("origin 2001-08 age 2") && says("logarithm"));
}

TEST_CASE("with no correlation, the multivariate chain ladder is two of Mack's") {
  const Mack each = GENERATE(Mack{}, Mack{{.last = 4, .exclude = {{2003, 2}}}, Tail(1.05).with({0.01, 2})});
  const std::vector<ClaimsLine> lines{{"a", random_triangle(1)}, {"b", random_triangle(2)}};
  const auto result = MultivariateChainLadder{each, LineCorrelation::none}.fit(lines);
  double variance = 0;
  for (std::size_t a = 0; a < 2; ++a) {
    const auto alone = each.fit(lines[a].data);
    check_near(reserves(result.lines[a]), reserves(alone), 1e-8);
    check_near(std_errors(result.lines[a]), std_errors(alone), 1e-8);
    variance += kit::square(*alone.total.std_error);
  }
  CHECK_THAT(*result.total.std_error, close_to(std::sqrt(variance)));
  const auto payments = result.future_payments->totals();
  CHECK_THAT(mean_over(payments.size(), [&](std::size_t k) { return payments[k]; }),
             close_to(result.total.reserve / static_cast<double>(payments.size())));
}

TEST_CASE("lines in proportion have a singular covariance, and their errors add up") {
  const auto result =
      MultivariateChainLadder{}.fit({{"a", random_triangle(1)}, {"b", random_triangle(1) * 2}});
  CHECK(has_warning(result.warnings, "singular_covariance"));
  CHECK_THAT(*result.total.std_error, close_to(3 * *Mack{}.fit(random_triangle(1)).total.std_error));
  CHECK_THROWS_WITH(
      MultivariateChainLadder{}.fit({{"a", random_triangle(1, 3)}, {"b", random_triangle(2, 3)}}),
      says("can't be estimated"));
}

TEST_CASE("the multivariate chain ladder recovers factors and a correlation") {
  RandomStream stream(4);
  std::array<std::vector<std::vector<double>>, 2> rows;
  for (int i = 0; i < 400; ++i) {
    auto& a = rows[0].emplace_back(1, 1000 + i);
    auto& b = rows[1].emplace_back(1, 3000 - 5 * i);
    for (const double factor : {2.0, 1.2}) {
      const double shared = detail::draw_normal(stream);
      a.push_back(factor * a.back() + 2 * std::sqrt(a.back()) * shared);
      b.push_back((factor + 0.1) * b.back() +
                  std::sqrt(b.back()) * (0.6 * shared + 0.8 * detail::draw_normal(stream)));
    }
  }
  const auto result =
      MultivariateChainLadder{}.fit({{"a", tall_triangle(rows[0])}, {"b", tall_triangle(rows[1])}});
  check_near({result.lines[0].pattern.factor(0), result.lines[1].pattern.factor(0),
              result.lines[1].pattern.factor(1)},
             {2, 2.1, 1.3}, 0.01);
  check_near({result.correlations[0](0, 1), result.correlations[1](0, 1)}, {0.6, 0.6}, 0.1);
  CHECK(result.fitted_together[0]);
}

TEST_CASE("Barnett-Zehnwirth recovers levels and trends, and takes a future trend") {
  const auto increment = [](double i, double j, double future = 0.15) {
    const double d = i + j;
    return std::exp(5 + (i >= 3 ? 0.2 : 0) + 0.4 * std::min(j, 1.0) - 0.5 * std::max(j - 1, 0.0) +
                    0.05 * std::min(d, 4.0) + 0.15 * std::clamp(d - 4, 0.0, 2.0) +
                    future * std::max(d - 6, 0.0));
  };
  const auto paid = summed(made_triangle(7, increment));
  BarnettZehnwirth method{
      .origin_levels = {{2004}}, .age_trends = {{2}}, .calendar_trends = {{2005}}, .run_on = 2};
  std::vector<double> values;
  for (const TrendParameter& each : method.fit(paid).parameters) values.push_back(each.value);
  check_near(values, {5, 5.2, 0.4, -0.5, 0.05, 0.15}, 1e-10);
  const auto newest = [&](double future) {
    return 8 * mean_over(8, [&](std::size_t k) { return increment(6, static_cast<double>(k) + 1, future); });
  };
  CHECK_THAT(method.fit(paid).origins[6].reserve, close_to(newest(0.15)));
  method.future_trend = 0.02;
  CHECK_THAT(method.fit(paid).origins[6].reserve, close_to(newest(std::log(1.02))));
  CHECK_THROWS_WITH(BarnettZehnwirth{.future_trend = 0.02}.fit(paid), says("--calendar-trends"));
  method.origin_levels = {2002, 2003, 2004, 2005, 2006, 2007};
  CHECK_THROWS_WITH(method.fit(paid), says("can't tell"));
}

TEST_CASE("Barnett-Zehnwirth's mean and error are those of lognormal cells") {
  // The logarithms at the two ages are 0, 1, 2 and 1, 3, so the pooled variance is 4/3, and the second mean
  // has half that.
  const double e = std::exp(1.0);
  const IncrementalTriangle payments({{1, e}, {e, e * e * e}, {e * e}});
  const auto result = BarnettZehnwirth{.origin_levels = std::vector<Period>()}.fit({.payments = payments});
  check_near({result.median_sum, result.total.reserve, *result.total.std_error},
             {e * e, std::exp(3), std::exp(3) * std::sqrt(std::expm1(2))}, 1e-10);

  const auto ended =
      BarnettZehnwirth{}.fit(CumulativeTriangle({{10, 15, 17, 17}, {20, 30, 34}, {30, 45}, {40}}));
  check_near(reserves(ended), {0, 0, 6, 28}, 1e-9);
  CHECK(ended.warnings[0].place == "origin 1 age 4");
}

TEST_CASE("Mack's product term is the exact variance of a product of factors") {
  const auto paid = random_triangle(5, 4);
  const auto result = Mack{.error = MackError::product_term}.fit(paid);
  double with_errors = 1;
  for (std::size_t j = 0; j < 3; ++j)
    with_errors *= kit::square(result.pattern.factor(j)) + result.variances[j].of_factor;
  CHECK_THAT(result.origin_errors[3].estimation,
             close_to(paid(3, 0) * std::sqrt(with_errors - kit::square(result.pattern.to_ultimate(0)))));
}

TEST_CASE("a bound of 0 on the bootstrap's increments leaves no negative reserve") {
  const CumulativeTriangle paid({{100, 400, 401, 402}, {300, 350, 420}, {100, 101}, {200}});
  const auto draws = [&](std::optional<double> bound) {
    return Bootstrap{.replicates = 400, .lowest_increment = bound}.fit(paid).draws;
  };
  CHECK(draws({})->origins.minCoeff() < 0);
  CHECK(draws(0)->origins.minCoeff() >= -1e-9);
  CHECK(draws(-1e12)->total == draws({})->total);
}

TEST_CASE("Tweedie's density and power") {
  // At a power of 1.5 the amounts are exponential, and the series is a Bessel function.
  for (const double dispersion : {2.0, 0.05}) {
    const double claims = 4 / dispersion;
    const double root = std::sqrt(claims * 5 / dispersion);
    CHECK_THAT(
        tweedie_log_density(5, 4, dispersion, 1.5),
        close_to(std::log(root / 5 * boost::math::cyl_bessel_i(1, 2 * root)) - claims - 5 / dispersion));
  }
  RandomStream stream(6);
  const auto paid = summed(made_triangle(16, [&](double, double j) {
    const double root = std::exp(4 - 0.25 * j);
    double sum = 0;
    for (auto claims = static_cast<int>(detail::draw_poisson(stream, 4 * root)); claims > 0; --claims)
      sum += root / 4 * kit::square(std::hypot(detail::draw_normal(stream), detail::draw_normal(stream))) / 2;
    return sum;
  }));
  const auto result = GlmReserving{.power_from = PowerFrom::data}.fit(paid);
  CHECK_THAT(result.power, near(1.5, 0.15));
  CHECK_THAT(result.total.reserve, close_to(GlmReserving{.power = result.power}.fit(paid).total.reserve));
}

}  // namespace riserva::test
