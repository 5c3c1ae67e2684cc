// The Munich chain ladder on the motor book, which brings the paid and incurred ultimates together.

#include <riserva/claims.hpp>
#include <riserva/io.hpp>

#include "motor_book.hpp"
#include "reference.hpp"

using namespace riserva;

int main() {
  const auto munich = Munich{}.fit(motor_book());
  write_text(std::cout, summarize(munich), Detail::full);

  // The references are R ChainLadder's. Silvestri's 0.4892 and 0.3960 don't follow from her data.
  check_figure("Slope for paid", munich.paid.slope, 0.5197, 5e-5);
  check_figure("Slope for incurred", munich.incurred.slope, 0.4518, 5e-5);
  check_figure("Incurred ultimate of 2004", munich.at(2004).ultimate, 171'692.29, 0.01);
}
