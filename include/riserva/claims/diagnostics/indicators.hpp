#pragma once

#include <optional>
#include <set>
#include <vector>

#include "riserva/claims/development/interim.hpp"
#include "riserva/claims/kit/counts.hpp"
#include "riserva/triangle/arithmetic.hpp"
#include "riserva/triangle/summarize.hpp"

namespace riserva {

/// What became of the case reserves that were held at the start of a calendar period.
struct ReserveRunOff {
  Period period{};
  double opening = 0;
  double paid = 0;     ///< In the period, on the same origins.
  double closing = 0;  ///< Of the same origins.

  /// Positive if the opening reserves were more than enough.
  [[nodiscard]] double saving() const { return opening - paid - closing; }
};

/// The supervisor's indicators of claims handling. Each is there if the data has what it needs, and
/// a cell whose divisor is 0 is unknown.
struct Indicators {
  std::optional<CumulativeTriangle> speed_by_count{};    ///< Closed so far, over closed and open today.
  std::optional<CumulativeTriangle> speed_by_amount{};   ///< Paid so far, over incurred today.
  std::optional<IncrementalTriangle> average_paid{};     ///< A period's payments over its claims closed.
  std::optional<CumulativeTriangle> average_reserved{};  ///< Case reserves over open claims.
  std::optional<CumulativeTriangle> average_cost{};      ///< Incurred over claims closed so far and open.
  std::optional<CumulativeTriangle> share_without_payment{};  ///< So far, of the claims reported.
  std::optional<CumulativeTriangle> share_reopened{};         ///< So far, of the claims reported.
  std::vector<ReserveRunOff> run_off{};
  Warnings warnings{};
};

/// Needs `paid` and at least one of `incurred`, `closed`, or `reported` with other counts. Throws
/// InputError if the triangles don't line up.
Indicators indicators(const ClaimsData& data);

/// A table for each indicator that there is, under its own name.
Summary summarize(const Indicators& result);

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva {
namespace detail {

inline CumulativeTriangle over_origin_values(const CumulativeTriangle& triangle,
                                             const std::vector<double>& divisors) {
  return triangle / triangle.transform([&](std::size_t i, std::size_t, double) { return divisors[i]; });
}

inline std::vector<ReserveRunOff> reserve_run_off(const IncrementalTriangle& payments,
                                                  const CumulativeTriangle& case_reserves,
                                                  Warnings& warnings) {
  const Axes& axes = payments.axes();
  std::vector<ReserveRunOff> periods;
  std::vector<std::string> gaps;
  std::set<Period> known;
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    for (std::size_t j = 1; j < axes.columns(); ++j) {
      if (axes.is_future(i, j)) continue;
      if (!payments.is_observed(i, j) || !case_reserves.is_observed(i, j) ||
          !case_reserves.is_observed(i, j - 1)) {
        gaps.push_back(axes.place(i, j));
        continue;
      }
      known.insert(axes.calendar(i, j));
      while (periods.size() < axes.diagonal(i, j)) periods.push_back({axes.calendar(0, periods.size() + 1)});
      ReserveRunOff& period = periods[axes.diagonal(i, j) - 1];
      period.opening += case_reserves(i, j - 1);
      period.paid += payments(i, j);
      period.closing += case_reserves(i, j);
    }
  }
  std::erase_if(periods, [&](const ReserveRunOff& period) { return !known.contains(period.period); });
  warn_at(warnings, gaps, "unknown_payments",
          "Some past payments or case reserves aren't known. The run-off leaves out those cells, and the "
          "periods that have no others");
  return periods;
}

}  // namespace detail

RISERVA_INLINE Indicators indicators(const ClaimsData& data) {
  const auto paid = kit::paid_of(data, "indicators");
  const auto payments = kit::payments_of(data, "indicators");
  const Axes& axes = paid.axes();
  Indicators result{.warnings = paid.warnings()};
  for (const auto* counts : {&data.closed, &data.closed_without_payment, &data.reopened}) {
    if (*counts) kit::add_warnings(result.warnings, (*counts)->warnings());
  }
  if (data.reported_by_age) kit::add_warnings(result.warnings, data.reported_by_age->warnings());
  if (data.open) kit::checked_counts(*data.open, "open", axes);
  if (data.closed) result.average_paid = payments / kit::checked_counts(*data.closed, "closed", axes);
  const auto followed = data.closed && data.open
                            ? std::optional(kit::closed_totals(data, "indicators") + *data.open)
                            : std::nullopt;
  if (followed)
    result.speed_by_count =
        detail::over_origin_values(kit::closed_totals(data, "indicators"), followed->latest());
  if (data.incurred) {
    kit::check_aligned(axes, "paid", data.incurred->axes(), "incurred");
    kit::add_warnings(result.warnings, data.incurred->warnings());
    result.speed_by_amount = detail::over_origin_values(paid, data.incurred->latest());
    const ClaimsData whole = detail::regular_data({paid, data.incurred});
    const bool is_regular = whole.paid.value().columns() == paid.columns();
    result.run_off = detail::reserve_run_off(is_regular ? payments : to_incremental(whole.paid.value()),
                                             whole.incurred.value() - whole.paid.value(), result.warnings);
    if (data.open) result.average_reserved = (*data.incurred - paid) / *data.open;
    if (followed) result.average_cost = *data.incurred / *followed;
  }
  const auto share_of_reported = [&](const std::optional<IncrementalTriangle>& counts,
                                     const std::string& name) -> std::optional<CumulativeTriangle> {
    if (!counts) return std::nullopt;
    return detail::over_origin_values(to_cumulative(kit::checked_counts(*counts, name, axes)),
                                      kit::volumes(data, axes, Per::claim, "a share of the claims"));
  };
  result.share_without_payment = share_of_reported(data.closed_without_payment, "closed_without_payment");
  result.share_reopened = share_of_reported(data.reopened, "reopened");
  if (!data.incurred && !data.closed && !data.closed_without_payment && !data.reopened) {
    kit::refuse("paid alone gives no indicator. Add incurred, or the claim counts");
  }
  return result;
}

RISERVA_INLINE Summary summarize(const Indicators& result) {
  Summary summary{.title = "Indicators of claims handling", .warnings = result.warnings};
  Table run_off{"run_off",
                {{"period"},
                 {"opening_reserve"},
                 {"paid"},
                 {"closing_reserve"},
                 {"saving"},
                 {"share_saved", Style::percent}}};
  for (const ReserveRunOff& row : result.run_off) {
    run_off.rows.push_back({row.period.label(), row.opening, row.paid, row.closing, row.saving(),
                            row.opening == 0 ? Value() : Value(row.saving() / row.opening)});
  }
  summary.tables.push_back(std::move(run_off));
  const auto add = [&](const char* name, const auto& triangle, Style style) {
    if (triangle)
      summary.tables.emplace_back(kit::table_by_age(name, *triangle, style)).prominence =
          Prominence::headline;
  };
  add("speed_by_count", result.speed_by_count, Style::percent);
  add("speed_by_amount", result.speed_by_amount, Style::percent);
  add("average_paid", result.average_paid, Style::amount);
  add("average_reserved", result.average_reserved, Style::amount);
  add("average_cost", result.average_cost, Style::amount);
  add("share_without_payment", result.share_without_payment, Style::percent);
  add("share_reopened", result.share_reopened, Style::percent);
  return summary;
}

}  // namespace riserva
#endif
