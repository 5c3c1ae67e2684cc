#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "riserva/claims/development/develop.hpp"
#include "riserva/claims/development/interim.hpp"
#include "riserva/claims/estimate.hpp"
#include "riserva/claims/kit/history.hpp"

namespace riserva::detail {

/// Whether amounts with this sum, and this sum of their sizes, would be scaled up without bound to reach a
/// total.
template <RealNumber Real>
bool nearly_cancel(const Real& sum, const Real& size) {
  return 2 * magnitude(sum) < size;
}

}  // namespace riserva::detail

// From projected cells to an estimate. A matrix of "future increments" has a row for each origin and
// a column for each age, tail periods included, and is 0 in the cells that were observed.
namespace riserva::kit {

/// The future period, from 0, in which a cell is paid. What is overdue is paid in the first.
inline std::size_t payment_period(const Axes& axes, std::size_t row, std::size_t column) {
  return static_cast<std::size_t>(std::max<>(1, axes.periods_ahead(row, column)) - 1);
}

inline Period first_future_period(const Axes& axes) {
  return {axes.valuation() + months_in(axes.ages().grain), axes.ages().grain};
}

inline Warning unfinished_origin(const Axes& axes) {
  return {"unfinished_origin",
          concat("The newest origin runs past the valuation, ", axes.valuation(),
                 ", so its reserve includes losses that have not yet happened. In the chain ladder and the "
                 "exposure methods, --earned leaves those out"),
          concat("origin ", axes.origins().back())};
}

template <RealNumber Real>
FuturePayments<Real> by_calendar_period(const Axes& axes, const Matrix<Real>& increments) {
  const std::size_t columns = to_size(increments.cols());
  auto amounts = zeros<Real>(axes.rows(), payment_period(axes, axes.rows() - 1, columns - 1) + 1);
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    for (std::size_t j = 0; j < columns; ++j)
      at(amounts, i, payment_period(axes, i, j)) += at(increments, i, j);
  }
  return {axes.origins(), first_future_period(axes), std::move(amounts)};
}

template <RealNumber Real>
std::vector<Real> row_sums(const Matrix<Real>& values) {
  std::vector<Real> sums(to_size(values.rows()), Real(0));
  for (std::size_t i = 0; i < sums.size(); ++i) {
    for (std::size_t j = 0; j < to_size(values.cols()); ++j) sums[i] += at(values, i, j);
  }
  return sums;
}

/// Future increments that sum to each origin's reserve, and follow `shape` as far as it has a clear
/// direction. An origin for which it has none pays everything in the next period.
template <RealNumber Real>
Matrix<Real> spread(const std::vector<Real>& reserves, Matrix<Real> shape) {
  const auto columns = to_size(shape.cols());
  auto sums = row_sums(shape);
  for (std::size_t i = 0; i < reserves.size(); ++i) {
    Real size(0);
    for (std::size_t j = 0; j < columns; ++j) size += magnitude(at(shape, i, j));
    const bool mixed = detail::nearly_cancel(sums[i], size);
    for (std::size_t j = 0; j < columns && size > 0; ++j) {
      Real& cell = at(shape, i, j);
      cell = reserves[i] * (mixed ? Real(magnitude(cell) / size) : Real(cell / sums[i]));
    }
    if (size == 0) at(shape, i, 0) = reserves[i];
  }
  return shape;
}

/// The future increments of origins that stand at `reached` and develop by the pattern. Those of an origin
/// that is partly earned are scaled down, so that it ends at that share of its ultimate.
template <RealNumber Real>
Matrix<Real> chain_increments(const Triangle<Real, Cumulative>& triangle,
                              const DevelopmentPattern<Real>& pattern, const std::vector<Real>& reached) {
  const std::size_t columns = triangle.columns() + pattern.tail_steps.size();
  auto increments = zeros<Real>(triangle.rows(), columns);
  for (std::size_t i = 0; i < triangle.rows(); ++i) {
    const std::size_t next = triangle.latest_column(i) + 1;
    Real value = reached[i];
    for (std::size_t j = next; j < columns; ++j) {
      at(increments, i, j) = value * (pattern.factor(j - 1) - 1);
      value *= pattern.factor(j - 1);
    }
    if (pattern.earned_share(i) == 1) continue;
    if (next == columns)
      refuse("origin ", triangle.axes().origins()[i],
             " is still being earned, but no factor takes it further. Give a tail or a pattern");
    auto whole = zeros<Real>(1, columns - next);
    for (std::size_t j = next; j < columns; ++j) at(whole, 0, j - next) = at(increments, i, j);
    const Matrix<Real> earned =
        spread<Real>({Real(value * pattern.earned_share(i) - reached[i])}, std::move(whole));
    for (std::size_t j = next; j < columns; ++j) at(increments, i, j) = at(earned, 0, j - next);
  }
  return increments;
}

