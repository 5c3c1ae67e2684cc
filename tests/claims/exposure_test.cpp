#include "riserva/claims/methods/benktander.hpp"
#include "riserva/claims/methods/bornhuetter_ferguson.hpp"
#include "riserva/claims/methods/cape_cod.hpp"
#include "riserva/claims/methods/expected_loss.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// Its origins are 100%, 80% and 40% developed.
ClaimsData exposed_book() {
  return {.paid = CumulativeTriangle({{40, 80, 100}, {60, 120}, {0}}, {.first_origin = 2021}),
          .exposure = Series{{2023, 300}, {2021, 100}, {2022, 200}}};
}

}  // namespace

TEST_CASE("the exposure methods by hand, with an origin that has nothing reported") {
  check_near(reserves(BornhuetterFerguson{.loss_ratio = 0.5}.fit(exposed_book())), {0, 20, 90}, 1e-9);
  check_near(reserves(Benktander{.loss_ratio = 0.5}.fit(exposed_book())), {0, 0.2 * 140, 0.6 * 90}, 1e-9);
  check_near(reserves(CapeCod{}.fit(exposed_book())), {0, 40 * 220.0 / 380, 180 * 220.0 / 380}, 1e-9);
  const auto expected =
      ExpectedLoss{.loss_ratio = Series{{2023, 0.9}, {2022, 0.5}, {2021, 1}}}.fit(exposed_book());
  check_near(reserves(expected), {0, -20, 270}, 1e-9);
  CHECK(has_warning(expected.warnings, "prior_below_latest"));
  check_near(BornhuetterFerguson{.loss_ratio = 0.5}.fit(exposed_book()).future_payments.value().totals(),
             {20 + 60, 30}, 1e-9);
}

TEST_CASE("Cape Cod trends and decays the other origins' experience") {
  const auto result = CapeCod{.trend = 0.1, .decay = 0.5}.fit(exposed_book());
  CHECK_THAT(result.priors[2].loss_ratio,
             close_to((0.25 * 1.21 * 100 + 0.5 * 1.1 * 120) / (0.25 * 100 + 0.5 * 160 + 120)));
}

TEST_CASE("iterated Benktander, and Cape Cod with no memory, are the chain ladder") {
  const ClaimsData data{.paid = awkward("clean"), .exposure = series_file("tests/data/awkward/premium.csv")};
  const auto ladder = reserves(ChainLadder{.tail = 1.02}.fit(data));
  check_near(reserves(Benktander{.tail = 1.02, .loss_ratio = 0.3, .iterations = 100}.fit(data)), ladder,
             1e-7);
  check_near(reserves(CapeCod{.tail = 1.02, .decay = 0}.fit(data)), ladder, 1e-7);
}

TEST_CASE("exposure that is missing, negative, unused or in other units is named") {
  const auto with = [](Series exposure, ClaimsData data = exposed_book()) {
    data.exposure = std::move(exposure);
    return BornhuetterFerguson{.loss_ratio = 0.5}.fit(data);
  };
  CHECK_THROWS_WITH(with({{2021, 1}, {2023, 1}}), says("no value for 2022"));
  CHECK_THROWS_WITH(with(Series::starting(2021, {1, -5, 1})), says("origin 2022 is -5"));
  CHECK_THROWS_WITH(BornhuetterFerguson{}.fit(exposed_book()), says("loss ratio is missing"));
  CHECK(has_warning(with(Series::starting(2021, {100, 0, 300})).warnings, "zero_exposure"));
  CHECK(has_warning(with(Series::starting(2021, {1e5, 2e5, 3e5})).warnings, "prior_far_from_data"));

  const IncrementalTriangle no_last_origin({{40, 40, 20}, {60, 60}}, {.first_origin = 2021});
  const Series exposure = Series::starting(2021, {100, 200, 300, 400});
  check_near(reserves(with(exposure, {.payments = no_last_origin})), {0, 20, 90}, 1e-9);
  CHECK(has_warning(with(exposure, to_cumulative(no_last_origin)).warnings, "unused_exposure"));
}

}  // namespace riserva::test
