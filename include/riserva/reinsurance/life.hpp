#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "riserva/reinsurance/treaties/proportional.hpp"

// Reinsurance of one life policy. Every amount is for a policy still in force in that year.
namespace riserva {

/// Amounts to reinsure, agreed in advance for each policy year. After the last there is none.
class ScheduledCession {
 public:
  /// Throws InputError if there are none, or one is negative.
  explicit ScheduledCession(std::vector<double> amounts) : amounts_(std::move(amounts)) {
    if (amounts_.empty()) kit::refuse("the schedule is empty. Give at least one amount");
    for (const double amount : amounts_) kit::check_non_negative("a scheduled amount", amount);
  }

  /// `first` in year 1, and first / years less in each year after.
  static ScheduledCession straight_line(double first, std::size_t years);

  /// For a policy year counted from 0.
  [[nodiscard]] double amount(std::size_t year) const { return year < amounts_.size() ? amounts_[year] : 0; }

 private:
  std::vector<double> amounts_;
};

struct LifeCession {
  struct Row {
    double ceded_sum = 0;  ///< What the reinsurer pays on a death in the year.
    double premium = 0;    ///< Due to the reinsurer at the start of the year, before commission.
    double commission = 0;
    double ceded_reserve = 0;  ///< The reinsurer's at the end of the year.
  };

