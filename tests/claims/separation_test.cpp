#include "riserva/claims/methods/separation.hpp"

#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {

TEST_CASE("Silvestri's tables 3.2.6, 4.20 and 4.23: arithmetic separation by origin") {
  Separation method{.tail = Tail::reserve(1068)};
  const auto result = method.fit(motor());
  check_near(reserves(result), {1068, 1989, 2607, 3527, 4824, 6898, 9360, 12499, 16510, 25544, 50260, 115566},
             0.6);
  CHECK_THAT(result.total.reserve, near(250'654, 0.6));
  CHECK_THAT(result.shares[0], near(0.3875, 5e-5));
  CHECK_THAT(result.index[12].value(), near(3.4815, 5e-5));

  const auto partial =
      method.fit({.payments = incremental_file("examples/data/motor/paid_incremental_from_1997.csv"),
                  .reported = motor().reported});
  check_near(reserves(partial),
             {1068, 1948, 2527, 3390, 4607, 6553, 8856, 11798, 15561, 24121, 47581, 109772}, 0.6);
  CHECK_THAT(partial.total.reserve, near(237'782, 0.6));
  CHECK(has_warning(partial.warnings, "unknown_payments"));

  method.index = IndexTrend::mean_growth;
  check_near(reserves(method.fit(motor())),
             {1068, 1975, 2592, 3508, 4797, 6858, 9306, 12417, 16389, 25300, 49603, 113629}, 0.6);
  CHECK_THAT(method.fit(motor()).total.reserve, near(247'440, 0.6));
}

TEST_CASE("each separation recovers the parameters of data made from its model, in any shape") {
  const std::vector<double> shares{0.4, 0.3, 0.2, 0.1};
  const std::vector<double> index{2, 2.5, 2.2, 3, 3.3};
  const std::vector<double> exposure{10, 20, 15, 30, 25};
  std::vector<std::vector<double>> rows(GENERATE(3U, 5U));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < 4 && i + j < 5; ++j)
      rows[i].push_back(exposure[i] * shares[j] * index[i + j]);
  }
  rows[1][1] = unknown;
  const auto form =
      GENERATE(SeparationForm::arithmetic, SeparationForm::geometric, SeparationForm::regression);
  const auto result = Separation{.tail = 1.05, .form = form, .inflation = 0.1, .per = Per::exposure}.fit(
      {.payments = IncrementalTriangle(rows), .exposure = Series::starting(1, exposure)});
  check_near(result.shares, shares, 1e-10);
  for (std::size_t h = 0; h < 5; ++h) CHECK_THAT(result.index[h].value(), close_to(index[h]));
  CHECK_THAT(result.origins[2].reserve, close_to(15 * 3.3 * (0.1 * 1.1 + 0.05 * 1.21)));
}

TEST_CASE("geometric separation refuses a negative payment, and the regression leaves it out") {
  const auto data = ClaimsData{.payments = incremental_file("tests/data/awkward/recoveries.csv")};
  CHECK_THROWS_WITH((Separation{.form = SeparationForm::geometric, .per = Per::origin}.fit(data)),
                    says("origin 2018 age 4 has -188"));
  CHECK(has_warning(Separation{.form = SeparationForm::regression, .per = Per::origin}.fit(data).warnings,
                    "cell_skipped"));
}

}  // namespace riserva::test
