#pragma once

#include "riserva/distributions/laws/quadrature.hpp"

namespace riserva {

/// A number in a treaty that is checked as it is written, so that `StopLoss{.priority = -1}` throws
/// InputError on the spot. It reads as a double.
template <class Rule>
class TreatyTerm {
 public:
  TreatyTerm(double value) : value_(Rule::check(value)) {}
  operator double() const { return value_; }

 private:
  double value_;
};

namespace detail {

struct ShareRule {
  static double check(double value) { return check_share("the share", value); }
};
struct CommissionRule {
  static double check(double value) { return check_share("the commission", value); }
};
struct PriorityRule {
  static double check(double value) { return check_non_negative("the priority or retention", value); }
};
struct LimitRule {
  static double check(double value) {
    return value == unlimited ? value : check_positive("the limit", value);
  }
};
struct LinesRule {
  static double check(double value) {
    return value == unlimited ? value : check_positive("the number of lines", value);
  }
};
struct PremiumRule {
  static double check(double value) { return check_non_negative("the premium or rate", value); }
};
struct RankRule {
  static double check(double value) {
    if (check_between("the number of claims", value, 1, 1e9) != std::floor(value))
      refuse("the number of claims is ", value, ", but must be a whole number");
    return value;
  }
};

}  // namespace detail

using TreatyShare = TreatyTerm<detail::ShareRule>;            ///< From 0 to 1.
using TreatyCommission = TreatyTerm<detail::CommissionRule>;  ///< From 0 to 1, of the ceded premium.
using TreatyPriority = TreatyTerm<detail::PriorityRule>;      ///< 0 or more.
using TreatyLimit = TreatyTerm<detail::LimitRule>;            ///< Positive, or `unlimited`.
using TreatyLines = TreatyTerm<detail::LinesRule>;            ///< Positive, or `unlimited`.
using TreatyPremium = TreatyTerm<detail::PremiumRule>;        ///< 0 or more.
using TreatyRank = TreatyTerm<detail::RankRule>;              ///< A whole number from 1 up.

}  // namespace riserva
