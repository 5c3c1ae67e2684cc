#pragma once

#include <vector>

#include "riserva/claims/inflation.hpp"
#include "riserva/claims/projection.hpp"
#include "riserva/claims/summarize.hpp"
#include "riserva/claims/volume.hpp"

namespace riserva {

template <RealNumber Real = double>
struct PaymentsPerUnitResult : BasicReserveEstimate<Real> {
  std::vector<Real> rates{};  ///< Payments per unit at each age, in the money of the valuation.
};

/// Cumpston's method: at each age, every origin pays the same per claim or per unit of exposure, once
/// known inflation is taken out. With no inflation it is the additive method.
struct PaymentsPerUnit {
  static constexpr const char* name = "Payments per unit";

  Inflation inflation{};
  Per per = Per::exposure;

  /// Needs paid, and `reported` or `exposure` as `per` says. Throws InputError if a rate is missing.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] PaymentsPerUnitResult<detail::RealOf<Data>> fit(const Data& data) const {
    using Real = detail::RealOf<Data>;
    const auto& book = detail::bundle(data);
    const auto payments = detail::payments_of(book, name);
    const Axes& axes = payments.axes();
    const auto history = detail::payment_history(book, payments, name);
    const auto volumes = detail::volumes(book, axes, per, name);
    const auto averages = detail::per_unit(detail::restate(payments, inflation), volumes);

    std::vector<Real> rates;
    auto increments = detail::zeros<Real>(axes.rows(), axes.columns());
    for (std::size_t j = 0; j < axes.columns(); ++j) {
      Real paid(0);
      double volume = 0;
      for (std::size_t i = 0; i < axes.rows(); ++i) {
        if (!averages.is_observed(i, j)) continue;
        paid += averages(i, j) * volumes[i];
        volume += volumes[i];
      }
      if (volume == 0)
        detail::refuse("no origin with any volume has a known payment at age ", axes.age(j), ". Give one");
      rates.push_back(paid / volume);
      for (std::size_t i = 0; i < axes.rows(); ++i) {
        if (j > history.triangle.latest_column(i)) detail::at(increments, i, j) = volumes[i] * rates[j];
      }
    }
    PaymentsPerUnitResult<Real> result{
        detail::estimate_from(name, history, detail::inflate(increments, axes, inflation)), std::move(rates)};
    detail::add_warnings(result.warnings, inflation.warnings());
    detail::extend(result.options, {{"inflation", inflation.label()}, {"per", per}});
    return result;
  }
};

/// Adds the table `rates`.
template <RealNumber Real>
Summary summarize(const PaymentsPerUnitResult<Real>& result) {
  Summary summary = summarize(static_cast<const BasicReserveEstimate<Real>&>(result));
  Table rates{"rates", {{"age", Style::plain}, {"per_unit", Style::ratio}}, {}, Prominence::detail};
  for (const Real& rate : result.rates)
    rates.rows.push_back({result.axes.value().age(rates.rows.size()), rate});
  summary.tables.push_back(std::move(rates));
  return summary;
}

}  // namespace riserva
