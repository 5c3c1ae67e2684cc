#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "riserva/distributions/fitting/fit.hpp"
#include "riserva/distributions/fitting/severity_models.hpp"
#include "riserva/distributions/statistics/sample_statistics.hpp"

namespace riserva {

/// A claim from the ground up, and the window through which it was seen.
struct ObservedClaim {
  double amount = 0;
  double truncation = 0;     ///< A claim of this size or less would not have been reported.
  double limit = unlimited;  ///< An amount at or above it is censored: it is known only to reach it.
};

struct SeverityFitting {
  SeverityFamily family = SeverityFamily::lognormal;
  FitBy method = FitBy::likelihood;
  std::optional<double>
      threshold{};  ///< The Pareto's minimum, which it needs, or the generalized Pareto's location.
};

struct SeverityFit : DistributionFit {
  AnyDistribution distribution;  ///< From the ground up, with no truncation or limit.
};

namespace detail {

/// Claims, with those that share a window or a censoring point counted together.
struct ClaimSample {
  std::vector<double> exact{};
  std::vector<double> capped{};
  std::map<double, double> censored{};
  std::map<std::pair<double, double>, double> windows{};

  void add(const ObservedClaim& claim, double threshold);

  [[nodiscard]] double log_likelihood(const Candidate& candidate) const;

  /// The mean over the claims of E[min(X, limit)^order | X > truncation].
  [[nodiscard]] double expected_moment(const AnyDistribution& d, int order) const;
};

SeverityFit fit_model(const SeverityModel& model, const ClaimSample& sample, const SeverityFitting& how);

}  // namespace detail

/// Fits a family to plain amounts or to ObservedClaims. By moments, it matches the mean and (with two
/// parameters) the variance, dividing by n, of the claims as seen through their windows. Throws
/// InputError if the family has no best member, as the Lomax hasn't for claims with a light tail.
template <class Claim = ObservedClaim>
  requires std::same_as<Claim, ObservedClaim> || std::same_as<Claim, double>
SeverityFit fit_severity(const std::vector<Claim>& claims, const SeverityFitting& how = {}) {
  const bool is_pareto = how.family == SeverityFamily::pareto;
  if (is_pareto && !how.threshold) kit::refuse("the Pareto needs its minimum. Give it as the threshold");
  if (how.threshold && !is_pareto && how.family != SeverityFamily::generalized_pareto)
    kit::refuse("the ", name_of(how.family), " has no threshold. Give each claim's truncation point");
  const double threshold = is_pareto ? kit::check_positive("the threshold", *how.threshold)
                                     : kit::check_non_negative("the threshold", how.threshold.value_or(0));
  detail::ClaimSample sample;
  for (const Claim& claim : claims) sample.add(ObservedClaim{claim}, threshold);
  if (sample.exact.empty() || detail::central_moments(sample.capped).second == 0)
    kit::refuse("a fit needs two different claims, of which one is not censored. There are ", claims.size());
  const auto moments = detail::central_moments(sample.capped);
  return detail::fit_model(
      detail::severity_model<double>(how.family, moments.mean, moments.second / (moments.mean * moments.mean),
                                     threshold),
      sample, how);
}

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

RISERVA_INLINE void ClaimSample::add(const ObservedClaim& claim, double threshold) {
  const std::string name = concat("claim ", capped.size() + 1);
  check_non_negative(name + "'s truncation point", claim.truncation);
  check_positive(name, claim.amount);
  if (claim.amount < std::max<>(claim.truncation, threshold)) {
    refuse(name, " is ", claim.amount, ", below the threshold or truncation point ",
           std::max<>(claim.truncation, threshold),
           ". Give claims from the ground up, and leave out smaller ones");
  }
  if (claim.limit != unlimited)
    check_above(name + "'s limit", claim.limit, std::max<>(claim.truncation, threshold));
  capped.push_back(std::min<>(claim.amount, claim.limit));
  if (claim.amount < claim.limit) exact.push_back(claim.amount);
  if (claim.amount >= claim.limit) ++censored[claim.limit];
  ++windows[{claim.truncation, claim.limit}];
}

RISERVA_INLINE double ClaimSample::log_likelihood(const Candidate& candidate) const {
  const AnyDistribution& d = candidate.distribution;
  double sum = 0;
  for (const double x : exact) sum += candidate.log_density(x);
  for (const auto& [limit, count] : censored) sum += count * std::log(d.survival(limit));
  for (const auto& [window, count] : windows) {
    const double seen = d.survival(window.first);
    if (seen < 1e-290) return -unlimited;
    sum -= count * std::log(seen);
  }
  return sum;
}

RISERVA_INLINE double ClaimSample::expected_moment(const AnyDistribution& d, int order) const {
  double sum = 0;
  for (const auto& entry : windows) {
    const double from = entry.first.first;
    const double above =
        raised_moment(from, 1, order, [&](int k) { return d.band_moment(from, entry.first.second, k); });
    sum += entry.second * (whole_power(from, order) + above / d.survival(from));
  }
  return sum / static_cast<double>(capped.size());
}

RISERVA_INLINE SeverityFit fit_model(const SeverityModel& model, const ClaimSample& sample,
                                     const SeverityFitting& how) {
  const CentralMoments seen = central_moments(sample.capped);
  const bool has_two = model.names.size() == 2;
  const auto mismatch = [&](const AnyDistribution& d) {
    const double mean = sample.expected_moment(d, 1);
    const double variance = has_two ? sample.expected_moment(d, 2) - mean * mean : seen.second;
    return std::hypot(std::log(mean / seen.mean), std::log(variance / seen.second));
  };
  const PairCost cost = [&](const ParameterPair& at) {
    try {
      const Candidate candidate = model.at(at);
      // A family of one parameter has its idle second one held at 0.
      return (how.method == FitBy::moments ? whole_power(mismatch(candidate.distribution), 2)
                                           : -sample.log_likelihood(candidate)) +
             (has_two ? 0 : at[1] * at[1]);
    } catch (const std::runtime_error&) {
      // An infinite moment, or parameters too wild to compute with: the search turns back.
      return unlimited;
    }
  };
  const ParameterPair best = minimize_pair(cost, model.start);
  const auto errors = how.method == FitBy::likelihood ? curvature_errors(cost, best) : std::nullopt;
  if (how.method == FitBy::moments ? !(cost(best) < 1e-12)
                                   : !errors || std::max<>((*errors)[0], (*errors)[1]) > 30) {
    refuse("no ", name_of(how.family),
           how.method == FitBy::moments ? " has the moments of" : " is likeliest for",
           " these claims: the search ran to the edge of the family. Try another family");
  }

  SeverityFit fit{{name_of(how.family), how.method}, model.at(best).distribution};
  std::vector<std::string> vague;
  for (std::size_t k = 0; k < model.names.size(); ++k) {
    const double value = model.natural(best)[k];
    fit.parameters.push_back({model.names[k], value});
    if (!errors) continue;
    fit.parameters[k].std_error = (*errors)[k] * (k == 0 && model.first_is_signed ? 1 : value);
    if ((*errors)[k] > 1) vague.push_back(model.names[k]);
  }
  warn_at(fit.warnings, vague, "vague_parameter", "The claims say little about this parameter");
  fit.set_log_likelihood(sample.log_likelihood(model.at(best)));
  return fit;
}

}  // namespace riserva::detail
#endif
