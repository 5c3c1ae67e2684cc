#include <riserva/riserva.hpp>
#include <stdexcept>

int main() {
  const riserva::CumulativeTriangle paid{{100, 150}, {200}};
  if (riserva::ChainLadder{}.fit(paid).total.reserve != 100)
    throw std::runtime_error("200 × (150/100 - 1) is 100");
}
