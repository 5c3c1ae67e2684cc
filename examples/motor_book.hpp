#pragma once

#include <riserva/claims.hpp>
#include <riserva/io.hpp>
#include <string>

/// The motor book with all its parts, in thousands of euro.
inline riserva::ClaimsData motor_book() {
  using namespace riserva;
  const std::string folder = "examples/data/motor/";
  return {.paid = read_triangle<Cumulative>(folder + "paid.csv"),
          .incurred = read_triangle<Cumulative>(folder + "incurred.csv"),
          .reported = read_series(folder + "reported_counts.csv"),
          .closed = read_triangle<Incremental>(folder + "closed_counts.csv"),
          .open = read_triangle<Cumulative>(folder + "open_counts.csv"),
          .closed_without_payment = read_triangle<Incremental>(folder + "closed_without_payment_counts.csv"),
          .reopened = read_triangle<Incremental>(folder + "reopened_counts.csv")};
}

/// Fisher-Lange with Silvestri's choice of follow-through rates and average costs.
inline riserva::FisherLange thesis_fisher_lange() {
  using namespace riserva;
  return {.inflation = read_series("examples/data/motor/inflation.csv"),
          .follow_through = FollowThrough::settlement_age,
          .average_costs = read_numbered("examples/data/motor/selected_average_cost.csv")};
}
