#pragma once

#include <optional>

#include "../interest.hpp"
#include "methods.hpp"
#include "riserva/claims/cash_flows.hpp"
#include "riserva/claims/risk_margin.hpp"

namespace riserva::tool {

FlagGroup valuing_flags();

/// What the flags ask for beyond a method's own result: cash flows, their present value, and margins.
class Valuing {
 public:
  explicit Valuing(const Arguments& arguments);

  /// The method's summary with those added.
  [[nodiscard]] Summary apply(const Fitted& fitted, const ClaimsData& data) const;

 private:
  std::optional<PaymentPattern> pattern_;
  std::optional<RateCurve> interest_;
  PaymentTiming timing_;
  std::optional<double> margin_probability_;
  std::optional<double> cost_of_capital_;
  double capital_probability_;
};

}  // namespace riserva::tool
