#pragma once

#include <algorithm>
#include <cmath>

#include "riserva/distributions/approximations.hpp"
#include "riserva/equalization/rule.hpp"

namespace riserva {

/// A bound is mean · (expected claims - pure premium) + (std_dev + skewness · γ) · σ, for one year's
/// claims with standard deviation σ and skewness γ.
struct FinnishCoefficients {
  double mean = 0;
  double std_dev = 0;
  double skewness = 0;
};

struct FundBounds {
  double minimum = 0;
  double maximum = 0;
};

/// What the Finnish fund must withstand. Premiums and claims fall in the middle of each year, and
/// years are alike and independent.
struct FinnishSolvency {
  double interest = 0.05;
  double ruin_probability = 0.01;
  int horizon = 5;            ///< The years that the maximum covers. The minimum covers one.
  double guarantee_fund = 0;  ///< Other capital, which counts towards the minimum.

  /// The normal power formula on the discounted claims of so many years.
  [[nodiscard]] FinnishCoefficients coefficients(int years) const;

  /// From the moments of one year's claims less its pure premium. The maximum is the largest need
  /// over 1 to `horizon` years, and neither bound is below 0.
  [[nodiscard]] FundBounds bounds(const LossMoments& excess) const;
};

/// Finland's rule for an insurer with one line, known by its loss ratios on pure premiums. The
/// loading, skewness and correction default to those of Daboni's example.
struct FinnishRule {
  static constexpr const char* name = "Finnish";

  FinnishSolvency solvency{};
  double fluctuation_loading = 0.5;  ///< q: the bounds expect claims of (1 + q) times the premium.
  double skewness = 1;
  double correction = 0.1;                     ///< a: added to the mean loss ratio, from 0 to 0.15.
  ObservationWindow window{.years = 5};        ///< Its `years` are those of the mean.
  std::optional<std::size_t> std_dev_years{};  ///< By default all the earlier years.

  [[nodiscard]] FundStep step(const FundState& state) const;

  [[nodiscard]] std::size_t years_observed(std::span<const LossRatioYear> history) const {
    return ObservationWindow{std::max<>(window.years, std_dev_years.value_or(2)), window.mean, window.std_dev}
        .years_observed(history);
  }

  [[nodiscard]] static Warnings review(const FundState& state);

  [[nodiscard]] std::vector<Field> options() const;

  [[nodiscard]] Warnings warnings() const;
};

}  // namespace riserva

#if RISERVA_DEFINES(EQUALIZATION)

namespace riserva {

RISERVA_INLINE FinnishCoefficients FinnishSolvency::coefficients(int years) const {
  kit::check_between("the horizon", years, 1, limits::years);
  const double v = 1 / (1 + kit::check_rate("the interest rate", interest));
  const double level = 1 - kit::check_between("the ruin probability", ruin_probability, 1e-12, 0.5);
  double first = 0;
  double second = 0;
  double third = 0;
  double discount = std::sqrt(v);
  for (int t = 0; t < years; ++t) {
    first += discount;
    second += discount * discount;
    third += discount * discount * discount;
    discount *= v;
  }
  const auto safe = [&](double skewness) {
    return NormalPower({0, std::sqrt(second), skewness}).quantile(level);
  };
  return {first, safe(0), safe(third / second / std::sqrt(second)) - safe(0)};
}

RISERVA_INLINE FundBounds FinnishSolvency::bounds(const LossMoments& excess) const {
  kit::check_finite("the expected excess of claims", excess.mean);
  kit::check_non_negative("the standard deviation of claims", excess.std_dev);
  kit::check_non_negative("the skewness of claims", excess.skewness);
  const auto need = [&](int years) {
    const FinnishCoefficients c = coefficients(years);
    return std::max<>(0.0,
                      c.mean * excess.mean + (c.std_dev + c.skewness * excess.skewness) * excess.std_dev);
  };
  FundBounds result{std::max<>(0.0, need(1) - kit::check_non_negative("the guarantee fund", guarantee_fund)),
                    need(horizon)};
  for (int years = 1; years < horizon; ++years) result.maximum = std::max<>(result.maximum, need(years));
  return result;
}

namespace detail {

/// The part of a Finnish transfer that the year's claims decide, with half a year's interest.
inline double finnish_experience(double interest, double mean_ratio, double correction, double premium,
                                 double claims) {
  return std::sqrt(1 + interest) *
         ((mean_ratio + check_between("the correction", correction, 0, 0.15)) * premium - claims);
}

inline Warning finnish_minimum_warning(std::string place = "") {
  return {"minimum_enforced",
          "The fund fell short of its minimum, and was topped up from other means. A guarantee fund would "
          "lower the minimum",
          std::move(place)};
}

inline std::vector<Field> finnish_options(const FinnishSolvency& solvency) {
  return {{"interest", solvency.interest, Style::percent},
          {"ruin_probability", solvency.ruin_probability, Style::ratio},
          {"horizon", solvency.horizon, Style::plain},
          {"guarantee_fund", solvency.guarantee_fund}};
}

}  // namespace detail

RISERVA_INLINE FundStep FinnishRule::step(const FundState& state) const {
  const LossRatioYear& year = state.history.back();
  const double mean_ratio = window.mean_for(state.history);
  const std::size_t observed = std_dev_years.value_or(std::max<std::size_t>(state.history.size() - 1, 2));
  const double std_dev = ObservationWindow{observed, {}, window.std_dev}.std_dev_for(state.history);
  const FundBounds bounds =
      solvency.bounds({kit::check_non_negative("the fluctuation loading", fluctuation_loading) * year.premium,
                       std_dev * year.premium, skewness});
  return {.interest = solvency.interest * state.opening,
          .experience = detail::finnish_experience(solvency.interest, mean_ratio, correction, year.premium,
                                                   year.loss_ratio * year.premium),
          .floor = bounds.minimum,
          .cap = bounds.maximum,
          .mean_loss_ratio = mean_ratio,
          .loss_ratio_std_dev = std_dev};
}

RISERVA_INLINE Warnings FinnishRule::review(const FundState& state) {
  std::vector<int> topped_up;
  for (const FundYear& year : state.past) {
    if (year.adjustment > 0 && year.floor > 0) topped_up.push_back(year.year);
  }
  return topped_up.empty() ? Warnings() : Warnings{detail::finnish_minimum_warning(kit::join(topped_up))};
}

RISERVA_INLINE Warnings FinnishRule::warnings() const {
  Warnings found = window.warnings();
  kit::check_value(kit::ValueKind::interest, "the interest rate", solvency.interest, found);
  kit::check_value(kit::ValueKind::premium_rate, "the fluctuation loading", fluctuation_loading, found);
  return found;
}

RISERVA_INLINE std::vector<Field> FinnishRule::options() const {
  std::vector<Field> fields = detail::finnish_options(solvency);
  kit::extend(fields, {{"fluctuation_loading", fluctuation_loading, Style::ratio},
                       {"skewness", skewness, Style::ratio},
                       {"correction", correction, Style::ratio},
                       {"window", window.years, Style::plain},
                       {"std_dev_window", std_dev_years, Style::plain},
                       {"mean", window.mean, Style::percent},
                       {"std_dev", window.std_dev, Style::percent}});
  return fields;
}

}  // namespace riserva
#endif
