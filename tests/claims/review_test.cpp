#include <cmath>
#include <numeric>
#include <sstream>

#include "riserva/claims.hpp"
#include "riserva/io/digest.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// Eight years from 2001, with case reserves and premium.
ClaimsData reviewed_book(std::uint64_t seed) {
  const auto paid = random_triangle(seed, 8);
  const auto ultimates = ChainLadder{}.fit(paid).origins;
  std::vector<double> premium;
  premium.reserve(ultimates.size());
  for (const auto& row : ultimates) premium.push_back(1.4 * row.ultimate + 100);
  const auto incurred = paid.transform([&](std::size_t i, std::size_t j, double value) {
    return value + ultimates[i].ultimate * std::pow(0.5, j + 1);
  });
  return {.paid = paid, .incurred = incurred, .exposure = Series::starting(2001, premium)};
}

Selection blend(double paid_weight, double loss_ratio = 0.7) {
  return {{{ChainLadder{}, "paid"},
           {ChainLadder{.losses = Losses::incurred}, "incurred"},
           {BornhuetterFerguson{.loss_ratio = loss_ratio}, "prior"},
           {Mack{}, "mack"}},
          {{.weights = {{"paid", paid_weight}, {"incurred", 1 - paid_weight}}},
           {.newest = 2, .weights = {{"prior", 1}}}}};
}

void check_adds_up(const MovementParts& m) {
  CHECK_THAT(m.opening + m.unwinding - m.payments + m.experience + m.assumptions + m.new_origins + m.curve,
             near(m.closing, 1e-6));
}

/// Origins of 1000 · (year - 2017) that pay 40%, 30%, 20% and 10% evenly over their years, seen at each year
/// end and at the valuation. The first year's share grows with the square of its age.
ClaimsData as_expected(Month valuation) {
  std::vector<Period> origins;
  for (int year = 2018; year <= valuation.year(); ++year) origins.emplace_back(year);
  const Grain grain = valuation.number() == 12 ? Grain::year : Grain::quarter;
  const int step = months_in(grain);
  const Axes axes(origins,
                  {static_cast<std::size_t>((valuation - origins[0].first()) / step) + 1, grain, step},
                  valuation);
  const auto cell = [&](std::size_t i, std::size_t j) -> std::optional<double> {
    const Month end = axes.calendar(i, j).last();
    if (end.number() != 12 && end != valuation) return std::nullopt;
    const double years = axes.age_in_months(j) / 12.0;
    double share = 0.4 * std::pow(std::min(years, 1.0), 2);
    for (int k = 1; k < 4; ++k) share += (0.4 - 0.1 * k) * std::clamp(years - k, 0.0, 1.0);
    return 1000.0 * static_cast<double>(i + 1) * share;
  };
  return {CumulativeTriangle(axes, cell)};
}

}  // namespace

TEST_CASE("every method splits its reserve into case reserves and IBNR") {
  const ClaimsData book = reviewed_book(1);
  const double paid = book.paid.value().latest().back();
  const double incurred = book.incurred.value().latest().back();
  const SharedAssumptions shared{.loss_ratio = 0.7, .inflation = 0.02};
  for (const MethodOutcome& method : compare(book, usual_methods(book, shared)).methods) {
    CAPTURE(method.name, method.error);
    const auto& row = method.estimate.value().at(2008);
    check_near(
        {row.paid.value(), row.case_reserve.value(), row.ibnr.value(), row.ultimate_loss_ratio.value()},
        {paid, incurred - paid, row.ultimate - incurred, row.ultimate / book.exposure.value().at(2008)},
        1e-7);
    const Reserve<>& total = method.estimate.value().total;
    CHECK_THAT(total.case_reserve.value() + total.ibnr.value(), close_to(total.reserve));
  }
  CHECK_FALSE(ChainLadder{}.fit(book.paid.value()).total.ibnr);
}

TEST_CASE("a weight of 1 gives that method, and other weights their mean") {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const ClaimsData book = reviewed_book(seed);
    Selection selection = blend(0.3);
    const auto mixed = selection.fit(book);
    for (const AnyMethod& method : blend(0).methods) {
      selection.select = {{.weights = {{method.name(), 1}}}};
      const auto own = method.fit(book);
      const auto selected = selection.fit(book);
      check_near(reserves(selected), reserves(own), 1e-8);
      check_near(cash_flows(selected).totals(), cash_flows(own, book).totals(), 1e-8);
      if (own.losses == Losses::paid)
        CHECK_THAT(backtest(book, selection, 2006).diagonals[0].expected.value(),
                   close_to(backtest(book, method, 2006).diagonals[0].expected.value()));
    }
    const auto ultimate = [&](std::size_t m, int year) {
      return mixed.methods[m].estimate.value().at(year).ultimate;
    };
    CHECK_THAT(mixed.at(2006).ultimate, close_to(0.3 * ultimate(0, 2006) + 0.7 * ultimate(1, 2006)));
    CHECK_THAT(mixed.at(2007).ultimate, close_to(ultimate(2, 2007)));
  }
}

