#include "riserva/claims/methods/clark.hpp"
#include "riserva/claims/methods/glm_reserving.hpp"
#include "riserva/claims/methods/one_year.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("the one-year error follows Merz and Wüthrich's formula for the youngest of three origins") {
  const CumulativeTriangle t{{100, 200, 220}, {110, 200, 230}, {120, 260}, {130}};
  const auto mack = Mack{}.fit(t);
  const auto relative = [&](std::size_t j) {
    return mack.variances[j].sigma_squared / std::pow(mack.pattern.factor(j), 2);
  };
  const double share = 260.0 / (400 + 260);
  const double expected =
      mack.origins[3].ultimate * std::sqrt(relative(0) * (1.0 / 130 + 1.0 / 330) + share * relative(1) / 400);
  CHECK_THAT(OneYear{}.fit(t).origins[3].std_error.value(), close_to(expected));
}

TEST_CASE("the squares of the one-year run-off add up to Mack's, for any average, shape and tail") {
  const Development development{GENERATE(Average::volume, Average::simple, Average::regression)};
  const auto triangle = GENERATE(motor_paid(), awkward("more_origins_than_ages"), awkward("closed_book"),
                                 awkward("zero_start"));
  const auto mack = Mack{development, 1.02}.fit(triangle);
  const auto result = OneYear{development, 1.02}.fit(triangle);
  double squares = 0;
  for (const double error : result.run_off) squares += error * error;
  CHECK_THAT(std::sqrt(squares), close_to(mack.total.std_error.value()));
  for (std::size_t i = 0; i < triangle.rows(); ++i)
    CHECK_THAT(result.origin_run_off.row(kit::to_index(i)).norm(),
               close_to(mack.origins[i].std_error.value()));
}

TEST_CASE("the one-year capital runs off with the errors") {
  const auto result = OneYear{.shape = Shape::normal, .cost_of_capital = {0.06, 0.02}}.fit(motor_paid());
  double discounted = 0;
  for (std::size_t k = 0; k < result.run_off.size(); ++k)
    discounted += result.run_off[k] / std::pow(1.02, k + 1);
  CHECK_THAT(result.capital, close_to(2.5758293035489 * result.run_off[0]));
  CHECK_THAT(result.cost_of_capital_margin, close_to(0.06 * 2.5758293035489 * discounted));
}

