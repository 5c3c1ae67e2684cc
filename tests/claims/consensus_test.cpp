#include <cmath>
#include <numeric>

#include "riserva/claims.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// Paid factors of 2 and 1.25 on premium of 500 a year, and case reserves that are exactly what is left to
/// pay.
ClaimsData exact_three_years() {
  return {.paid = CumulativeTriangle({{160, 320, 400}, {160, 320}, {160}}, {2021}),
          .incurred = CumulativeTriangle({{400, 400, 400}, {400, 400}, {400}}, {2021}),
          .exposure = Series::starting(2021, {500, 500, 500})};
}

/// Quarterly origins from 2001 with gamma payments, and case reserves that are a noisy share of what is
/// expected.
ClaimsData simulated_quarters(std::uint64_t seed, std::size_t years) {
  RandomStream stream(seed, 0);
  const std::size_t count = 4 * years;
  std::vector<std::vector<double>> paid(count);
  std::vector<std::vector<double>> incurred(count);
  for (std::size_t i = 0; i < count; ++i) {
    double so_far = 0;
    for (std::size_t j = 0; i + j < count; ++j) {
      const double left = 1000 * std::pow(0.85, j + 1);
      so_far += 10 * detail::draw_gamma(stream, left * 0.15 / 0.85 / 10);
      paid[i].push_back(so_far);
      incurred[i].push_back(so_far + 5 * detail::draw_gamma(stream, 0.8 * left / 5));
    }
  }
  return {.paid = CumulativeTriangle(paid, {"2001Q1"}),
          .incurred = CumulativeTriangle(incurred, {"2001Q1"}),
          .exposure = Series::starting("2001Q1", std::vector<double>(count, 1400))};
}

ClaimsData by_year(const ClaimsData& book) {
  return {.paid = coarsen(book.paid.value()),
          .incurred = coarsen(book.incurred.value()),
          .exposure = book.exposure};
}

}  // namespace

TEST_CASE("Johnson's shape has the moments and the stop loss of its quantiles") {
  const ReserveDistribution law(100, 20, JohnsonShape{0.6, 2});
  const int count = 20'000;
  std::vector<double> sums(4);
  for (int k = 0; k < count; ++k) {
    const double gap = law.quantile((k + 0.5) / count) - 100;
    for (std::size_t power = 1; power < 4; ++power) sums[power] += std::pow(gap / 20, power) / count;
    sums[0] += std::max(gap - 10, 0.0) / count;
  }
  check_near(sums, {law.stop_loss_premium(110), 0, 1, law.skewness()}, 0.02);
  CHECK_THAT(law.cdf(law.quantile(0.9)), close_to(0.9));
  CHECK_THAT(law.moved_to(50, 2).quantile(0.9), close_to(50 + 2 * (law.quantile(0.9) - 100)));
}

TEST_CASE("every member finds the true reserve of a book that develops exactly") {
  const ClaimsData book = exact_three_years();
  for (const ClaimsData& data : {book, ClaimsData{book.paid}, ClaimsData{book.paid, book.incurred},
                                 ClaimsData{.paid = book.paid, .exposure = book.exposure}}) {
    for (const ConsensusMember& member : Consensus{}.fit(data).members) {
      CAPTURE(member.name);
      check_near(member.reserves, {0, 80, 240}, 1e-9);
    }
  }
  const auto result = Consensus{.tail = 1.1}.fit(book);
  for (const ConsensusMember& member : result.members) check_near(member.reserves, {40, 120, 280}, 1e-9);
  CHECK(has_warning(result.warnings, "outside_evidence"));
}