TEST_CASE("a selection's choices are checked, and low ultimates are flagged") {
  const ClaimsData book{CumulativeTriangle{{100, 150}, {120}}, CumulativeTriangle{{140, 160}, {170}}};
  const auto with = [&](std::vector<OriginChoice> select) {
    return Selection{{{ChainLadder{}, "paid"}}, std::move(select)}.fit(book);
  };
  const OriginChoice all{.weights = {{"paid", 1}}};
  CHECK_THROWS_WITH(with({{.weights = {{"paid", 0.9}}}}), says("sum to 0.9"));
  CHECK_THROWS_WITH(with({{.weights = {{"piad", 1}}}}), says("Did you mean \"paid\""));
  CHECK_THROWS_WITH(with({{.newest = 1, .weights = {{"paid", 1}}}}), says("origin 1 has neither"));
  CHECK_THROWS_WITH(with({all, {.ultimate = 5}}), says("several origins"));
  const auto low = with({all, {.origin = 2, .ultimate = 110}});
  CHECK(has_warning(low.warnings, "ultimate_below_paid"));
  CHECK(has_warning(low.warnings, "negative_ibnr"));
  CHECK_THAT(cash_flows(low).totals()[0], close_to(-10));
}

TEST_CASE("a range is scaled or shifted to the booked mean, and its margin adds up") {
  const ClaimsData book = reviewed_book(2);
  const auto mack = Mack{}.fit(book);
  Review review{
      .selection = blend(0.5),
      .value = {.discounting = Discounting{0.03}, .range = "mack", .margin = {.probability = 0.75}}};
  const auto scaled = review.fit(book);
  const double reserve = scaled.booked.total.reserve;
  const double sigma = std::sqrt(std::log1p(std::pow(mack.total.std_error.value() / mack.total.reserve, 2)));
  const Margin margin = scaled.margin.value();
  CHECK_THAT(margin.amount,
             close_to(scaled.value() * std::expm1(0.6744897501960817 * sigma - sigma * sigma / 2)));
  CHECK_THAT(std::accumulate(margin.parts.begin(), margin.parts.end(), 0.0), close_to(margin.amount));
  review.value.margin = {.amount = margin.amount};
  CHECK_THAT(review.fit(book).margin.value().confidence, close_to(0.75));

  const auto drawn = Bootstrap{.replicates = 500}.fit(book);
  for (const ReserveEstimate& method : {ReserveEstimate(mack), ReserveEstimate(drawn)}) {
    const auto shifted = booked_range(scaled.booked, method, Recentring::shift);
    CHECK_THAT(shifted.distribution.quantile(0.9) - reserve,
               close_to(method.distribution().quantile(0.9) - method.total.reserve));
    CHECK_THAT(booked_range(scaled.booked, method).distribution.quantile(0.9) / reserve,
               close_to(method.distribution().quantile(0.9) / method.total.reserve));
  }
}

TEST_CASE("the parts of a movement add up, by origin and in present values") {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    const ClaimsData today = reviewed_book(seed);
    const Review prior{.selection = blend(0.5),
                       .value = {Discounting{RateCurve::from_spot_rates({0.01, 0.02, 0.03})}}};
    Review review{.selection = blend(0.1 * static_cast<double>(seed), 0.75), .value = {Discounting{0.04}}};
    review.selection.select.push_back(
        {.origin = 2003, .ultimate = 1.02 * today.incurred.value().latest()[2]});
    const auto before = prior.fit(as_of(today, seed % 2 == 0 ? 2007 : 2006));
    const auto now = review.fit(today);
    const auto change = prior.movement_to(before, now, today);
    CHECK_THROWS_WITH(prior.movement_to(before, now, as_of(today, 2007)),
                      says("Give the data of the later review"));
    for (const OriginMovement& row : change.origins) {
      check_adds_up(row);
      check_adds_up(row.discounted.value());
    }
    check_near({change.total.opening, change.total.closing, change.discounted.value().opening,
                change.discounted.value().closing},
               {before.booked.total.reserve, now.booked.total.reserve, before.value(), now.value()}, 1e-7);
    // Each origin keeps the weights that it had.
    const int newest = before.booked.origins.back().origin.year();
    CHECK_THAT(change.origins[static_cast<std::size_t>(newest - 2001)].experience,
               close_to(BornhuetterFerguson{.loss_ratio = 0.7}.fit(today).at(newest).ultimate -
                        before.booked.at(newest).ultimate));
  }
}