TEST_CASE("the Poisson GLM is the chain ladder, with the bootstrap's scale and about its error") {
  const auto result = GlmReserving{}.fit(motor_paid());
  check_near(reserves(result), reserves(ChainLadder{}.fit(motor_paid())), 1e-4);
  CHECK_THAT(result.dispersion, near(111.94, 0.005));
  CHECK_THAT(result.total_error.process, close_to(std::sqrt(result.dispersion * result.total.reserve)));
  CHECK_THAT(result.total.std_error.value(), close_to(10'200, 0.005));
}

TEST_CASE("gamma and Tweedie fits solve their own score equations") {
  const double power = GENERATE(1.5, 2.0);
  const auto increments = to_incremental(awkward("clean"));
  const auto fitted = GlmReserving{.power = power}.fit(awkward("clean")).fitted;
  for (std::size_t j = 0; j < 8; ++j) {
    double score = 0;
    for (std::size_t i = 0; i + j < 8; ++i)
      score += (increments(i, j) - kit::at(fitted, i, j)) * std::pow(kit::at(fitted, i, j), 1 - power);
    CHECK_THAT(score, near(0, 1e-7));
  }
}

TEST_CASE("the GLM takes negative increments and all-zero ages, and refuses a negative sum by name") {
  const auto dipping = to_cumulative(IncrementalTriangle{{100, 50, 30, 0}, {110, -5, 20}, {90, 60}, {0}});
  check_near(reserves(GlmReserving{}.fit(dipping)), reserves(ChainLadder{}.fit(dipping)), 1e-6);
  CHECK_THROWS_WITH(GlmReserving{.power = 2}.fit(dipping), says("origin 2 age 2 is -5"));
  CHECK_THROWS_WITH(GlmReserving{}.fit({.payments = incremental_file("tests/data/awkward/recoveries.csv")}),
                    says("age 6 add up to -374"));
  CHECK(has_warning(GlmReserving{}.fit(CumulativeTriangle{{0, 0}, {0}}).warnings, "empty_triangle"));
}

TEST_CASE("Clark recovers the curve that made the data, in both forms") {
  const auto curve = GENERATE(GrowthCurve::loglogistic, GrowthCurve::weibull);
  const auto developed = [&](double years) {
    const double x = std::pow((12 * years - 6) / 30, 1.4);
    return curve == GrowthCurve::weibull ? 1 - std::exp(-x) : x / (1 + x);
  };
  const std::vector<double> premium{1000, 1200, 900, 1500, 1300};
  std::vector<std::vector<double>> rows(5);
  for (std::size_t i = 0; i < 5; ++i) {
    for (std::size_t j = 1; i + j <= 5; ++j)
      rows[i].push_back(0.7 * premium[i] * developed(static_cast<double>(j)));
  }
  const ClaimsData data{.paid = CumulativeTriangle(rows), .exposure = Series::starting(1, premium)};
  const auto factor = Clark{.curve = curve}.fit(data);
  CHECK_THAT(factor.omega, close_to(1.4, 1e-6));
  CHECK_THAT(factor.theta, close_to(30, 1e-6));
  CHECK_THAT(factor.origins[4].ultimate, close_to(910, 1e-6));
  const auto cape_cod = Clark{.curve = curve, .form = ClarkForm::cape_cod, .truncate = 7.5}.fit(data);
  CHECK_THAT(cape_cod.loss_ratio.value(), close_to(0.7, 1e-6));
  CHECK_THAT(cape_cod.origins[4].ultimate, close_to(910 * developed(7.5), 1e-6));
  CHECK(has_warning(
      Clark{}
          .fit(CumulativeTriangle{{1, 30, 31, 60, 62}, {20, 21, 60, 61}, {1, 2, 30}, {9, 10}, {1}})
          .warnings,
      "unstable_curve"));
  CHECK_THROWS_WITH(Clark{.truncate = 3}.fit(data), says("at least 5"));
  CHECK_THROWS_WITH(Clark{}.fit(CumulativeTriangle{{1, 10, 100, 1000}, {1, 10, 100}, {1, 10}, {1}}),
                    says("no growth curve fits"));
}

TEST_CASE("Clark's estimation error is the delta method on the whole likelihood") {
  const auto increments = to_incremental(motor_paid());
  const auto result = Clark{}.fit(motor_paid());
  constexpr Eigen::Index n = 12;
  // The logs of the ultimates, then of omega and theta.
  Eigen::VectorXd best(n + 2);
  for (Eigen::Index i = 0; i < n; ++i) best[i] = std::log(result.origins[kit::to_size(i)].ultimate);
  best.tail(2) << std::log(result.omega), std::log(result.theta);
  const auto developed = [](const Eigen::VectorXd& p, Eigen::Index years) {
    const double x =
        std::pow(std::max(0.0, 12.0 * static_cast<double>(years) - 6) / std::exp(p[n + 1]), std::exp(p[n]));
    return x / (1 + x);
  };
  const auto likelihood = [&](const Eigen::VectorXd& p) {
    double sum = 0;
    for (Eigen::Index i = 0; i < n; ++i) {
      for (Eigen::Index j = 0; i + j < n; ++j) {
        const double mean = std::exp(p[i]) * (developed(p, j + 1) - developed(p, j));
        sum += increments(kit::to_size(i), kit::to_size(j)) * std::log(mean) - mean;
      }
    }
    return sum;
  };
  const auto reserve = [&](const Eigen::VectorXd& p) {
    double sum = 0;
    for (Eigen::Index i = 0; i < n; ++i) sum += std::exp(p[i]) * (1 - developed(p, n - i));
    return sum;
  };
  const auto slope = [](const auto& f, Eigen::VectorXd p, Eigen::Index k) {
    p[k] += 1e-3;
    const double above = f(p);
    p[k] -= 2e-3;
    return (above - f(p)) / 2e-3;
  };
  Eigen::VectorXd gradient(n + 2);
  Matrix<double> information(n + 2, n + 2);
  for (Eigen::Index a = 0; a < n + 2; ++a) {
    gradient[a] = slope(reserve, best, a);
    for (Eigen::Index b = 0; b < n + 2; ++b)
      information(a, b) = -slope([&](const Eigen::VectorXd& p) { return slope(likelihood, p, a); }, best, b);
  }
  const double variance = result.scale * (reserve(best) + gradient.dot(information.ldlt().solve(gradient)));
  CHECK_THAT(result.total.std_error.value(), close_to(std::sqrt(variance), 1e-4));
}

}  // namespace riserva::test
