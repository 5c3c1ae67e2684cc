#pragma once

#include <optional>

#include "../interest.hpp"
#include "methods.hpp"
#include "riserva/claims/cash_flows.hpp"
#include "riserva/claims/combine.hpp"
#include "riserva/claims/risk_margin.hpp"

namespace riserva::tool {

FlagGroup discounting_flags();
std::optional<Discounting> discounting_from(const Arguments& arguments);

FlagGroup margin_flags();

/// Those two, and the user's own pattern of payments.
FlagGroup valuing_flags();

FlagGroup dependence_flags();
std::optional<Dependence> dependence_from(const Arguments& arguments);

/// What the flags ask for beyond a method's own result: cash flows, their present value, and margins.
class Valuing {
 public:
  explicit Valuing(const Arguments& arguments);

  /// The method's summary with those added.
  [[nodiscard]] Summary apply(const Fitted& fitted, const ClaimsData& data) const;

  /// The segments' total. `present_value` is theirs added up.
  [[nodiscard]] Summary total(const std::vector<ReserveEstimate>& lines, std::optional<double> present_value,
                              const std::optional<Dependence>& dependence) const;

  /// Nothing unless there is interest.
  [[nodiscard]] std::optional<double> present_value(const ReserveEstimate& estimate,
                                                    const ClaimsData& data) const;

 private:
  std::optional<PaymentPattern> pattern_;
  std::optional<RateCurve> interest_;
  PaymentTiming timing_;
  std::optional<double> margin_probability_;
  std::optional<double> cost_of_capital_;
  double capital_probability_;
};

}  // namespace riserva::tool
