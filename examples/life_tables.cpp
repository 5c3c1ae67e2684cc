// The tables of E. Pitacco, "Matematica attuariale delle assicurazioni vita", chapter 5.

#include <riserva/io.hpp>
#include <riserva/life.hpp>

#include "reference.hpp"

using namespace riserva;

void print_reserves(const LifeBasis& basis) {
  const auto print = [&](const std::string& name, const LifeContract& contract, double printed) {
    const auto reserves = life_reserves(contract, basis);
    std::cout << '\n' << name << ": " << reserves;
    check_figure("Reserve at 5", reserves.prospective[5], printed, 0.005);
  };
  const TermInsurance term{.age = 50, .term = 10, .sum_assured = 1000};
  print("Term", LevelPremiums{}.price(term, basis), 7.00);
  print("Term, single premium", SinglePremium{}.price(term, basis), 32.64);
  print("Pure endowment",
        LevelPremiums{}.price(PureEndowment{.age = 50, .term = 10, .sum_assured = 1000}, basis), 464.42);
  print("Endowment", LevelPremiums{}.price(Endowment{.age = 50, .term = 10, .sum_assured = 1000}, basis),
        471.42);
}

void print_profits(const LifeContract& endowment, const LifeBasis& basis) {
  const LifeBasis realistic{read_life_table("examples/data/life/lt2.csv"), 0.03};
  const auto term = LevelPremiums{}.price(TermInsurance{.age = 40, .term = 10, .sum_assured = 1000}, basis);
  std::cout << "\nTerm: " << LifeProfitTest{.realistic = realistic}.fit(term, basis);
  for (const double rate : {0.02, 0.0, 0.04}) {
    const LifeProfitTest test{.realistic = realistic,
                              .reserving = LifeBasis{basis.table, rate},
                              .negative_reserves = NegativeReserves::zero};
    const auto profit = test.fit(endowment, basis);
    std::cout << "\nEndowment, reserved at " << rate << ": " << profit;
    check_figure("Total profit, misprinted as 55.90", profit.total, 55.99, 0.005);
  }
}

void print_basis_change(const Endowment& product, const LifeTable& table) {
  const LifeBasis before{table, 0.03};
  const auto contract = LevelPremiums{}.price(product, before);
  const auto print = [&](ReserveTopUp top_up, double printed) {
    const auto change = BasisChange{.duration = 8, .top_up = top_up}.fit(contract, before, {table, 0.01});
    std::cout << '\n' << name_of(top_up) << ": " << change;
    check_figure("Reserve at 8", change.years[0].reserve, printed, 0.005);
  };
  print(ReserveTopUp::at_once, 570.03);
  print(ReserveTopUp::new_premium, 509.62);
  print(ReserveTopUp::spread, 473.51);
}

int main() {
  const LifeBasis basis{read_life_table("examples/data/life/lt1.csv"), 0.02};
  const Endowment product{.age = 50, .term = 15, .sum_assured = 1000};
  const auto endowment = LevelPremiums{}.price(product, basis);
  print_reserves(basis);
  print_profits(endowment, basis);
  print_basis_change(product, basis.table);

  const auto whole_life = LevelPremiums{.years = 15}.price(WholeLife{.age = 50, .sum_assured = 1000}, basis);
  std::cout << "\nWhole life: "
            << LifeExpenses{.acquisition_on_sum = 0.02, .collection = 0.04, .administration = 0.001}.fit(
                   whole_life, basis);
  const auto loaded =
      LifeExpenses{.acquisition_on_premium = 0.55, .collection = 0.04, .administration = 0.0015}.fit(
          endowment, basis);
  std::cout << "\nEndowment: " << loaded;
  check_figure("Acquisition reserve at 1", loaded.reserves[1].acquisition, -34.52, 0.005);
}
