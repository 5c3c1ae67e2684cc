#include "riserva/claims/diagnostics/diagnose.hpp"

#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

Verdict verdict_of(const Diagnosis& found, const std::string& check) {
  return std::find_if(found.findings.begin(), found.findings.end(),
                      [&](const Finding& f) { return f.check == check; })
      ->verdict;
}

}  // namespace

TEST_CASE("Mack's two tests on a triangle small enough to count") {
  // Ratios: 2, 3, 4 and 5; then 1.3, 1.2 and 1.1; then 1.01 and 1.02.
  const auto pattern =
      develop(CumulativeTriangle{{1, 2, 2.6, 2.626}, {1, 3, 3.6, 3.672}, {1, 4, 4.4}, {1, 5}, {1}});
  // The diagonals are S; S and L; L and S; L, S and L. For 2 ratios min(L, S) has mean 1/2 and
  // variance 1/4, and for 3 it has 3/4 and 3/16.
  const auto calendar = calendar_effect_test(pattern).value();
  CHECK(calendar.statistic == 3);
  CHECK_THAT(calendar.mean, close_to(1.75));
  CHECK_THAT(calendar.variance, close_to(0.6875));
  const auto correlation = factor_correlation_test(pattern).value();
  CHECK_THAT(correlation.statistic, close_to(-1));
  CHECK_THAT(correlation.variance, close_to(1.0 / 3));
}

TEST_CASE("a diagnosis finds planted calendar effects and a planted outlier, and passes clean data") {
  const auto clean = to_incremental(random_triangle(4, 12, 0.05));
  const auto planted = [&](auto factor) {
    return Diagnose{}.fit(to_cumulative(
        clean.transform([&](std::size_t i, std::size_t j, double x) { return x * factor(i, j); })));
  };
  const auto plain = planted([](std::size_t, std::size_t) { return 1.0; });
  for (const Finding& finding : plain.findings) CHECK(finding.verdict == Verdict::fine);
  CHECK(verdict_of(planted([](std::size_t i, std::size_t j) { return (i + j) % 2 == 0 ? 1.3 : 1.0; }),
                   "calendar_effect") == Verdict::doubtful);
  const auto spike = planted([](std::size_t i, std::size_t j) { return i == 3 && j == 2 ? 3.0 : 1.0; });
  CHECK(verdict_of(spike, "outliers") == Verdict::doubtful);
  CHECK((spike.outliers.at(0).row == 3 && spike.outliers.at(0).column == 1));
  CHECK(verdict_of(Diagnose{}.fit(CumulativeTriangle{{1, 2}, {1}}), "calendar_effect") == Verdict::untested);
}

TEST_CASE("the effects of a ratio and of a cell equal those of running the method again") {
  const auto found = Diagnose{}.fit(motor_paid());
  const double reserve = found.mack.total.reserve;
  CHECK_THAT(found.residuals[2].effect_of_excluding,
             close_to(ChainLadder{{.exclude = {{1995, 0}}}}.fit(motor_paid()).total.reserve - reserve, 1e-7));
  for (std::size_t k = 0; k < found.influences.size(); k += 7) {
    const CellInfluence cell = found.influences[k];
    const auto moved = motor_paid().transform([&](std::size_t i, std::size_t j, double x) {
      return i == cell.row && j == cell.column ? x * (1 + 1e-6) : x;
    });
    CHECK_THAT(cell.effect, near(1e4 * (ChainLadder{}.fit(moved).total.reserve - reserve), 0.05));
  }
}

}  // namespace riserva::test
