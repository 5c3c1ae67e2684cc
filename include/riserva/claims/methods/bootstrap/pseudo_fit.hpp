#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "riserva/claims/methods/bootstrap/model.hpp"
#include "riserva/distributions/random/lane_streams.hpp"

namespace riserva::detail {

/// Builds a block of pseudo-triangles from resampled residuals, and refits the factors on each.
/// One of these is a thread's workspace: nothing is allocated after it is made.
class PseudoFit {
 public:
  std::vector<Lanes> latest;   ///< By origin.
  std::vector<Lanes> factors;  ///< By step, and last the tail.
  /// The lowest share of its fitted size to which a divisor of a factor fell.
  Lanes lowest_share = Lanes::Ones();

  /// The arguments must outlive this. The model must have residuals.
  PseudoFit(const PoissonModel& model, const DevelopmentPattern<>& pattern, const Development& development,
            std::optional<double> tail_error, std::optional<double> lowest_increment = {})
      : latest(pattern.axes.rows()),
        pattern_(&pattern),
        development_(&development),
        tail_error_(tail_error.value_or(0)),
        lowest_increment_(lowest_increment),
        by_sums_(development.averages_only_by({Average::volume}) && development.drop_highest == 0 &&
                 development.drop_lowest == 0),
        resampler_(model.pool),
        starts_(pattern.steps.size()),
        ends_(pattern.steps.size()),
        fitted_volume_(pattern.steps.size()),
        pairs_(pattern.steps.size()) {
    for (const auto& step : pattern.steps) factors.emplace_back(Lanes::Constant(step.factor));
    factors.emplace_back(Lanes::Constant(pattern.tail()));
    plan(model);
    if (!by_sums_) values_.resize(cells_.size());
    ratios_.reserve(latest.size());
  }

  void draw(LaneStreams& streams) {
    resampler_.restart();
    for (Lanes& sum : starts_) sum.setZero();
    for (Lanes& sum : ends_) sum.setZero();
    for (std::size_t k = 0; k < cells_.size(); ++k) {
      const Cell& cell = cells_[k];
      Lanes& value = latest[cell.row];
      if (k == 0 || cells_[k - 1].row != cell.row) value.setZero();
      const Lanes& residual = bounded(cell, resampler_.next(streams));
      if (cell.weight > 0) {
        Lanes& start = starts_[cell.column - 1];
        Lanes& end = ends_[cell.column - 1];
        add_pair(cell, residual.data(), value.data(), start.data(), end.data());
      } else {
        value += cell.mean + cell.spread * residual;
      }
      if (!by_sums_) values_[k] = value;
    }
    lowest_share.setOnes();
    for (std::size_t j = first_step_; j < pairs_.size(); ++j) {
      const AgeToAge<>& step = pattern_->steps[j];
      if (step.sensitivity() == 0) continue;
      by_sums_ ? refit_from_sums(j) : refit_from_ratios(j);
      // A rounded or blended factor moves with its average.
      if (const double average = step.average.value_or(1); step.factor != average || step.sensitivity() != 1)
        factors[j] = step.factor + step.sensitivity() * (factors[j] - average);
    }
    if (tail_error_ == 0) return;
    streams.replace(factors.back(), [&, tail = pattern_->tail()](double, RandomStream& stream) {
      return tail + tail_error_ * draw_normal(stream);
    });
  }

 private:
  struct Cell {
    std::size_t row;
    std::size_t column;
    double mean;
    double spread;
    double weight;      ///< Of the link ratio that ends here; 0 if there is none, or it is left out.
    double cumulative;  ///< Fitted.
  };

  const Lanes& bounded(const Cell& cell, const Lanes& residual) {
    if (!lowest_increment_ || cell.spread == 0) return residual;
    raised_ = residual.cwiseMax((*lowest_increment_ - cell.mean) / cell.spread);
    return raised_;
  }

