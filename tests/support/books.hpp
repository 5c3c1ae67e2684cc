#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "riserva/claims/data.hpp"
#include "riserva/claims/estimate.hpp"

// Sample data for tests, which run from the repository's root.
namespace riserva::test {

CumulativeTriangle cumulative_file(const std::string& path);
IncrementalTriangle incremental_file(const std::string& path);
Series series_file(const std::string& path);

/// Silvestri's motor book with all its parts, and its paid triangle alone.
ClaimsData motor();
CumulativeTriangle motor_paid();

/// A cumulative triangle from tests/data/awkward.
CumulativeTriangle awkward(const std::string& name);

/// A square triangle from the year 2001 with positive increments, each within `noise` of a
/// multiplicative pattern.
CumulativeTriangle random_triangle(std::uint64_t seed, std::size_t size = 7, double noise = 0.3);

/// One figure of every origin.
std::vector<double> reserves(const ReserveEstimate& estimate);
std::vector<double> std_errors(const ReserveEstimate& estimate);

}  // namespace riserva::test
