#include "riserva/claims/methods/bootstrap.hpp"

#include "riserva/triangle/arithmetic.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("the motor book's Poisson model has scale 111.94 on 55 degrees of freedom") {
  const auto model = Bootstrap{.replicates = 2}.fit(motor_paid()).model;
  CHECK_THAT(model.scale, near(111.94, 0.005));
  CHECK(model.degrees_of_freedom == 55);
  CHECK_THAT(model.pool[0], close_to(model.cells[0].residual.value() * std::sqrt(78.0 / 55)));
}

TEST_CASE("hat-matrix residuals leave out the two corners, and the leverages sum to the parameters") {
  const auto model = Bootstrap{.residuals = Residuals::hat_matrix, .replicates = 2}.fit(motor_paid()).model;
  REQUIRE(model.pool.size() == 76);
  double freedom = 0;
  std::size_t next = 0;
  for (const FittedCell& cell : model.cells) {
    if (cell.row != 11 && cell.column != 11)
      freedom += std::pow(cell.residual.value() / model.pool[next++], 2);
  }
  CHECK_THAT(freedom, near(55, 1e-5));
}

TEST_CASE("a seed gives the same bits on any number of threads, and from merged parts") {
  const auto data = to_cumulative(incremental_file("tests/data/awkward/recoveries.csv"));
  Bootstrap method{.tail = Tail(1.02).with({.std_error = 0.01}),
                   .replicates = 1100,
                   .threads = 1,
                   .keep = GENERATE(Keep::total, Keep::origins, Keep::cash_flows)};
  const auto one = method.fit(data);
  method.threads = 3;
  const auto merged = method.merge(data, {method.simulate(data, {37, 1100}), method.simulate(data, {0, 37})});
  for (const auto& other : {method.fit(data), merged}) {
    CHECK(other.draws->total == one.draws->total);
    CHECK(other.draws->origins == one.draws->origins);
    CHECK(other.draws->periods == one.draws->periods);
    CHECK(other.total.std_error == one.total.std_error);
    CHECK(other.warnings == one.warnings);
  }
  CHECK_THROWS_WITH(method.merge(data, {method.simulate(data, {0, 37})}),
                    says("the parts end at replicate 37"));
  method.seed = 2;
  CHECK(method.fit(data).draws->total != one.draws->total);
}

TEST_CASE("simulated origins and cash flows each add up to the total") {
  const auto result =
      Bootstrap{.tail = Tail::exponential(), .replicates = 100, .keep = Keep::cash_flows}.fit(motor_paid());
  CHECK(result.draws->origins.rowwise().sum().isApprox(result.draws->total));
  CHECK(result.draws->periods.rowwise().sum().isApprox(result.draws->total));
  CHECK_THAT(result.future_payments.value().amounts.sum(), close_to(result.total.reserve));
  CHECK_THAT(result.distribution(2004).mean(), close_to(result.at(2004).reserve));
}

TEST_CASE("scaling the data scales the bootstrap, and a perfect pattern has no spread") {
  const std::uint64_t seed = GENERATE(range(0U, 4U));
  const Bootstrap method{.replicates = 64};
  const auto base = method.fit(random_triangle(seed)).total;
  const auto scaled = method.fit(random_triangle(seed) * 1024).total;
  CHECK_THAT(scaled.reserve, close_to(1024 * base.reserve));
  CHECK_THAT(scaled.std_error.value(), close_to(1024 * base.std_error.value()));
  CHECK_THAT(method.fit(random_triangle(seed, 7, 0)).total.std_error.value(), near(0, 1e-8));
}

TEST_CASE("cells with a fitted mean of 0 leave n, and their ages leave the parameters") {
  // Ages 5 to 8 are flat, which leaves 26 cells, 8 origins and 4 ages.
  const auto flat = Bootstrap{.replicates = 2}.fit(awkward("flat_late"));
  CHECK(flat.model.degrees_of_freedom == 26 - 11);
  CHECK(flat.warnings.empty());
  CHECK(has_warning(Bootstrap{.replicates = 2}
                        .fit(CumulativeTriangle{{10, 20, 25, 26}, {12, 22, 17}, {9, 21}, {8}})
                        .warnings,
                    "zero_fitted"));
}

TEST_CASE("cells before a factor of 0 keep their values") {
  const auto result =
      Bootstrap{.replicates = 2}.fit(CumulativeTriangle{{10, 20, 22, 0}, {12, 22, 27}, {9, 21}, {8}});
  CHECK(has_warning(result.warnings, "zero_factor"));
  CHECK(result.model.cells[1].fitted == 10);
  CHECK_FALSE(result.model.cells[1].residual);
}

TEST_CASE("with no degrees of freedom every replicate is the chain ladder") {
  const auto result = Bootstrap{.replicates = 10}.fit(CumulativeTriangle{{100, 150}, {200}});
  CHECK(result.total.reserve == 100);
  CHECK(result.total.std_error == 0);
  CHECK(has_warning(result.warnings, "no_freedom"));
  CHECK(Bootstrap{.replicates = 10}.fit(CumulativeTriangle{{0, 0}, {0}}).total.reserve == 0);
}

TEST_CASE("a bootstrap whose factors blow up says so") {
  CHECK(has_warning(Bootstrap{.replicates = 500}
                        .fit(CumulativeTriangle{{1, 900, 950, 960}, {30, 40, 700}, {2, 300}, {5}})
                        .warnings,
                    "unstable_bootstrap"));
}

TEST_CASE("a bootstrap reports progress, can be cancelled, and is refused if it won't fit") {
  std::vector<double> shares;
  const auto record = [&](double share) {
    shares.push_back(share);
    return Control::proceed;
  };
  CHECK(Bootstrap{.replicates = 1500, .progress = record}.fit(awkward("clean")).total.reserve > 0);
  CHECK(std::is_sorted(shares.begin(), shares.end()));
  CHECK(shares.back() == 1);
  CHECK_THROWS_AS((Bootstrap{.progress = [](double) { return Control::cancel; }}.fit(motor_paid())),
                  Cancelled);
  CHECK_THROWS_WITH(
      (Bootstrap{.replicates = 1'000'000, .threads = 1, .memory_limit = 1U << 20U}.fit(motor_paid())),
      says("need 107 MiB"));
}

}  // namespace riserva::test
