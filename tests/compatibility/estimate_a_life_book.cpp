// A best estimate with a shock, from a published table, a curve and a policy file with dates.

#include <chrono>
#include <iostream>
#include <riserva/io.hpp>
#include <riserva/life.hpp>

using namespace riserva;

int main() {
  const char* const tables = "examples/data/life/national.csv";
  const LifeBasis basis{.interest = read_rate_curve("examples/data/life/curve.csv"),
                        .class_tables = {{"M", read_life_table(tables, {.column = "Males"})},
                                         {"F", read_life_table(tables, {.column = "Females"})}}};
  const auto portfolio =
      read_life_policies("examples/data/life/in_force.csv", {.columns = {{PolicyField::sum_assured, "SA"}},
                                                             .valuation = std::chrono::year(2024) / 12 / 31,
                                                             .set_aside = {OutOfForce::matured}});
  const auto result = BestEstimate{.basis = basis,
                                   .lapses = {0.05},
                                   .expense = 40,
                                   .surrender = {.shares = {0.9}, .base = SurrenderBase::premiums_paid},
                                   .shocks = {{.mortality = 0.15}}}
                          .fit(portfolio);
  std::cout << result.best_estimate << ' ' << result.total.premiums << ' ' << result.shocks[0].effect << '\n';

  const LifeBasis men = basis.for_life("M");
  const auto cover = markov_contract(WholeLife{.age = 60}, men,
                                     {.lives = Lives::joint, .age = 58, .table = basis.table_for("F")});
  std::cout << state_reserves(cover, 0.02).reserve(10) << '\n';
}
