#pragma once

// Why a reserve moved from one review to the next.
//
//     opening - payments + experience + assumptions + new origins = closing
//
// Experience is the change in the prior's ultimates when its methods run on today's data, each origin keeping
// its weights or its own ultimate. Assumptions are the rest of the change in those ultimates. In present
// values, each part is valued on the prior's curve rolled forward, and the unwinding and the change of curve
// complete the sum.

#include <optional>
#include <vector>

#include "riserva/claims/review/movement_parts.hpp"
#include "riserva/claims/review/selection.hpp"

namespace riserva {

/// A selection's result, with the interest that it was valued at.
struct ValuedSelection {
  const SelectionResult& booked;
  std::optional<Discounting> discounting{};
};

/// The movement from `before` to `now`. `prior` made `before`, and runs again on today's `data`. Throws
/// InputError if `now` is the earlier, or the prior's methods can't run on today's data.
ReserveMovement movement(const Selection& prior, const ValuedSelection& before, const ValuedSelection& now,
                         const ClaimsData& data);

/// A doubt if `data` has other values at the prior's valuation than the prior had. `movement` checks that
/// where today's data has that diagonal. For dated payments, give them as summed at that date.
Warnings check_restatement(const SelectionResult& before, const ClaimsData& data);

/// The movement of a book that only one of the two reviews has: all new origins, or all released.
ReserveMovement movement_of_new(const ValuedSelection& now);
ReserveMovement movement_of_dropped(const ValuedSelection& before);

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)
#include "riserva/claims/review/rerun.hpp"

