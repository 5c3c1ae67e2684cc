#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "riserva/core/series.hpp"
#include "riserva/core/values.hpp"
#include "riserva/triangle/triangle.hpp"

namespace riserva {

/// Rates of inflation as fractions. A period's rate is the rise in prices from the period before.
/// Within a period, prices rise evenly.
class Inflation {
 public:
  /// One yearly rate for all time. By default there is no inflation.
  Inflation(double rate = 0) : later_(kit::check_rate("the inflation rate", rate)) {}

  /// Rates by period, and perhaps a yearly rate for all the time after the last of them.
  Inflation(Series rates, std::optional<double> later = {});

  /// Prices at a cell's date over prices at the valuation. The column may lie beyond the last.
  /// Throws an InputError that names the cell if a rate is missing.
  [[nodiscard]] double level(const Axes& axes, std::size_t row, std::size_t column) const;

  /// As `level`, but what is overdue is paid in the next period.
  [[nodiscard]] double level_when_paid(const Axes& axes, std::size_t row, std::size_t column) const {
    return level(axes, row,
                 column + static_cast<std::size_t>(std::max<>(0, 1 - axes.periods_ahead(row, column))));
  }

  /// The rates as text, for a result's options.
  [[nodiscard]] std::string label() const;

  /// A doubt if the rates look to be in per cent.
  [[nodiscard]] Warnings warnings() const {
    if (!high_ && later_.value_or(0) < 1) {
      Warnings doubts;
      for (const auto& [period, rate] : rates_.entries())
        kit::check_value(kit::ValueKind::growth, kit::concat("the inflation rate of ", period), rate, doubts);
      kit::check_value(kit::ValueKind::growth, "the inflation rate", later_.value_or(0), doubts);
      doubts.resize(std::min<std::size_t>(doubts.size(), 1));
      return doubts;
    }
    return {{"high_inflation", "An inflation rate is 100% or more. Rates are fractions: write 3% as 0.03",
             high_ ? high_->label() : ""}};
  }

 private:
  [[nodiscard]] std::optional<Series::Entry> covering(Month month, const Axes& axes) const;

  Series rates_;
  std::optional<double> later_;
  std::optional<Period> high_;
};

namespace detail {

/// Each value in the money of the valuation.
template <RealNumber Real, TriangleKind Kind>
Triangle<Real, Kind> restate(const Triangle<Real, Kind>& triangle, const Inflation& inflation) {
  return triangle.transform([&](std::size_t i, std::size_t j, const Real& value) {
    return Real(value / inflation.level(triangle.axes(), i, j));
  });
}

/// Future increments in the money of the valuation, turned into the money of the day.
template <RealNumber Real>
Matrix<Real> inflate(Matrix<Real> increments, const Axes& axes, const Inflation& inflation) {
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    for (std::size_t j = 0; j < to_size(increments.cols()); ++j) {
      if (at(increments, i, j) != 0) at(increments, i, j) *= inflation.level_when_paid(axes, i, j);
    }
  }
  return increments;
}

}  // namespace detail

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva {

RISERVA_INLINE Inflation::Inflation(Series rates, std::optional<double> later)
    : rates_(std::move(rates)), later_(later) {
  if (rates_.empty()) kit::refuse("the series of inflation rates is empty. Give at least one");
  for (const auto& [period, rate] : rates_.entries()) {
    if (kit::check_rate(kit::concat("the inflation rate of ", period), rate) >= 1) high_ = period;
  }
  if (later) kit::check_rate("the later inflation rate", *later);
}

RISERVA_INLINE double Inflation::level(const Axes& axes, std::size_t row, std::size_t column) const {
  const Month end = axes.calendar(row, column).last();
  double log_level = 0;
  for (Month month = std::min<>(end, axes.valuation()) + 1; month <= std::max<>(end, axes.valuation());) {
    const auto entry = covering(month, axes);
    if (!entry) {
      kit::refuse("inflation has no rate for ",
                  Period::containing(month, rates_.entries()[0].period.grain(), axes.year_end()), ", which ",
                  axes.place(row, column), " needs. Add it, or give a rate for all later years");
    }
    const Month last = std::min<>(entry->period.last(), std::max<>(end, axes.valuation()));
    log_level += std::log1p(entry->value) * (last - month + 1) / months_in(entry->period.grain());
    month = last + 1;
  }
  return std::exp(end < axes.valuation() ? -log_level : log_level);
}

RISERVA_INLINE std::string Inflation::label() const {
  std::vector<std::string> parts;
  for (const auto& [period, rate] : rates_.entries()) parts.push_back(kit::concat(period, '=', rate));
  if (later_) parts.push_back(kit::concat(rates_.empty() ? "" : "later=", *later_));
  return kit::join(parts, parts.size());
}

RISERVA_INLINE std::optional<Series::Entry> Inflation::covering(Month month, const Axes& axes) const {
  const auto& entries = rates_.entries();
  const auto found = std::partition_point(entries.begin(), entries.end(), [&](const Series::Entry& entry) {
    return axes.on_calendar(entry.period).last() < month;
  });
  if (found == entries.end())
    return later_ ? std::optional(Series::Entry{Period(month + 11, Grain::year), *later_}) : std::nullopt;
  const Period period = axes.on_calendar(found->period);
  return period.contains(month) ? std::optional(Series::Entry{period, found->value}) : std::nullopt;
}

}  // namespace riserva
#endif
