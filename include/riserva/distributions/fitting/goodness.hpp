#pragma once

#include <optional>
#include <vector>

#include "riserva/distributions/any_distribution.hpp"

// How well a distribution fits some claims, and what the claims alone say about their tail.
namespace riserva {

/// A claim from the ground up, and the window through which it was seen.
struct ObservedClaim {
  double amount = 0;
  double truncation = 0;     ///< A claim of this size or less would not have been reported.
  double limit = unlimited;  ///< An amount at or above it is censored: it is known only to reach it.
};

/// Distances between the claims and a distribution. Smaller is better.
struct GoodnessOfFit {
  double kolmogorov_smirnov = 0;
  double cramer_von_mises = 0;
  std::optional<double> anderson_darling{};  ///< Empty if it is infinite, as for a claim at its threshold.
};

/// Each claim is turned into its probability given its truncation point, which is uniform if the fit is
/// right. Censored ones count through Kaplan and Meier's estimate, as far as that reaches.
GoodnessOfFit goodness_of_fit(const std::vector<ObservedClaim>& claims, const AnyDistribution& fitted);

/// The claims above one amount. Both estimates allow for truncation and censoring.
struct TailRow {
  double threshold = 0;
  std::size_t claims = 0;
  double mean_excess = 0;
  double hill_shape = 0;  ///< The likeliest Pareto's.
  double hill_std_error = 0;
};

/// A row for each claim as the threshold, highest first. Past the twentieth they are thinned out.
std::vector<TailRow> tail_table(const std::vector<ObservedClaim>& claims);

struct SurvivalPoint {
  double amount = 0;
  double probability = 0;  ///< Of a claim of at least this amount.
};

/// Kaplan and Meier's estimate at each amount that isn't censored, given the lowest truncation point.
std::vector<SurvivalPoint> observed_survival(const std::vector<ObservedClaim>& claims);

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {
namespace detail {

inline double seen_amount(const ObservedClaim& claim) { return std::min<>(claim.amount, claim.limit); }

/// Smallest first. A censored claim follows an exact one of its size.
inline std::vector<ObservedClaim> by_size(std::vector<ObservedClaim> claims) {
  std::sort(claims.begin(), claims.end(), [](const ObservedClaim& a, const ObservedClaim& b) {
    return std::pair(seen_amount(a), a.amount >= a.limit) < std::pair(seen_amount(b), b.amount >= b.limit);
  });
  return claims;
}

}  // namespace detail

RISERVA_INLINE GoodnessOfFit goodness_of_fit(const std::vector<ObservedClaim>& claims,
                                             const AnyDistribution& fitted) {
  if (claims.empty()) kit::refuse("there are no claims. Give at least one");
  // Minus the probability of a larger claim, which keeps its digits in the tail, and whether it is censored.
  std::vector<std::pair<double, bool>> marks;
  marks.reserve(claims.size() + 1);
  for (const ObservedClaim& claim : claims) {
    const double seen = kit::check_positive("the probability of passing a truncation point",
                                            fitted.survival(claim.truncation));
    marks.emplace_back(-fitted.survival(detail::seen_amount(claim)) / seen, claim.amount >= claim.limit);
  }
  std::sort(marks.begin(), marks.end());
  if (!marks.back().second) marks.emplace_back(0, true);

  const auto count = static_cast<double>(claims.size());
  GoodnessOfFit fit;
  double weighted = 0;
  double observed = 1;
  double from = 1;
  double at_risk = count;
  for (const auto& [mark, is_censored] : marks) {
    // Between two marks the observed probability is flat, and the integrals have closed forms.
    const double to = -mark;
    fit.kolmogorov_smirnov =
        std::max<>({fit.kolmogorov_smirnov, std::abs(from - observed), std::abs(to - observed)});
    fit.cramer_von_mises +=
        count * (detail::whole_power(from - observed, 3) - detail::whole_power(to - observed, 3)) / 3;
    if (observed > 0) weighted += observed * observed * std::log(from / to);
    if (observed < 1) weighted += (1 - observed) * (1 - observed) * std::log((1 - to) / (1 - from));
    weighted -= from - to;
    if (!is_censored) observed *= 1 - 1 / at_risk;
    at_risk -= 1;
    from = to;
  }
  if (std::isfinite(weighted)) fit.anderson_darling = count * weighted;
  return fit;
}

RISERVA_INLINE std::vector<TailRow> tail_table(const std::vector<ObservedClaim>& claims) {
  const std::vector<ObservedClaim> sorted = detail::by_size(claims);
  std::vector<TailRow> rows;
  for (std::size_t above = 1; above < sorted.size(); above += above < 20 ? 1 : above / 5) {
    TailRow row{kit::check_positive("a claim", detail::seen_amount(sorted[sorted.size() - 1 - above]))};
    if (!rows.empty() && rows.back().threshold == row.threshold) continue;
    double exact = 0;
    double logs = 0;
    for (const ObservedClaim& claim : sorted) {
      const double amount = detail::seen_amount(claim);
      if (amount <= row.threshold) continue;
      const double from = std::max<>(row.threshold, claim.truncation);
      ++row.claims;
      exact += claim.amount < claim.limit ? 1 : 0;
      row.mean_excess += amount - from;
      logs += std::log(amount / from);
    }
    if (exact > 0 && logs > 0)
      rows.push_back(
          {row.threshold, row.claims, row.mean_excess / exact, exact / logs, std::sqrt(exact) / logs});
  }
  return rows;
}

RISERVA_INLINE std::vector<SurvivalPoint> observed_survival(const std::vector<ObservedClaim>& claims) {
  std::vector<double> entries;
  entries.reserve(claims.size());
  for (const ObservedClaim& claim : claims) entries.push_back(claim.truncation);
  std::sort(entries.begin(), entries.end());
  std::vector<SurvivalPoint> points;
  double probability = 1;
  std::ptrdiff_t passed = 0;
  for (const ObservedClaim& claim : detail::by_size(claims)) {
    const auto entered =
        std::upper_bound(entries.begin(), entries.end(), detail::seen_amount(claim)) - entries.begin();
    if (claim.amount < claim.limit && probability > 0) {
      if (points.empty() || points.back().amount != claim.amount)
        points.push_back({claim.amount, probability});
      probability *= 1 - 1 / static_cast<double>(entered - passed);
    }
    ++passed;
  }
  return points;
}

}  // namespace riserva
#endif
