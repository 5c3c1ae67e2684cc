#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "riserva/claims/kit/volume.hpp"

// Checks on a book's claim counts.
namespace riserva {
namespace kit {

template <RealNumber Real>
struct ClaimCounts {
  Triangle<Real, Incremental> closed;
  Triangle<Real, Cumulative> open;
  std::vector<double> reported;
};

/// Refuses counts that don't line up with the amounts, or are negative.
template <RealNumber Real, TriangleKind Kind>
const Triangle<Real, Kind>& checked_counts(const Triangle<Real, Kind>& counts, const std::string& name,
                                           const Axes& axes) {
  check_aligned(axes, "paid", counts.axes(), name);
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    for (std::size_t j = 0; j < axes.columns(); ++j) {
      if (counts.is_observed(i, j) && counts(i, j) < 0)
        refuse("`", name, "` at ", axes.place(i, j), " is ", to_double(counts(i, j)),
               ", but a count can't be negative");
    }
  }
  return counts;
}

/// The claims closed with payment up to each age. Throws InputError if the data has no `closed`.
template <RealNumber Real>
Triangle<Real, Cumulative> closed_totals(const BasicClaimsData<Real>& data, std::string_view method) {
  auto summed = to_cumulative(need(data.closed, "closed", method));
  const Axes& axes = summed.axes();
  // A program that reshapes `closed` may have left the totals as they were read.
  if (!data.closed_so_far || data.closed_so_far->axes().origins() != axes.origins() ||
      data.closed_so_far->columns() != axes.columns() ||
      data.closed_so_far->axes().valuation() != axes.valuation())
    return summed;
  const auto cell = [&](std::size_t i, std::size_t j) {
    return summed.is_observed(i, j) ? summed.find(i, j) : data.closed_so_far->find(i, j);
  };
  return {axes, cell, summed.warnings()};
}

template <RealNumber Real>
ClaimCounts<Real> claim_counts(const BasicClaimsData<Real>& data, const Axes& axes, std::string_view method) {
  ClaimCounts<Real> counts{checked_counts(need(data.closed, "closed", method), "closed", axes),
                           checked_counts(need(data.open, "open", method), "open", axes),
                           volumes(data, axes, Per::claim, method)};
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    for (std::size_t j = 0; j < axes.columns() && counts.reported[i] == 0; ++j) {
      if (counts.closed.find(i, j).value_or(Real(0)) > 0 || counts.open.find(i, j).value_or(Real(0)) > 0) {
        refuse(axes.place(i, j),
               " has claims closed or open, but the origin has none reported. Correct the counts");
      }
    }
  }
  return counts;
}

}  // namespace kit

namespace detail {

template <RealNumber Real>
void warn_of_late_reports(const Triangle<Real, Incremental>& by_age, const std::vector<double>& reported,
                          Warnings& warnings) {
  double late = 0;
  double all = 0;
  for (std::size_t i = 0; i < by_age.rows(); ++i) {
    if (!by_age.is_observed(i, 0) || by_age.latest_column(i) == 0) continue;
    late += reported[i] - to_double(by_age(i, 0));
    all += reported[i];
  }
  if (late > 0.02 * all)
    warnings.push_back(
        {"late_reports",
         concat(std::round(100 * late / all),
                "% of the claims were reported after their first age. The reserve is for "
                "open claims. It holds later reports only as far as they raise the follow-through rates")});
}

/// Warns where open isn't previous open + reported + reopened - closed - closed without payment. Without
/// `reported_by_age`, an origin's claims all count as reported at its first age.
template <RealNumber Real>
void check_count_balance(const BasicClaimsData<Real>& data, const ClaimCounts<Real>& counts, double tolerance,
                         Warnings& warnings) {
  add_warnings(warnings, counts.closed.warnings());
  // Open claims fall with age, so a reader's doubt that they are increments doesn't apply.
  Warnings of_open = counts.open.warnings();
  std::erase_if(of_open, [](const Warning& warning) { return warning.code == "looks_incremental"; });
  add_warnings(warnings, of_open);
  std::optional<Triangle<Real, Incremental>> by_age;
  if (data.reported_by_age) {
    check_aligned(counts.open.axes(), "open", data.reported_by_age->axes(), "reported");
    by_age = to_incremental(*data.reported_by_age);
    warn_of_late_reports(*by_age, counts.reported, warnings);
  }
  if (!data.closed_without_payment) return;
  const Axes& axes = counts.open.axes();
  const auto& dropped = checked_counts(*data.closed_without_payment, "closed_without_payment", axes);
  if (data.reopened) checked_counts(*data.reopened, "reopened", axes);
  std::vector<std::string> places;
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    for (std::size_t j = 0; j < axes.columns(); ++j) {
      const auto before = j == 0 ? std::optional<Real>(Real(0)) : counts.open.find(i, j - 1);
      const auto reported =
          by_age ? by_age->find(i, j) : std::optional<Real>(Real(j == 0 ? counts.reported[i] : 0));
      const auto reopened = data.reopened ? data.reopened->find(i, j) : std::optional<Real>(Real(0));
      if (!before || !reported || !reopened || !counts.open.is_observed(i, j) ||
          !counts.closed.is_observed(i, j) || !dropped.is_observed(i, j))
        continue;
      const double gap = to_double(
          Real(counts.open(i, j) - (*before + *reported + *reopened - counts.closed(i, j) - dropped(i, j))));
      if (std::abs(gap) > tolerance * counts.reported[i])
        places.push_back(concat(axes.place(i, j), " by ", gap));
    }
  }
  warn_at(
      warnings, places, "counts_disagree",
      "The open claims differ from previous open + reported + reopened - closed - closed without payment");
}

}  // namespace detail

}  // namespace riserva
