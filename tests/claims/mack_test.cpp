#include "riserva/claims/methods/mack.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>

#include "riserva/triangle/arithmetic.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {

template <class Data>
concept MackTakes = requires(const Data& data) { Mack{}.fit(data); };
static_assert(MackTakes<CumulativeTriangle> && !MackTakes<IncrementalTriangle>);

TEST_CASE("Mack on the motor book, by origin as in R's ChainLadder") {
  const auto result = Mack{}.fit(motor_paid());
  check_near(std_errors(result),
             {0, 46.750, 134.325, 389.652, 449.092, 555.270, 785.598, 1071.470, 1440.123, 2031.815, 2987.484,
              5912.259},
             0.001);
  CHECK_THAT(result.total.std_error.value(), near(8193.70, 0.005));
  // Silvestri's 32.01 for 1994 is the process error alone.
  CHECK_THAT(result.origin_errors[1].process, near(32.01, 0.005));
  CHECK(result.warnings.empty());
}

TEST_CASE("Mack's two errors for one step, in closed form for each average") {
  const CumulativeTriangle t{{100, 200}, {400, 600}, {50}};
  const auto [average, sigma2, volume, spread] = GENERATE(
      table<Average, double, double, double>({{Average::volume, 100 * 0.16 + 400 * 0.01, 500, 50},
                                              {Average::simple, 0.125, 2, 2500},
                                              {Average::regression, 0.25 * 1e4 * 16e4 / 17e4, 17e4, 1}}));
  const auto error = Mack{.development = {average}}.fit(t).total_error;
  CHECK_THAT(error.process, close_to(std::sqrt(sigma2 * spread)));
  CHECK_THAT(error.estimation, close_to(50 * std::sqrt(sigma2 / volume)));
}

TEST_CASE("a given tail is one more step") {
  const auto plain = Mack{}.fit(motor_paid());
  const auto tailed = Mack{.tail = Tail(1.05).with({.std_error = 0.02, .sigma = 3})}.fit(motor_paid());
  const double ultimate = plain.total.ultimate;
  CHECK_THAT(tailed.total.std_error.value(),
             close_to(std::sqrt(std::pow(1.05 * plain.total.std_error.value(), 2) + 9 * ultimate +
                                std::pow(0.02 * ultimate, 2))));
}

TEST_CASE("the log-linear rule carries on the trend of the sigmas") {
  const auto v = Mack{.sigma = SigmaRule::log_linear}.fit(random_triangle(3, 4)).variances;
  CHECK_THAT(v[2].sigma_squared, close_to(v[1].sigma_squared * v[1].sigma_squared / v[0].sigma_squared));
}

TEST_CASE("Mack's percentiles come from a lognormal or a normal with its moments") {
  constexpr double z = 2.5758293035489;
  const auto normal = Mack{.shape = Shape::normal, .percentiles = {0.995}}.fit(motor_paid()).total;
  CHECK_THAT(normal.percentiles[0].value, close_to(normal.reserve + z * normal.std_error.value()));
  const double s2 = std::log(1 + std::pow(normal.std_error.value() / normal.reserve, 2));
  CHECK_THAT(Mack{}.fit(motor_paid()).distribution().quantile(0.995),
             close_to(normal.reserve * std::exp(z * std::sqrt(s2) - s2 / 2)));
  const auto falling = Mack{}.fit(CumulativeTriangle{{100, 90}, {100, 80}, {100}}).total;
  CHECK_THAT(falling.percentiles[0].value, close_to(-15));
  CHECK_THROWS_WITH(Mack{.development = {Average::max}}.fit(motor_paid()),
                    says("no error for the average max"));
}

TEST_CASE("untidy triangles, against a separate calculation from the documented rules") {
  const auto error = [](const std::string& name, const Development& development = {}) {
    return Mack{development}.fit(awkward(name)).total.std_error.value();
  };
  CHECK_THAT(error("zero_start"), near(2676.476203, 1e-5));
  CHECK_THAT(error("flat_late"), near(777.6252967, 1e-5));
  CHECK_THAT(error("more_origins_than_ages"), near(1260.152209, 1e-5));
  CHECK_THAT(error("closed_book"), near(304.6234819, 1e-5));
  CHECK_THAT(error("early_history_unknown"), near(1029.489669, 1e-5));
  CHECK_THAT(error("clean", {.exclude = {{2017, 1}, {2016, 2}}}), near(993.4393209, 1e-5));
}

TEST_CASE("an age with no volume has factor 1 and no estimation error") {
  const auto result = Mack{}.fit(CumulativeTriangle{{0, 10, 12, 13}, {0, 20, 26}, {0, 30}, {5}});
  CHECK(result.pattern.factor(0) == 1);
  CHECK(result.variances[0].of_factor == 0);
  CHECK(has_warning(result.warnings, "no_volume"));
  CHECK(has_warning(result.warnings, "sigma_fallback"));
}

TEST_CASE("negative values enter variances by their size") {
  const auto t = random_triangle(2);
  const auto mirrored = Mack{}.fit(t * -1);
  CHECK_THAT(mirrored.total.std_error.value(), close_to(Mack{}.fit(t).total.std_error.value()));
  CHECK(has_warning(mirrored.warnings, "negative_cumulative"));
}

TEST_CASE("an empty triangle has reserve and error 0") {
  const auto result = Mack{}.fit(CumulativeTriangle{{0, 0, 0}, {0, 0}, {0}});
  CHECK(result.total.reserve == 0);
  CHECK(result.total.std_error == 0);
  REQUIRE(result.warnings.size() == 1);
  CHECK(result.warnings[0].code == "empty_triangle");
}

TEST_CASE("scaling the data scales Mack's reserves and errors, and a perfect pattern has no error") {
  const std::uint64_t seed = GENERATE(range(0U, 8U));
  const Mack mack{.development = {GENERATE(Average::volume, Average::simple, Average::regression)}};
  const auto base = mack.fit(random_triangle(seed)).total;
  const auto scaled = mack.fit(random_triangle(seed) * 1234.5).total;
  CHECK_THAT(scaled.reserve, close_to(1234.5 * base.reserve));
  CHECK_THAT(scaled.std_error.value(), close_to(1234.5 * base.std_error.value()));
  CHECK_THAT(mack.fit(random_triangle(seed, 7, 0)).total.std_error.value(), near(0, 1e-9));
}

TEST_CASE("Mack runs in long double and in 50 digits") {
  CHECK_THAT(static_cast<double>(Mack{}.fit(motor_paid().cast<long double>()).total.std_error.value()),
             near(8193.70091, 1e-5));
  using Wide = boost::multiprecision::cpp_bin_float_50;
  const auto result = Mack{}.fit(CumulativeTriangle{{3, 4}, {3, 4}, {1}}.cast<Wide>());
  CHECK(static_cast<double>(abs(result.total.reserve - Wide(1) / 3)) < 1e-45);
  CHECK_THAT(static_cast<double>(Mack{}.fit(motor_paid().cast<Wide>()).total.std_error.value()),
             near(8193.70091, 1e-5));
}

}  // namespace riserva::test
