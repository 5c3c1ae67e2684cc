#pragma once

// Premium and losses of every origin at one level.
//
//     premium factor[i] = latest rate level / mean rate level earned in i · exposure trend · adjustment
//     loss factor[i]    = loss trend · adjustment
//
// Trends run from the middle of an origin to the middle of the reference origin. The mean level is the exact
// area of the parallelogram, for policies that are written evenly. Months are of equal length.

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "riserva/claims/data.hpp"
#include "riserva/claims/development/options.hpp"
#include "riserva/core/summary.hpp"
#include "riserva/triangle/records.hpp"

namespace riserva {

/// Yearly growth as a fraction: one rate, or for each period the rise from the period before.
class Trend {
 public:
  Trend(double rate = 0) : rate_(kit::check_rate("the trend", rate)) {}
  Trend(Series rates) : rates_(std::move(rates)) {}

  /// What an amount of each origin is multiplied by, to stand at `reference`. `name` reads as "the loss
  /// trend". Throws InputError if a rate is missing or impossible.
  [[nodiscard]] std::vector<double> factors(const Axes& axes, Period reference, std::string_view name,
                                            Warnings& warnings) const;

  [[nodiscard]] bool is_none() const { return rate_ == 0 && rates_.empty(); }

  /// The rate, or the rates as text, for a result's options.
  [[nodiscard]] Value value() const;

 private:
  [[nodiscard]] double growth(Period from, Period to, const Axes& axes, std::string_view name) const;

  double rate_ = 0;
  Series rates_;
};

struct RateChange {
  Date date{};        ///< The first day of the new rates.
  double change = 0;  ///< 0.05 is a rise of 5%.
};

/// Which policies a change of rates reaches on its date.
enum class RateChangeReach { new_policies, in_force };

inline Names<RateChangeReach> names_of(RateChangeReach) {
  return {{RateChangeReach::new_policies, "new-policies"}, {RateChangeReach::in_force, "in-force"}};
}

struct RateHistory {
  std::vector<RateChange> changes{};
  double policy_months = 12;
  RateChangeReach reach = RateChangeReach::new_policies;
  OriginBasis origins =
      OriginBasis::accident;  ///< Premium is earned in an accident period, and else written.

  /// The level after the last change, over the mean level of the origin's premium. With `until`, only the
  /// origin's months up to then count. Throws InputError.
  [[nodiscard]] double on_level_factor(Period origin, std::optional<Month> until = {}) const;
};

/// What an origin's exposure and losses are multiplied by, to stand at the common level.
struct LevelFactors {
  double premium = 1;
  double losses = 1;

  /// The origin's own loss ratio for each unit of the loss ratio at the common level.
  [[nodiscard]] double weight() const { return premium / losses; }
};

/// A loss ratio that goes with these is at the latest rates, and at the costs of the reference origin.
struct Levels {
  RateHistory rates{};
  Trend loss_trend{};
  Trend exposure_trend{};
  Series loss_adjustments{};  ///< Further factors by origin, as for a change in the law.
  Series exposure_adjustments{};
  std::optional<Period> reference{};  ///< By default the newest origin.

  [[nodiscard]] bool is_none() const {
    return rates.changes.empty() && loss_trend.is_none() && exposure_trend.is_none() &&
           loss_adjustments.empty() && exposure_adjustments.empty();
  }

  /// For each origin. Throws InputError if one lacks a trend or an adjustment.
  [[nodiscard]] std::vector<LevelFactors> factors(const Axes& axes, Warnings& warnings,
                                                  Cover cover = Cover::whole_origin) const;
};

/// The book with an exposure that is in proportion to the expected losses, for a method that has no
/// `levels` of its own. Throws InputError if it has no exposure.
ClaimsData at_level(ClaimsData data, const Levels& levels);

namespace kit {

/// Empty if the levels change nothing.
std::vector<Field> option_fields(const Levels& levels);

}  // namespace kit

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)
#include <algorithm>
#include <chrono>
#include <cmath>

#include "riserva/claims/kit/volume.hpp"
#include "riserva/core/values.hpp"