  static void add_pair(const Cell& cell, const double* __restrict residual, double* __restrict value,
                       double* __restrict start, double* __restrict end) {
    const double mean = cell.mean;
    const double spread = cell.spread;
    const double weight = cell.weight;
    for (std::size_t k = 0; k < lane_count; ++k) {
      start[k] += weight * value[k];
      value[k] += mean + spread * residual[k];
      end[k] += weight * value[k];
    }
  }

  void plan(const PoissonModel& model) {
    auto weights = zeros<double>(latest.size(), pairs_.size() + 1);
    for (std::size_t j = 0; j < pairs_.size(); ++j) {
      for (const auto& ratio : pattern_->steps[j].ratios) {
        // Each pseudo-triangle is trimmed anew.
        if (!ratio.is_set_aside()) at(weights, ratio.row, j + 1) = ratio.weight;
      }
    }
    first_step_ = pairs_.size();
    for (std::size_t k = 0; k < model.cells.size(); ++k) {
      const FittedCell& cell = model.cells[k];
      const double before = k > 0 && cells_.back().row == cell.row ? cells_.back().cumulative : 0;
      const double weight = at(weights, cell.row, cell.column);
      cells_.push_back({cell.row, cell.column, cell.fitted,
                        cell.residual ? std::sqrt(std::abs(cell.fitted)) : 0, weight, before + cell.fitted});
      if (weight > 0) {
        fitted_volume_[cell.column - 1] += weight * before;
        pairs_[cell.column - 1].push_back(k);
      }
      const bool is_latest = k + 1 == model.cells.size() || model.cells[k + 1].row != cell.row;
      if (is_latest && cells_.back().cumulative != 0) first_step_ = std::min<>(first_step_, cell.column);
    }
  }

  void refit_from_sums(std::size_t j) {
    factors[j] = ends_[j] / starts_[j];
    if (fitted_volume_[j] != 0) lowest_share = lowest_share.cwiseMin(starts_[j] * (1 / fitted_volume_[j]));
    if (starts_[j].abs().minCoeff() == 0) factors[j] = (starts_[j] == 0).select(1.0, factors[j]);
  }

  void refit_from_ratios(std::size_t j) {
    const Average average = pattern_->steps[j].averaged_by;
    const bool pooled = average == Average::volume || average == Average::regression;
    for (std::size_t k = 0; k < lane_count; ++k) {
      ratios_.clear();
      for (const std::size_t end : pairs_[j]) {
        const double from = lane(values_[end - 1], k);
        ratios_.push_back({end, from, lane(values_[end], k), cells_[end].weight,
                           from == 0 ? RatioUse::zero_start : RatioUse::used});
      }
      trim_ratios(ratios_, *development_);
      lane(factors[j], k) = average_ratio(ratios_, average).value_or(1);

      double volume = 0;
      double fitted_volume = 0;
      for (const auto& ratio : ratios_) {
        const double fitted = cells_[ratio.row - 1].cumulative;
        if (ratio.use != RatioUse::used || fitted == 0) continue;
        volume += ratio.from;
        fitted_volume += fitted;
        if (!pooled) lane(lowest_share, k) = std::min<>(lane(lowest_share, k), ratio.from / fitted);
      }
      if (fitted_volume != 0)
        lane(lowest_share, k) = std::min<>(lane(lowest_share, k), volume / fitted_volume);
    }
  }

  const DevelopmentPattern<>* pattern_;
  const Development* development_;
  double tail_error_;
  std::optional<double> lowest_increment_;
  Lanes raised_ = Lanes::Zero();
  bool by_sums_;                ///< Whether two running sums an age are enough to give the factor.
  std::size_t first_step_ = 0;  ///< Earlier factors project nothing.
  LaneResampler resampler_;
  std::vector<Cell> cells_;
  std::vector<Lanes> starts_;
  std::vector<Lanes> ends_;
  std::vector<double> fitted_volume_;
  std::vector<std::vector<std::size_t>> pairs_;  ///< By step, the cells where its ratios end.
  std::vector<Lanes> values_;
  std::vector<LinkRatio<>> ratios_;  ///< Here `row` holds the cell where the ratio ends.
};

}  // namespace riserva::detail
