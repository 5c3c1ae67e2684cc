#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "riserva/distributions/conditional.hpp"
#include "riserva/distributions/fitting/fit.hpp"
#include "riserva/distributions/fitting/goodness.hpp"
#include "riserva/distributions/fitting/severity_models.hpp"
#include "riserva/distributions/statistics/sample_statistics.hpp"

namespace riserva {

struct SeverityFitting {
  SeverityFamily family = SeverityFamily::lognormal;
  FitBy method = FitBy::likelihood;
  std::optional<double>
      threshold{};  ///< The Pareto's minimum, which it needs, or the generalized Pareto's location.
};

struct SeverityFit : DistributionFit {
  AnyDistribution distribution;  ///< From the ground up, with no truncation or limit.
  double truncation = 0;         ///< The lowest of the claims' truncation points.
  GoodnessOfFit goodness{};

  /// A claim given that it exceeds `truncation`: the severity to pair with a count of the same claims.
  [[nodiscard]] AnyDistribution observed() const {
    return truncation > 0 ? AnyDistribution(loss_above(distribution, truncation)) : distribution;
  }
};

namespace detail {

SeverityFit fit_observed(const std::vector<ObservedClaim>& claims, const SeverityFitting& how);

}  // namespace detail

/// Fits a family to plain amounts or to ObservedClaims. By moments, it matches the mean and (with two
/// parameters) the variance, dividing by n, of the claims as seen through their windows. Throws
/// InputError if the family has no best member, as the Lomax hasn't for claims with a light tail.
template <class Claim = ObservedClaim>
  requires std::same_as<Claim, ObservedClaim> || std::same_as<Claim, double>
SeverityFit fit_severity(const std::vector<Claim>& claims, const SeverityFitting& how = {}) {
  std::vector<ObservedClaim> observed;
  observed.reserve(claims.size());
  for (const Claim& claim : claims) observed.push_back(ObservedClaim{claim});
  return detail::fit_observed(observed, how);
}

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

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

inline void ClaimSample::add(const ObservedClaim& claim, double threshold) {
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

inline double ClaimSample::log_likelihood(const Candidate& candidate) const {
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

inline double ClaimSample::expected_moment(const AnyDistribution& d, int order) const {
  double sum = 0;
  for (const auto& entry : windows) {
    const double from = entry.first.first;
    const double above =
        raised_moment(from, 1, order, [&](int k) { return d.band_moment(from, entry.first.second, k); });
    sum += entry.second * (whole_power(from, order) + above / d.survival(from));
  }
  return sum / static_cast<double>(capped.size());
}

inline SeverityFit fit_model(const ClaimSample& sample, const SeverityFitting& how) {
  const CentralMoments seen = central_moments(sample.capped);
  double log_unit = 0;
  for (const double x : sample.capped) log_unit += std::log(x) / static_cast<double>(sample.capped.size());
  const SeverityModel model = severity_model(
      how.family,
      {std::exp(log_unit), seen.mean, seen.second / (seen.mean * seen.mean), how.threshold.value_or(0)});
  const auto mismatch = [&](const AnyDistribution& d) {
    const double mean = sample.expected_moment(d, 1);
    const double variance =
        model.names.size() == 2 ? sample.expected_moment(d, 2) - mean * mean : seen.second;
    return std::hypot(std::log(mean / seen.mean), std::log(variance / seen.second));
  };
  const PointCost cost = [&](const SearchPoint& at) {
    try {
      const Candidate candidate = model.candidate(model.natural(at));
      return how.method == FitBy::moments
                 ? whole_power(mismatch(candidate.distribution), 2)
                 : -sample.log_likelihood(candidate) - static_cast<double>(sample.exact.size()) * log_unit;
    } catch (const std::runtime_error&) {
      // An infinite moment, or parameters too wild to compute with: the search turns back.
      return unlimited;
    }
  };
  const SearchPoint best = minimize(cost, model.start);
  const auto axes = how.method == FitBy::likelihood ? error_axes(cost, best) : std::nullopt;
  if (how.method == FitBy::moments ? !(cost(best) < 1e-12) : !axes) {
    refuse("no ", name_of(how.family),
           how.method == FitBy::moments ? " has the moments of" : " is likeliest for",
           " these claims: the search ran to the edge of the family. Try another family");
  }

  const SearchPoint values = model.natural(best);
  const SearchPoint errors = axes ? errors_of(model.natural, best, *axes) : SearchPoint();
  const Candidate found = model.candidate(values);
  SeverityFit fit{{name_of(how.family), how.method}, found.distribution, sample.windows.begin()->first.first};
  if (fit.truncation > 0 && fit.distribution.cdf(fit.truncation) > 1e-9)
    fit.distribution = {found.distribution, {.fitted_above = fit.truncation}};
  std::vector<std::string> vague;
  for (std::size_t k = 0; k < values.size(); ++k) {
    fit.parameters.push_back({model.names[k], values[k]});
    if (!axes) continue;
    fit.parameters[k].std_error = errors[k];
    if (errors[k] > (k == 0 && model.first_is_signed ? 1 : values[k])) vague.push_back(model.names[k]);
  }
  warn_at(fit.warnings, vague, "vague_parameter", "The claims say little about this parameter");
  fit.set_log_likelihood(sample.log_likelihood(found), sample.capped.size());
  SearchPoint written = values;
  if (how.threshold) written.push_back(*how.threshold);
  fit.model = model_text(fit.family, written);
  return fit;
}

RISERVA_INLINE SeverityFit fit_observed(const std::vector<ObservedClaim>& claims,
                                        const SeverityFitting& how) {
  const bool is_pareto = how.family == SeverityFamily::pareto;
  if (is_pareto && !how.threshold) refuse("the Pareto needs its minimum. Give it as the threshold");
  if (how.threshold && !is_pareto && how.family != SeverityFamily::generalized_pareto)
    refuse("the ", name_of(how.family), " has no threshold. Give each claim's truncation point");
  if (how.family == SeverityFamily::burr && how.method == FitBy::moments)
    refuse("two moments don't settle the Burr's three parameters. Fit it by likelihood");
  const double threshold = is_pareto ? check_positive("the threshold", *how.threshold)
                                     : check_non_negative("the threshold", how.threshold.value_or(0));
  ClaimSample sample;
  for (const ObservedClaim& claim : claims) sample.add(claim, threshold);
  if (sample.exact.empty() || central_moments(sample.capped).second == 0)
    refuse("a fit needs two different claims, of which one is not censored. There are ", claims.size());
  if (how.family == SeverityFamily::loggamma)
    check_above("the smallest claim of a loggamma",
                *std::min_element(sample.capped.begin(), sample.capped.end()), 1);
  SeverityFit fit = fit_model(sample, how);
  fit.goodness = goodness_of_fit(claims, fit.distribution);
  return fit;
}

}  // namespace riserva::detail
#endif
