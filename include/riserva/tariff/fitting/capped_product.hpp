#pragma once

#include <vector>

#include "riserva/tariff/fitting/design.hpp"

#if RISERVA_DEFINES(TARIFF)

namespace riserva::detail {

/// Finds factors exp(X b), by profile, that keep each premium within its ceiling and come closest to some
/// targets. It maximises the Poisson quasi-likelihood
///
///     sum of lift · target · x - income · exp(x), over x = X b ≤ log(ceiling / income)
///
/// by Newton's method with a logarithmic barrier. With no ceiling in the way, each level then has its
/// targets' income.
class CappedProduct {
 public:
  /// By profile, and summed over the exposure: today's technical income, the target, and the ceiling.
  CappedProduct(const TariffDesign& design, Numbers incomes, Numbers targets, const Numbers& ceilings)
      : coefficients(design.columns()),
        design_(design),
        incomes_(std::move(incomes)),
        targets_(std::move(targets)),
        room_(incomes_.size()) {
    for (std::size_t p = 0; p < room_.size(); ++p) {
      if (incomes_[p] > 0) room_[p] = std::log(ceilings[p] / incomes_[p]);
      coefficients[0] = std::min<>(coefficients[0], room_[p] - 0.1);
    }
  }

  /// Lifts the targets until the income is `wanted`, or can rise no more. It answers with the income.
  double reach(double wanted) {
    double low = 0;
    double high = 0;
    double short_at_low = wanted - income_at(1);
    if (short_at_low <= tolerance * wanted) return wanted - short_at_low;
    double short_at_high = short_at_low;
    for (double stride = std::max<>(2 * short_at_low / wanted, 1e-3); short_at_high > 0; stride *= 4) {
      if (high > 8) return wanted - short_at_high;
      low = high;
      short_at_low = short_at_high;
      high += stride;
      short_at_high = wanted - income_at(std::exp(std::min<>(high, 9.0)));
    }
    high = std::min<>(high, 9.0);
    // False position, with the Illinois halving of the end that stays.
    double gap = short_at_high;
    for (int step = 0; step < 60 && (gap > 0 || gap < -tolerance * wanted); ++step) {
      const double aim = -tolerance * wanted / 2;
      const double middle = high - (high - low) * (short_at_high - aim) / (short_at_high - short_at_low);
      const bool was_short = gap > aim;
      gap = wanted - income_at(std::exp(middle));
      (gap > aim ? low : high) = middle;
      (gap > aim ? short_at_low : short_at_high) = gap;
      double& other = gap > aim ? short_at_high : short_at_low;
      if (was_short == (gap > aim)) other = aim + (other - aim) / 2;
    }
    return wanted - gap;
  }

  static constexpr double tolerance = 1e-6;

  Numbers coefficients;

 private:
  double income_at(double lift) {
    // A step back from the ceilings lets the barrier's path start afresh.
    coefficients[0] -= 0.01;
    Numbers logs = design_.times(coefficients);
    for (const double barrier : {1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10}) {
      for (int step = 0; step < 50 && improve(logs, lift, barrier * lift); ++step) {
      }
    }
    double income = 0;
    for (std::size_t p = 0; p < logs.size(); ++p)
      income += incomes_[p] > 0 ? incomes_[p] * std::exp(logs[p]) : 0;
    return income;
  }

  /// One step of Newton's method. It answers whether another is worth taking.
  bool improve(Numbers& logs, double lift, double barrier) {
    Numbers slopes(logs.size());
    Numbers bends(logs.size());
    double weight = 0;
    for (std::size_t p = 0; p < logs.size(); ++p) {
      if (incomes_[p] == 0) continue;
      const double income = incomes_[p] * std::exp(logs[p]);
      const double push = barrier * incomes_[p] / (room_[p] - logs[p]);
      slopes[p] = lift * targets_[p] - income - push;
      bends[p] = income + push / (room_[p] - logs[p]);
      weight += incomes_[p];
    }
    const TariffDesign::Equations equations(design_, bends);
    if (equations.dependent_column(1e-15)) return false;
    const Numbers step = equations.solve(design_.sums(slopes));
    const Numbers move = design_.times(step);
    double share = 1;
    double promised = 0;
    for (std::size_t p = 0; p < logs.size(); ++p) {
      if (incomes_[p] == 0) continue;
      promised += slopes[p] * move[p];
      if (move[p] > 0) share = std::min<>(share, 0.95 * (room_[p] - logs[p]) / move[p]);
    }
    const auto gain = [&] {
      double sum = 0;
      for (std::size_t p = 0; p < logs.size(); ++p) {
        const double x = share * move[p];
        if (incomes_[p] > 0)
          sum += lift * targets_[p] * x + incomes_[p] * (barrier * std::log1p(-x / (room_[p] - logs[p])) -
                                                         std::exp(logs[p]) * std::expm1(x));
      }
      return sum;
    };
    while (share > 1e-12 && !(gain() > 0.1 * share * promised)) share /= 2;
    if (share <= 1e-12) return false;
    for (std::size_t j = 0; j < step.size(); ++j) coefficients[j] += share * step[j];
    for (std::size_t p = 0; p < logs.size(); ++p) logs[p] += share * move[p];
    return share < 1 || promised > 1e-6 * barrier * weight;
  }

  const TariffDesign& design_;
  Numbers incomes_;
  Numbers targets_;
  Numbers room_;  ///< The most that the log of a profile's factor may be.
};

}  // namespace riserva::detail
#endif
