#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "riserva/core/values.hpp"
#include "riserva/reinsurance/cession.hpp"

namespace riserva {

/// How often a layer's limit is restored in a year, and for what part of the up-front premium. A
/// reinstatement is paid in proportion to the amount restored, whatever time is left.
class Reinstatements {
 public:
  /// With no end, and free.
  Reinstatements() = default;

  /// One for each rate, where 1 is 100%. Throws InputError for a negative rate.
  static Reinstatements at_rates(std::vector<double> rates);

  static Reinstatements paid(std::size_t count, double rate = 1) {
    kit::check_between("the number of reinstatements", static_cast<double>(count), 0, 1000);
    return at_rates(std::vector<double>(count, kit::check_non_negative("a reinstatement's rate", rate)));
  }
  static Reinstatements free(std::size_t count) { return paid(count, 0); }

  /// Empty if there is no end to them.
  [[nodiscard]] const std::optional<std::vector<double>>& rates() const { return rates_; }

 private:
  std::optional<std::vector<double>> rates_;
};

/// Moves a layer's priority and limit with an index, so that both parties share inflation.
class IndexClause {
 public:
  /// No clause.
  IndexClause() = default;

  static IndexClause full() { return {0, false}; }

  /// In full, once the index has risen by more than `margin`, as in 0.1.
  static IndexClause with_franchise(double margin) { return {checked(margin), false}; }

  /// Only the rise beyond the margin counts.
  static IndexClause severe_inflation(double margin) { return {checked(margin), true}; }

  /// What multiplies the terms when the index stands at this multiple of its first value.
  [[nodiscard]] double factor(double index) const {
    if (margin_ == 0 && !only_excess_) return index;
    if (index <= 1 + margin_) return 1;
    return only_excess_ ? index / (1 + margin_) : index;
  }

  bool operator==(const IndexClause&) const = default;

 private:
  IndexClause(double margin, bool only_excess) : margin_(margin), only_excess_(only_excess) {}
  static double checked(double margin) {
    return kit::check_non_negative("the index clause's margin", margin);
  }

  double margin_ = unlimited;
  bool only_excess_ = false;
};

/// What an excess of loss counts as one loss.
enum class CoverPer { risk, event };

/// Cedes `share` of the part of each loss between `priority` and `priority + limit`. The annual terms
/// are those of the whole layer, before the share, and are in the money of the treaty's start.
struct ExcessOfLoss {
  TreatyPriority priority = 0;
  TreatyLimit limit = unlimited;
  TreatyShare share = 1;
  CoverPer per = CoverPer::risk;
  TreatyPriority aggregate_deductible = 0;  ///< The cedant keeps this much of the year's losses to the layer.
  TreatyLimit aggregate_limit = unlimited;
  Reinstatements reinstatements{};  ///< N of them cap the year at N + 1 limits.
  TreatyPremium premium = 0;  ///< The up-front premium for `share`, on which reinstatements are charged.
  IndexClause index_clause{};

  /// The most that the whole layer pays in a year. Throws InputError for reinstatements with no limit.
  [[nodiscard]] double annual_cover() const;

  /// Calls `charge(from, width, rate)` for each stretch of the year's recoveries that is restored at a price.
  template <class Charge>
  void for_each_paid_reinstatement(Charge charge) const {
    if (!reinstatements.rates()) return;
    double from = 0;
    for (const double rate : *reinstatements.rates()) {
      const double width = std::min<double>(limit, annual_cover() - limit - from);
      if (rate > 0 && width > 0) charge(from, width, rate);
      from += limit;
    }
  }

  /// Doubts about the terms, such as a reinstatement at 100 for 100%.
  [[nodiscard]] Warnings warnings() const;

  [[nodiscard]] Cession cede(const InsuredLosses& claims) const;

  [[nodiscard]] detail::CededPart ceded_part() const;
};

/// The cedant keeps each claim up to the priority, and `retained_share` of the rest.
inline ExcessOfLoss modified_excess_of_loss(TreatyPriority priority, TreatyShare retained_share) {
  return {.priority = priority, .share = 1 - retained_share};
}

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE Reinstatements Reinstatements::at_rates(std::vector<double> rates) {
  for (const double rate : rates) kit::check_non_negative("a reinstatement's rate", rate);
  Reinstatements terms;
  terms.rates_ = std::move(rates);
  return terms;
}

RISERVA_INLINE double ExcessOfLoss::annual_cover() const {
  const auto& rates = reinstatements.rates();
  if (!rates) return aggregate_limit;
  if (limit == unlimited) kit::refuse("the layer has reinstatements but no limit to restore. Give a limit");
  return std::min<double>(aggregate_limit, static_cast<double>(rates->size() + 1) * limit);
}

RISERVA_INLINE Warnings ExcessOfLoss::warnings() const {
  Warnings found;
  if (!reinstatements.rates()) return found;
  for (const double rate : *reinstatements.rates())
    kit::check_value(kit::ValueKind::premium_rate, "a reinstatement's rate", rate, found);
  return found;
}

RISERVA_INLINE Cession ExcessOfLoss::cede(const InsuredLosses& claims) const {
  detail::gross_of(claims);
  struct Loss {
    double amount = 0;
    double at_start = 0;
    double recovered_share = 0;
  };
  std::vector<Loss> losses;
  std::vector<std::size_t> loss_of;
  std::map<std::size_t, std::size_t> events;
  for (const InsuredLoss& claim : claims) {
    const bool joins = per == CoverPer::event && claim.event;
    loss_of.push_back(joins ? events.try_emplace(*claim.event, losses.size()).first->second : losses.size());
    Loss& loss = loss_of.back() == losses.size() ? losses.emplace_back() : losses[loss_of.back()];
    loss.amount += claim.amount;
    loss.at_start += claim.amount / index_clause.factor(claim.index);
  }

  double deductible_left = aggregate_deductible;
  double used = 0;
  const double cover = annual_cover();
  for (Loss& loss : losses) {
    const double in_layer = std::clamp<double>(loss.at_start - priority, 0, limit);
    const double kept = std::min<>(in_layer, deductible_left);
    const double paid = std::min<>(in_layer - kept, cover - used);
    deductible_left -= kept;
    used = std::min<>(used + paid, cover);
    if (paid > 0) loss.recovered_share = share * paid / loss.at_start;
  }

  std::vector<double> recoveries(claims.size());
  for (std::size_t k = 0; k < claims.size(); ++k)
    recoveries[k] = losses[loss_of[k]].recovered_share * claims[k].amount;
  Cession cession = detail::cession_of(claims, std::move(recoveries));
  cession.warnings = warnings();
  if (!claims.empty() && !(index_clause == IndexClause())) {
    const auto [least, most] = std::minmax_element(
        claims.begin(), claims.end(), [](const auto& a, const auto& b) { return a.index < b.index; });
    for (const double index : {least->index, most->index})
      kit::check_value(kit::ValueKind::index, "a claim's index", index, cession.warnings);
  }
  for_each_paid_reinstatement([&](double from, double width, double rate) {
    cession.reinstatement_premium += premium * rate * std::clamp(used - from, 0.0, width) / limit;
  });
  return cession;
}

RISERVA_INLINE detail::CededPart ExcessOfLoss::ceded_part() const {
  if (aggregate_deductible > 0 || annual_cover() != unlimited) {
    kit::refuse("the layer has annual terms, so one claim's distribution doesn't settle what it pays. ",
                "Use price_layer or simulate_cession");
  }
  return {.ramp = detail::Ramp::layer(priority, limit, share),
          .of_claim = true,
          .of_risk = per == CoverPer::risk};
}

}  // namespace riserva
#endif
