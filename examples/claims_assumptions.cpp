// How the motor book's reserve moves with the assumptions: the sensitivity analysis of Silvestri's
// "La valutazione della riserva sinistri nelle assicurazioni danni".

#include <riserva/claims.hpp>
#include <riserva/io.hpp>

#include "motor_book.hpp"
#include "reference.hpp"

using namespace riserva;

int main() {
  const ClaimsData book = motor_book();
  const Tail tail = Tail::reserve(1068);

  const auto factors =
      compare(book, {{ChainLadder{{Average::simple, 4}, tail}, "Last 4, simple"},
                     {ChainLadder{{Average::volume, 4}, tail}, "Last 4, volume"},
                     {ChainLadder{{Average::min}, tail}, "Smallest"},
                     {ChainLadder{{Average::max}, tail}, "Largest"},
                     {Separation{.tail = tail, .index = IndexTrend::mean_growth}, "Mean growth"}});
  std::cout << factors << '\n';
  const std::vector<double> reference{249'118, 248'658, 201'396, 302'787, 247'440};
  for (std::size_t k = 0; k < reference.size(); ++k) {
    check_figure(factors.methods[k].name, factors.methods[k].estimate.value().total.reserve, reference[k],
                 0.6);
  }

  const ClaimsData acquired{
      .payments = read_triangle<Incremental>("examples/data/motor/paid_incremental_from_1997.csv"),
      .reported = book.reported};
  check_figure("Separation, payments before 1997 unknown",
               Separation{.tail = tail}.fit(acquired).total.reserve, 237'782, 0.6);

  // The speeds are printed to four decimals, which leaves the reserve open to about 0.1%.
  const auto settling = [&](const std::vector<double>& speeds) {
    FisherLange method = thesis_fisher_lange();
    for (std::size_t k = 0; k < speeds.size(); ++k) method.speeds[static_cast<int>(k) + 1] = speeds[k];
    return method.fit(book);
  };
  const auto faster = settling(
      {0.8350, 0.1000, 0.0128, 0.0188, 0.0150, 0.0091, 0.0025, 0.0016, 0.0010, 0.0010, 0.0010, 0.0022});
  check_figure("Fisher-Lange, 2004, faster settlement", faster.at(2004).reserve, 98'301, 100);
  // Her slower case follows the speeds that her table 4.8 gives for 2003, not those that it prints for 2004.
  const auto slower = settling(
      {0.7, 0.18, 0.054, 0.0162, 0.00399, 0.00222, 0.01365, 0.01335, 0.00579, 0.00501, 0.00459, 0.0012});
  check_figure("Fisher-Lange, 2004, slower settlement", slower.at(2004).reserve, 130'217, 130);
}
