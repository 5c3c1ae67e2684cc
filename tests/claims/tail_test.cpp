#include <functional>

#include "riserva/claims/methods/mack.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// The pattern of one origin whose factors at steps 1 to 6 follow `law`.
DevelopmentPattern<> tail_of(const std::function<double(double)>& law, const Tail& tail) {
  std::vector<double> row{100};
  for (int step = 1; step <= 6; ++step) row.push_back(row.back() * law(step));
  return ChainLadder{.tail = tail}.fit(CumulativeTriangle{row}).pattern;
}

double product_over(const std::function<double(double)>& law, int first, int last) {
  double product = 1;
  for (int step = first; step <= last; ++step) product *= law(step);
  return product;
}

double halving(double step) { return 1 + std::pow(0.5, step); }

}  // namespace

TEST_CASE("each tail curve carries on factors that follow it exactly") {
  const auto inverse_square = [](double k) { return 1 + 1 / (k * k); };
  const auto weibull = [](double k) { return 1 / (1 - std::exp(-0.7 * std::pow(k, 0.9))); };
  CHECK_THAT(tail_of(halving, Tail::exponential()).tail(), close_to(product_over(halving, 7, 106)));
  CHECK_THAT(tail_of(inverse_square, Tail::inverse_power()).tail(),
             close_to(product_over(inverse_square, 7, 106)));
  CHECK_THAT(tail_of(weibull, Tail::weibull({.periods = 3})).tail(), close_to(product_over(weibull, 7, 9)));
  CHECK_THAT(tail_of(halving, Tail::bondy()).tail(), close_to(halving(6)));
  CHECK_THAT(tail_of(halving, Tail::bondy(0.75)).tail(), close_to(std::pow(halving(6), 3)));
}

TEST_CASE("a curve is fitted to the chosen ages, skips factors at or below 1, and attaches where told") {
  const auto bent = [](double k) { return k == 1 ? 9 : k == 5 ? 0.99 : halving(k); };
  const auto pattern = tail_of(bent, Tail::exponential({.fit_from = 2, .attach_at = 5, .periods = 1}));
  CHECK_THAT(pattern.to_ultimate(4), close_to(product_over(halving, 5, 7)));
  CHECK(pattern.steps[4].source == FactorSource::curve);
  CHECK_THAT(pattern.factor(0), close_to(9));
  CHECK(has_warning(pattern.warnings, "tail_factor_skipped"));
}

TEST_CASE("a tail that doesn't converge is refused") {
  const auto slow = [](double k) { return 1 + 0.1 / std::sqrt(k); };
  CHECK_THROWS_WITH(tail_of([](double k) { return 1 + k / 100; }, Tail::exponential()),
                    says("doesn't converge"));
  CHECK_THROWS_WITH(tail_of(slow, Tail::inverse_power()), says("say how many periods"));
  CHECK_THAT(tail_of(slow, Tail::inverse_power({.periods = 1})).tail(), close_to(slow(7)));
  CHECK_THROWS_WITH(tail_of([](double) { return 1.0; }, Tail::weibull()), says("two factors above 1"));
  CHECK_THROWS_WITH(Tail().with({.std_error = 0.1}), says("no tail"));
}

TEST_CASE("Mack reads a tail's error off the trends, at the step whose factor it equals") {
  // Two origins straddle factors of 1 + 1/2 and 1 + 1/4. A tail of 1 + 1/16 lies two steps on.
  const CumulativeTriangle t{{100, 160, 202}, {100, 140, 173}};
  const auto v = Mack{.tail = 1 + 1.0 / 16}.fit(t).variances;
  CHECK_THAT(v[2].sigma_squared,
             close_to(v[0].sigma_squared * std::pow(v[1].sigma_squared / v[0].sigma_squared, 3), 1e-7));
  CHECK_THAT(1e9 * v[2].of_factor,
             close_to(1e9 * v[0].of_factor * std::pow(v[1].of_factor / v[0].of_factor, 3), 1e-7));
  CHECK(
      has_warning(Mack{.tail = 1.1}.fit(CumulativeTriangle{{1, 2}, {1, 3}}).warnings, "tail_error_unknown"));
}

}  // namespace riserva::test