namespace riserva {
namespace detail {

/// One origin's flows, split at some months after their valuation.
struct SplitFlows {
  double before = 0;
  double value_after = 0;  ///< At the split.
};

/// `curve_age` is the months from the curve's date to the flows' valuation.
inline SplitFlows split_flows(const std::optional<FuturePayments<>>& flows, std::size_t row, int months,
                              const Discounting& discounting, int curve_age) {
  SplitFlows split;
  if (!flows) return split;
  const double length = months_in(flows->first_period.grain());
  const auto discount = [&](double at) { return discounting.interest.discount((curve_age + at) / 12); };
  for (std::size_t k = 0; k < to_size(flows->amounts.cols()); ++k) {
    const double end = length * static_cast<double>(k + 1);
    const double left = std::clamp((end - months) / length, 0.0, 1.0);
    const double amount = at(flows->amounts, row, k);
    split.before += (1 - left) * amount;
    if (left > 0)
      split.value_after +=
          left * amount *
          discount(discounting.timing == PaymentTiming::mid_period ? end - left * length / 2 : end) /
          discount(months);
  }
  return split;
}

inline double value_of(const ValuedSelection& valued, std::size_t row) {
  return split_flows(valued.booked.future_payments, row, 0, valued.discounting.value_or(Discounting()), 0)
      .value_after;
}

inline void warn_of_restatement(const SelectionResult& before, const ClaimsData& data, Warnings& warnings) {
  const auto& triangle = before.losses == Losses::paid ? data.paid : data.incurred;
  std::vector<std::string> places;
  for (const auto& row : before.origins) {
    const auto i = triangle ? triangle->axes().find_row(row.origin) : std::nullopt;
    for (std::size_t j = 0; i && j < triangle->columns(); ++j) {
      if (triangle->axes().calendar(*i, j).last() == before.axes->valuation() &&
          std::abs(triangle->find(*i, j).value_or(row.latest) - row.latest) > 1e-9 * std::abs(row.latest))
        places.push_back(concat("origin ", row.origin));
    }
  }
  warn_at(warnings, places, "restated_history",
          "Today's data has another value at the prior valuation than the prior review had. The difference "
          "counts as a payment");
}

}  // namespace detail

RISERVA_INLINE Warnings check_restatement(const SelectionResult& before, const ClaimsData& data) {
  Warnings warnings;
  detail::warn_of_restatement(before, data, warnings);
  return warnings;
}

RISERVA_INLINE ReserveMovement movement_of_new(const ValuedSelection& now) {
  ReserveMovement result{now.booked.axes.value().valuation(), now.booked.axes.value().valuation()};
  for (const auto& row : now.booked.origins) {
    const double value = detail::value_of(now, result.origins.size());
    result.origins.push_back({{.new_origins = row.reserve, .closing = row.reserve}, {}, row.origin});
    if (now.discounting)
      result.origins.back().discounted = MovementParts{.new_origins = value, .closing = value};
  }
  detail::add_totals(result);
  return result;
}

RISERVA_INLINE ReserveMovement movement_of_dropped(const ValuedSelection& before) {
  ReserveMovement result{before.booked.axes.value().valuation(), before.booked.axes.value().valuation()};
  for (const auto& row : before.booked.origins) {
    const double value = detail::value_of(before, result.origins.size());
    result.origins.push_back({{.opening = row.reserve, .assumptions = -row.reserve}, {}, row.origin});
    if (before.discounting)
      result.origins.back().discounted = MovementParts{.opening = value, .assumptions = -value};
  }
  detail::add_totals(result);
  return result;
}

RISERVA_INLINE ReserveMovement movement(const Selection& prior, const ValuedSelection& before,
                                        const ValuedSelection& now, const ClaimsData& data) {
  const SelectionResult& old = before.booked;
  ReserveMovement result{old.axes.value().valuation(), now.booked.axes.value().valuation()};
  const int months = result.to - result.from;
  if (months < 0)
    kit::refuse("the prior review is valued at ", result.from, ", after this one at ", result.to,
                ". Swap them");
  if (const auto& losses = data.paid ? data.paid : data.incurred;
      losses && losses->axes().valuation() != result.to)
    kit::refuse("the data is valued at ", losses->axes().valuation(), " and the later review at ", result.to,
                ". Give the data of the later review");
  if (old.losses != now.booked.losses)
    kit::refuse(
        "only one of the two reviews has paid losses, so their reserves can't be compared. Give both the "
        "same data");
  const Period oldest = now.booked.origins[0].origin;
  if (old.origins[0].origin.grain() != oldest.grain() ||
      old.axes->year_end() != now.booked.axes->year_end() || oldest > old.origins.back().origin)
    kit::refuse("the two reviews have no origins in common. Give both the same grain and year end");
  const SelectionResult again = detail::rerun(prior, old, data, result.warnings);
  detail::warn_of_restatement(old, data, result.warnings);
  detail::warn_of_exposure(old, again, result.warnings);
  const bool is_discounted = before.discounting || now.discounting;
  const Discounting locked = before.discounting.value_or(Discounting());
  if (locked.timing == PaymentTiming::end_of_period &&
      old.axes->ages().grain != now.booked.axes->ages().grain)
    result.warnings.push_back(
        {"timing_moved",
         "Payments fall at the ends of periods, and the two reviews' periods differ in length. The "
         "discounted unwinding and experience include that. Mid-period timing avoids it"});
  const auto locked_value = [&](const SelectionResult& selection, std::size_t row) {
    return detail::split_flows(selection.future_payments, row, 0, locked, months).value_after;
  };

  std::vector<std::string> dropped;
  const ReserveMovement released =
      movement_of_dropped({old, is_discounted ? std::optional(locked) : std::nullopt});
  for (const OriginMovement& row : released.origins) {
    if (detail::row_of(now.booked, row.origin)) continue;
    result.origins.push_back(row);
    if (row.opening != 0) dropped.push_back(kit::concat("origin ", row.origin));
  }
  kit::warn_at(result.warnings, dropped, "dropped_origin",
               "Today's data lacks an origin of the prior review. Its reserve is released under assumptions");

  for (std::size_t i = 0; i < now.booked.origins.size(); ++i) {
    const auto& today = now.booked.origins[i];
    OriginMovement& row =
        result.origins.emplace_back(OriginMovement{{.closing = today.reserve}, {}, today.origin});
    MovementParts value{.curve = detail::value_of(now, i) - locked_value(now.booked, i),
                        .closing = detail::value_of(now, i)};
    if (const auto k = detail::row_of(old, today.origin)) {
      const auto& then = old.origins[*k];
      const auto rerun_row = detail::row_of(again, today.origin);
      const double rerun_ultimate = rerun_row ? again.origins[*rerun_row].ultimate : then.ultimate;
      row.opening = then.reserve;
      row.payments = today.latest - then.latest;
      row.experience = rerun_ultimate - then.ultimate;
      row.assumptions = today.ultimate - rerun_ultimate;
      const auto expected = detail::split_flows(old.future_payments, *k, months, locked, 0);
      // The prior expected nothing of the losses that have happened since, and the data can't tell them
      // apart.
      const bool has_grown = old.earned[*k] < 1 && months > 0;
      if (old.future_payments && !has_grown) {
        row.expected_paid = expected.before;
        row.actual_paid = row.payments;
      }
      if (old.future_incurred && !has_grown && then.incurred && today.incurred) {
        row.expected_incurred = detail::split_flows(old.future_incurred, *k, months, {}, 0).before;
        row.actual_incurred = *today.incurred - *then.incurred;
      }
      const double rerun_value =
          rerun_row ? locked_value(again, *rerun_row) : expected.before + expected.value_after - row.payments;
      value.opening = detail::value_of(before, *k);
      value.unwinding = expected.before + expected.value_after - value.opening;
      value.payments = row.payments;
      value.experience = row.payments + rerun_value - expected.before - expected.value_after;
      value.assumptions = locked_value(now.booked, i) - rerun_value;
      // What an origin has earned since the prior is new, not experience.
      if (rerun_row && old.earned[*k] < again.earned[*rerun_row]) {
        const double reserve = again.origins[*rerun_row].reserve;
        const double share = detail::share_earned_before(detail::growth_by_method(old, *k, again))
                                 .value_or(old.earned[*k] / again.earned[*rerun_row]);
        // An own ultimate doesn't grow in the rerun, so its growth would otherwise count as an assumption.
        const bool is_own = old.choices[*k].ultimate.has_value();
        const auto part = is_own ? &MovementParts::assumptions : &MovementParts::experience;
        row.new_origins = rerun_ultimate * (1 - share) / (is_own ? share : 1);
        value.new_origins = row.new_origins * (reserve > 0 && rerun_value > 0 ? rerun_value / reserve : 1);
        row.*part -= row.new_origins;
        value.*part -= value.new_origins;
      }
    } else {
      row.new_origins = today.reserve;
      value.new_origins = locked_value(now.booked, i);
    }
    if (is_discounted) row.discounted = value;
  }
  detail::add_totals(result);
  return result;
}

}  // namespace riserva
#endif