TEST_CASE("the members follow their formulas") {
  const ClaimsData book{.paid = CumulativeTriangle{{100, 300}, {200}},
                        .incurred = CumulativeTriangle{{350, 300}, {600}},
                        .exposure = Series{{1, 400}, {2, 1000}}};
  // The pooled loss ratio weighs the older origin by 0.75.
  const auto cape_cod = [](double older, double latest, double factor) {
    return (1 - 1 / factor) * 1000 * (0.75 * older + latest) / (0.75 * 400 + 1000 / factor);
  };
  std::vector<double> found;
  for (const ConsensusMember& member : Consensus{}.fit(book).members) found.push_back(member.reserves[1]);
  check_near(found,
             {400, cape_cod(300, 200, 3), 500, 400 + cape_cod(300, 600, 6.0 / 7), 400 - 125, 400 * 0.8,
              400 * 0.8, 400},
             1e-9);
}

TEST_CASE("the range follows its constants, its origins add up, and no unit of money matters") {
  const ClaimsData book = by_year(simulated_quarters(1, 7));
  const auto result = Consensus{.constants = ConsensusConstants{0.1, 0, 0, 0.5, {0, 1000}, 1, 0}}.fit(book);
  const ConsensusEvidence& evidence = result.evidence;
  CHECK_THAT(result.total.reserve, close_to(evidence.centre + 0.05 * evidence.size));
  CHECK_THAT(result.distribution().quantile(0.975),
             close_to(result.total.reserve + 0.1959964 * evidence.size, 1e-6));

  const auto usual = Consensus{}.fit(book);
  const auto flows = cash_flows(usual).totals();
  CHECK_THAT(std::accumulate(flows.begin(), flows.end(), 0.0), close_to(usual.total.reserve));
  CHECK_THAT(usual.median(), close_to(usual.evidence.centre + usual.constants.shift * usual.width().scale()));
  const auto scaled = Consensus{}.fit(ClaimsData{
      .paid = book.paid.value() * 1e-6, .incurred = book.incurred.value() * 1e-6, .exposure = book.exposure});
  CHECK_THAT(1e6 * scaled.distribution().quantile(0.995),
             close_to(usual.distribution().quantile(0.995), 1e-7));
}

TEST_CASE("a book has about the same range by quarter as by year") {
  double log_ratios = 0;
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const ClaimsData book = simulated_quarters(seed, 6);
    const auto quarterly = Consensus{}.fit(book);
    const auto yearly = Consensus{}.fit(by_year(book));
    CHECK_THAT(quarterly.total.reserve, close_to(yearly.total.reserve, 0.06));
    log_ratios += std::log(quarterly.width().scale() / yearly.width().scale()) / 4;
  }
  CHECK_THAT(log_ratios, near(0, 0.15));
}

TEST_CASE("an excluded ratio leaves every member, and other choices of factors are refused") {
  const CumulativeTriangle bent{{160, 320, 400}, {10, 320, 400}, {160, 320}, {160}};
  for (const ConsensusMember& member : Consensus{{.exclude = {{2, 1}}}}.fit(bent).members)
    CHECK_THAT(member.reserves[3], close_to(240));
  CHECK_THROWS_WITH(Consensus{{.last = 3}}.fit(bent), says("only exclusions"));
}

TEST_CASE("a fit finds the constants that made the outcomes") {
  const ConsensusConstants truth{0.2, 0, 0, 0.3, {0.5, 1.5}, 1, 0.002};
  const auto known = CumulativeTriangle{{100, 200}, {100}};
  const ReserveDistribution law = Consensus{.constants = truth}.fit(known).distribution();
  std::vector<ClaimsData> books;
  books.reserve(60);
  for (int k = 0; k < 60; ++k)
    books.push_back({CumulativeTriangle{{100, 200}, {100, 100 + law.quantile((k + 0.5) / 60)}}});
  const ConsensusFit fit = fit_consensus(books, {.valuations = {2}});
  const ReserveDistribution found = Consensus{.constants = fit.constants}.fit(known).distribution();
  CHECK(fit.outcomes == 60);
  for (const double p : {0.1, 0.5, 0.9}) CHECK_THAT(found.quantile(p), near(law.quantile(p), 0.5));
}

}  // namespace riserva::test
