#pragma once

#include <vector>

#include "riserva/claims/development/interim.hpp"
#include "riserva/claims/kit/projection.hpp"
#include "riserva/claims/kit/summarize.hpp"
#include "riserva/core/rate_curve.hpp"

namespace riserva {

/// The share of an origin's ultimate that is paid at each age, from the triangle's first. Only their
/// proportions matter, and they may run past the last age.
struct PaymentPattern {
  std::vector<double> shares{};
};

/// An estimate's reserves spread over the future by the user's pattern. An origin for which it has
/// nothing left pays in the next period. Where its shares nearly cancel, they are taken of the ultimate, and
/// the rest of the reserve goes by their sizes. Throws InputError if the estimate has no origins.
FuturePayments<> cash_flows(const ReserveEstimate& estimate, const PaymentPattern& pattern);

/// A doubt if the pattern is shorter than the triangle, and has nothing left for over 5% of the reserve.
Warnings check_pattern(const ReserveEstimate& estimate, const PaymentPattern& pattern);

/// The pattern of a paid triangle's volume-weighted chain ladder. Beside a short last diagonal it is
/// interpolated in a straight line.
PaymentPattern payment_pattern(const CumulativeTriangle& paid);

/// An estimate's payments by origin and future calendar period, which sum to its reserve. They are
/// the method's own if it has any, or else follow the pattern of the data's paid triangle. A tail on incurred
/// that runs for several periods keeps its own dates. Throws InputError if there is neither.
FuturePayments<> cash_flows(const ReserveEstimate& estimate, const ClaimsData& data = {});

/// When in its period a payment falls.
enum class PaymentTiming { mid_period, end_of_period };

inline Names<PaymentTiming> names_of(PaymentTiming) {
  return {{PaymentTiming::mid_period, "mid"}, {PaymentTiming::end_of_period, "end"}};
}

struct Discounting {
  RateCurve interest{};  ///< From the valuation. A number is a flat rate.
  PaymentTiming timing = PaymentTiming::mid_period;
};

struct DiscountedPayment {
  Period period{};
  double years = 0;  ///< From the valuation.
  double amount = 0;
  double present_value = 0;
};

struct DiscountedReserve {
  std::vector<DiscountedPayment> periods{};
  std::vector<double> origins{};  ///< The present value of each origin's reserve.
  double reserve = 0;             ///< Undiscounted.
  double present_value = 0;
  std::optional<double> duration{};  ///< Macaulay's, in years. Missing if the present value is 0.
  Warnings warnings{};
};

/// The present value of future payments at the valuation.
DiscountedReserve discount(const FuturePayments<>& payments, const Discounting& discounting);

/// The table `discounted_payments`, its totals and the duration.
Summary summarize(const DiscountedReserve& result);

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)
#include <numeric>

namespace riserva {
namespace detail {

/// What a projection of incurred adds after the last age, by origin and future period. Nothing unless that
/// runs for several periods. A tail that falls says nothing of payments, and none is above its reserve.
inline std::optional<Matrix<>> dated_tail(const ReserveEstimate& estimate) {
  if (!estimate.future_incurred || !estimate.axes ||
      estimate.future_incurred->origins.size() != estimate.origins.size())
    return std::nullopt;
  const Axes& axes = *estimate.axes;
  Matrix<> tail = estimate.future_incurred->amounts;
  if (to_size(tail.cols()) <= payment_period(axes, axes.rows() - 1, axes.columns()) + 1) return std::nullopt;
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    auto row = tail.row(to_index(i));
    row.head(to_index(payment_period(axes, i, axes.columns()))).setZero();
    if (row.sum() <= 0 || estimate.origins[i].reserve <= 0) row.setZero();
    if (row.sum() > 0) row *= std::min<>(1.0, estimate.origins[i].reserve / row.sum());
  }
  return tail;
}

}  // namespace detail

RISERVA_INLINE FuturePayments<> cash_flows(const ReserveEstimate& estimate, const PaymentPattern& pattern) {
  if (!estimate.axes || estimate.origins.size() != estimate.axes->rows()) {
    kit::refuse(estimate.method,
                " has no reserves by origin and age to spread. Keep the origins, or build the result with "
                "make_estimate");
  }
  if (pattern.shares.empty()) kit::refuse("the payment pattern is empty. Give a share for each age");
  const Axes& axes = *estimate.axes;
  auto shape = kit::zeros<double>(axes.rows(), pattern.shares.size());
  for (std::size_t j = 0; j < pattern.shares.size(); ++j) {
    kit::check_finite("a share of the payment pattern", pattern.shares[j]);
    for (std::size_t i = 0; i < axes.rows(); ++i)
      kit::at(shape, i, j) = axes.is_future(i, j) ? pattern.shares[j] : 0;
  }
  auto increments = kit::spread(kit::reserves_of(estimate), shape);
  const double whole = std::accumulate(pattern.shares.begin(), pattern.shares.end(), 0.0);
  for (std::size_t i = 0; i < axes.rows() && whole > 0; ++i) {
    const auto shares = shape.row(kit::to_index(i));
    const double size = shares.cwiseAbs().sum();
    if (!detail::nearly_cancel(shares.sum(), size)) continue;
    const double scale = estimate.origins[i].ultimate / whole;
    const double rest = estimate.origins[i].reserve - scale * shares.sum();
    increments.row(kit::to_index(i)) = scale * shares + rest / size * shares.cwiseAbs();
  }
  return kit::by_calendar_period(axes, increments);
}

