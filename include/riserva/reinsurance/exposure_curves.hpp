#pragma once

#include <functional>
#include <map>
#include <string>

#include "riserva/core/values.hpp"
#include "riserva/distributions/any_distribution.hpp"

// How a policy's expected loss is spread by size of claim.
namespace riserva {

/// The MBBEFD curve of a property risk:
///
///     G(x) = ln(((g - 1) b + (1 - g b) b^x) / (1 - b)) / ln(g b)
///
/// is the share of the expected loss that lies below x times the sum insured. A loss is total with
/// probability 1 / g. The limits at b = 1 and g b = 1 are included.
class ExposureCurve {
 public:
  /// Throws InputError unless b is above 0 and g at least 1.
  ExposureCurve(double b, double g);

  /// b = exp(3.1 - 0.15 c (1 + c)) and g = exp(c (0.78 + 0.12 c)), for c from 0 to 10.
  static ExposureCurve swiss_re(double c);

  [[nodiscard]] double operator()(double share_of_sum_insured) const;

  /// Of a loss, as a share of the sum insured.
  [[nodiscard]] double mean() const;

  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  double log_b_;
  double log_gb_;
  std::string name_;
};

/// The expected loss of a liability policy at one limit, over that at another.
class LimitFactors {
 public:
  /// The ratio of a claim's limited means.
  static LimitFactors from_severity(const AnyDistribution& severity);

  /// Each doubling of the limit adds `rise`, as in 0.2, which must be above 0 and below 1.
  static LimitFactors riebesell(double rise);

  /// Factors by limit, joined by straight lines from the origin. Throws InputError if they fall, and later
  /// for a limit beyond the last.
  static LimitFactors from_table(const std::map<double, double>& factors);

  [[nodiscard]] double operator()(double limit, double basic_limit) const {
    return cost_(kit::check_non_negative("the limit", limit)) /
           kit::check_positive("the cost at the basic limit",
                               cost_(kit::check_positive("the basic limit", basic_limit)));
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  LimitFactors(std::function<double(double)> cost, std::string name)
      : cost_(std::move(cost)), name_(std::move(name)) {}

  std::function<double(double)> cost_;
  std::string name_;
  Warnings warnings_;
};

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE ExposureCurve::ExposureCurve(double b, double g)
    : log_b_(std::log(kit::check_positive("the curve's b", b))),
      log_gb_(log_b_ + std::log(kit::check_at_least("the curve's g", g, 1))),
      name_(kit::concat("mbbefd:", b, ',', g)) {}

RISERVA_INLINE ExposureCurve ExposureCurve::swiss_re(double c) {
  kit::check_between("the Swiss Re curve's c", c, 0, 10);
  ExposureCurve curve(std::exp(3.1 - 0.15 * c * (1 + c)), std::exp(c * (0.78 + 0.12 * c)));
  curve.name_ = kit::concat("swiss-re:", c);
  return curve;
}

RISERVA_INLINE double ExposureCurve::operator()(double share_of_sum_insured) const {
  const double x = kit::check_non_negative("the share of the sum insured", share_of_sum_insured);
  if (x >= 1) return 1;
  // With u = (1 - b^x) / (1 - b), G is ln(1 + (g b - 1) u) / ln(g b), which keeps its digits near the limits.
  const double u = log_b_ == 0 ? x : std::expm1(x * log_b_) / std::expm1(log_b_);
  return log_gb_ == 0 ? u : std::min<>(std::log1p(std::expm1(log_gb_) * u) / log_gb_, 1.0);
}

RISERVA_INLINE double ExposureCurve::mean() const {
  const auto growth = [](double t) { return t == 0 ? 1 : std::expm1(t) / t; };
  return growth(log_b_) / growth(log_gb_);
}

RISERVA_INLINE LimitFactors LimitFactors::from_severity(const AnyDistribution& severity) {
  return {[severity](double limit) { return limit > 0 ? severity.band_moment(0, limit, 1) : 0; }, "severity"};
}

RISERVA_INLINE LimitFactors LimitFactors::riebesell(double rise) {
  Warnings none;
  kit::check_value(kit::ValueKind::share, "Riebesell's rise", rise, none);
  const double power = std::log2(1 + kit::check_probability("Riebesell's rise", rise));
  return {[power](double limit) { return std::pow(limit, power); }, kit::concat("riebesell:", rise)};
}

RISERVA_INLINE LimitFactors LimitFactors::from_table(const std::map<double, double>& factors) {
  if (factors.empty()) kit::refuse("the table has no limit factors. Give at least one");
  std::map<double, double> points{{0, 0}};
  std::vector<double> steeper;
  double slope = unlimited;
  for (const auto& [limit, factor] : factors) {
    const auto [from, low] = *points.rbegin();
    kit::check_positive("a limit of the table", limit);
    const double next =
        (kit::check_at_least(kit::concat("the factor at ", limit), factor, low) - low) / (limit - from);
    if (next > slope * (1 + 1e-9)) steeper.push_back(limit);
    slope = next;
    points[limit] = factor;
  }
  const auto cost = [points](double limit) {
    const auto above = points.lower_bound(limit);
    if (above == points.end())
      kit::refuse("the limit factors end at ", points.rbegin()->first, ", but one is needed for ", limit,
                  ". Extend the table");
    if (above->first == limit) return above->second;
    const auto [from, low] = *std::prev(above);
    return low + (above->second - low) * (limit - from) / (above->first - from);
  };
  LimitFactors table(cost, "table");
  if (!steeper.empty()) {
    table.warnings_.push_back(
        {"inconsistent_factors",
         "A unit of cover costs more here than a lower one does, which no claim sizes can give",
         kit::join(steeper)});
  }
  return table;
}

}  // namespace riserva
#endif
