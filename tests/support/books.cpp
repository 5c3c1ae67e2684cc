#include "books.hpp"

#include "riserva/distributions/random/samplers.hpp"
#include "riserva/io/read_series.hpp"
#include "riserva/io/read_triangle.hpp"

namespace riserva::test {

CumulativeTriangle cumulative_file(const std::string& path) { return read_triangle<Cumulative>(path); }
IncrementalTriangle incremental_file(const std::string& path) { return read_triangle<Incremental>(path); }
Series series_file(const std::string& path) { return read_series(path); }

CumulativeTriangle motor_paid() { return cumulative_file("examples/data/motor/paid.csv"); }
CumulativeTriangle awkward(const std::string& name) {
  return cumulative_file("tests/data/awkward/" + name + ".csv");
}

ClaimsData motor() {
  const std::string folder = "examples/data/motor/";
  return {.paid = motor_paid(),
          .incurred = cumulative_file(folder + "incurred.csv"),
          .reported = series_file(folder + "reported_counts.csv"),
          .closed = incremental_file(folder + "closed_counts.csv"),
          .open = cumulative_file(folder + "open_counts.csv"),
          .closed_without_payment = incremental_file(folder + "closed_without_payment_counts.csv"),
          .reopened = incremental_file(folder + "reopened_counts.csv")};
}

CumulativeTriangle random_triangle(std::uint64_t seed, std::size_t size, double noise) {
  RandomStream stream(seed);
  std::vector<std::vector<double>> rows(size);
  for (std::size_t i = 0; i < size; ++i) {
    double mean = 1000 * (1 + detail::draw_uniform(stream));
    for (std::size_t j = 0; i + j < size; ++j) {
      rows[i].push_back(mean * (1 + noise * (2 * detail::draw_uniform(stream) - 1)));
      mean *= 0.6;
    }
  }
  return to_cumulative(IncrementalTriangle(rows, {.first_origin = 2001}));
}

std::vector<double> reserves(const ReserveEstimate& estimate) {
  std::vector<double> values;
  values.reserve(estimate.origins.size());
  for (const auto& row : estimate.origins) values.push_back(row.reserve);
  return values;
}

std::vector<double> std_errors(const ReserveEstimate& estimate) {
  std::vector<double> values;
  values.reserve(estimate.origins.size());
  for (const auto& row : estimate.origins) values.push_back(row.std_error.value());
  return values;
}

}  // namespace riserva::test
