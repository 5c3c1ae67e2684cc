#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "riserva/core/summary.hpp"
#include "riserva/reinsurance/retention.hpp"
#include "riserva/reinsurance/terms.hpp"

namespace riserva {

/// One of some independent risks, of which a share can be ceded.
struct RetainedRisk {
  double cession_cost = 0;  ///< k: the expected gain that is given up if all of it is ceded.
  double variance = 0;
  std::optional<double> expected_gain{};  ///< If all of it is kept. By default the same as `cession_cost`.
  TreatyShare least_share = 0;            ///< Bounds on the retained share.
  TreatyShare most_share = 1;
};

/// A point of the efficient frontier.
struct FrontierPoint {
  double scale = 0;  ///< B: each risk's retained share is B · k / σ², held within its bounds.
  double cost = 0;   ///< The expected gain given up.
  double expected_gain = 0;
  double std_dev = 0;
};

struct RetentionPolicy : FrontierPoint {
  std::vector<double> shares{};  ///< Retained, for each risk.
};

/// De Finetti's problem: the retained shares with the least variance for each expected gain. Making it
/// takes O(n log n), and each question after that O(n).
class DeFinettiRetention {
 public:
  /// Throws InputError if there are no risks, a cost or a variance is negative, or bounds cross.
  explicit DeFinettiRetention(std::vector<RetainedRisk> risks);

  /// The corners, from the least retention to the greatest. Between two of them the cost is linear in
  /// the scale, and the variance in its square.
  [[nodiscard]] std::vector<FrontierPoint> frontier() const;

  [[nodiscard]] RetentionPolicy at_scale(double scale) const;

  /// The relative retentions: the least variance for this cost. Throws InputError if it is out of reach.
  [[nodiscard]] RetentionPolicy for_cost(double cost) const;

  /// The absolute retentions: the greatest expected gain whose stability index is at least `index`.
  /// Throws InputError, with the best index, if no shares reach it.
  [[nodiscard]] RetentionPolicy for_stability(double fund, double index) const;

  /// The same for a one-year ruin probability below one half, if the gain is normal.
  [[nodiscard]] RetentionPolicy for_ruin_probability(double fund, double probability) const {
    if (kit::check_probability("the ruin probability", probability) >= 0.5)
      kit::refuse("the ruin probability is ", probability, ", but must be below 0.5");
    return for_stability(fund, -detail::normal_quantile(probability));
  }

 private:
  /// From the scale `from` on, the cost is cost - B·weight and the variance is variance + B²·weight.
  struct Stretch {
    double from = 0;
    long double cost = 0;
    long double variance = 0;
    long double weight = 0;

    void add(const Stretch& change) {
      cost += change.cost;
      variance += change.variance;
      weight += change.weight;
    }
  };

  [[nodiscard]] const RetainedRisk& checked(std::size_t h) const;

  static double share_of(const RetainedRisk& risk, double scale) {
    if (risk.variance == 0) return risk.most_share;
    return std::clamp<double>(scale * (risk.cession_cost / risk.variance), risk.least_share, risk.most_share);
  }

  [[nodiscard]] FrontierPoint point(const Stretch& stretch, double scale) const {
    const double cost = std::max<>(static_cast<double>(stretch.cost - scale * stretch.weight), 0.0);
    const auto variance = static_cast<double>(stretch.variance + scale * stretch.weight * scale);
    return {scale, cost, whole_gain_ - cost, std::sqrt(std::max<>(variance, 0.0))};
  }

