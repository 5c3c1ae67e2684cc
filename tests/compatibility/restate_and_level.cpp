// Restates a book's case reserves, and sets the newer claims methods side by side.

#include <chrono>
#include <iostream>
#include <riserva/claims.hpp>
#include <riserva/io.hpp>
#include <vector>

using namespace riserva;

int main() {
  ClaimsData book{.paid = read_triangle<Cumulative>("examples/data/motor/paid.csv"),
                  .incurred = read_triangle<Cumulative>("examples/data/motor/incurred.csv"),
                  .open = read_triangle<Cumulative>("examples/data/motor/open_counts.csv")};
  book.exposure = Series::starting(1993, std::vector<double>(12, 150'000));
  const BerquistSherman restating{.case_trend = 0.05};
  std::cout << Mack{.losses = Losses::incurred}.fit(restating.restate(book).restated).total;

  const Levels levels{.rates = {.changes = {{std::chrono::year(2002) / 7 / 1, 0.1}}}, .loss_trend = 0.03};
  const BornhuetterFerguson levelled{.loss_ratio = LossRatio::of_origins({1999, 2000}), .levels = levels};
  std::cout << compare(book, {restating, levelled, CaseOutstanding{}, PaidIncurred{}, BarnettZehnwirth{}});
  std::cout << UnallocatedExpenses{.ratio = 0.05}.fit(book).reserve << '\n';
}
