// Net premiums and reserves for a million policies of some 18,000 kinds, from memory to memory.
// Neither side's time includes loading, which for the library is checking and grouping the policies.

#include <benchmark/benchmark.h>

#include <cmath>
#include <vector>

#include "riserva/distributions/random/random_stream.hpp"
#include "riserva/life/best_estimate.hpp"
#include "riserva/life/laws.hpp"
#include "riserva/life/portfolio/valuation.hpp"

namespace riserva::life_benchmark {
namespace {

constexpr std::size_t million = 1'000'000;
constexpr double interest = 0.02;

LifeTable mortality() { return LifeTable::from_law(MakehamLaw{.a = 2.2e-4, .b = 2.7e-6, .c = 1.124}); }

/// In no order: four products, entry ages 20 to 65, terms 10 to 40, four ways to pay, and any duration.
LifePortfolio book(std::size_t size) {
  RandomStream stream(1);
  const auto pick = [&](int low, int high) {
    return low + static_cast<int>(stream() % static_cast<unsigned>(high - low + 1));
  };
  const std::vector products{LifeProduct::term, LifeProduct::pure_endowment, LifeProduct::endowment,
                             LifeProduct::whole_life};
  std::vector<LifePolicy> policies(size);
  for (LifePolicy& policy : policies) {
    const int years = pick(10, 40);
    const std::vector<std::optional<int>> premium_terms{std::nullopt, 1, 5, years - 3};
    policy.product = products[stream() % 4];
    policy.age = pick(20, 65);
    if (policy.product != LifeProduct::whole_life) policy.term = years;
    policy.premium_term = premium_terms[stream() % 4];
    policy.sum_assured = 1000.0 * pick(10, 500);
    policy.premium = policy.sum_assured / years;
    policy.duration = pick(0, 365 * years - 1) / 365.0;
  }
  return LifePortfolio(policies);
}

struct PlainPolicy {
  LifeProduct product = LifeProduct::term;
  std::uint8_t age = 0;
  std::uint8_t term = 0;  ///< 0 for none.
  std::uint8_t premium_term = 0;
  double sum_assured = 0;
  double duration = 0;
};

/// One pass over each policy's years, from rows of 24 bytes, with no power, allocation or
/// check in it. The sums for the premium and for both anniversaries share that pass.
std::vector<PolicyValue> value_one_by_one(const std::vector<PlainPolicy>& rows,
                                          const std::vector<double>& qx) {
  const double v = 1 / (1 + interest);
  std::vector<PolicyValue> values;
  detail::reserve_in_huge_pages(values, rows.size());
  for (const PlainPolicy& row : rows) {
    const std::size_t term = row.term == 0 ? qx.size() - row.age : row.term;
    const std::size_t paying = row.premium_term == 0 ? term : row.premium_term;
    const auto t = static_cast<std::size_t>(row.duration);
    const double on_death = row.product == LifeProduct::pure_endowment ? 0 : v;
    double weight = 1;
    double benefits = 0;
    double annuity = 0;
    const auto add_years = [&](std::size_t from, std::size_t to) {
      for (std::size_t k = from; k < to; ++k) {
        const double q = qx[row.age + k];
        benefits += weight * on_death * q;
        annuity += k < paying ? weight : 0;
        weight *= v * (1 - q);
      }
      return std::array{benefits, annuity, weight};
    };
    const auto before = add_years(0, t);
    const auto after = add_years(t, t + 1);
    add_years(t + 1, term);
    if (row.product != LifeProduct::term) benefits += weight;
    const double premium = benefits / annuity;
    const auto reserve = [&](const auto& past) {
      return (benefits - past[0] - premium * (annuity - past[1])) / past[2];
    };
    const double r = row.duration - static_cast<double>(t);
    const double due = r > 0 && t < paying ? premium : 0;
    values.push_back({row.sum_assured * premium,
                      row.sum_assured * ((1 - r) * (reserve(before) + due) + r * reserve(after))});
  }
  return values;
}

void baseline(benchmark::State& state) {
  const LifePortfolio portfolio = book(million);
  const LifeTable table = mortality();
  std::vector<double> qx;
  for (int age = 0; age <= table.last_age(); ++age) qx.push_back(table.q(age));
  std::vector<PlainPolicy> rows;
  for (std::size_t k = 0; k < million; ++k) {
    const LifePolicy policy = portfolio[k];
    const auto byte = [](int years) { return static_cast<std::uint8_t>(years); };
    rows.push_back({policy.product, byte(policy.age), byte(policy.term.value_or(0)),
                    byte(policy.premium_term.value_or(0)), policy.sum_assured, policy.duration});
  }
  const auto ours = LifeValuation{.basis = {table, interest}}.fit(portfolio).policies;
  const auto plain = value_one_by_one(rows, qx);
  for (std::size_t k = 0; k < million; ++k) {
    if (std::abs(ours[k].reserve - plain[k].reserve) + std::abs(ours[k].premium - plain[k].premium) > 1e-3) {
      return state.SkipWithError("the baseline and the library disagree");
    }
  }
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(value_one_by_one(rows, qx));
}

void library(benchmark::State& state, std::size_t size) {
  const LifePortfolio portfolio = book(size);
  const LifeValuation valuation{.basis = {mortality(), interest}};
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(valuation.fit(portfolio));
}

void best_estimate(benchmark::State& state) {
  const LifePortfolio portfolio = book(million);
  const BestEstimate options{.basis = {mortality(), RateCurve::from_spot_rates({0.01, 0.02, 0.025})},
                             .lapses = {0.08, 0.04},
                             .expense = 50,
                             .expense_inflation = 0.02,
                             .premium_expense = 0.03};
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(options.fit(portfolio));
}

void at_size(benchmark::State& state) { library(state, million); }
void at_ten_times(benchmark::State& state) { library(state, 10 * million); }

BENCHMARK(baseline)->Name("life/baseline")->Unit(benchmark::kMillisecond);
BENCHMARK(at_size)->Name("life/riserva")->Unit(benchmark::kMillisecond);
BENCHMARK(best_estimate)->Name("life/best_estimate")->Unit(benchmark::kMillisecond);
BENCHMARK(at_ten_times)->Name("life/riserva_10x")->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace riserva::life_benchmark
