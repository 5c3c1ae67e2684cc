#pragma once

// The share developed at any age, from a pattern that is known at some.
//
//     developed(t) = exposed(t) · H(mean age of the losses that have happened by t)
//
// H is interpolated between the pattern's ages, and is 0 at a mean age of 0. Once an origin has run its
// course this is plain interpolation in the age. Before that it allows for the part that has been exposed: in
// a straight line, a year that is three months old has (3/12)² of its share at twelve months. It also carries
// a pattern of years over to origins that are quarters.

#include <algorithm>
#include <cmath>
#include <vector>

#include "riserva/claims/development/options.hpp"
#include "riserva/triangle/axes.hpp"

namespace riserva::detail {

/// When an origin's losses happen. Times are months from its start.
struct LossTiming {
  int origin_months = 12;
  OriginBasis basis = OriginBasis::accident;

  /// The share of the losses that have happened by then.
  [[nodiscard]] double exposed(int months) const { return integral(months, 1); }

  /// The mean time since those losses.
  [[nodiscard]] double mean_age(int months) const { return integral(months, 2) / integral(months, 1); }

 private:
  /// The density of the losses' times, integrated once or twice. It is one uniform, or the sum of two.
  [[nodiscard]] double integral(int months, int times) const {
    const bool written = basis == OriginBasis::underwriting;
    const int power = times + (written ? 1 : 0);
    const auto ramp = [&](int t) { return std::pow(std::max<>(t, 0), power) / std::tgamma(power + 1); };
    const auto spread = [&](int t) { return (ramp(t) - ramp(t - origin_months)) / origin_months; };
    return written ? (spread(months) - spread(months - 12)) / 12 : spread(months);
  }
};

template <RealNumber Real>
class ShareCurve {
 public:
  /// The factors to the ultimate are at the ages `first`, `first + step` and so on, in months. The last is 1.
  ShareCurve(const std::vector<Real>& to_ultimate, int first, int step, LossTiming timing, Interpolation kind)
      : kind_(kind) {
    for (const Real& factor : to_ultimate) {
      const int age = first + step * static_cast<int>(ages_.size());
      if (factor <= 0)
        refuse("the factor to the ultimate at ", age, " months is ", to_double(factor),
               ", so there is no share developed to interpolate. Select positive factors");
      ages_.push_back(timing.mean_age(age));
      shares_.push_back(Real(1 / (factor * timing.exposed(age))));
    }
  }

  /// Whether an origin of this age lies beyond the pattern's end.
  [[nodiscard]] bool is_complete(int months, LossTiming timing) const {
    return timing.mean_age(months) >= ages_.back() - 1e-9;
  }

  [[nodiscard]] Real developed(int months, LossTiming timing) const {
    return is_complete(months, timing) ? Real(1) : Real(timing.exposed(months) * at(timing.mean_age(months)));
  }

 private:
  [[nodiscard]] Real at(double age) const {
    const auto next =
        static_cast<std::size_t>(std::lower_bound(ages_.begin(), ages_.end(), age - 1e-9) - ages_.begin());
    if (ages_[next] < age + 1e-9) return shares_[next];
    if (next > 0) return between(ages_[next - 1], shares_[next - 1], ages_[next], shares_[next], age);
    // A power of the age can't pass through 0, so the first two ages' curve is carried back.
    if (kind_ == Interpolation::inverse_power && ages_.size() > 1 && shares_[0] < shares_[1] &&
        shares_[1] < 1)
      return between(ages_[0], shares_[0], ages_[1], shares_[1], age);
    return between(0, Real(0), ages_[0], shares_[0], age);
  }

  /// The curves need something still to come at both ends. Without that the line is straight.
  [[nodiscard]] Real between(double from, const Real& early, double to, const Real& late, double age) const {
    using std::exp;
    using std::log;
    const auto geometric = [](const Real& a, const Real& b, double part) {
      return Real(a * exp(Real(part * log(Real(b / a)))));
    };
    const double part = (age - from) / (to - from);
    const bool bends = (1 - early) * (1 - late) > 0;
    if (bends && kind_ == Interpolation::exponential) return 1 - geometric(1 - early, 1 - late, part);
    if (bends && kind_ == Interpolation::inverse_power && from > 0)
      return 1 / (1 + geometric(1 / early - 1, 1 / late - 1, std::log(age / from) / std::log(to / from)));
    return early + part * (late - early);
  }

  Interpolation kind_;
  std::vector<double> ages_;  ///< Mean ages of the losses, in months.
  std::vector<Real> shares_;
};

/// A curve's factors from each of a triangle's ages to the next, and on until the curve ends.
template <RealNumber Real>
std::vector<Real> factors_along(const ShareCurve<Real>& curve, const Axes& axes, OriginBasis basis) {
  const LossTiming timing{months_in(axes.origins()[0].grain()), basis};
  std::vector<Real> factors;
  for (std::size_t j = 0; j + 1 < axes.columns() || !curve.is_complete(axes.age_in_months(j), timing); ++j)
    factors.push_back(curve.developed(axes.age_in_months(j + 1), timing) /
                      curve.developed(axes.age_in_months(j), timing));
  return factors;
}

}  // namespace riserva::detail
