#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "riserva/triangle/triangle.hpp"

namespace riserva {

/// How shares and index are fitted to the cells.
enum class SeparationForm {
  arithmetic,  ///< They reproduce the sum of each age and each diagonal.
  geometric,   ///< They reproduce the products. Every cell must be positive.
  regression   ///< Least squares on the logarithms of the positive cells: the geometric fit, if all are.
};

inline Names<SeparationForm> names_of(SeparationForm) {
  return {{SeparationForm::arithmetic, "arithmetic"},
          {SeparationForm::geometric, "geometric"},
          {SeparationForm::regression, "regression"}};
}

namespace detail {

template <RealNumber Real>
struct Separated {
  std::vector<Real> shares;
  std::vector<std::optional<Real>> index;
};

template <RealNumber Real>
struct SeparationCell {
  std::size_t age;
  std::size_t diagonal;
  Real value;  ///< Its logarithm, unless the form is arithmetic.
};

template <RealNumber Real>
std::vector<SeparationCell<Real>> separation_cells(const Triangle<Real, Incremental>& averages,
                                                   SeparationForm form, Warnings& warnings) {
  using std::log;
  const Axes& axes = averages.axes();
  // With shorter ages, those of different seasons never share a diagonal, and no one index links them.
  if (axes.ages().grain != axes.origins()[0].grain())
    refuse("separation needs origins and ages of one grain. Coarsen the shorter");
  std::vector<SeparationCell<Real>> cells;
  std::vector<std::string> left_out;
  for (std::size_t j = 0; j < axes.columns(); ++j) {
    const std::size_t before = cells.size();
    for (std::size_t i = 0; i < axes.rows(); ++i) {
      if (!averages.is_observed(i, j)) continue;
      const Real& value = averages(i, j);
      if (form == SeparationForm::arithmetic || value > 0) {
        cells.push_back(
            {j, axes.diagonal(i, j), form == SeparationForm::arithmetic ? value : Real(log(value))});
      } else if (form == SeparationForm::geometric) {
        refuse("geometric separation needs positive payments, but ", axes.place(i, j), " has ",
               to_double(value), " per unit. Use the arithmetic or the regression form");
      } else {
        left_out.push_back(axes.place(i, j));
      }
    }
    if (cells.size() == before)
      refuse("separation has no payment to find the share of age ", axes.age(j),
             " from. Give one, or use the arithmetic form if they are 0");
  }
  warn_at(warnings, left_out, "cell_skipped",
          "A payment that isn't positive has no logarithm and was left out, which raises the fit");
  return cells;
}

/// Solves one side's marginal equations given the other side, and answers with the largest change.
template <RealNumber Real>
double solve_margin(const std::vector<SeparationCell<Real>>& cells, bool in_logs,
                    std::size_t SeparationCell<Real>::*own, std::size_t SeparationCell<Real>::*other,
                    const std::vector<Real>& given, std::vector<Real>& solved) {
  std::vector<Real> sums(solved.size(), Real(0));
  std::vector<Real> weights = sums;
  for (const auto& cell : cells) {
    sums[cell.*own] += in_logs ? Real(cell.value - given[cell.*other]) : cell.value;
    weights[cell.*own] += in_logs ? Real(1) : given[cell.*other];
  }
  double change = 0;
  for (std::size_t k = 0; k < solved.size(); ++k) {
    const Real value = weights[k] == 0 ? Real(0) : Real(sums[k] / weights[k]);
    const double size =
        in_logs ? 1 + std::abs(to_double(value)) : std::max<>(std::abs(to_double(value)), 1e-300);
    change = std::max<>(change, std::abs(to_double(Real(value - solved[k]))) / size);
    solved[k] = value;
  }
  return change;
}

/// Alternates between the two sets of equations. On a full triangle this reaches the result of
/// Taylor's recursion, and unlike that it also serves any other shape.
template <RealNumber Real>
Separated<Real> separate(const Triangle<Real, Incremental>& averages, SeparationForm form,
                         Warnings& warnings) {
  using std::exp;
  using Cell = SeparationCell<Real>;
  const auto cells = separation_cells(averages, form, warnings);
  const bool in_logs = form != SeparationForm::arithmetic;
  std::vector<Real> shares(averages.columns(), Real(0));
  std::vector<Real> index(static_cast<std::size_t>(1 - averages.axes().periods_ahead(0, 0)), Real(1));
  for (int round = 0;; ++round) {
    solve_margin(cells, in_logs, &Cell::age, &Cell::diagonal, index, shares);
    if (solve_margin(cells, in_logs, &Cell::diagonal, &Cell::age, shares, index) < 1e-14) break;
    if (round == 100'000)
      refuse("separation finds no shares and index that fit these payments. Check for large negative ones");
  }
  Real total(0);
  for (Real& share : shares) {
    if (in_logs) share = exp(share);
    total += share;
  }
  if (total == 0) refuse("the payments add up to 0, so separation has nothing to share among the ages");
  Separated<Real> result{shares, std::vector<std::optional<Real>>(index.size())};
  for (Real& share : result.shares) share /= total;
  for (const Cell& cell : cells)
    result.index[cell.diagonal] = total * (in_logs ? Real(exp(index[cell.diagonal])) : index[cell.diagonal]);
  return result;
}

}  // namespace detail

}  // namespace riserva
