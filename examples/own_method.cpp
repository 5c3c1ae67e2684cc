// A method of your own beside the library's: the mean of the paid and the incurred chain ladders.

#include <iostream>
#include <riserva/claims.hpp>
#include <riserva/io.hpp>

#include "motor_book.hpp"
#include "reference.hpp"

using namespace riserva;

struct Blend {
  double weight_of_paid = 0.5;

  [[nodiscard]] ReserveEstimate fit(const ClaimsData& data) const {
    const auto paid = ChainLadder{}.fit(data);
    const auto incurred = ChainLadder{.losses = Losses::incurred}.fit(data);
    std::vector<double> reserves(paid.origins.size());
    for (std::size_t i = 0; i < reserves.size(); ++i) {
      reserves[i] = std::lerp(incurred.origins[i].reserve, paid.origins[i].reserve, weight_of_paid);
    }
    return make_estimate("Blend", data.paid.value(), reserves);
  }
};

int main() {
  std::cout << compare(motor_book(), {ChainLadder{}, Munich{}, Blend{}});
  check_figure("Blend", Blend{}.fit(motor_book()).total.reserve, (226'868 + 253'785) / 2.0, 0.6);
}
