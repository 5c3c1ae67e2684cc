#include <cmath>

#include "claims/made_books.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// Origin i has 100 + 10 i claims, and paid is exponential in the share closed. `before` is how the cells
/// above the latest diagonal differ from today's practice.
struct Practice {
  double speed = 1;
  double adequacy = 1;
};

ClaimsData practised_book(Practice before = {}) {
  const auto share = [=](double i, double j) {
    return (1 - std::pow(0.5, j + 1)) * (i + j < 4 ? before.speed : 1);
  };
  const auto paid =
      made_triangle(5, [=](double i, double j) { return (100 + 10 * i) * std::exp(3 * share(i, j)); });
  const auto open = made_triangle(5, [=](double i, double j) { return (100 + 10 * i) * (1 - share(i, j)); });
  const auto reserves = made_triangle(5, [=](double i, double j) {
    return (20 + j) * std::pow(1.06, i) * (100 + 10 * i) * (1 - share(i, j)) *
           (i + j < 4 ? before.adequacy : 1);
  });
  const auto reported = made_triangle(5, [](double i, double) { return 100 + 10 * i; });
  return {.paid = paid,
          .incurred = paid + reserves,
          .exposure = Series::starting(2001, {1000, 1100, 1200, 1300, 1400}),
          .closed = to_incremental(reported - open),
          .open = open,
          .reported_by_age = reported};
}

}  // namespace

TEST_CASE("Berquist-Sherman changes nothing in a steady book, and restores one whose practice changed") {
  const auto [before, restating] = GENERATE(table<Practice, Restating>({{{}, Restating::both},
                                                                        {{1, 0.7}, Restating::case_reserves},
                                                                        {{0.85, 1}, Restating::settlement},
                                                                        {{0.85, 1.4}, Restating::both}}));
  const Losses losses = restating == Restating::settlement ? Losses::paid : Losses::incurred;
  const auto steady = ChainLadder{.losses = losses}.fit(practised_book());
  ClaimsData book = practised_book(before);
  if (GENERATE(false, true)) book.open.reset();
  const auto result = BerquistSherman{.case_trend = 0.06, .restating = restating}.fit(book);
  check_near(ultimates_of(result), ultimates_of(steady), 1e-8);
  CHECK_THAT(*Mack{.losses = losses}.fit(result.restatement.restated).total.std_error,
             near(*Mack{.losses = losses}.fit(practised_book()).total.std_error, 1e-5));
  CHECK((std::abs(*result.unadjusted_ultimate - steady.total.ultimate) > 1) ==
        (before.speed * before.adequacy != 1));
  CHECK(result.warnings.empty());
}

TEST_CASE("Berquist-Sherman on counts that are zero, fall or were added up twice") {
  ClaimsData book = practised_book({0.85, 0.7});
  book.open = with_cell(*book.open, 0, 1, 0);
  const auto kept = BerquistSherman{.case_trend = 0.06, .restating = Restating::case_reserves}.restate(book);
  CHECK_THAT((*kept.restated.incurred)(0, 1), close_to((*book.incurred)(0, 1)));
  CHECK(kept.warnings[0].place == "origin 2001 age 2");
  book.closed = to_incremental(with_cell(to_cumulative(*book.closed), 1, 1, 30));
  book.paid = with_cell(*book.paid, 2, 0, 0);
  const auto result = BerquistSherman{}.fit(book);
  CHECK(has_warning(result.warnings, "closed_not_rising"));
  CHECK(has_warning(result.warnings, "no_logarithm"));
  book.closed = IncrementalTriangle(to_cumulative(*book.closed).matrix(), {.first_origin = 2001});
  CHECK_THROWS_WITH(BerquistSherman{}.fit(book), says("--counts-cumulative"));
}

TEST_CASE("case outstanding by hand") {
  const ClaimsData book{.paid = CumulativeTriangle({{10, 40, 50}, {20, 100}, {30}}),
                        .incurred = CumulativeTriangle({{60, 60, 54}, {120, 160}, {130}})};
  // Step 1 keeps 0.4 and 0.6, and pays 0.6 and 0.8. Step 2 keeps 0.2 and pays 0.5.
  const auto result = CaseOutstanding{{.average = Average::simple}}.fit(book);
  check_near(ultimates_of(result), {54, 142, 135}, 1e-12);
  check_near(result.future_payments->totals(), {4 + 30 + 70, 12 + 25, 10}, 1e-12);
  check_near(ultimates_of(CaseOutstanding{{.last = 1}, 1.1}.fit(book)), {59.4, 156.2, 152 * 1.1}, 1e-12);
  CHECK_THAT(CaseOutstanding{.tail = Tail::reserve(9)}.fit(book).origins[0].reserve, close_to(9));
  CHECK_THROWS_WITH(CaseOutstanding{{.average = Average::max}}.fit(book), says("another average"));
}

