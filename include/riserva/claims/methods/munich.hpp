#pragma once

// The Munich chain ladder.
//
//     P[j+1] = P[j] · (f[j] + λ · σ[j] / ρ[j] · (I[j] / P[j] - mean of I / P at age j))
//
// P is paid and I is incurred, and the same holds with the two exchanged. λ is the slope of the link
// ratios' residuals on those of I / P. The method is due to Quarg and Mack (2004), and is set out in
// Silvestri, "La valutazione della riserva sinistri nelle assicurazioni danni".

#include <algorithm>
#include <optional>
#include <string>

#include "riserva/claims/development/choose.hpp"
#include "riserva/claims/kit/projection.hpp"
#include "riserva/claims/kit/summarize.hpp"
#include "riserva/claims/methods/munich/side.hpp"
#include "riserva/claims/tail/attach.hpp"

namespace riserva {

/// The ultimate is the incurred one, and the reserve is that less the latest paid.
template <RealNumber Real = double>
struct MunichResult : BasicReserveEstimate<Real> {
  MunichSide<Real> paid;
  MunichSide<Real> incurred;
};

/// Quarg and Mack's Munich chain ladder: each triangle's factors lean towards the other, by as much
/// as the ratio of paid to incurred has foretold development in the past.
struct Munich {
  static constexpr const char* name = "Munich chain ladder";

  Development development{};  ///< For both triangles, with the volume average.
  Tail tail{};                ///< For both, unless `paid_tail` is given.
  std::optional<Tail> paid_tail{};
  SigmaRule sigma = SigmaRule::mack;
  std::optional<double> lambda_paid{};  ///< The user's own slope. With both at 0 it is two chain ladders.
  std::optional<double> lambda_incurred{};

  /// Needs `paid` and `incurred`, with the same latest cells.
  template <CumulativeTriangleOrClaimsData Data = ClaimsData>
  [[nodiscard]] MunichResult<kit::RealOf<Data>> fit(const Data& data) const;
};

namespace detail {

/// Projects one origin of both triangles, and answers whether it stayed near their own chain ladders.
template <RealNumber Real>
bool project_together(MunichSide<Real>& paid, MunichSide<Real>& incurred, std::size_t i, std::size_t latest,
                      Real p, Real c) {
  paid.separate_ultimates.push_back(p * paid.pattern.to_ultimate(latest));
  incurred.separate_ultimates.push_back(c * incurred.pattern.to_ultimate(latest));
  for (std::size_t j = latest;; ++j) {
    at(paid.projected, i, j) = p;
    at(incurred.projected, i, j) = c;
    if (j == paid.steps.size()) break;
    const Real next_paid = paid.next(j, p, c);
    c = incurred.next(j, c, p);
    p = next_paid;
  }
  paid.ultimates.push_back(p * paid.pattern.tail());
  incurred.ultimates.push_back(c * incurred.pattern.tail());
  const double a = to_double(paid.separate_ultimates[i]);
  const double b = to_double(incurred.separate_ultimates[i]);
  const double reach = std::abs(a - b) / 2 + std::max<>(std::abs(a), std::abs(b)) / 4;
  return std::abs(to_double(incurred.ultimates[i]) - (a + b) / 2) <= reach;
}

}  // namespace detail

template <CumulativeTriangleOrClaimsData Data>
MunichResult<kit::RealOf<Data>> Munich::fit(const Data& data) const {
  if (!development.averages_only_by({Average::volume}) || !development.factors.empty() ||
      development.pattern) {
    kit::refuse(
        "the Munich chain ladder estimates both triangles' factors by the volume average. Leave out other "
        "averages, and selected or given factors");
  }
  const auto& book = kit::bundle(data);
  const auto of_paid = kit::loss_history(book, Losses::paid, name);
  auto history = kit::loss_history(book, Losses::incurred, name);
  const auto& p = of_paid.triangle;
  const auto& c = history.triangle;
  const Axes& axes = p.axes();
  auto paid = detail::munich_side(kit::choose_pattern(of_paid, development, paid_tail.value_or(tail)), p, c,
                                  sigma, lambda_paid, history.warnings);
  Warnings doubts;
  auto incurred = detail::munich_side(kit::choose_pattern(history, development, tail), c, p, sigma,
                                      lambda_incurred, doubts);

  detail::refuse_interim(paid.pattern, name);

  std::vector<std::string> strayed;
  auto reserves = history.latest;
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    const std::size_t j = p.latest_column(i);
    if (c.latest_column(i) != j)
      kit::refuse("paid and incurred don't line up: only one has a value at ",
                  axes.place(i, std::max<>(j, c.latest_column(i))), ". Fill in the other");
    if (!detail::project_together(paid, incurred, i, j, p(i, j), c(i, j)))
      strayed.push_back(kit::concat("origin ", axes.origins()[i]));
    reserves[i] = incurred.ultimates[i] - p(i, j);
  }
  kit::warn_at(doubts, strayed, "unstable_munich",
               "The corrections carry an ultimate far outside both separate chain ladders, as happens "
               "when an age's ratios have almost no spread");

