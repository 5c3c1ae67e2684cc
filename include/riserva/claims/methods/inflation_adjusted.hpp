#pragma once

// The inflation-adjusted chain ladder.
//
//     X'[i,j] = X[i,j] / level[i+j]        reserve = Σ projected X'[i,j] · level[i+j]
//
// X is a period's payment, and the price level is 1 at the valuation. Increments are restated and inflated,
// never running totals. It is set out in chapter 2 of Silvestri, "La valutazione della riserva sinistri
// nelle assicurazioni danni", whose own figure applies one year's rate to cumulative amounts.

#include <optional>

#include "riserva/claims/inflation.hpp"
#include "riserva/claims/kit/volume.hpp"
#include "riserva/claims/methods/chain_ladder.hpp"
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
  [[nodiscard]] InflationAdjustedResult<kit::RealOf<Data>> fit(const Data& data) const;
};

template <CumulativeTriangleOrClaimsData Data>
InflationAdjustedResult<kit::RealOf<Data>> InflationAdjusted::fit(const Data& data) const {
  using Real = kit::RealOf<Data>;
  const auto& book = kit::bundle(data, losses);
  const auto actual = kit::loss_history(book, losses, name);
  const Axes& axes = actual.triangle.axes();
  const auto paid = kit::paid_of(book, name);
  const auto payments = to_incremental(paid);
  if (detail::regular_part(paid))
    kit::refuse(name,
                " can't use a short last diagonal. State the last regular --valuation, or use the plain "
                "chain ladder");
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    for (std::size_t j = 0; j <= paid.latest_column(i); ++j) {
      if (!payments.is_observed(i, j))
        kit::refuse("the payment of ", axes.place(i, j),
                    " is not known, so it can't be restated. Fill it in, or use separation");
    }
  }

  BasicClaimsData<Real> restated{.paid = to_cumulative(detail::restate(payments, inflation))};
  if (losses == Losses::incurred)
    restated.incurred =
        detail::restate(actual.triangle - paid, case_inflation.value_or(inflation)) + *restated.paid;
  const auto history = kit::loss_history(restated, losses, name);
  if (book.pool)
    kit::refuse(name, " restates its triangle, so it can't take a pool's factors. Leave out --pooled");
  Tail deflated = tail;
  if (tail.kind() == TailKind::reserve) {
    if (tail.spread())
      kit::refuse("a tail reserve in the money of the day can't be spread. Give the tail as a factor");
    deflated = Tail::reserve(tail.value() / inflation.level_when_paid(axes, 0, axes.columns()));
  }
  auto pattern = kit::choose_pattern_from(
      kit::per_unit(history.triangle, kit::volumes(book, axes, per, name)), history, development, deflated);
  auto constant = kit::project(name, history, std::move(pattern), development, tail);

  // On incurred the reserve has no dates of its own. Column 0 is past, so it stands for the next period.
  const auto dated =
      losses == Losses::paid
          ? kit::chain_increments(history.triangle, constant.pattern, history.latest)
          : kit::spread(kit::reserves_of(constant),
                        kit::chain_increments(*restated.paid, develop(*restated.paid), history.latest));
  auto estimate = kit::estimate_from(
      name, kit::LossHistory<Real>{paid, Losses::paid, actual.latest, constant.warnings, actual.accounts},
      detail::inflate(dated, axes, inflation));
  estimate.losses = losses;
  kit::note_cover(estimate, development.cover, development.origins);
  estimate.reach = constant.reach;
  estimate.average = constant.average;
  estimate.tail_kind = tail.kind();
  estimate.options = constant.options;
  kit::extend(estimate.options,
              {{"inflation", inflation.label()},
               {"case_inflation", case_inflation ? Value(case_inflation->label()) : Value()},
               {"per", per}});
  if (development.pattern)
    estimate.warnings.push_back(
        {"pattern_with_inflation",
         "The borrowed pattern was taken to be in constant money. One in the money of the day "
         "already holds inflation, which then counts twice. Leave out one of them"});
  kit::add_warnings(estimate.warnings, inflation.warnings());
  kit::add_warnings(estimate.warnings, case_inflation.value_or(0).warnings());
  return {{std::move(estimate), std::move(constant.pattern), std::move(constant.completed)},
          constant.total.reserve};
}

/// Adds the figure `reserve_before_inflation`.
template <RealNumber Real>
Summary summarize(const InflationAdjustedResult<Real>& result) {
  Summary summary = summarize(static_cast<const ChainLadderResult<Real>&>(result));
  summary.figures.push_back({"reserve_before_inflation", result.reserve_before_inflation});
  return summary;
}

RISERVA_METHOD_INSTANCES(InflationAdjusted, InflationAdjustedResult<>);
RISERVA_INSTANCE(Summary summarize(const InflationAdjustedResult<double>&));

}  // namespace riserva
