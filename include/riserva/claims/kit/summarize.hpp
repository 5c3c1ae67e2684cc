#pragma once

#include <functional>
#include <string>

#include "riserva/claims/development/pattern.hpp"
#include "riserva/claims/estimate.hpp"

namespace riserva {
namespace kit {

/// Adds a column to a summary's main table, and its total if it has one.
void add_column(Summary& summary, const Column& column, const std::function<Value(std::size_t)>& cell,
                const Value& total = {});

/// Adds a pattern's tables as details, with `prefix` before their names.
template <RealNumber Real>
void add_pattern(Summary& summary, const DevelopmentPattern<Real>& pattern, const std::string& prefix = "") {
  for (Table& table : summarize(pattern).tables) {
    table.name = prefix + table.name;
    table.prominence = Prominence::detail;
    summary.tables.push_back(std::move(table));
  }
}

template <RealNumber Real>
Table payments_table(const FuturePayments<Real>& payments) {
  Table table{"future_payments", {{"period"}, {"amount"}}, {}, Prominence::detail};
  for (const Real& amount : payments.totals()) {
    table.rows.push_back({(payments.first_period + static_cast<int>(table.rows.size())).label(), amount});
  }
  return table;
}

}  // namespace kit

/// The tables `origins`, `origin_percentiles` and `future_payments`, with the total and the warnings.
template <RealNumber Real>
Summary summarize(const BasicReserveEstimate<Real>& estimate) {
  const auto& total = estimate.total;
  Summary summary{
      .title = estimate.method,
      .tables = {{"origins", {{"origin"}, {"latest"}, {"ultimate"}, {"reserve"}}}},
      .total = {{"latest", total.latest}, {"ultimate", total.ultimate}, {"reserve", total.reserve}},
      .percentiles = total.percentiles,
      .options = estimate.options,
      .warnings = estimate.warnings};
  Table percentiles{"origin_percentiles",
                    {{"origin"}, {"level", Style::plain}, {"value"}, {"monte_carlo_error"}},
                    {},
                    Prominence::detail};
  for (const auto& row : estimate.origins) {
    summary.tables[0].rows.push_back({row.origin.label(), row.latest, row.ultimate, row.reserve});
    for (const Percentile& p : row.percentiles)
      percentiles.rows.push_back({row.origin.label(), p.level(), p.value, p.monte_carlo_error});
  }
  if (total.std_error)
    kit::add_column(
        summary, {"std_error"}, [&](std::size_t i) { return estimate.origins[i].std_error; },
        total.std_error);
  if (!percentiles.rows.empty()) summary.tables.push_back(std::move(percentiles));
  if (estimate.future_payments) summary.tables.push_back(kit::payments_table(*estimate.future_payments));
  return summary;
}

/// The figures of a total, or of one origin.
template <RealNumber Real>
Summary summarize(const Reserve<Real>& row) {
  return {.title = "Total",
          .total = {{"latest", row.latest},
                    {"ultimate", row.ultimate},
                    {"reserve", row.reserve},
                    {"std_error", row.std_error}},
          .percentiles = row.percentiles};
}

template <RealNumber Real>
Summary summarize(const OriginReserve<Real>& row) {
  Summary summary = summarize(static_cast<const Reserve<Real>&>(row));
  summary.title = "Origin " + row.origin.label();
  return summary;
}

/// The payments by period, and their total.
template <RealNumber Real>
Summary summarize(const FuturePayments<Real>& payments) {
  Summary summary{.title = "Future payments", .tables = {kit::payments_table(payments)}};
  summary.tables[0].prominence = Prominence::headline;
  Real total(0);
  for (const Real& amount : payments.totals()) total += amount;
  summary.total = {{"amount", total}};
  return summary;
}
RISERVA_INSTANCE(Summary summarize(const BasicReserveEstimate<double>&));
RISERVA_INSTANCE(Summary summarize(const Reserve<double>&));
RISERVA_INSTANCE(Summary summarize(const OriginReserve<double>&));
RISERVA_INSTANCE(Summary summarize(const FuturePayments<double>&));

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva::kit {

RISERVA_INLINE void add_column(Summary& summary, const Column& column,
                               const std::function<Value(std::size_t)>& cell, const Value& total) {
  Table& table = summary.tables.front();
  table.columns.push_back(column);
  for (std::size_t i = 0; i < table.rows.size(); ++i) table.rows[i].push_back(cell(i));
  if (!total.empty()) summary.total.push_back({column.name, total, column.style});
}

}  // namespace riserva::kit
#endif
