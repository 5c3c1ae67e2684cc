#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "riserva/distributions/any_distribution.hpp"

namespace riserva {
namespace detail {

/// A continuous function of straight pieces that is 0 at 0 and never falls.
class Ramp {
 public:
  struct Piece {
    double from, to, slope;
    double low = 0;   ///< The value at `from`.
    double high = 0;  ///< The value at `to`.

    /// The x at which the piece takes the value y.
    [[nodiscard]] double inverse(double y) const {
      if (y <= low || y >= high) return y <= low ? from : to;
      return to <= 0 ? to + (y - high) / slope : from + (y - low) / slope;
    }
  };

  /// `slope_at` is asked once between each two knots.
  Ramp(std::vector<double> knots, const std::function<double(double)>& slope_at);

  static Ramp proportion(double share) {
    return {{}, [&](double) { return share; }};
  }

  static Ramp layer(double priority, double limit, double share = 1) {
    return {{priority, priority + limit},
            [&](double x) { return x > priority && x < priority + limit ? share : 0; }};
  }

  double operator()(double x) const {
    double y = 0;
    for (const Piece& p : rising_)
      y += p.slope * (std::clamp(x, p.from, p.to) - std::clamp(0.0, p.from, p.to));
    return y;
  }

  /// This function plus `weight` times the other.
  [[nodiscard]] Ramp plus(const Ramp& other, double weight = 1) const {
    std::vector<double> all = knots();
    for (const double knot : other.knots()) all.push_back(knot);
    return {all, [&](double x) { return slope_at(x) + weight * other.slope_at(x); }};
  }

  /// What is left of x.
  [[nodiscard]] Ramp rest() const { return proportion(1).plus(*this, -1); }

  /// The other function of this one's value.
  [[nodiscard]] Ramp then(const Ramp& outer) const {
    std::vector<double> all = knots();
    for (const double knot : outer.knots()) all.push_back(last_before_slack(knot));
    return {all, [&](double x) { return slope_at(x) * outer.slope_at((*this)(x)); }};
  }

  /// The largest x whose value is at most y. The slack keeps rounding from moving an atom across y.
  [[nodiscard]] double last_at_most(double y) const {
    const double x = last_before_slack(y);
    return std::isinf(x) || y == 0 ? x : x + slack * std::abs(x);
  }

  [[nodiscard]] const std::vector<Piece>& rising() const { return rising_; }

 private:
  /// Relative. It covers the rounding of a programme of several treaties.
  static constexpr double slack = 1e-14;

  [[nodiscard]] double last_before_slack(double y) const;

  [[nodiscard]] std::vector<double> knots() const {
    std::vector<double> all;
    for (const Piece& piece : rising_) all.insert(all.end(), {piece.from, piece.to});
    return all;
  }

  [[nodiscard]] double slope_at(double x) const;

  std::vector<Piece> rising_;
};

}  // namespace detail

/// The exact distribution of a part of a loss, such as what a treaty cedes or retains.
class TransformedLoss {
 public:
  TransformedLoss(AnyDistribution loss, detail::Ramp part) : loss_(std::move(loss)), part_(std::move(part)) {}

  [[nodiscard]] double mean() const {
    const double median = quantile(0.5);
    return median + detail::moment_about(*this, median, 1);
  }
  [[nodiscard]] double variance() const { return detail::moment_about(*this, mean(), 2); }
  [[nodiscard]] double skewness() const {
    return detail::skewness_from(variance(), detail::moment_about(*this, mean(), 3));
  }

  [[nodiscard]] double cdf(double y) const {
    const double x = part_.last_at_most(y);
    return std::isinf(x) ? (x > 0 ? 1 : 0) : loss_.cdf(x);
  }

  [[nodiscard]] double survival(double y) const {
    const double x = part_.last_at_most(y);
    return std::isinf(x) ? (x > 0 ? 0 : 1) : loss_.survival(x);
  }

  [[nodiscard]] double quantile(double probability) const;

  /// See `layer_moment`. A band may also run downwards.
  [[nodiscard]] double band_moment(double from, double to, int order) const;

  double draw(RandomStream& stream) const { return part_(loss_.draw(stream)); }

  [[nodiscard]] detail::LossBasis loss_basis() const {
    detail::LossBasis basis = loss_.loss_basis();
    if (!basis.whole_cdf) basis.whole_cdf = [whole = loss_](double x) { return whole.cdf(x); };
    return basis;
  }

 private:
  AnyDistribution loss_;
  detail::Ramp part_;
};

/// The distribution of factor · X, for a positive factor.
inline TransformedLoss scaled_loss(const AnyDistribution& loss, double factor) {
  return {loss, detail::Ramp::proportion(kit::check_above("the factor", factor, 1e-12))};
}

/// The distribution of min(max(X - deductible, 0), limit).
TransformedLoss layer_loss(const AnyDistribution& loss, double deductible, double limit = unlimited);

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {
namespace detail {

RISERVA_INLINE Ramp::Ramp(std::vector<double> knots, const std::function<double(double)>& slope_at) {
  knots.insert(knots.end(), {-unlimited, 0, unlimited});
  std::sort(knots.begin(), knots.end());
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
    const double from = knots[k];
    const double to = knots[k + 1];
    const double slope = slope_at(k == 0 ? 2 * to - 1 : to == unlimited ? 2 * from + 1 : (from + to) / 2);
    if (slope > 1e-14) rising_.push_back({from, to, slope});
  }
  for (Piece& piece : rising_) {
    piece.low = (*this)(piece.from);
    piece.high = (*this)(piece.to);
  }
}

RISERVA_INLINE double Ramp::last_before_slack(double y) const {
  if (y < (*this)(-unlimited)) return -unlimited;
  for (const Piece& piece : rising_) {
    const double rounding = piece.to == unlimited ? 0 : slack * std::abs(piece.to);
    if (y < piece.high - rounding) return piece.inverse(y);
  }
  return unlimited;
}

RISERVA_INLINE double Ramp::slope_at(double x) const {
  for (const Piece& piece : rising_) {
    if (x >= piece.from && x < piece.to) return piece.slope;
  }
  return 0;
}

}  // namespace detail

RISERVA_INLINE double TransformedLoss::quantile(double probability) const {
  kit::check_probability("the probability", probability);
  if (part_.rising().empty()) return 0;
  // A cap is known even where the loss's own far quantile is not.
  const auto& last = part_.rising().back();
  if (last.to != unlimited && loss_.cdf(last.to) < probability * (1 - 1e-12)) return last.high;
  return part_(loss_.quantile(probability));
}

RISERVA_INLINE double TransformedLoss::band_moment(double from, double to, int order) const {
  const bool up = to > from;
  const double sure = part_(up ? -unlimited : unlimited);
  double sum = detail::whole_power(detail::band_depth(sure, from, to), order);
  for (const auto& piece : part_.rising()) {
    const double low = std::max<>(piece.low, std::min<>(from, to));
    const double high = std::min<>(piece.high, std::max<>(from, to));
    if (low >= high) continue;
    const double start = piece.inverse(up ? low : high);
    const double end = piece.inverse(up ? high : low);
    sum += detail::raised_moment(up ? low - from : from - high, piece.slope, order,
                                 [&](int k) { return loss_.band_moment(start, end, k); });
  }
  return sum;
}

RISERVA_INLINE TransformedLoss layer_loss(const AnyDistribution& loss, double deductible, double limit) {
  if (limit != unlimited) kit::check_positive("the limit", limit);
  return {loss, detail::Ramp::layer(kit::check_non_negative("the deductible", deductible), limit)};
}

}  // namespace riserva
#endif
