#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "riserva/core/checks.hpp"
#include "riserva/core/values.hpp"

namespace riserva {

/// Interest by term: effective yearly rates as fractions, which may be zero or negative. The
/// forward rate is constant within each year, and the last one runs on for ever.
class RateCurve {
 public:
  /// One rate for every term.
  RateCurve(double rate = 0) : RateCurve(std::vector<double>{rate}) { flat_ = true; }

  /// From the rates earned during year 1, 2, ...
  static RateCurve from_forward_rates(std::vector<double> rates) { return RateCurve(std::move(rates)); }

  /// From the zero-coupon rates for terms of 1, 2, ... years.
  static RateCurve from_spot_rates(std::vector<double> rates);

  /// The rate earned from time `year` to `year + 1`.
  [[nodiscard]] double forward_rate(std::size_t year) const {
    return forward_[std::min<>(year, forward_.size() - 1)];
  }

  /// The value at time 0 of 1 paid after `years`.
  [[nodiscard]] double discount(double years) const;

  /// The forward rates that were given or implied. A flat curve has one.
  [[nodiscard]] const std::vector<double>& forward_rates() const { return forward_; }

  /// The last term that was given, or nothing for one rate that holds at every term.
  [[nodiscard]] std::optional<std::size_t> last_term() const {
    return flat_ ? std::nullopt : std::optional(forward_.size());
  }

  /// A doubt about the first rate that looks to be in per cent. A result that uses the curve passes it on.
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  explicit RateCurve(std::vector<double> forward);

  std::vector<double> forward_;
  std::vector<double> discount_;
  Warnings warnings_;
  bool flat_ = false;
};

}  // namespace riserva

#if RISERVA_DEFINES(CORE)

namespace riserva {

RISERVA_INLINE RateCurve RateCurve::from_spot_rates(std::vector<double> rates) {
  double previous = 1;
  Warnings doubts;
  for (std::size_t k = 0; k < rates.size(); ++k) {
    kit::check_value(kit::ValueKind::interest, kit::concat("the spot rate for term ", k + 1), rates[k],
                     doubts);
    const double growth = std::pow(1 + rates[k], static_cast<double>(k + 1));
    rates[k] = growth / previous - 1;
    previous = growth;
  }
  RateCurve curve(std::move(rates));
  doubts.resize(std::min<std::size_t>(doubts.size(), 1));
  curve.warnings_ = std::move(doubts);
  return curve;
}

RISERVA_INLINE double RateCurve::discount(double years) const {
  kit::check_non_negative("the time to discount over", years);
  const double whole = std::min<>(std::floor(years), static_cast<double>(forward_.size() - 1));
  const auto year = static_cast<std::size_t>(whole);
  return discount_[year] * std::pow(1 + forward_[year], whole - years);
}

RISERVA_INLINE RateCurve::RateCurve(std::vector<double> forward) : forward_(std::move(forward)) {
  if (forward_.empty()) kit::refuse("the rate curve is empty. Give at least one rate");
  discount_.push_back(1);
  for (const double rate : forward_) {
    discount_.push_back(discount_.back() / (1 + kit::check_value(kit::ValueKind::interest,
                                                                 "the interest rate", rate, warnings_)));
    warnings_.resize(std::min<std::size_t>(warnings_.size(), 1));
  }
}

}  // namespace riserva
#endif
