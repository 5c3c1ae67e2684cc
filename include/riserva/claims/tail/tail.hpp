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
  double threshold =
      1.00001;  ///< Lower factors are left out of the fit, where one cent would bend the curve.
};

/// When a given tail is paid. Without one, all of it is paid in the period after the last age.
struct TailSpread {
  /// By default as many as it takes with the decay, or with `attach_at` up to the one after the last age.
  std::optional<std::size_t> periods{};
  double decay = 0.5;              ///< Each period's payment over the one before. 1 gives equal payments.
  std::optional<int> attach_at{};  ///< The tail is the factor from this age on, in place of the triangle's.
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

  /// The same factor or reserve, paid over several periods.
  [[nodiscard]] Tail paid_over(const TailSpread& spread) const;

  [[nodiscard]] const std::optional<TailSpread>& spread() const { return spread_; }
  [[nodiscard]] TailKind kind() const { return kind_; }

  /// The factor, the reserve or Bondy's decay, according to the kind.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] const TailCurve& curve() const { return curve_; }
  [[nodiscard]] const TailError& error() const { return error_; }

 private:
  Tail(TailKind kind, double value, const TailCurve& curve = {}) : kind_(kind), value_(value), curve_(curve) {
    check_periods(curve.periods);
    kit::check_at_least("the threshold of the tail's fit", curve.threshold, 1);
  }

  static void check_periods(std::optional<std::size_t> periods) {
    if (periods)
      kit::check_between("the tail's periods", static_cast<double>(static_cast<std::ptrdiff_t>(*periods)), 1,
                         12'000);
  }

  TailKind kind_ = TailKind::none;
  double value_ = 0;
  TailCurve curve_;
  TailError error_;
  std::optional<TailSpread> spread_;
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

RISERVA_INLINE Tail Tail::paid_over(const TailSpread& spread) const {
  if (kind_ != TailKind::factor && kind_ != TailKind::reserve)
    kit::refuse(
        "only a tail that is given as a factor or a reserve can be spread. A curve has its own periods");
  if (kind_ == TailKind::reserve && spread.attach_at)
    kit::refuse("a tail reserve follows the last age, so it can't attach earlier. Give the tail as a factor");
  check_periods(spread.periods);
  kit::check_between("the tail's decay", spread.decay, 0, 1);
  if (spread.decay == 1 && !spread.periods && !spread.attach_at)
    kit::refuse("with a decay of 1 the tail's payments never end. Say over how many periods");
  Tail tail = *this;
  tail.spread_ = spread;
  return tail;
}

namespace kit {

RISERVA_INLINE std::vector<Field> option_fields(const Tail& tail) {
  const auto& spread = tail.spread();
  const auto value_if = [&](TailKind kind) { return tail.kind() == kind ? Value(tail.value()) : Value(); };
  return {{"tail", tail.kind()},
          {"tail_factor", value_if(TailKind::factor), Style::plain},
          {"tail_reserve", value_if(TailKind::reserve), Style::plain},
          {"tail_decay", spread ? Value(spread->decay) : value_if(TailKind::bondy), Style::plain},
          {"tail_fit_from", tail.curve().fit_from, Style::plain},
          {"tail_fit_to", tail.curve().fit_to, Style::plain},
          {"tail_attach_at", spread ? spread->attach_at : tail.curve().attach_at, Style::plain},
          {"tail_periods", spread ? spread->periods : tail.curve().periods, Style::plain},
          {"tail_threshold",
           tail.curve().threshold == TailCurve().threshold ? Value() : Value(tail.curve().threshold),
           Style::plain},
          {"tail_std_error", tail.error().std_error, Style::plain},
          {"tail_sigma", tail.error().sigma, Style::plain}};
}

}  // namespace kit

}  // namespace riserva
#endif
