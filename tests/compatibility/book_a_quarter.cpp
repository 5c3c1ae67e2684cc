// Borrows a pattern, closes a quarter, books it and explains the movement.

#include <cmath>
#include <iostream>
#include <riserva/claims.hpp>
#include <riserva/io.hpp>
#include <stdexcept>

using namespace riserva;

int main() {
  const ClaimsData book{
      .paid = read_triangle<Cumulative>("examples/data/quarter/claims.csv", {.value = "paid"}),
      .incurred = read_triangle<Cumulative>("examples/data/quarter/claims.csv", {.value = "incurred"}),
      .exposure = read_series("examples/data/quarter/premium.csv")};
  const Development own{.interpolate = Interpolation::linear, .cover = Cover::earned};
  Development borrowed = own;
  borrowed.pattern = read_pattern("examples/data/quarter/industry.csv");
  const Review review{
      .selection = {.methods = {{ChainLadder{own}, "own"},
                                {CapeCod{borrowed}, "industry"},
                                {Consensus{}, "range"}},
                    .select = {{.weights = {{"own", 1}}}, {.newest = 2, .weights = {{"industry", 1}}}}},
      .value = {.discounting = Discounting{0.03},
                .range = "range",
                .range_valuation = 2024,
                .margin = {.probability = 0.75}}};

  const ReviewResult now = review.fit(book);
  const MovementParts change = review.movement_to(review.fit(as_of(book, 2024)), now, book).total;
  const double closing =
      change.opening - change.payments + change.experience + change.assumptions + change.new_origins;
  if (std::abs(closing - now.booked.total.reserve) > 1e-6)
    throw std::logic_error("the movement doesn't add up");
  std::cout << now << Factors{own}.fit(book) << now.margin.value().amount << '\n';
}