  std::vector<RetainedRisk> risks_;
  std::vector<Stretch> stretches_;
  double whole_gain_ = 0;
};

Summary summarize(const RetentionPolicy& policy);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE DeFinettiRetention::DeFinettiRetention(std::vector<RetainedRisk> risks)
    : risks_(std::move(risks)) {
  if (risks_.empty()) kit::refuse("there are no risks. Give at least one");
  std::vector<Stretch> changes;
  Stretch now;
  for (std::size_t h = 0; h < risks_.size(); ++h) {
    const RetainedRisk& risk = checked(h);
    whole_gain_ += risk.expected_gain.value_or(risk.cession_cost);
    const auto held_at = [&](long double share, long double sign) {
      return Stretch{0, sign * (1 - share) * risk.cession_cost, sign * share * share * risk.variance};
    };
    now.add(held_at(share_of(risk, 0), 1));
    if (risk.cession_cost == 0 || risk.variance == 0) continue;
    // Between its two bounds a risk costs k - B·k²/σ², and has the variance B²·k²/σ².
    const double ratio = risk.cession_cost / risk.variance;
    for (const long double sign : {1.0L, -1.0L}) {
      const double share = sign > 0 ? risk.least_share : risk.most_share;
      changes.push_back({share / ratio, sign * risk.cession_cost, 0, sign * risk.cession_cost * ratio});
      changes.back().add(held_at(share, -sign));
    }
  }
  std::stable_sort(changes.begin(), changes.end(),
                   [](const auto& a, const auto& b) { return a.from < b.from; });
  stretches_.push_back(now);
  for (const Stretch& change : changes) {
    if (change.from > stretches_.back().from) stretches_.emplace_back(stretches_.back()).from = change.from;
    stretches_.back().add(change);
  }
}

RISERVA_INLINE std::vector<FrontierPoint> DeFinettiRetention::frontier() const {
  std::vector<FrontierPoint> corners;
  corners.reserve(stretches_.size());
  for (const Stretch& stretch : stretches_) corners.push_back(point(stretch, stretch.from));
  return corners;
}

RISERVA_INLINE RetentionPolicy DeFinettiRetention::at_scale(double scale) const {
  RetentionPolicy policy{{kit::check_non_negative("the scale", scale)}};
  double variance = 0;
  for (const RetainedRisk& risk : risks_) {
    const double share = policy.shares.emplace_back(share_of(risk, scale));
    policy.cost += (1 - share) * risk.cession_cost;
    variance += share * share * risk.variance;
  }
  policy.expected_gain = whole_gain_ - policy.cost;
  policy.std_dev = std::sqrt(variance);
  return policy;
}

RISERVA_INLINE RetentionPolicy DeFinettiRetention::for_cost(double cost) const {
  const double most = at_scale(0).cost;
  const double least = at_scale(2 * stretches_.back().from).cost;
  if (cost < least * (1 - 1e-12) || cost > most * (1 + 1e-12) || std::isnan(cost))
    kit::check_between("the cost", cost, least, most);
  for (std::size_t k = 0; k + 1 < stretches_.size(); ++k) {
    const Stretch& stretch = stretches_[k];
    const double end = stretches_[k + 1].from;
    if (point(stretch, end).cost > cost) continue;
    const auto scale = static_cast<double>(stretch.weight > 0 ? (stretch.cost - cost) / stretch.weight : 0);
    return at_scale(std::clamp(scale, stretch.from, end));
  }
  return at_scale(stretches_.back().from);
}

RISERVA_INLINE RetentionPolicy DeFinettiRetention::for_stability(double fund, double index) const {
  kit::check_non_negative("the fund", fund);
  kit::check_positive("the stability index", index);
  double best = -unlimited;
  for (std::size_t k = stretches_.size(); k-- > 0;) {
    const Stretch& stretch = stretches_[k];
    const double end = stretches_[std::min<>(k + 1, stretches_.size() - 1)].from;
    const auto stability = [&](double scale) {
      const FrontierPoint p = point(stretch, scale);
      const double margin = fund + p.expected_gain;
      return p.std_dev > 0 ? margin / p.std_dev : margin >= 0 ? unlimited : -unlimited;
    };
    if (stability(end) >= index) return at_scale(end);
    // Along a stretch the index rises to one peak and then falls.
    const long double base = fund + whole_gain_ - stretch.cost;
    const double peak =
        base > 0 ? std::clamp(static_cast<double>(stretch.variance / base), stretch.from, end) : end;
    best = std::max<>(best, stability(peak));
    if (best >= index)
      return at_scale(detail::first_point([&](double b) { return stability(b) < index; }, peak, end));
  }
  kit::refuse("no retention gives a stability index of ", index, ": the best is ", best,
              ". Raise the fund, or accept more risk");
}

RISERVA_INLINE const RetainedRisk& DeFinettiRetention::checked(std::size_t h) const {
  const RetainedRisk& risk = risks_[h];
  const std::string name = kit::concat("risk ", h + 1, "'s ");
  kit::check_non_negative(name + "cost of cession", risk.cession_cost);
  kit::check_non_negative(name + "variance", risk.variance);
  kit::check_finite(name + "expected gain", risk.expected_gain.value_or(0));
  kit::check_at_least(name + "most share", risk.most_share, risk.least_share);
  return risk;
}

RISERVA_INLINE Summary summarize(const RetentionPolicy& policy) {
  Table table{"risks", {{"risk", Style::plain}, {"retained_share", Style::percent}}};
  for (const double share : policy.shares) table.rows.push_back({table.rows.size() + 1, share});
  return {.title = "Retention",
          .tables = {table},
          .figures = {{"scale", policy.scale},
                      {"cost", policy.cost},
                      {"expected_gain", policy.expected_gain},
                      {"std_dev", policy.std_dev}}};
}

}  // namespace riserva
#endif
