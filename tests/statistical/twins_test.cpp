// Tuned code against its plain twin.

#include <Eigen/Cholesky>

#include "riserva/claims/methods/bayesian/linear_part.hpp"
#include "riserva/claims/methods/bootstrap.hpp"
#include "riserva/claims/methods/bootstrap/pseudo_fit.hpp"
#include "riserva/core/wide_vectors.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// Five origins, of which the fourth comes a period late, with a hole at the second age.
detail::LogLosses gappy_logs() {
  detail::LogLosses losses{Matrix<double>(5, 4), {0, 1, 2, 4, 5}};
  losses.values << -1.1, -0.4, -0.1, 0.05, -0.9, unknown, -0.2, 0.1, -1.3, -0.5, -0.3, unknown, -0.7, -0.2,
      unknown, unknown, -1.0, unknown, unknown, unknown;
  return losses;
}

/// The log density of all the cells as one normal vector, from the models' equations.
double dense_log_likelihood(const detail::LogLosses& losses, const MeyersPriors& priors,
                            detail::Dynamic dynamic, double value, const ColumnVector<>& variances) {
  struct Cell {
    Eigen::Index origin;
    Eigen::Index age;
  };
  std::vector<Cell> cells;
  for (Eigen::Index d = 0; d < losses.values.cols(); ++d) {
    for (Eigen::Index w = 0; w < losses.values.rows(); ++w) {
      if (!std::isnan(losses.values(w, d))) cells.push_back({w, d});
    }
  }
  const auto time = [&](const Cell& cell) { return losses.origin_times[kit::to_size(cell.origin)]; };
  const bool settles = dynamic == detail::Dynamic::settlement;
  const auto n = kit::to_index(cells.size());
  ColumnVector<> y(n);
  Matrix<double> covariance(n, n);
  // What each cell takes from each cell's own error.
  Matrix<double> shares = Matrix<double>::Identity(n, n);
  ColumnVector<> own(n);
  for (Eigen::Index a = 0; a < n; ++a) {
    const Cell p = cells[kit::to_size(a)];
    y[a] = losses.values(p.origin, p.age);
    own[a] = variances[p.age];
    for (Eigen::Index b = 0; b < n; ++b) {
      const Cell q = cells[kit::to_size(b)];
      covariance(a, b) = priors.log_loss_ratio_variance +
                         (p.origin == q.origin && p.origin > 0 ? priors.origin_variance : 0);
      if (p.age != q.age) continue;
      if (p.age + 1 < losses.values.cols())
        covariance(a, b) += priors.age_variance * (settles ? std::pow(1 - value, time(p) + time(q)) : 1);
      if (!settles && time(p) == time(q) + 1) shares(a, b) = value;
    }
  }
  for (Eigen::Index k = 0; k < n; ++k)
    covariance += own[k] * shares.col(k).lazyProduct(shares.col(k).transpose());
  const Eigen::LDLT<Matrix<double>> factor(covariance);
  return -(factor.vectorD().array().log().sum() + y.dot(factor.solve(y))) / 2;
}

}  // namespace

TEST_CASE("the likelihood that eliminates the betas is that of the dense normal vector") {
  const auto dynamic = GENERATE(detail::Dynamic::settlement, detail::Dynamic::correlation);
  const detail::LogLosses losses = gappy_logs();
  const MeyersPriors priors{.log_loss_ratio_variance = 2, .origin_variance = 0.5, .age_variance = 3};
  detail::LinearPart linear(losses, priors, dynamic);
  const auto gap = [&](double value, const ColumnVector<>& variances) {
    linear.set_dynamic(value);
    return linear.log_likelihood(variances) - dense_log_likelihood(losses, priors, dynamic, value, variances);
  };
  const double constant = gap(0, ColumnVector<>::Ones(4));
  for (const double value : {-0.6, 0.03, 0.4})
    CHECK_THAT(gap(value, ColumnVector<>::LinSpaced(4, 0.3, 0.002)), near(constant, 1e-9));
}

TEST_CASE("roots, logarithms and exponentials across lanes are the standard ones") {
  RandomStream stream(4);
  for (int round = 0; round < 300; ++round) {
    detail::Lanes exponents;
    for (double& x : exponents) x = -690 * std::pow(detail::draw_uniform(stream), 1 + round % 6);
    exponents[0] = 0;
    detail::Lanes values = exponents;
    detail::take_exponentials(values);
    detail::Lanes logs = values;
    detail::take_logs(logs);
    detail::Lanes roots = values;
    detail::invert_roots(roots);
    for (std::size_t k = 0; k < values.size(); ++k) {
      REQUIRE(std::abs(values[k] / std::exp(exponents[k]) - 1) < 2e-15);
      REQUIRE(std::abs(logs[k] - std::log(values[k])) <= 2e-15 * -std::log(values[k]));
      REQUIRE(std::abs(roots[k] * std::sqrt(values[k]) - 1) < 2e-15);
    }
  }
}

TEST_CASE("the vectors that are picked at run time don't change a bit") {
  const auto draw = [](detail::Lanes& values) {
    detail::LaneStreams streams(6, 0);
    for (int round = 0; round < 3; ++round) detail::LaneGammas().draw({&values, 1}, 0.5, streams);
  };
  detail::Lanes plain;
  for (std::size_t k = 0; k < plain.size(); ++k) plain[k] = 0.1 + 0.19 * static_cast<double>(k);
  detail::Lanes wide = plain;
  draw(plain);
  detail::with_wide_vectors([&] { draw(wide); });
  CHECK(std::equal(plain.begin(), plain.end(), wide.begin()));
}

TEST_CASE("averages and trims across lanes are those of each lane alone") {
  const auto average = GENERATE(Average::volume, Average::simple, Average::regression, Average::min,
                                Average::max, Average::calendar_squared);
  const std::size_t highest = GENERATE(0U, 1U, 2U);
  const std::size_t lowest = GENERATE(0U, 1U);
  // Small starts go negative in some lanes, and the last ages have too few ratios to trim.
  const CumulativeTriangle triangle{
      {5, 60, 70, 95, 96, 99}, {40, 55, 90, 92, 99}, {2, 70, 75, 90}, {30, 50, 88}, {9, 66}, {20}};
  const Development development{.average = average, .drop_highest = highest, .drop_lowest = lowest};
  const auto run = Bootstrap{.development = development, .replicates = 2}.fit(triangle);
  const auto& pattern = run.chain_ladder.pattern;
  detail::PseudoFit tuned(run.model, pattern, development, {});
  detail::PseudoFit plain(run.model, pattern, development, {}, {}, detail::Averaging::lane_by_lane);
  for (std::uint64_t first = 0; first < 640; first += detail::lane_count) {
    for (detail::PseudoFit* fit : {&tuned, &plain}) {
      detail::LaneStreams streams(1, first);
      fit->draw(streams);
    }
    for (std::size_t k = 0; k < detail::lane_count; ++k) {
      for (std::size_t j = 0; j < plain.factors.size(); ++j)
        REQUIRE(std::abs(tuned.factors[j][k] - plain.factors[j][k]) <=
                1e-11 * (1 + std::abs(plain.factors[j][k])));
      REQUIRE(std::abs(tuned.lowest_share[k] - plain.lowest_share[k]) < 1e-11);
    }
  }
}

}  // namespace riserva::test
