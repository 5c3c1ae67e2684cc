// The motor book by the deterministic methods of Silvestri's "La valutazione della riserva sinistri
// nelle assicurazioni danni", as in her table 3.3.1.

#include <riserva/claims.hpp>
#include <riserva/io.hpp>

#include "motor_book.hpp"
#include "reference.hpp"

using namespace riserva;

int main() {
  const ClaimsData book = motor_book();
  const Tail tail = Tail::reserve(1068);
  const Series rates = read_series("examples/data/motor/inflation.csv");
  const Series booked = Series::starting(1993, (*book.incurred - *book.paid).latest());

  const auto table =
      compare(book,
              {{ChainLadder{.tail = tail}, "Paid"},
               {InflationAdjusted{.tail = tail, .inflation = rates}, "Inflation"},
               {PerClaim{.development = {Average::calendar_squared}, .tail = tail}, "Per claim"},
               {ChainLadder{.losses = Losses::incurred}, "Incurred"},
               thesis_fisher_lange(),
               Separation{.tail = tail}},
              booked);
  std::cout << table << '\n';

  // The thesis has 297,014 with inflation, since it applies one year's rate to cumulative amounts, and
  // 259,916 for Fisher-Lange, since it settles only 65% of 1993's open claims.
  const std::vector<double> reference{246'374, 262'245, 245'531, 253'785, 260'351, 250'654};
  for (std::size_t k = 0; k < reference.size(); ++k) {
    check_figure(table.methods[k].name, table.methods[k].estimate.value().total.reserve, reference[k], 0.6);
  }
}
