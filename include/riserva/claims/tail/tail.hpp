#pragma once

#include <optional>
#include <vector>

#include "riserva/core/checks.hpp"
#include "riserva/core/summary.hpp"

namespace riserva {

enum class TailKind { none, factor, reserve, exponential, inverse_power, weibull, bondy };

inline Names<TailKind> names_of(TailKind) {
  return {{TailKind::none, "none"},
          {TailKind::factor, "factor"},
          {TailKind::reserve, "reserve"},
          {TailKind::exponential, "exponential"},
          {TailKind::inverse_power, "inverse-power"},
          {TailKind::weibull, "weibull"},
          {TailKind::bondy, "bondy"}};
}

/// The uncertainty of a tail. Mack extrapolates whichever is not given.
struct TailError {
  std::optional<double> std_error{};  ///< Of the tail factor.
  std::optional<double> sigma{};      ///< Of the tail as one more step of Mack's model.
};

/// How a curve is fitted and used. Ages are those where a factor starts.
struct TailCurve {
  std::optional<int> fit_from{};         ///< The first age to fit. By default the first there is.
  std::optional<int> fit_to{};           ///< The last age to fit. By default the last that has a factor.
  std::optional<int> attach_at{};        ///< The curve replaces the factors from this age on.
  std::optional<std::size_t> periods{};  ///< How far to run past the last age. By default 100 years.
};

/// Development beyond a triangle's last age.
class Tail {
 public:
  /// No tail.
  Tail() = default;

  /// A given factor from the last age to the ultimate, all paid in the period after that age.
  Tail(double factor) : Tail(TailKind::factor, kit::check_positive("the tail factor", factor)) {}

  /// What the oldest origin still has to pay after the last age, in the next period. Each method
  /// scales it to the other origins.
  static Tail reserve(double amount) {
    return {TailKind::reserve, kit::check_finite("the tail reserve", amount)};
  }

  /// log(f - 1) is a line in the age.
  static Tail exponential(const TailCurve& curve = {}) { return {TailKind::exponential, 0, curve}; }

  /// log(f - 1) is a line in the logarithm of the age.
  static Tail inverse_power(const TailCurve& curve = {}) { return {TailKind::inverse_power, 0, curve}; }

  /// log(log(f / (f - 1))) is a line in the logarithm of the age.
  static Tail weibull(const TailCurve& curve = {}) { return {TailKind::weibull, 0, curve}; }

  /// Each factor is the one before it to the power `decay`. With 1/2 the tail repeats the last factor.
  static Tail bondy(double decay = 0.5) {
    return {TailKind::bondy, kit::check_probability("Bondy's decay", decay)};
  }

  /// The same tail with a stated uncertainty.
  [[nodiscard]] Tail with(const TailError& error) const;

  [[nodiscard]] TailKind kind() const { return kind_; }

  /// The factor, the reserve or Bondy's decay, according to the kind.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] const TailCurve& curve() const { return curve_; }
  [[nodiscard]] const TailError& error() const { return error_; }

 private:
  Tail(TailKind kind, double value, const TailCurve& curve = {}) : kind_(kind), value_(value), curve_(curve) {
    if (curve.periods)
      kit::check_between("the tail's periods",
                         static_cast<double>(static_cast<std::ptrdiff_t>(*curve.periods)), 1, 12'000);
  }

  TailKind kind_ = TailKind::none;
  double value_ = 0;
  TailCurve curve_;
  TailError error_;
};

namespace kit {

std::vector<Field> option_fields(const Tail& tail);

}  // namespace kit

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva {

RISERVA_INLINE Tail Tail::with(const TailError& error) const {
  if (kind_ == TailKind::none && (error.std_error || error.sigma))
    kit::refuse("a tail's error is given, but no tail. Give the tail too");
  if (error.std_error) kit::check_non_negative("the tail's standard error", *error.std_error);
  if (error.sigma) kit::check_non_negative("the tail's sigma", *error.sigma);
  Tail tail = *this;
  tail.error_ = error;
  return tail;
}

namespace kit {

RISERVA_INLINE std::vector<Field> option_fields(const Tail& tail) {
  const auto value_if = [&](TailKind kind) { return tail.kind() == kind ? Value(tail.value()) : Value(); };
  return {{"tail", tail.kind()},
          {"tail_factor", value_if(TailKind::factor), Style::plain},
          {"tail_reserve", value_if(TailKind::reserve), Style::plain},
          {"tail_decay", value_if(TailKind::bondy), Style::plain},
          {"tail_fit_from", tail.curve().fit_from, Style::plain},
          {"tail_fit_to", tail.curve().fit_to, Style::plain},
          {"tail_attach_at", tail.curve().attach_at, Style::plain},
          {"tail_periods", tail.curve().periods, Style::plain},
          {"tail_std_error", tail.error().std_error, Style::plain},
          {"tail_sigma", tail.error().sigma, Style::plain}};
}

}  // namespace kit

}  // namespace riserva
#endif
