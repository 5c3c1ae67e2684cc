#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "riserva/core/summary.hpp"
#include "riserva/equalization/history.hpp"

namespace riserva {

enum class FundStatus {
  active,
  lapsed,    ///< The rule's conditions don't hold, and what the fund has is being released.
  suspended  ///< They don't hold, but will next year, so the fund is kept.
};

inline Names<FundStatus> names_of(FundStatus) {
  return {
      {FundStatus::active, "active"}, {FundStatus::lapsed, "lapsed"}, {FundStatus::suspended, "suspended"}};
}

/// What a rule asks for in one year. Amounts into the fund are positive.
struct FundStep {
  double interest = 0;
  double experience = 0;  ///< For the year's claims, or a release after a lapse.
  double floor = 0;
  std::optional<double> cap{};
  FundStatus status = FundStatus::active;
  std::optional<double> mean_loss_ratio{};  ///< Those that the rule used, for the report.
  std::optional<double> loss_ratio_std_dev{};
  std::optional<double> margin{};  ///< The safety margin in the premium, under RechVersVRule.
};

/// The step, and what came of it.
struct FundYear : FundStep {
  int year = 0;
  double premium = 0;
  double loss_ratio = 0;
  double opening = 0;
  double adjustment = 0;  ///< What holding the balance between the floor and the cap added.
  double transfer = 0;    ///< The whole movement: interest + experience + adjustment.
  double balance = 0;     ///< opening + transfer
};

/// What a rule may look at.
struct FundState {
  std::span<const LossRatioYear> history{};  ///< Up to the present year, which is the last.
  std::span<const FundYear> past{};          ///< The fund's earlier years.
  double opening = 0;
};

/// Anything with `FundStep step(const FundState&) const`. It may also have:
/// - `name`;
/// - `years_observed(history)`: how many years at the start it only watches;
/// - `options()`: its parameters as fields, for the report;
/// - `review(state)`: warnings on a finished run, whose years are `state.past`;
/// - `warnings()`: doubts about its own parameters.
template <class Rule>
concept EqualizationRule = requires(const Rule& rule, const FundState& state) {
  { rule.step(state) } -> std::convertible_to<FundStep>;
};

/// Holds any EqualizationRule.
class AnyEqualizationRule {
 public:
  template <class Rule>
    requires(!std::same_as<Rule, AnyEqualizationRule> && EqualizationRule<Rule>)
  AnyEqualizationRule(const Rule& rule) : step_([rule](const FundState& state) { return rule.step(state); }) {
    if constexpr (requires { rule.name; }) name = rule.name;
    if constexpr (requires { rule.options(); }) options_ = rule.options();
    if constexpr (requires { rule.years_observed(FundState().history); }) {
      observed_ = [rule](std::span<const LossRatioYear> history) { return rule.years_observed(history); };
    }
    if constexpr (requires { rule.review(FundState()); })
      review_ = [rule](const FundState& state) { return rule.review(state); };
    if constexpr (requires {
                    { rule.warnings() } -> std::convertible_to<Warnings>;
                  })
      warnings_ = [rule] { return rule.warnings(); };
  }

  [[nodiscard]] FundStep step(const FundState& state) const { return step_(state); }
  [[nodiscard]] std::size_t years_observed(std::span<const LossRatioYear> history) const {
    return observed_ ? observed_(history) : 0;
  }
  [[nodiscard]] const std::vector<Field>& options() const { return options_; }
  [[nodiscard]] Warnings review(const FundState& state) const {
    return review_ ? review_(state) : Warnings();
  }

  [[nodiscard]] Warnings warnings() const { return warnings_ ? warnings_() : Warnings(); }

  std::string name = "Custom";

 private:
  std::function<FundStep(const FundState&)> step_;
  std::function<std::size_t(std::span<const LossRatioYear>)> observed_;
  std::function<Warnings(const FundState&)> review_;
  std::vector<Field> options_;
  std::function<Warnings()> warnings_;
};

}  // namespace riserva
