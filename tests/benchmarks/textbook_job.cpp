// The baseline of the bootstrap, as a whole process: `textbook-job SIZE REPLICATES`. With only a size, it
// prints its triangle for the command to read.

#include <algorithm>
#include <iomanip>
#include <iostream>
#include <numeric>
#include <string>

#include "sample_book.hpp"
#include "statistical/plain_bootstrap.hpp"

namespace {

void print_triangle(const std::vector<std::vector<double>>& rows) {
  std::cout << std::setprecision(17) << "origin,age,paid\n";
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < rows[i].size(); ++j)
      std::cout << i + 1 << ',' << j + 1 << ',' << rows[i][j] << '\n';
  }
}

/// Draws, then prints the mean, the variance and four percentiles of each origin and the total.
void print_bootstrap(const std::vector<std::vector<double>>& rows, std::size_t replicates) {
  for (auto& reserves : riserva::test::PlainBootstrap(rows).draw(replicates, 1)) {
    const auto n = static_cast<double>(replicates);
    const double mean = std::accumulate(reserves.begin(), reserves.end(), 0.0) / n;
    const double squares =
        std::accumulate(reserves.begin(), reserves.end(), 0.0,
                        [mean](double sum, double x) { return sum + (x - mean) * (x - mean); });
    std::cout << mean << ' ' << squares / (n - 1);
    auto from = reserves.begin();
    for (const double p : {0.5, 0.75, 0.95, 0.995}) {
      const auto nth = reserves.begin() + static_cast<std::ptrdiff_t>(p * n);
      std::nth_element(from, nth, reserves.end());
      std::cout << ' ' << *nth;
      from = nth;
    }
    std::cout << '\n';
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  const auto rows = riserva::test::sample_rows(std::stoul(argv[1]));
  argc == 2 ? print_triangle(rows) : print_bootstrap(rows, std::stoul(argv[2]));
}
