#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "riserva/reinsurance/cession.hpp"

namespace riserva {
namespace detail {

/// A proportional treaty takes its share of the sum insured too.
Cession cession_of_shares(const InsuredLosses& claims, const std::vector<double>& shares);

}  // namespace detail

/// Cedes the same share of every claim and premium.
struct QuotaShare {
  TreatyShare share = 0;  ///< The reinsurer's.
  TreatyCommission commission = 0;

  [[nodiscard]] Cession cede(const InsuredLosses& claims) const {
    return detail::cession_of_shares(claims, std::vector<double>(claims.size(), share));
  }
  [[nodiscard]] detail::CededPart ceded_part() const { return {detail::Ramp::proportion(share)}; }
};

/// Cedes of each risk the part of its sum insured above the retention, up to so many times the
/// retention. A second surplus is another, with the same retention, that follows it in a Programme.
struct Surplus {
  TreatyPriority retention = 0;  ///< One line.
  TreatyLines lines = unlimited;
  TreatyCommission commission = 0;

  /// The quota share that a risk of this size has.
  [[nodiscard]] QuotaShare for_risk(double sum_insured) const {
    if (kit::check_non_negative("the sum insured", sum_insured) <= retention) return {0, commission};
    const double capacity = lines == unlimited ? unlimited : lines * retention;
    return {std::min<>(sum_insured - retention, capacity) / sum_insured, commission};
  }

  /// Throws InputError for a claim with no sum insured.
  [[nodiscard]] Cession cede(const InsuredLosses& claims) const;
};

struct PremiumCession {
  double ceded = 0;       ///< Before commission.
  double commission = 0;  ///< What the reinsurer hands back.
  double retained = 0;    ///< The premium less `ceded`, plus `commission`.
};

/// Divides a premium. For a surplus treaty pass `surplus.for_risk(sum_insured)`.
PremiumCession cede_premium(double premium, const QuotaShare& treaty);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {
namespace detail {

RISERVA_INLINE Cession cession_of_shares(const InsuredLosses& claims, const std::vector<double>& shares) {
  std::vector<double> recoveries(claims.size());
  for (std::size_t k = 0; k < claims.size(); ++k) recoveries[k] = shares[k] * claims[k].amount;
  Cession cession = cession_of(claims, std::move(recoveries));
  for (std::size_t k = 0; k < claims.size(); ++k) {
    if (auto& sum_insured = cession.net[k].sum_insured) *sum_insured *= 1 - shares[k];
  }
  return cession;
}

}  // namespace detail

RISERVA_INLINE Cession Surplus::cede(const InsuredLosses& claims) const {
  std::vector<double> shares;
  std::vector<std::string> excessive;
  for (const InsuredLoss& claim : claims) {
    if (!claim.sum_insured)
      kit::refuse("claim ", shares.size() + 1, " has no sum insured, which a surplus treaty needs. Give it");
    shares.push_back(for_risk(*claim.sum_insured).share);
    if (claim.amount > *claim.sum_insured * (1 + 1e-12))
      excessive.push_back(kit::concat("claim ", shares.size()));
  }
  Cession cession = detail::cession_of_shares(claims, shares);
  kit::warn_at(cession.warnings, excessive, "above_sum_insured",
               "The claim is above its sum insured. All of it was shared in the risk's proportion");
  return cession;
}

RISERVA_INLINE PremiumCession cede_premium(double premium, const QuotaShare& treaty) {
  const double ceded = kit::check_non_negative("the premium", premium) * treaty.share;
  return {ceded, ceded * treaty.commission, premium - ceded * (1 - treaty.commission)};
}

}  // namespace riserva
#endif
