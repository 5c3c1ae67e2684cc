#pragma once

#include <algorithm>
#include <vector>

#include "riserva/claims/methods/bootstrap/process_error.hpp"
#include "riserva/claims/methods/bootstrap/pseudo_fit.hpp"
#include "riserva/claims/methods/chain_ladder.hpp"

namespace riserva::detail {

/// Simulates one more year, adds it to the real triangle, and reserves again with the same choices.
/// The outcome is that year's payments plus the reserve at its end.
class ReReserving {
 public:
  static constexpr bool gains_from_wide_vectors = false;  ///< It refits lane by lane.

  std::vector<Lanes> origins;
  std::vector<Lanes> periods;  ///< Always empty.

  /// The arguments must outlive this.
  ReReserving(const CumulativeTriangle& triangle, const ChainLadderResult<>& ladder,
              const Development& development, const ProcessNoise& noise)
      : origins(triangle.rows()),
        triangle_(&triangle),
        pattern_(&ladder.pattern),
        development_(&development),
        noise_(noise),
        per_year_(static_cast<std::size_t>(12 / months_in(triangle.axes().ages().grain))),
        values_(triangle.rows()),
        to_ultimate_(triangle.columns()) {
    // Which ratios next year's window and exclusions take doesn't depend on the new values.
    const Month next = std::min<>(triangle.axes().valuation() + 12, ladder.completed.axes().valuation());
    const auto later = as_of(ladder.completed, Period(next, Grain::month));
    next_steps_ = develop(later, development).steps;
    for (std::size_t i = 0; i < triangle.rows(); ++i) {
      latest_columns_.push_back(triangle.latest_column(i));
      values_[i].resize(later.latest_column(i) - latest_columns_[i] + 1,
                        lanes_of(triangle(i, latest_columns_[i])));
    }
  }

  void draw(const PseudoFit& fit, LaneStreams& streams) {
    const std::size_t last = triangle_->columns() - 1;
    for (std::size_t i = 0; i < origins.size(); ++i) {
      Lanes pseudo = fit.latest[i];
      for (std::size_t k = 1; k < values_[i].size(); ++k) {
        values_[i][k] = noise_.next_payment(pseudo, fit.factors[latest_columns_[i] + k - 1], streams);
        add_lanes(values_[i][k], values_[i][k - 1]);
      }
      origins[i] = values_[i].back();
      if (pays_tail(i)) add_lanes(origins[i], noise_.next_payment(pseudo, fit.factors.back(), streams));
    }
    fill_lanes(to_ultimate_[last], pattern_->tail());
    for (std::size_t j = last; j-- > 0;) {
      const Lanes factors = refit(j);
      each_lane(
          [&](std::size_t k) { lane(to_ultimate_[j], k) = lane(to_ultimate_[j + 1], k) * lane(factors, k); });
    }
    for (std::size_t i = 0; i < origins.size(); ++i) {
      const Lanes& factors = to_ultimate_[latest_columns_[i] + values_[i].size() - 1];
      if (!pays_tail(i)) each_lane([&](std::size_t k) { lane(origins[i], k) *= lane(factors, k); });
      add_lanes(origins[i], values_[i].front(), -1);
    }
  }

 private:
  [[nodiscard]] bool pays_tail(std::size_t i) const {
    return payment_period(triangle_->axes(), i, triangle_->columns()) < per_year_;
  }

  Lanes refit(std::size_t j) {
    Lanes factors = lanes_of(pattern_->factor(j));
    const AgeToAge<>& step = pattern_->steps[j];
    const bool is_empty = step.source == FactorSource::no_volume || step.source == FactorSource::excluded ||
                          step.source == FactorSource::unobserved;
    if (step.sensitivity() == 0 && !is_empty) return factors;
    auto& ratios = next_steps_[j].ratios;
    for (std::size_t k = 0; k < lane_count; ++k) {
      for (auto& ratio : ratios) {
        if (ratio.is_set_aside()) continue;
        if (const std::size_t latest = latest_columns_[ratio.row]; j >= latest) {
          ratio.from = lane(values_[ratio.row][j - latest], k);
          ratio.to = lane(values_[ratio.row][j - latest + 1], k);
        }
        ratio.use = ratio.from == 0 ? RatioUse::zero_start : RatioUse::used;
      }
      trim_ratios(ratios, *development_);
      lane(factors, k) = average_ratio(ratios, step.averaged_by).value_or(1);
    }
    if (!is_empty) move_with_averages(step, factors);
    return factors;
  }

  const CumulativeTriangle* triangle_;
  const DevelopmentPattern<>* pattern_;
  const Development* development_;
  ProcessNoise noise_;
  std::size_t per_year_;
  std::vector<AgeToAge<>> next_steps_;
  std::vector<std::size_t> latest_columns_;
  std::vector<std::vector<Lanes>> values_;  ///< By origin: its latest value, then the new ones.
  std::vector<Lanes> to_ultimate_;
};

}  // namespace riserva::detail
