// The textbook's job as most users compile the library: `header-only-job SIZE REPLICATES`.

#include <iostream>
#include <string>

#include "riserva/claims/methods/bootstrap.hpp"
#include "sample_book.hpp"

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const riserva::CumulativeTriangle triangle(riserva::test::sample_rows(std::stoul(argv[1])));
  std::cout << riserva::Bootstrap{.replicates = std::stoul(argv[2]), .threads = 1}.fit(triangle).total.reserve
            << '\n';
}