  auto estimate = kit::undated_estimate(name, history, reserves);
  estimate.future_payments = kit::by_calendar_period(
      axes, kit::spread(reserves, kit::chain_increments(p, paid.pattern, of_paid.latest)));
  if (incurred.pattern.tail() != 1) estimate.reach = EstimateReach::tail;
  estimate.average = development.average;
  estimate.tail_kind = tail.kind();
  for (const Warnings& more : {paid.pattern.warnings, incurred.pattern.warnings, doubts})
    kit::add_warnings(estimate.warnings, more);
  kit::extend(estimate.options, kit::option_fields(development));
  kit::extend(estimate.options, kit::option_fields(tail));
  kit::extend(estimate.options,
              {{"paid_tail", paid_tail ? Value(paid.pattern.tail()) : Value(), Style::plain},
               {"sigma", sigma},
               {"lambda_paid", lambda_paid, Style::plain},
               {"lambda_incurred", lambda_incurred, Style::plain}});
  return {std::move(estimate), std::move(paid), std::move(incurred)};
}

/// Adds the paid ultimates, both ratios of paid to incurred, the slopes, and each side's tables.
template <RealNumber Real>
Summary summarize(const MunichResult<Real>& result) {
  Summary summary = summarize(static_cast<const BasicReserveEstimate<Real>&>(result));
  const auto& paid = result.paid;
  const auto& incurred = result.incurred;
  const auto ratio = [](const Real& a, const Real& b) { return b == 0 ? Value() : Value(Real(a / b)); };
  Real total(0);
  for (const Real& ultimate : paid.ultimates) total += ultimate;
  kit::add_column(
      summary, {"ultimate_paid"}, [&](std::size_t i) { return paid.ultimates[i]; }, total);
  kit::add_column(summary, {"paid_to_incurred", Style::percent},
                  [&](std::size_t i) { return ratio(paid.ultimates[i], incurred.ultimates[i]); });
  kit::add_column(summary, {"separate_paid_to_incurred", Style::percent}, [&](std::size_t i) {
    return ratio(paid.separate_ultimates[i], incurred.separate_ultimates[i]);
  });
  for (const auto* side : {&paid, &incurred}) {
    const std::string name = side == &paid ? "paid" : "incurred";
    const Axes& axes = side->pattern.axes;
    summary.figures.push_back({"lambda_" + name, side->slope, Style::ratio});
    kit::add_pattern(summary, side->pattern, name + '_');
    Table steps{
        name + "_parameters",
        {{"age", Style::plain}, {"sigma", Style::ratio}, {"ratio", Style::ratio}, {"rho", Style::ratio}},
        {},
        Prominence::detail};
    for (const auto& step : side->steps)
      steps.rows.push_back({axes.age(steps.rows.size()), step.sigma, step.ratio, step.rho});
    Table residuals{
        name + "_residuals",
        {{"origin"}, {"age", Style::plain}, {"of_ratio", Style::ratio}, {"of_link", Style::ratio}},
        {},
        Prominence::detail};
    for (const auto& r : side->residuals)
      residuals.rows.push_back({axes.origins()[r.row].label(), axes.age(r.column), r.of_ratio, r.of_link});
    kit::extend(summary.tables, {steps, residuals,
                                 kit::table_by_age(name + "_projected", axes, axes.columns(), Style::amount,
                                                   [&](std::size_t i, std::size_t j) {
                                                     const Real& value = kit::at(side->projected, i, j);
                                                     return std::isnan(kit::to_double(value)) ? Value()
                                                                                              : Value(value);
                                                   })});
  }
  return summary;
}

RISERVA_METHOD_INSTANCES(Munich, MunichResult<>);
RISERVA_INSTANCE(Summary summarize(const MunichResult<double>&));

}  // namespace riserva
