#pragma once

#include <cmath>
#include <vector>

#include "riserva/claims/kit/projection.hpp"
#include "riserva/claims/methods/bootstrap/process_error.hpp"
#include "riserva/claims/methods/bootstrap/pseudo_fit.hpp"

namespace riserva::detail {

/// Simulates all the future payments of a block of pseudo-triangles.
class RunOff {
 public:
  static constexpr bool gains_from_wide_vectors = true;

  std::vector<Lanes> origins;  ///< The reserves.
  std::vector<Lanes> periods;  ///< The payments by calendar period, if any were asked for.

  /// The pattern must outlive this. With `period_count` 0, no cash flows are drawn.
  RunOff(const CumulativeTriangle& triangle, const DevelopmentPattern<>& pattern, const ProcessNoise& noise,
         std::size_t period_count)
      : origins(triangle.rows()),
        periods(period_count),
        axes_(&pattern.axes),
        noise_(noise),
        sizes_(2 * triangle.rows()),
        rising_(triangle.columns() + 1, lanes_of(0)),
        falling_(rising_) {
    for (std::size_t i = 0; i < triangle.rows(); ++i) latest_columns_.push_back(triangle.latest_column(i));
    double reached = 1;
    for (const double step : pattern.tail_steps) {
      tail_shares_.push_back(pattern.tail() == 1 ? 1.0 / static_cast<double>(pattern.tail_steps.size())
                                                 : reached * (step - 1) / (pattern.tail() - 1));
      reached *= step;
    }
  }

  void draw(const PseudoFit& fit, LaneStreams& streams) {
    periods.empty() && noise_.adds_up() ? draw_by_origin(fit, streams) : draw_by_cell(fit, streams);
  }

 private:
  /// An origin needs one draw for the sum of its positive means, and one for its negative ones.
  void draw_by_origin(const PseudoFit& fit, LaneStreams& streams) {
    const auto positive_part = [](double x) { return (x + std::abs(x)) / 2; };
    for (std::size_t j = fit.factors.size(); j-- > 0;) {
      each_lane([&](std::size_t k) {
        const double f = lane(fit.factors[j], k);
        const double keeps = positive_part(f);
        const double flips = keeps - f;
        const double rising = lane(rising_[j + 1], k);
        const double falling = lane(falling_[j + 1], k);
        lane(rising_[j], k) = positive_part(f - 1) + keeps * rising + flips * falling;
        lane(falling_[j], k) = positive_part(1 - f) + keeps * falling + flips * rising;
      });
    }
    for (std::size_t i = 0; i < origins.size(); ++i) {
      each_lane([&, j = latest_columns_[i]](std::size_t k) {
        const double above = positive_part(lane(fit.latest[i], k));
        const double below = above - lane(fit.latest[i], k);
        const double rising = lane(rising_[j], k);
        const double falling = lane(falling_[j], k);
        lane(sizes_[2 * i], k) = above * rising + below * falling;
        lane(sizes_[2 * i + 1], k) = above * falling + below * rising;
      });
    }
    noise_.disturb(sizes_, streams);
    for (std::size_t i = 0; i < origins.size(); ++i)
      each_lane(
          [&](std::size_t k) { lane(origins[i], k) = lane(sizes_[2 * i], k) - lane(sizes_[2 * i + 1], k); });
  }

  RISERVA_OUT_OF_LINE void draw_by_cell(const PseudoFit& fit, LaneStreams& streams) {
    for (Lanes& period : periods) fill_lanes(period, 0);
    const std::size_t tail = fit.factors.size() - 1;
    for (std::size_t i = 0; i < origins.size(); ++i) {
      fill_lanes(origins[i], 0);
      Lanes value = fit.latest[i];
      for (std::size_t j = latest_columns_[i]; j <= tail; ++j) {
        const Lanes paid = noise_.next_payment(value, fit.factors[j], streams);
        add_lanes(origins[i], paid);
        if (periods.empty()) continue;
        if (j < tail) add_lanes(periods[payment_period(*axes_, i, j + 1)], paid);
        for (std::size_t k = 0; j == tail && k < tail_shares_.size(); ++k) {
          add_lanes(periods[payment_period(*axes_, i, j + 1 + k)], paid, tail_shares_[k]);
        }
      }
    }
  }

  const Axes* axes_;
  ProcessNoise noise_;
  std::vector<Lanes> sizes_;  ///< By origin: the sum of its positive means, then of its negative ones.
  std::vector<std::size_t> latest_columns_;
  std::vector<double> tail_shares_;
  std::vector<Lanes> rising_;   ///< By column: the positive future means of a latest value of 1.
  std::vector<Lanes> falling_;  ///< The same for the negative ones, as sizes.
};

}  // namespace riserva::detail
