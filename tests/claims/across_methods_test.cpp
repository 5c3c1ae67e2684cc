#include "riserva/claims.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// A user's method, which knows only triangles.
struct TenthMore {
  [[nodiscard]] static ReserveEstimate fit(const CumulativeTriangle& paid) {
    return make_estimate("A tenth more", paid, (paid * 0.1).latest());
  }
};

}  // namespace

static_assert(ReservingMethod<TenthMore> && ReservingMethod<Munich> && ReservingMethod<Csr> &&
              !ReservingMethod<Diagnose> && !ReservingMethod<int>);

TEST_CASE("compare runs a user's method too, and a method that fails gives its reason") {
  const auto table = compare(motor_paid(), {ChainLadder{}, Munich{}, TenthMore{}, ChainLadder{.tail = 1.1}},
                             Series::starting(1993, std::vector<double>(12, 100)));
  CHECK_THAT(table.methods[1].error, says("`incurred`"));
  CHECK(table.methods[2].name == "A tenth more");
  CHECK_THAT(table.methods[2].estimate.value().total.reserve, close_to(133'968.7));
  CHECK(table.methods[3].name == "Chain ladder #4");
  CHECK_THAT(*summarize(table).tables[1].rows[2][4].number(), close_to(133'968.7 - 1200));
  CHECK_THROWS_WITH(compare(motor_paid(), {ChainLadder{}}, Series{{1993, 1}}),
                    says("booked reserve has no value for 1994"));
}

TEST_CASE("every method's cash flows sum to its reserves, tail included") {
  ClaimsData data = motor();
  data.exposure = Series::starting(1993, std::vector<double>(12, 200'000));
  const Tail tail = Tail::reserve(1068);
  const std::vector<AnyMethod> methods{
      ChainLadder{.tail = Tail::weibull()},
      ChainLadder{.losses = Losses::incurred},
      Mack{.tail = tail},
      Bootstrap{.tail = tail, .replicates = 40},
      GrossingUp{.tail = tail},
      LinkRatioMethod{},
      PerClaim{},
      InflationAdjusted{.tail = tail, .losses = Losses::incurred, .inflation = 0.03},
      FisherLange{.tail = tail},
      Separation{.tail = tail},
      PaymentsPerUnit{},
      Munich{.tail = tail},
      BornhuetterFerguson{.tail = tail, .loss_ratio = 0.8},
      Benktander{.loss_ratio = 0.8},
      CapeCod{},
      ExpectedLoss{.loss_ratio = 0.8},
      GlmReserving{},
      Clark{},
      OneYear{},
      Csr{.replicates = 8, .chains = 1, .warm_up = 5}};
  for (const AnyMethod& method : methods) {
    CAPTURE(method.name());
    const auto estimate = method.fit(data);
    const auto payments = cash_flows(estimate, data);
    CHECK(payments.first_period == Period(2005));
    check_near(kit::row_sums(payments.amounts), reserves(estimate), 1e-6);
  }
}

TEST_CASE("a reserve without a pattern of its own follows the paid triangle's or the user's, or is refused") {
  const ClaimsData data{.paid = CumulativeTriangle{{10, 40, 50}, {10, 40}, {10}},
                        .incurred = CumulativeTriangle{{60, 60, 60}, {70, 70}, {90}}};
  const auto estimate = ChainLadder{.losses = Losses::incurred}.fit(data);
  check_near(cash_flows(estimate, data).totals(), {10 + 30 + 60, 20}, 1e-9);
  check_near(cash_flows(estimate, PaymentPattern{{0.2, 0.4, 0.2, 0.2}}).totals(), {10 + 15 + 40, 15 + 20, 20},
             1e-9);
  CHECK_THROWS_WITH(cash_flows(estimate), says("no payment pattern"));
}

TEST_CASE("discounting, duration and the cost of capital, by hand") {
  const auto payments = cash_flows(ChainLadder{}.fit(CumulativeTriangle{{10, 40, 50}, {10, 40}, {10}}));
  const auto end = discount(payments, {.interest = 0.25, .timing = PaymentTiming::end_of_period});
  CHECK_THAT(end.present_value, close_to(40 * 0.8 + 10 * 0.64));
  CHECK_THAT(end.origins[1], close_to(8));
  CHECK_THAT(end.duration.value(), close_to((32 + 2 * 6.4) / 38.4));
  CHECK_THAT(discount(payments, {0.25}).present_value, close_to(38.4 * std::sqrt(1.25)));
  CHECK_THAT(
      discount(payments, {RateCurve::from_spot_rates({0, 1}), PaymentTiming::end_of_period}).present_value,
      close_to(42.5));
  CHECK_THAT((CostOfCapital{0.06, 0.25}.margin(100, payments)), close_to(6 * 0.8 + 1.2 * 0.64));

  const auto mack = Mack{.shape = Shape::normal}.fit(motor_paid());
  CHECK_THAT(percentile_margin(mack), near(0.6744897502 * 8193.70091, 1e-3));
  CHECK_THROWS_WITH(percentile_margin(ChainLadder{}.fit(motor_paid())), says("no standard error"));
}

TEST_CASE("lines add up under a copula, with the rank correlation that was asked for") {
  const auto line = [](double scale) {
    return ReserveEstimate(Mack{.shape = Shape::normal}.fit(motor_paid() * scale));
  };
  const std::vector<ReserveEstimate> lines{line(1), line(2)};
  const double error = 8193.70091;
  const auto joint = combine(lines, {.correlation = 0.5, .replicates = 8000});
  CHECK_THAT(joint.total.std_error.value(),
             close_to(error * std::sqrt(5 + 4 * 2 * std::sin(std::numbers::pi / 12)), 0.01));
  CHECK_THAT(
      detail::rank_correlation(detail::column_of(joint.draws, 0), detail::column_of(joint.draws, 1)).value(),
      near(0.5, 0.03));
  CHECK(joint.diversification.back().benefit() > 0.1 * error);
  CHECK_THAT(combine(lines, {.correlation = 1, .replicates = 8000}).diversification[2].benefit(),
             near(0, 0.01 * error));
  CHECK_THROWS_WITH(combine({line(1), line(1), line(1)}, {.correlation = -0.9}), says("no set of lines"));

  // Two uncorrelated lines are both in their worst 5% one time in 400, unless a t copula ties their extremes.
  const auto both_bad = [&](Copula copula) {
    const auto draws = combine(lines, {.copula = copula, .degrees_of_freedom = 2, .replicates = 8000}).draws;
    return (draws.col(0).array() > lines[0].distribution().quantile(0.95) &&
            draws.col(1).array() > lines[1].distribution().quantile(0.95))
        .count();
  };
  CHECK(both_bad(Copula::gaussian) < 40);
  CHECK(both_bad(Copula::t) > 50);
}

}  // namespace riserva::test
