#pragma once

#include <concepts>
#include <optional>
#include <vector>

#include "riserva/core/summary.hpp"
#include "riserva/distributions/transformed.hpp"
#include "riserva/reinsurance/terms.hpp"

namespace riserva {

/// One claim on one risk.
struct InsuredLoss {
  double amount = 0;
  std::optional<double> sum_insured{};  ///< A surplus treaty needs it.
  std::optional<std::size_t> event{};   ///< Claims with the same number come from one event.
  double index = 1;  ///< For the index clause: the index when it was paid over the index at the start.
};

/// A year's claims, in the order in which they happened.
using InsuredLosses = std::vector<InsuredLoss>;

/// Claims that are known only by their amounts.
InsuredLosses insured_losses(const std::vector<double>& amounts);

/// How a year's claims divide. A recovery on an event or on the year is shared over its claims in
/// proportion to their amounts.
struct Cession {
  std::vector<double> recoveries{};  ///< For each claim.
  InsuredLosses net{};               ///< What is left of each claim, and of its sum insured.
  double gross = 0;
  double ceded = 0;
  double retained = 0;
  double reinstatement_premium = 0;
  Warnings warnings{};
};

/// A value that divides a year's claims. A user's own type with such a member works with every verb
/// that takes claims.
template <class T>
concept Treaty = requires(const T& treaty, const InsuredLosses& claims) {
  { treaty.cede(claims) } -> std::same_as<Cession>;
};

namespace detail {

/// What a treaty cedes of one amount, and whether that amount is a claim, a year's total, or either.
struct CededPart {
  Ramp ramp;
  bool of_claim = false;
  bool of_year = false;
  bool of_risk = false;  ///< The claim is one risk's, and so no total of several.
};

double gross_of(const InsuredLosses& claims);

/// Checks the claims, and takes the recoveries off them.
Cession cession_of(const InsuredLosses& claims, std::vector<double> recoveries);

/// For a treaty on the year's total.
Cession cession_of_total(const InsuredLosses& claims, const Ramp& ramp);

/// The part's function. Throws InputError if it is for each risk, and the loss is a year's total.
const Ramp& ramp_for(const AnyDistribution& loss, const CededPart& part);

}  // namespace detail

/// A treaty whose recovery depends on one amount alone, so that it can divide a distribution.
template <class T>
concept AmountTreaty = Treaty<T> && requires(const T& treaty) {
  { treaty.ceded_part() } -> std::same_as<detail::CededPart>;
};

/// Divides a year's claims. Throws InputError for a negative claim.
template <Treaty T>
Cession cede(const InsuredLosses& claims, const T& treaty) {
  return treaty.cede(claims);
}

/// The recovery on an amount, taken as the year's only claim.
template <Treaty T>
double ceded(double amount, const T& treaty) {
  return treaty.cede({InsuredLoss{amount}}).ceded;
}

template <Treaty T>
double retained(double amount, const T& treaty) {
  return treaty.cede({InsuredLoss{amount}}).retained;
}

/// The distribution of the recovery. The loss is one claim for an excess of loss, and the year's total
/// for a stop loss. Throws InputError if the treaty needs to see the year's claims one by one,
/// or if a treaty on each risk is given a total that `aggregate` made.
template <AmountTreaty T>
TransformedLoss ceded(const AnyDistribution& loss, const T& treaty) {
  return {loss, detail::ramp_for(loss, treaty.ceded_part())};
}

template <AmountTreaty T>
TransformedLoss retained(const AnyDistribution& loss, const T& treaty) {
  return {loss, detail::ramp_for(loss, treaty.ceded_part()).rest()};
}

Summary summarize(const Cession& cession);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE InsuredLosses insured_losses(const std::vector<double>& amounts) {
  InsuredLosses claims;
  claims.reserve(amounts.size());
  for (const double amount : amounts) claims.push_back({amount});
  return claims;
}

namespace detail {

RISERVA_INLINE double gross_of(const InsuredLosses& claims) {
  double gross = 0;
  for (std::size_t k = 0; k < claims.size(); ++k) {
    const InsuredLoss& claim = claims[k];
    const auto in_range = [](double x) { return x > 0 && x < unlimited; };
    if ((claim.amount != 0 && !in_range(claim.amount)) || !in_range(claim.index) ||
        (claim.sum_insured && *claim.sum_insured != 0 && !in_range(*claim.sum_insured))) {
      check_non_negative(concat("claim ", k + 1), claim.amount);
      check_positive(concat("the index of claim ", k + 1), claim.index);
      check_non_negative(concat("the sum insured of claim ", k + 1), claim.sum_insured.value_or(0));
    }
    gross += claim.amount;
  }
  return gross;
}

RISERVA_INLINE Cession cession_of(const InsuredLosses& claims, std::vector<double> recoveries) {
  Cession cession{std::move(recoveries), claims, gross_of(claims)};
  for (std::size_t k = 0; k < claims.size(); ++k) {
    cession.recoveries[k] = std::min<>(cession.recoveries[k], claims[k].amount);
    cession.net[k].amount -= cession.recoveries[k];
    cession.ceded += cession.recoveries[k];
    cession.retained += cession.net[k].amount;
  }
  return cession;
}

RISERVA_INLINE const Ramp& ramp_for(const AnyDistribution& loss, const CededPart& part) {
  if (part.of_risk && loss.loss_basis().is_year_total) {
    refuse("the treaty covers each claim, but the distribution is of a year's total. Give one claim's ",
           "distribution, or use a StopLoss. If the total is one event's, say CoverPer::event");
  }
  return part.ramp;
}

RISERVA_INLINE Cession cession_of_total(const InsuredLosses& claims, const Ramp& ramp) {
  const double gross = gross_of(claims);
  const double share = gross > 0 ? ramp(gross) / gross : 0;
  std::vector<double> recoveries(claims.size());
  for (std::size_t k = 0; k < claims.size(); ++k) recoveries[k] = share * claims[k].amount;
  return cession_of(claims, std::move(recoveries));
}

}  // namespace detail

RISERVA_INLINE Summary summarize(const Cession& cession) {
  Table table{"claims", {{"claim", Style::plain}, {"gross"}, {"ceded"}, {"retained"}}};
  for (std::size_t k = 0; k < cession.net.size(); ++k) {
    const double net = cession.net[k].amount;
    table.rows.push_back({k + 1, net + cession.recoveries[k], cession.recoveries[k], net});
  }
  return {.title = "Cession",
          .tables = {table},
          .total = {{"gross", cession.gross}, {"ceded", cession.ceded}, {"retained", cession.retained}},
          .figures = {{"reinstatement_premium", cession.reinstatement_premium}},
          .warnings = cession.warnings};
}

}  // namespace riserva
#endif
