#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/core/summary.hpp"
#include "riserva/core/values.hpp"
#include "riserva/distributions/any_distribution.hpp"

namespace riserva {

/// A term of a treaty that moves with the year's loss ratio: straight between some points, and flat beyond
/// them. Ratios and values are fractions of the premium.
class LossRatioTerm {
 public:
  struct Point {
    double loss_ratio = 0;
    double value = 0;
  };

  /// In any order. Throws InputError if there are none, or a loss ratio is negative or repeated.
  LossRatioTerm(std::string name, std::vector<Point> points);

  [[nodiscard]] double at(double loss_ratio) const;

  /// Exact. It is not the value at the mean loss ratio.
  [[nodiscard]] double expected(const AnyDistribution& loss_ratio) const;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  std::string name_;
  std::vector<Point> points_;
  Warnings warnings_;
};

/// A commission through these points. Throws InputError if it rises with the loss ratio.
LossRatioTerm sliding_scale(std::vector<LossRatioTerm::Point> commissions);

/// `share` of what the loss ratio falls short of `break_even`, which is 1 less commission and margin.
LossRatioTerm profit_commission(double share, double break_even);

/// What the cedant takes back: `share` of the loss ratio between two levels.
LossRatioTerm loss_corridor(double share, double from, double to);

/// A rate on the subject premium: the layer's losses over that premium, times `load`, held within bounds.
LossRatioTerm swing_rate(double load, double minimum, double maximum);

struct ExpectedTerms {
  struct Row {
    std::string name{};
    double expected = 0;
    double at_mean = 0;  ///< At the mean loss ratio.
  };

  std::vector<Row> terms{};
  double mean_loss_ratio = 0;
  Warnings warnings{};
};

/// Each term on the same loss ratio. For that of a year's losses, pass `scaled_loss(losses, 1 / premium)`.
ExpectedTerms expected_terms(const AnyDistribution& loss_ratio, const std::vector<LossRatioTerm>& terms);

Summary summarize(const ExpectedTerms& result);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE LossRatioTerm::LossRatioTerm(std::string name, std::vector<Point> points)
    : name_(std::move(name)), points_(std::move(points)) {
  if (points_.empty()) kit::refuse("the ", name_, " has no points. Give at least one");
  for (const Point& point : points_) {
    kit::check_value(kit::ValueKind::loss_ratio, "a loss ratio of the " + name_, point.loss_ratio, warnings_);
    kit::check_finite("a value of the " + name_, point.value);
  }
  std::sort(points_.begin(), points_.end(),
            [](const Point& a, const Point& b) { return a.loss_ratio < b.loss_ratio; });
  for (std::size_t k = 1; k < points_.size(); ++k) {
    if (points_[k].loss_ratio == points_[k - 1].loss_ratio)
      kit::refuse("the ", name_, " has the loss ratio ", points_[k].loss_ratio, " twice. Keep one");
  }
}

RISERVA_INLINE double LossRatioTerm::at(double loss_ratio) const {
  kit::check_finite("the loss ratio", loss_ratio);
  double value = points_[0].value;
  for (std::size_t k = 1; k < points_.size(); ++k) {
    const auto [from, low] = points_[k - 1];
    value +=
        (points_[k].value - low) * std::clamp((loss_ratio - from) / (points_[k].loss_ratio - from), 0.0, 1.0);
  }
  return value;
}

RISERVA_INLINE double LossRatioTerm::expected(const AnyDistribution& loss_ratio) const {
  double value = points_[0].value;
  for (std::size_t k = 1; k < points_.size(); ++k) {
    const auto [from, low] = points_[k - 1];
    const auto [to, high] = points_[k];
    value += (high - low) * loss_ratio.band_moment(from, to, 1) / (to - from);
  }
  return value;
}

RISERVA_INLINE LossRatioTerm sliding_scale(std::vector<LossRatioTerm::Point> commissions) {
  LossRatioTerm term("sliding scale", std::move(commissions));
  Warnings none;
  double before = 1;
  for (const auto& [ratio, commission] : term.points()) {
    if (kit::check_value(kit::ValueKind::share, "a commission", commission, none) > before)
      kit::refuse("the commission rises to ", commission, " at a loss ratio of ", ratio,
                  ", but must fall. Give the loss ratio first");
    before = commission;
  }
  return term;
}

RISERVA_INLINE LossRatioTerm profit_commission(double share, double break_even) {
  Warnings none;
  kit::check_value(kit::ValueKind::share, "the profit commission's share", share, none);
  return {"profit commission",
          {{0, share * kit::check_positive("the break-even loss ratio", break_even)}, {break_even, 0}}};
}

RISERVA_INLINE LossRatioTerm loss_corridor(double share, double from, double to) {
  Warnings none;
  kit::check_value(kit::ValueKind::share, "the corridor's share", share, none);
  return {"loss corridor",
          {{from, 0}, {kit::check_above("the corridor's end", to, from), share * (to - from)}}};
}

RISERVA_INLINE LossRatioTerm swing_rate(double load, double minimum, double maximum) {
  Warnings none;
  kit::check_between("the swing's load, where 100/80 is 1.25,", load, 1, 10);
  kit::check_value(kit::ValueKind::share, "the minimum rate", minimum, none);
  kit::check_value(kit::ValueKind::share, "the maximum rate", maximum, none);
  return {
      "swing rate",
      {{minimum / load, minimum}, {kit::check_above("the maximum rate", maximum, minimum) / load, maximum}}};
}

RISERVA_INLINE ExpectedTerms expected_terms(const AnyDistribution& loss_ratio,
                                            const std::vector<LossRatioTerm>& terms) {
  ExpectedTerms result;
  result.mean_loss_ratio =
      kit::check_value(kit::ValueKind::loss_ratio, "the mean loss ratio", loss_ratio.mean(), result.warnings);
  for (const LossRatioTerm& term : terms) {
    result.terms.push_back({term.name(), term.expected(loss_ratio), term.at(result.mean_loss_ratio)});
    kit::add_warnings(result.warnings, term.warnings());
  }
  return result;
}

RISERVA_INLINE Summary summarize(const ExpectedTerms& result) {
  Table table{"terms", {{"term"}, {"expected", Style::ratio}, {"at_mean", Style::ratio}}};
  for (const auto& row : result.terms) table.rows.push_back({row.name, row.expected, row.at_mean});
  return {.title = "Terms on the loss ratio",
          .tables = {table},
          .figures = {{"mean_loss_ratio", result.mean_loss_ratio, Style::ratio}},
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