namespace riserva {
namespace detail {

/// The months from the start of `base` to the start of a day.
inline double months_since(Month base, Date day) {
  if (!day.ok()) refuse("the date of a rate change doesn't exist. Correct its day or its month");
  const auto days = static_cast<unsigned>((day.year() / day.month() / std::chrono::last).day());
  return (month_of(day) - base) + static_cast<double>(static_cast<unsigned>(day.day()) - 1) / days;
}

/// The share of the premium of the months from 0 to `length` that is at the rates of a change at `time`.
inline double share_after_change(const RateHistory& rates, double time, double length) {
  const bool is_written = rates.origins == OriginBasis::underwriting;
  if (is_written == (rates.reach == RateChangeReach::new_policies))
    return std::clamp((length - time) / length, 0.0, 1.0);
  // The new rates phase in over one policy term: after the change in what is earned, and before it in what
  // was written.
  const double term = rates.policy_months;
  const auto area = [&](double x) { return x <= 0 ? 0 : x < term ? x * x / (2 * term) : x - term / 2; };
  const double start = is_written ? time - term : time;
  return (area(length - start) - area(-start)) / length;
}

inline std::vector<RateChange> changes_by_date(std::vector<RateChange> changes) {
  std::stable_sort(changes.begin(), changes.end(),
                   [](const RateChange& a, const RateChange& b) { return a.date < b.date; });
  return changes;
}

inline void check_rate_changes(const RateHistory& rates, const Axes& axes, Warnings& warnings) {
  std::vector<std::string> later;
  for (const RateChange& each : rates.changes) {
    check_value(ValueKind::growth, "the rate change of " + date_label(each.date), each.change, warnings);
    if (month_of(each.date) > axes.valuation()) later.push_back(date_label(each.date));
  }
  warn_at(warnings, later, "later_rate_change",
          "A rate change lies after the valuation. Premium is brought to the level after it, so a given loss "
          "ratio must be at that level too");
}

}  // namespace detail

RISERVA_INLINE double Trend::growth(Period from, Period to, const Axes& axes, std::string_view name) const {
  // Time is counted in half months, since the middle of a quarter is that of a month.
  const auto middle = [](Period period) {
    return 2 * (period.first() - Month()) + months_in(period.grain());
  };
  if (middle(to) < middle(from)) return 1 / growth(to, from, axes, name);
  if (rates_.empty()) return std::pow(1 + rate_, (middle(to) - middle(from)) / 24.0);
  double product = 1;
  for (int half = middle(from); half < middle(to); ++half) {
    // A period's rate leads from the middle of the one before to its own, and the last one on to its end.
    std::optional<Series::Entry> found;
    for (const Series::Entry& entry : rates_.entries()) {
      const Period period = axes.on_calendar(entry.period);
      const bool is_last = &entry == &rates_.entries().back();
      if (period.contains(Month() + (half + months_in(period.grain())) / 2) ||
          (is_last && from.grain() < period.grain() && period.contains(Month() + half / 2)))
        found = entry;
    }
    if (!found)
      kit::refuse(name, " has no rate for the rise from origin ", from, " to origin ", to,
                  ". Add one for each period, with 0 for none");
    product *= std::pow(1 + found->value, 0.5 / months_in(found->period.grain()));
  }
  return product;
}

RISERVA_INLINE std::vector<double> Trend::factors(const Axes& axes, Period reference, std::string_view name,
                                                  Warnings& warnings) const {
  constexpr int farthest = 30;
  if (reference.year() < axes.origins().front().year() - farthest ||
      reference.year() > axes.origins().back().year() + farthest)
    kit::refuse("trends would lead to the origin ", reference, ", which is over ", farthest,
                " years from the book's. Write its year in full");
  kit::check_value(kit::ValueKind::growth, name, rate_, warnings);
  Warnings doubts;
  for (const auto& [period, rate] : rates_.entries())
    kit::check_value(kit::ValueKind::growth, kit::concat(name, " of ", period), rate, doubts);
  if (!doubts.empty()) kit::add_warnings(warnings, {doubts[0]});
  kit::add_warnings(warnings, rates_.warnings());
  std::vector<double> factors(axes.rows());
  Period later = axes.on_calendar(reference);
  double factor = 1;
  for (std::size_t i = axes.rows(); i-- > 0;) {
    factors[i] = factor *= growth(axes.origins()[i], later, axes, name);
    later = axes.origins()[i];
  }
  return factors;
}

RISERVA_INLINE Value Trend::value() const {
  if (rates_.empty()) return rate_;
  std::vector<std::string> parts;
  for (const auto& [period, rate] : rates_.entries()) parts.push_back(kit::concat(period, ": ", rate));
  return kit::join(parts, parts.size());
}

RISERVA_INLINE double RateHistory::on_level_factor(Period origin, std::optional<Month> until) const {
  kit::check_positive("the policies' term in months", policy_months);
  const double length =
      std::clamp(until.value_or(origin.last()), origin.first(), origin.last()) - origin.first() + 1;
  double level = 1;
  double mean = 1;
  for (const RateChange& each : detail::changes_by_date(changes)) {
    const double share =
        detail::share_after_change(*this, detail::months_since(origin.first(), each.date), length);
    mean += share * level * kit::check_rate("a rate change", each.change);
    level *= 1 + each.change;
  }
  return level / mean;
}

RISERVA_INLINE std::vector<LevelFactors> Levels::factors(const Axes& axes, Warnings& warnings,
                                                         Cover cover) const {
  const Period level = reference.value_or(axes.origins().back());
  const auto adjusted = [&](const Trend& trend, const Series& adjustments, const char* what) {
    auto all = trend.factors(axes, level, kit::concat("the ", what, " trend"), warnings);
    if (adjustments.empty()) return all;
    const std::string name = kit::concat("the ", what, " adjustment");
    const auto own = kit::rates_by_origin(adjustments, axes, name);
    for (std::size_t i = 0; i < all.size(); ++i)
      all[i] *= kit::check_value(kit::ValueKind::index, kit::concat(name, " of origin ", axes.origins()[i]),
                                 own[i], warnings);
    return all;
  };
  detail::check_rate_changes(rates, axes, warnings);
  const auto premiums = adjusted(exposure_trend, exposure_adjustments, "exposure");
  const auto losses = adjusted(loss_trend, loss_adjustments, "loss");
  const auto until = cover == Cover::earned ? std::optional(axes.valuation()) : std::nullopt;
  std::vector<LevelFactors> all;
  for (std::size_t i = 0; i < axes.rows(); ++i)
    all.push_back({premiums[i] * rates.on_level_factor(axes.origins()[i], until), losses[i]});
  return all;
}

RISERVA_INLINE ClaimsData at_level(ClaimsData data, const Levels& levels) {
  const char* const name = "bringing exposure to one level";
  const Axes axes =
      (data.incurred && !data.paid && !data.payments ? *data.incurred : kit::paid_of(data, name)).axes();
  Warnings warnings = kit::need(data.exposure, "exposure", name).warnings();
  const auto exposures = kit::volumes(data, axes, Per::exposure, name);
  const auto factors = levels.factors(axes, warnings);
  std::vector<Series::Entry> entries;
  for (std::size_t i = 0; i < axes.rows(); ++i)
    entries.push_back({axes.origins()[i], exposures[i] * factors[i].weight()});
  data.exposure = Series(std::move(entries)).with_warnings(warnings);
  return data;
}

namespace kit {

RISERVA_INLINE std::vector<Field> option_fields(const Levels& levels) {
  if (levels.is_none()) return {};
  std::vector<Field> fields{{"loss_trend", levels.loss_trend.value(), Style::plain},
                            {"exposure_trend", levels.exposure_trend.value(), Style::plain},
                            {"level_of", levels.reference ? levels.reference->label() : "the newest origin"}};
  if (levels.rates.changes.empty()) return fields;
  std::vector<std::string> changes;
  for (const RateChange& each : detail::changes_by_date(levels.rates.changes))
    changes.push_back(concat(date_label(each.date), ": ", each.change));
  extend(fields, {{"rate_changes", join(changes, changes.size())},
                  {"policy_months", levels.rates.policy_months, Style::plain},
                  {"rate_changes_reach", levels.rates.reach}});
  return fields;
}

}  // namespace kit

}  // namespace riserva
#endif
