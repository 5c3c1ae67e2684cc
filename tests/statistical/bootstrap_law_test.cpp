#include "distance.hpp"
#include "plain_bootstrap.hpp"
#include "riserva/claims/methods/bootstrap.hpp"
#include "riserva/claims/methods/one_year_bootstrap.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

std::vector<std::vector<double>> rows_of(const CumulativeTriangle& triangle) {
  std::vector<std::vector<double>> rows(triangle.rows());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; triangle.is_observed(i, j); ++j) rows[i].push_back(triangle(i, j));
  }
  return rows;
}

CumulativeTriangle tiny_increments() {
  return to_cumulative(
      IncrementalTriangle{{900, 310, 2, 0.4, 0.01}, {700, 420, 0.5, 0.1}, {1100, 250, 6}, {800, 390}, {950}});
}

}  // namespace

TEST_CASE("the bootstrap has the distribution of the plain one, with negative and tiny increments too") {
  constexpr std::size_t replicates = 20'000;
  const auto triangle = GENERATE(
      motor_paid(), to_cumulative(incremental_file("tests/data/awkward/recoveries.csv")), tiny_increments());
  const auto plain = PlainBootstrap(rows_of(triangle)).draw(replicates, 1);
  for (const Keep keep : {Keep::origins, Keep::cash_flows}) {
    const auto draws = Bootstrap{.replicates = replicates, .keep = keep}.fit(triangle).draws;
    CHECK(kolmogorov_between({draws->total.begin(), draws->total.end()}, plain.back()) < kolmogorov_limit);
    for (std::size_t i = 1; i < triangle.rows(); ++i) {
      const auto column = detail::column_of(draws->origins, i);
      CHECK(kolmogorov_between({column.begin(), column.end()}, plain[i]) < kolmogorov_limit);
    }
  }
}

TEST_CASE("the motor book's bootstrap has a mean of about 226,970 and a deviation of about 10,200") {
  const auto total = Bootstrap{.replicates = 100'000}.fit(motor_paid()).total;
  CHECK_THAT(total.reserve, close_to(226'970, 0.001));
  CHECK_THAT(total.std_error.value(), close_to(10'200, 0.01));
}

TEST_CASE("every kind of process error adds scale × reserve to the variance") {
  const auto none = Bootstrap{.process = ProcessError::none, .replicates = 30'000}.fit(motor_paid());
  const auto process =
      GENERATE(ProcessError::gamma, ProcessError::poisson, ProcessError::normal, ProcessError::lognormal);
  // One seed gives the same pseudo-triangles, so the difference is the process error alone.
  const Eigen::VectorXd noise =
      Bootstrap{.process = process, .replicates = 30'000}.fit(motor_paid()).draws->total - none.draws->total;
  CHECK_THAT(noise.squaredNorm() / 30'000, close_to(none.model.scale * none.total.reserve, 0.035));
  CHECK_THAT(noise.mean(), near(0, 130));
}

TEST_CASE("the bootstrap centres on the chain ladder with the same choices") {
  const Development development = GENERATE(Development{Average::simple}, Development{Average::regression, 5},
                                           Development{.drop_highest = 1, .drop_lowest = 1},
                                           Development{.exclude = {{2000, 0}}, .factors = {{2, 1.1}}});
  const auto result =
      Bootstrap{.development = development, .tail = Tail::reserve(1068), .replicates = 3000}.fit(
          motor_paid());
  CHECK_THAT(result.total.reserve, close_to(result.chain_ladder.total.reserve, 0.01));
}

TEST_CASE(
    "re-reserving has the whole risk of an origin with one year left, and the one-year risk of the rest") {
  const Bootstrap bootstrap{.replicates = 20'000};
  const auto whole = bootstrap.fit(motor_paid());
  const auto year = OneYearBootstrap{bootstrap}.fit(motor_paid());
  CHECK_THAT(year.at(1994).std_error.value(), close_to(whole.at(1994).std_error.value(), 0.03));
  CHECK_THAT(year.total.reserve, close_to(whole.chain_ladder.total.reserve, 0.002));
  CHECK(year.total.std_error < whole.total.std_error);
  CHECK_THAT(year.capital, close_to(2.576 * year.total.std_error.value(), 0.1));

  // 1995 pays its next cell, and then takes the last factor as 1994's new ratio has moved it.
  const auto next_only =
      Bootstrap{.development = {.factors = {{10, 1}}}, .replicates = 20'000}.fit(motor_paid()).at(1995);
  const double through_factor =
      whole.at(1994).std_error.value() / (85'046 + 96'324) * (105'007 + next_only.reserve);
  CHECK_THAT(year.at(1995).std_error.value(),
             close_to(std::hypot(next_only.std_error.value() * 85'773 / 85'046, through_factor), 0.03));
}

TEST_CASE("a tail has estimation error only when its standard error is given") {
  const auto oldest = [](const Tail& tail) {
    return Bootstrap{.tail = tail, .process = ProcessError::none, .replicates = 20'000}
        .fit(motor_paid())
        .origins[0]
        .std_error.value();
  };
  CHECK_THAT(std::pow(oldest(Tail(1.05).with({.std_error = 0.01})), 2) - std::pow(oldest(1.05), 2),
             close_to(857.73 * 857.73, 0.05));
}

}  // namespace riserva::test