/// Takes back the doubt about an origin that is still running, where only its earned part is reserved. An
/// underwriting year runs on for a year after its end, so it may need that doubt too.
template <RealNumber Real>
void note_cover(BasicReserveEstimate<Real>& estimate, Cover cover, OriginBasis basis) {
  if (cover == Cover::whole_origin && basis == OriginBasis::accident) return;
  std::erase_if(estimate.warnings, [](const Warning& w) { return w.code == "unfinished_origin"; });
  if (cover == Cover::earned && estimate.axes) estimate.earned = detail::earned_shares(*estimate.axes, basis);
  const Period newest = estimate.origins.back().origin;
  if (cover == Cover::whole_origin && estimate.axes && newest.last() + 12 > estimate.axes->valuation())
    estimate.warnings.push_back(unfinished_origin(*estimate.axes));
}

template <RealNumber Real>
std::vector<Real> reserves_of(const BasicReserveEstimate<Real>& estimate) {
  std::vector<Real> reserves;
  reserves.reserve(estimate.origins.size());
  for (const auto& row : estimate.origins) reserves.push_back(row.reserve);
  return reserves;
}

/// The triangle with its future filled in, up to the last age. Unknown cells stay unknown.
template <RealNumber Real>
Triangle<Real, Cumulative> complete(const Triangle<Real, Cumulative>& triangle,
                                    const Matrix<Real>& increments) {
  const Axes& axes = triangle.axes();
  const Month end = std::max<>(axes.valuation(), axes.calendar(axes.rows() - 1, axes.columns() - 1).last());
  std::size_t latest = 0;
  Real value(0);
  const auto cell = [&](std::size_t i, std::size_t j) -> std::optional<Real> {
    if (j == 0) latest = triangle.latest_column(i);
    if (j < latest) return triangle.find(i, j);
    value = j == latest ? triangle(i, j) : Real(value + at(increments, i, j));
    return value;
  };
  return {Axes(axes.origins(), axes.ages(), end), cell};
}

/// The estimate with these reserves, which says nothing of when they are paid.
template <RealNumber Real>
BasicReserveEstimate<Real> undated_estimate(std::string method, const LossHistory<Real>& history,
                                            const std::vector<Real>& reserves) {
  const Axes& axes = history.triangle.axes();
  auto estimate = detail::tabulate(std::move(method), axes, history.latest, reserves);
  estimate.losses = history.losses;
  estimate.options = {{"valuation", axes.valuation().label()}, {"losses", history.losses}};
  estimate.warnings = history.warnings;
  if (axes.origins().back().last() > axes.valuation())
    add_warnings(estimate.warnings, {unfinished_origin(axes)});
  add_accounts(estimate, history.accounts);
  return estimate;
}

/// The estimate that follows from the future increments of a history's triangle.
template <RealNumber Real>
BasicReserveEstimate<Real> estimate_from(std::string method, const LossHistory<Real>& history,
                                         const Matrix<Real>& increments) {
  const auto reached = history.triangle.latest();
  auto reserves = row_sums(increments);
  for (std::size_t i = 0; i < reserves.size(); ++i) reserves[i] += reached[i] - history.latest[i];
  auto estimate = undated_estimate(std::move(method), history, reserves);
  (history.losses == Losses::paid ? estimate.future_payments : estimate.future_incurred) =
      by_calendar_period(history.triangle.axes(), increments);
  for (std::size_t j = history.triangle.columns(); j < to_size(increments.cols()); ++j) {
    for (std::size_t i = 0; i < reserves.size(); ++i) {
      if (at(increments, i, j) != 0) estimate.reach = EstimateReach::tail;
    }
  }
  return estimate;
}
RISERVA_INSTANCE(ReserveEstimate estimate_from(std::string, const LossHistory<double>&, const Matrix<>&));

/// The history of a method that works on increments, some of which may be unknown. Its cumulative
/// triangle, which gives the latest values, counts those as 0 unless the data has the true totals.
template <RealNumber Real>
LossHistory<Real> payment_history(const BasicClaimsData<Real>& data,
                                  const Triangle<Real, Incremental>& payments, std::string_view method) {
  const Axes& axes = payments.axes();
  if (!data.payments) return loss_history(data, Losses::paid, method);
  std::vector<std::string> gaps;
  const auto cell = [&](std::size_t i, std::size_t j) {
    if (!payments.is_observed(i, j)) gaps.push_back(axes.place(i, j));
    return payments.find(i, j).value_or(Real(0));
  };
  auto totals = to_cumulative(Triangle<Real, Incremental>(axes, cell));
  auto latest = totals.latest();
  Warnings warnings = payments.warnings();
  for (const auto* series : {&data.exposure, &data.reported}) {
    if (*series) add_warnings(warnings, (*series)->warnings());
  }
  warn_at(warnings, gaps, "unknown_payments",
          "Some past payments aren't known. The reserve doesn't need them, but the latest and the ultimate "
          "leave them out");
  auto accounts = gaps.empty() ? accounts_of(data, axes, warnings) : std::vector<Accounts<Real>>();
  return {std::move(totals), Losses::paid, std::move(latest), std::move(warnings), std::move(accounts)};
}

}  // namespace riserva::kit