  std::string form{};
  std::vector<Row> years{};
  Warnings warnings{};
};

/// The reinsurer covers part of each year's sum at risk, at `rates` per unit of it (3.58‰ is 0.00358).
/// A quota share takes its share, and a surplus what lies above its retention in that year. A negative
/// sum at risk cedes nothing. Throws InputError unless there is a rate for each year.
LifeCession reinsure_at_risk_premium(const std::vector<double>& sums_at_risk,
                                     const std::vector<double>& rates,
                                     const std::variant<QuotaShare, Surplus, ScheduledCession>& treaty);

/// The policy that a treaty on original terms or at modified premium follows.
struct CededPolicy {
  double sum_insured = 0;
  std::vector<double> premiums{};  ///< Due at the start of each year, with 0 where none is.
  std::vector<double> reserves{};  ///< At issue and at the end of each year: one more than `premiums`.
  std::optional<TreatyCommission> first_commission{};  ///< In year 1, in place of the treaty's.
};

namespace detail {

LifeCession original_terms(const CededPolicy& policy, const QuotaShare& quota);

QuotaShare quota_of(const std::variant<QuotaShare, Surplus>& treaty, double sum_insured);

}  // namespace detail

/// The reinsurer takes one share of the premiums, the benefit and the reserve.
inline LifeCession reinsure_on_original_terms(const CededPolicy& policy,
                                              const std::variant<QuotaShare, Surplus>& treaty) {
  return detail::original_terms(policy, detail::quota_of(treaty, policy.sum_insured));
}

/// The cedant keeps the reserve, and pays its share of the premium less what the reserve needs to grow
/// by at `interest`: P - (V[t+1] / (1 + interest) - V[t]). The reinsurer pays its share of the sum at
/// risk, and commission on the original premium.
LifeCession reinsure_at_modified_premium(const CededPolicy& policy,
                                         const std::variant<QuotaShare, Surplus>& treaty, double interest);

Summary summarize(const LifeCession& cession);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE ScheduledCession ScheduledCession::straight_line(double first, std::size_t years) {
  const double count = kit::check_between("the schedule's term", static_cast<double>(years), 1, 200);
  std::vector<double> amounts(years);
  for (std::size_t t = 0; t < years; ++t) amounts[t] = first * (1 - static_cast<double>(t) / count);
  return ScheduledCession(std::move(amounts));
}

RISERVA_INLINE LifeCession
reinsure_at_risk_premium(const std::vector<double>& sums_at_risk, const std::vector<double>& rates,
                         const std::variant<QuotaShare, Surplus, ScheduledCession>& treaty) {
  if (sums_at_risk.empty() || rates.size() != sums_at_risk.size())
    kit::refuse("there are ", sums_at_risk.size(), " sums at risk and ", rates.size(),
                " rates. Give both for each year");
  LifeCession cession{"risk premium"};
  std::vector<std::string> cut;
  for (std::size_t t = 0; t < rates.size(); ++t) {
    const std::string year = kit::concat("year ", t + 1);
    const double at_risk = std::max<>(kit::check_finite("the sum at risk in " + year, sums_at_risk[t]), 0.0);
    const double rate = kit::check_share("the rate per unit at risk in " + year, rates[t]);
    if (const auto* schedule = std::get_if<ScheduledCession>(&treaty)) {
      if (schedule->amount(t) > at_risk * (1 + 1e-12)) cut.push_back(year);
      const double amount = std::min<>(schedule->amount(t), at_risk);
      cession.years.push_back({amount, amount * rate});
      continue;
    }
    const auto* surplus = std::get_if<Surplus>(&treaty);
    const QuotaShare quota = surplus != nullptr ? surplus->for_risk(at_risk) : std::get<QuotaShare>(treaty);
    const PremiumCession premium = cede_premium(at_risk * rate, quota);
    cession.years.push_back({at_risk * quota.share, premium.ceded, premium.commission});
  }
  kit::warn_at(cession.warnings, cut, "above_sum_at_risk",
               "The schedule is above the sum at risk, and was cut to it");
  return cession;
}

namespace detail {

RISERVA_INLINE LifeCession original_terms(const CededPolicy& policy, const QuotaShare& quota) {
  check_positive("the sum insured", policy.sum_insured);
  if (policy.premiums.empty() || policy.reserves.size() != policy.premiums.size() + 1) {
    refuse("there are ", policy.premiums.size(), " premiums and ", policy.reserves.size(),
           " reserves. Give a premium for each year, and a reserve at issue and at the end of each year");
  }
  for (const double reserve : policy.reserves) check_finite("a reserve", reserve);
  LifeCession cession{"original terms"};
  for (std::size_t t = 0; t < policy.premiums.size(); ++t) {
    const auto commission = t == 0 ? policy.first_commission.value_or(quota.commission) : quota.commission;
    const PremiumCession premium = cede_premium(policy.premiums[t], {quota.share, commission});
    cession.years.push_back({quota.share * policy.sum_insured, premium.ceded, premium.commission,
                             quota.share * policy.reserves[t + 1]});
  }
  return cession;
}

RISERVA_INLINE QuotaShare quota_of(const std::variant<QuotaShare, Surplus>& treaty, double sum_insured) {
  const auto* surplus = std::get_if<Surplus>(&treaty);
  return surplus != nullptr ? surplus->for_risk(sum_insured) : std::get<QuotaShare>(treaty);
}

}  // namespace detail

RISERVA_INLINE LifeCession reinsure_at_modified_premium(const CededPolicy& policy,
                                                        const std::variant<QuotaShare, Surplus>& treaty,
                                                        double interest) {
  const double growth = 1 + kit::check_rate("the interest rate", interest);
  const QuotaShare quota = detail::quota_of(treaty, policy.sum_insured);
  LifeCession cession = detail::original_terms(policy, quota);
  cession.form = "modified premium";
  for (std::size_t t = 0; t < cession.years.size(); ++t) {
    LifeCession::Row& row = cession.years[t];
    row.premium -= row.ceded_reserve / growth - quota.share * policy.reserves[t];
    row.ceded_sum -= row.ceded_reserve;
    row.ceded_reserve = 0;
  }
  return cession;
}

RISERVA_INLINE Summary summarize(const LifeCession& cession) {
  Table table{"years",
              {{"year", Style::plain}, {"ceded_sum"}, {"premium"}, {"commission"}, {"ceded_reserve"}}};
  for (const auto& row : cession.years)
    table.rows.push_back(
        {table.rows.size() + 1, row.ceded_sum, row.premium, row.commission, row.ceded_reserve});
  return {.title = "Life reinsurance",
          .tables = {table},
          .options = {{"form", cession.form}},
          .warnings = cession.warnings};
}

}  // namespace riserva
#endif