RISERVA_INLINE Warnings check_pattern(const ReserveEstimate& estimate, const PaymentPattern& pattern) {
  if (!estimate.axes || pattern.shares.empty() || pattern.shares.size() >= estimate.axes->columns())
    return {};
  double beyond = 0;
  for (std::size_t i = 0; i < estimate.origins.size(); ++i) {
    if (!estimate.axes->is_future(i, pattern.shares.size() - 1)) beyond += estimate.origins[i].reserve;
  }
  if (std::abs(beyond) <= 0.05 * std::abs(estimate.total.reserve)) return {};
  return {
      {"short_pattern",
       kit::concat(
           "The payment pattern has ", pattern.shares.size(), " shares, each for a ",
           name_of(estimate.axes->ages().grain), ", but the triangle has ", estimate.axes->columns(),
           " ages. The older origins' reserves were all put in the next period. Give a share for each age")}};
}

RISERVA_INLINE PaymentPattern payment_pattern(const CumulativeTriangle& paid) {
  PaymentPattern pattern{{1}};
  double reached = 1;
  const auto regular = detail::regular_part(paid);
  const auto own =
      regular ? detail::interpolated(develop(*regular), paid.axes(), {.interpolate = Interpolation::linear})
              : develop(paid);
  for (const auto& step : own.steps) {
    pattern.shares.push_back(reached * (step.factor - 1));
    reached *= step.factor;
  }
  for (double& share : pattern.shares) share /= reached == 0 ? 1 : reached;
  return pattern;
}

RISERVA_INLINE FuturePayments<> cash_flows(const ReserveEstimate& estimate, const ClaimsData& data) {
  if (estimate.future_payments) return *estimate.future_payments;
  if (!data.paid && !data.payments) {
    kit::refuse("this result of ", estimate.method,
                " has no payment pattern of its own. Give the paid triangle, or a pattern");
  }
  const auto paid = kit::paid_of(data, "cash_flows");
  if (estimate.axes && paid.axes().ages().grain != estimate.axes->ages().grain) {
    kit::refuse("the paid triangle's ages are by ", name_of(paid.axes().ages().grain),
                ", and the result's are not. Give them the same grain");
  }
  const auto tail = detail::dated_tail(estimate);
  if (!tail) return cash_flows(estimate, payment_pattern(paid));
  ReserveEstimate rest = estimate;
  for (std::size_t i = 0; i < rest.origins.size(); ++i)
    rest.origins[i].reserve -= tail->row(kit::to_index(i)).sum();
  FuturePayments<> flows = cash_flows(rest, payment_pattern(paid));
  flows.amounts.conservativeResizeLike(
      Matrix<>::Zero(tail->rows(), std::max<>(tail->cols(), flows.amounts.cols())));
  flows.amounts.leftCols(tail->cols()) += *tail;
  return flows;
}

RISERVA_INLINE DiscountedReserve discount(const FuturePayments<>& payments, const Discounting& discounting) {
  DiscountedReserve result{.origins = std::vector<double>(kit::to_size(payments.amounts.rows())),
                           .warnings = discounting.interest.warnings()};
  const double length = years_in(payments.first_period.grain());
  double weighted_years = 0;
  for (const double amount : payments.totals()) {
    const std::size_t k = result.periods.size();
    const double years =
        length * (static_cast<double>(k) + (discounting.timing == PaymentTiming::mid_period ? 0.5 : 1));
    const double factor = discounting.interest.discount(years);
    result.periods.push_back({payments.first_period + static_cast<int>(k), years, amount, amount * factor});
    for (std::size_t i = 0; i < result.origins.size(); ++i)
      result.origins[i] += kit::at(payments.amounts, i, k) * factor;
    result.reserve += amount;
    result.present_value += amount * factor;
    weighted_years += years * amount * factor;
  }
  kit::check_finite("the present value", result.present_value);
  if (result.present_value != 0) result.duration = weighted_years / result.present_value;
  return result;
}

RISERVA_INLINE Summary summarize(const DiscountedReserve& result) {
  Table table{"discounted_payments", {{"period"}, {"years", Style::plain}, {"amount"}, {"present_value"}}};
  for (const auto& row : result.periods)
    table.rows.push_back({row.period.label(), row.years, row.amount, row.present_value});
  return {.title = "Discounted reserve",
          .tables = {std::move(table)},
          .total = {{"amount", result.reserve}, {"present_value", result.present_value}},
          .figures = {{"duration", result.duration, Style::ratio}},
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
