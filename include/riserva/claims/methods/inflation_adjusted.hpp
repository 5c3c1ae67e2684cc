#pragma once

#include <optional>

#include "riserva/claims/inflation.hpp"
#include "riserva/claims/methods/chain_ladder.hpp"
#include "riserva/claims/volume.hpp"
#include "riserva/triangle/arithmetic.hpp"

namespace riserva {

/// `pattern` and `completed` are in the money of the valuation, and the reserves in that of the day.
template <RealNumber Real = double>
struct InflationAdjustedResult : ChainLadderResult<Real> {
  Real reserve_before_inflation{};  ///< The total in the money of the valuation.
};

/// The chain ladder on amounts restated in the money of the valuation, with each future payment then
/// inflated to its date. On incurred, the restated paid triangle gives those dates.
struct InflationAdjusted {
  static constexpr const char* name = "Inflation-adjusted chain ladder";

  Development development{};
  Tail tail{};  ///< A tail reserve is in the money of the day.
  Losses losses = Losses::paid;
  Inflation inflation{};                      ///< Of payments, past and future.
  std::optional<Inflation> case_inflation{};  ///< Of past case reserves. By default that of payments.
  Per per = Per::origin;

  /// Needs `paid`, even on incurred. Throws InputError if a rate or a past increment is missing.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] InflationAdjustedResult<detail::RealOf<Data>> fit(const Data& data) const {
    using Real = detail::RealOf<Data>;
    const auto& book = detail::bundle(data, losses);
    const auto actual = detail::loss_history(book, losses, name);
    const Axes& axes = actual.triangle.axes();
    const auto paid = detail::paid_of(book, name);
    const auto payments = to_incremental(paid);
    for (std::size_t i = 0; i < axes.rows(); ++i) {
      for (std::size_t j = 0; j <= paid.latest_column(i); ++j) {
        if (!payments.is_observed(i, j))
          detail::refuse("the payment of ", axes.place(i, j),
                         " is not known, so it can't be restated. Fill it in, or use separation");
      }
    }

    BasicClaimsData<Real> restated{.paid = to_cumulative(detail::restate(payments, inflation))};
    if (losses == Losses::incurred)
      restated.incurred =
          detail::restate(actual.triangle - paid, case_inflation.value_or(inflation)) + *restated.paid;
    const auto history = detail::loss_history(restated, losses, name);
    auto pattern =
        develop(detail::per_unit(history.triangle, detail::volumes(book, axes, per, name)), development);
    const bool has_reserve = tail.kind() == TailKind::reserve;
    detail::attach_tail(
        pattern,
        has_reserve ? Tail::reserve(tail.value() / inflation.level_when_paid(axes, 0, axes.columns())) : tail,
        history);
    auto constant = detail::project(name, history, std::move(pattern), development, tail);

    // On incurred the reserve has no dates of its own. Column 0 is past, so it stands for the next period.
    const auto dated = losses == Losses::paid
                           ? detail::chain_increments(history.triangle, constant.pattern, history.latest)
                           : detail::spread(detail::reserves_of(constant),
                                            detail::chain_increments(*restated.paid, develop(*restated.paid),
                                                                     history.latest));
    auto estimate = detail::estimate_from(
        name, detail::LossHistory<Real>{paid, Losses::paid, actual.latest, constant.warnings},
        detail::inflate(dated, axes, inflation));
    estimate.losses = losses;
    estimate.options = constant.options;
    detail::extend(estimate.options,
                   {{"inflation", inflation.label()},
                    {"case_inflation", case_inflation ? Value(case_inflation->label()) : Value()},
                    {"per", per}});
    detail::add_warnings(estimate.warnings, inflation.warnings());
    detail::add_warnings(estimate.warnings, case_inflation.value_or(0).warnings());
    return {{std::move(estimate), std::move(constant.pattern), std::move(constant.completed)},
            constant.total.reserve};
  }
};

/// Adds the figure `reserve_before_inflation`.
template <RealNumber Real>
Summary summarize(const InflationAdjustedResult<Real>& result) {
  Summary summary = summarize(static_cast<const ChainLadderResult<Real>&>(result));
  summary.figures.push_back({"reserve_before_inflation", result.reserve_before_inflation});
  return summary;
}

}  // namespace riserva