TEST_CASE("the frequency-severity methods recover a book that was made from counts and costs") {
  const auto claims = [](double i) { return 0.1 * (1000 + 100 * i) * std::pow(0.98, i); };
  const std::vector<double> closing{0.5, 0.3, 0.15, 0.05};
  const auto so_far = [&](double j, double rise) {
    double sum = 0;
    for (std::size_t k = 0; static_cast<double>(k) <= j; ++k)
      sum += closing[k] * (1 + rise * static_cast<double>(k));
    return sum;
  };
  const auto paid = [&](double i, double j) { return claims(i) * 50 * std::pow(1.05, i) * so_far(j, 1); };
  ClaimsData book{.paid = made_triangle(4, paid),
                  .exposure = Series::starting(2001, {1000, 1100, 1200, 1300}),
                  .closed = to_incremental(
                      made_triangle(4, [&](double i, double j) { return claims(i) * so_far(j, 0); })),
                  .reported_by_age =
                      made_triangle(4, [&](double i, double j) { return claims(i) * (j == 0 ? 0.8 : 1); })};
  const std::vector<double> ultimates{paid(0, 3), paid(1, 3), paid(2, 3), paid(3, 3)};
  const FrequencySeverity trended{.frequency_trend = -0.02, .severity_trend = 0.05};
  for (const AnyMethod& method : std::vector<AnyMethod>{
           AverageCost{}, AverageCost{.counts = CountsOf::closed}, trended,
           DisposalRate{.severity_trend = 0.05},
           DisposalRate{.count = UltimateCount::mean, .last = 3, .trim = 1, .severity_trend = 0.05}}) {
    const auto result = method.fit(book);
    check_near(ultimates_of(result), ultimates, 1e-8);
    auto payments = result.future_payments->totals();
    payments.resize(4);
    check_near(payments,
               {paid(1, 3) - paid(1, 2) + paid(2, 2) - paid(2, 1) + paid(3, 1) - paid(3, 0),
                paid(2, 3) - paid(2, 2) + paid(3, 2) - paid(3, 1), paid(3, 3) - paid(3, 2), 0},
               1e-8);
    CHECK(result.warnings.empty());
  }
  const auto longer =
      DisposalRate{
          .count = UltimateCount::closed, .closed_tail = 1.1, .severity_trend = 0.05, .tail_severity = 400}
          .fit(book);
  CHECK_THAT(longer.origins[3].ultimate, close_to(ultimates[3] + 0.1 * claims(3) * 400));
  CHECK_THAT(AverageCost({.tail = 1.1, .count_tail = 1.2}).fit(book).origins[3].ultimate,
             close_to(1.32 * ultimates[3]));
  book.paid = with_cell(*book.paid, 3, 0, 0);
  CHECK_THAT(trended.fit(book).origins[3].reserve, close_to(ultimates[3]));
  book.reported_by_age = with_cell(*book.reported_by_age, 2, 1, 0);
  CHECK_THROWS_WITH(AverageCost{}.fit(book), says("origin 2003 age 2"));
}

TEST_CASE("expenses as a ratio to claims, by hand") {
  const ClaimsData book{.paid = CumulativeTriangle({{1, 6}, {8}}),
                        .claims = CumulativeTriangle({{100, 200}, {400}})};
  check_near(ultimates_of(RatioMethod{}.fit(book)), {6, 0.06 * 800}, 1e-12);
  check_near(ultimates_of(RatioMethod{.form = RatioForm::additive, .claims_tail = 1.5}.fit(book)),
             {9, 0.04 * 1200}, 1e-12);
  check_near(
      ultimates_of(RatioMethod{.ultimate_claims = {{1, 300}}, .ultimate_ratios = {{2, 0.05}}}.fit(book)),
      {9, 40}, 1e-12);
}

TEST_CASE("unallocated expenses, by hand") {
  const ClaimsData book{.paid = CumulativeTriangle({{100, 200}, {300}}),
                        .incurred = CumulativeTriangle({{180, 200}, {500}})};
  // The ultimate of the second origin is 600: a case reserve of 200, and IBNR of 100.
  UnallocatedExpenses method{.expenses = {{1, 20}, {2, 46}}};
  CHECK_THAT(method.fit(book).reserve, close_to(66.0 / 500 * 200));
  CHECK(has_warning(method.fit(book).warnings, "short_history"));
  method.last = 1;
  method.basis = ExpenseBasis::kittel;
  CHECK_THAT(method.fit(book).reserve, close_to(0.1 * 200));
  CHECK(method.fit(book).warnings.empty());
  method.calendar_incurred = {{2, 1440}};
  method.opening_share = 0.25;
  CHECK_THAT(method.fit(book).reserve, close_to(0.05 * 250));
  CHECK_THROWS_WITH(UnallocatedExpenses{.ratio = 5}.fit(book), says("0.05"));
}

}  // namespace riserva::test