TEST_CASE(
    "an unchanged review on data that came in as expected has no experience, over a year or a quarter") {
  const Development interim{.interpolate = Interpolation::linear, .cover = Cover::earned};
  const Review review{.selection = {{{ChainLadder{interim}, "paid"}}, {{.weights = {{"paid", 1}}}}},
                      .value = {Discounting{0.05}}};
  const auto change_over = [&](Month from, Month to) {
    return review.movement_to(review.fit(as_expected(from)), review.fit(as_expected(to)), as_expected(to));
  };
  for (const auto& [from, to] : {std::pair(Month(2023, 12), Month(2024, 12)),
                                 {{2023, 12}, {2024, 3}},
                                 {{2024, 6}, {2024, 9}},
                                 {{2024, 9}, {2024, 12}}}) {
    CAPTURE(to.label());
    const auto change = change_over(from, to);
    check_adds_up(change.total);
    check_near({change.total.experience, change.total.assumptions, change.discounted.value().assumptions,
                change.discounted.value().curve},
               {0, 0, 0, 0}, 1e-7);
    CHECK_THAT(change.origins[5].expected_paid.value(), close_to(6000 * 0.3 * (to - from) / 12));
    CHECK_THAT(change.origins[5].actual_paid.value(), close_to(change.origins[5].expected_paid.value()));
  }
  const auto year = change_over({2023, 12}, {2024, 12});
  // The opening value earns a year's interest, less half a year's on what is paid.
  const MovementParts value = year.discounted.value();
  check_near({value.experience, value.unwinding},
             {0, 0.05 * value.opening - year.total.payments * (std::sqrt(1.05) - 1)}, 1e-7);
}

TEST_CASE("the net reserve comes from ceded shares or from net triangles") {
  const ClaimsData book = reviewed_book(3);
  Review review{.selection = blend(0.5), .value = {Discounting{0.03}}};
  ClaimsData kept{book.paid.value() * 0.7, book.incurred.value() * 0.7};
  auto premium = book.exposure.value().entries();
  for (auto& entry : premium) entry.value *= 0.7;
  kept.exposure = Series(premium);
  const auto from_triangles = review.fit(book, kept);
  review.ceded_share = 0.3;
  for (const ReviewResult& result : {from_triangles, review.fit(book)}) {
    CHECK_THAT(result.net.value().reserve.ceded(), close_to(0.3 * result.booked.total.reserve));
    CHECK_THAT(result.net.value().present_value.value().net, close_to(0.7 * result.value()));
  }
  review.ceded_share = 30.0;
  CHECK_THROWS_WITH(review.fit(book), says("Write 30% as 0.3"));
}

TEST_CASE("a company's margin is diversified, and allocated to its segments") {
  const Review review{.selection = {{{Mack{.shape = Shape::normal}, "mack"}}, {{.weights = {{"mack", 1}}}}},
                      .value = {.range = "mack"}};
  const auto a = review.fit(reviewed_book(1));
  const auto b = review.fit(reviewed_book(2));
  const double first = a.booked.total.std_error.value();
  const double second = b.booked.total.std_error.value();
  const auto company =
      company_review({{{}, a}, {{}, b}}, {Dependence{.replicates = 20'000}, {.probability = 0.8413447}});
  const Margin margin = company.margin.value();
  CHECK_THAT(company.total.total.reserve, close_to(a.booked.total.reserve + b.booked.total.reserve));
  CHECK_THAT(margin.amount, close_to(std::hypot(first, second), 0.03));
  CHECK_THAT(margin.parts[0], close_to(margin.amount * first / (first + second)));
}

TEST_CASE("an error that the data can't measure is marked, and Munich keeps its past cells") {
  const auto mack = Mack{}.fit(CumulativeTriangle{{100, 150}, {120}});
  CHECK((mack.origins[0].error_known && !mack.origins[1].error_known && !mack.total.error_known));
  const ClaimsData book = reviewed_book(1);
  CHECK_THAT(Munich{}.fit(book).paid.projected(1, 2), close_to(book.paid.value()(1, 2)));
}

TEST_CASE("digests are those of the standard's examples") {
  const auto digest = [](const std::string& text) {
    std::istringstream bytes(text);
    return sha256(bytes);
  };
  CHECK(digest("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  CHECK(digest("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq") ==
        "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1");
}

}  // namespace riserva::test
