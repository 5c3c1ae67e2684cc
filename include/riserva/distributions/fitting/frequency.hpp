#pragma once

#include <cmath>
#include <numeric>
#include <optional>
#include <vector>

#include "riserva/distributions/compound/frequency.hpp"
#include "riserva/distributions/fitting/fit.hpp"
#include "riserva/distributions/fitting/minimize.hpp"
#include "riserva/distributions/statistics/sample_statistics.hpp"

namespace riserva {

enum class FrequencyFamily { poisson, negative_binomial, binomial };

inline Names<FrequencyFamily> names_of(FrequencyFamily) {
  return {{FrequencyFamily::poisson, "poisson"},
          {FrequencyFamily::negative_binomial, "negative-binomial"},
          {FrequencyFamily::binomial, "binomial"}};
}

struct FrequencyFitting {
  FrequencyFamily family = FrequencyFamily::poisson;
  FitBy method = FitBy::likelihood;
  std::optional<std::size_t> trials{};  ///< The binomial's, which it needs.
  /// One for each count, if they differ. The fitted `rate` is then for one unit of exposure.
  std::vector<double> exposures{};
  std::optional<double> priced_exposure{};  ///< What `frequency` is for. By default the last of `exposures`.
  std::optional<double> threshold{};        ///< The counts are of claims above this amount.
};

struct FrequencyFit : DistributionFit {
  ClaimFrequency frequency;
};

/// Fits a family to the claim counts of some periods. Throws InputError for counts that
/// are all 0, and for a negative binomial if their variance, dividing by n, isn't above their mean.
FrequencyFit fit_frequency(const std::vector<double>& counts, const FrequencyFitting& how = {});

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {
namespace detail {

inline double count_log_likelihood(const CountModel& model, const std::vector<double>& counts) {
  const auto log_factorial = [](double k) { return -log_poisson_mass(k, 1) - 1; };
  const auto times_log = [](double k, double x) { return k == 0 ? 0 : k * std::log(x); };
  const double n = model.size;
  const double odds = model.odds;
  double sum = 0;
  for (const double k : counts) {
    if (model.family == CountFamily::poisson) {
      sum += log_poisson_mass(k, n);
    } else if (model.family == CountFamily::binomial) {
      sum += log_factorial(n) - log_factorial(k) - log_factorial(n - k) + times_log(k, -odds) +
             times_log(n - k, 1 + odds);
    } else {
      sum += log_factorial(n + k - 1) - log_factorial(n - 1) - log_factorial(k) + k * std::log(odds) -
             (n + k) * std::log1p(odds);
    }
  }
  return sum;
}

/// The sum of (size + j)^-power over each j below each count: differences of the digamma function and
/// its derivative, free of cancellation when the size is large.
inline double rising_sum(const std::vector<double>& at_least, double size, int power) {
  double sum = 0;
  for (std::size_t j = 0; j < at_least.size(); ++j)
    sum += at_least[j] / whole_power(size + static_cast<double>(j), power);
  return sum;
}

inline FrequencyFit fit_negative_binomial(const std::vector<double>& counts, FitBy method) {
  const CentralMoments seen = central_moments(counts);
  if (seen.second <= seen.mean * (1 + 1e-9)) {
    refuse("the counts have variance ", seen.second, " and mean ", seen.mean,
           ", but a negative binomial needs the variance to be the larger. Fit a Poisson");
  }
  double size = seen.mean * seen.mean / (seen.second - seen.mean);
  std::optional<double> size_error;
  std::optional<double> probability_error;
  if (method == FitBy::likelihood) {
    const auto n = static_cast<double>(counts.size());
    std::vector<double> above(static_cast<std::size_t>(*std::max_element(counts.begin(), counts.end())));
    for (const double count : counts) {
      if (count > 0) ++above[static_cast<std::size_t>(count) - 1];
    }
    std::partial_sum(above.rbegin(), above.rend(), above.rbegin());
    // The fitted mean is the counts' own, and is uncorrelated with the size.
    const auto falls = [&](double r) { return rising_sum(above, r, 1) < n * std::log1p(seen.mean / r); };
    double high = size;
    while (!falls(high) && high < 1e12) high *= 2;
    size = first_point(falls, 1e-12, high);
    const double total = size + seen.mean;
    const double information = rising_sum(above, size, 2) - n * seen.mean / (size * total);
    if (information > 0) {
      size_error = 1 / std::sqrt(information);
      probability_error =
          std::sqrt(seen.mean * seen.mean / information + size * seen.mean * total / n) / (total * total);
    }
  }
  return {{"negative-binomial",
           method,
           {{"size", size, size_error}, {"probability", size / (size + seen.mean), probability_error}}},
          ClaimFrequency({CountFamily::negative_binomial, size, seen.mean / size})};
}

/// Each count has the mean rate · exposure, and those of a negative binomial share one size.
inline FrequencyFit fit_on_exposures(const std::vector<double>& counts, const FrequencyFitting& how) {
  if (how.exposures.size() != counts.size())
    refuse("there are ", counts.size(), " counts and ", how.exposures.size(),
           " exposures. Give one for each");
  const bool is_poisson = how.family == FrequencyFamily::poisson;
  if (!is_poisson && (how.family == FrequencyFamily::binomial || how.method == FitBy::moments))
    refuse("on unequal exposure, fit a Poisson, or a negative binomial by likelihood");
  double exposure = 0;
  for (const double part : how.exposures) exposure += check_positive("an exposure", part);
  const double claims = std::accumulate(counts.begin(), counts.end(), 0.0);
  const auto model_at = [&](const SearchPoint& p, double size) {
    return is_poisson ? CountModel{CountFamily::poisson, p[0] * size, 0}
                      : CountModel{CountFamily::negative_binomial, p[1], p[0] * size / p[1]};
  };
  const auto likelihood = [&](const SearchPoint& p) {
    double sum = 0;
    for (std::size_t k = 0; k < counts.size(); ++k)
      sum += count_log_likelihood(model_at(p, how.exposures[k]), {counts[k]});
    return sum;
  };
  SearchPoint values{claims / exposure};
  SearchPoint errors{std::sqrt(claims) / exposure};
  if (!is_poisson) {
    const auto natural = [&](const SearchPoint& at) {
      return SearchPoint{claims / exposure * std::exp(at[0]), std::exp(at[1])};
    };
    // Past a size of e^16 the likelihood's rounding is larger than its distance from the Poisson's.
    const PointCost cost = [&](const SearchPoint& at) {
      return at[1] < 16 ? -likelihood(natural(at)) : unlimited;
    };
    const SearchPoint best = minimize(cost, {0, 2});
    const auto axes = error_axes(cost, best);
    if (!axes) refuse("the counts vary no more than a Poisson's would on these exposures. Fit a Poisson");
    values = natural(best);
    errors = errors_of(natural, best, *axes);
  }
  const double priced =
      check_positive("the priced exposure", how.priced_exposure.value_or(how.exposures.back()));
  FrequencyFit fit{{name_of(how.family), how.method, {{"rate", values[0], errors[0]}}},
                   ClaimFrequency(model_at(values, priced))};
  if (!is_poisson) fit.parameters.push_back({"size", values[1], errors[1]});
  fit.set_log_likelihood(likelihood(values), counts.size());
  return fit;
}

inline std::string model_text(const std::string& family, const CountModel& count) {
  if (count.family == CountFamily::poisson) return model_text(family, SearchPoint{count.size});
  return model_text(
      family,
      SearchPoint{count.size, count.family == CountFamily::binomial ? -count.odds : 1 / (1 + count.odds)});
}

}  // namespace detail

RISERVA_INLINE FrequencyFit fit_frequency(const std::vector<double>& counts, const FrequencyFitting& how) {
  const bool is_binomial = how.family == FrequencyFamily::binomial;
  if (is_binomial != how.trials.has_value())
    kit::refuse("give the trials for a binomial, and for no other family");
  if (counts.empty()) kit::refuse("there are no counts. Give at least one");
  const double most = is_binomial ? static_cast<double>(*how.trials) : 1e7;
  for (const double count : counts) {
    if (kit::check_between("a count", count, 0, most) != std::floor(count))
      kit::refuse("a count is ", count, ", but must be a whole number");
  }
  const double mean = kit::check_positive("the mean count", detail::central_moments(counts).mean);
  const auto one_parameter = [&](const char* name, double unit, const detail::CountModel& model) {
    FittedParameter parameter{name, mean / unit};
    if (how.method == FitBy::likelihood)
      parameter.std_error = std::sqrt(model.variance() / static_cast<double>(counts.size())) / unit;
    return FrequencyFit{{name_of(how.family), how.method, {parameter}}, ClaimFrequency(model)};
  };
  if (how.priced_exposure && how.exposures.empty())
    kit::refuse("the priced exposure needs the past ones. Give them");
  FrequencyFit fit =
      !how.exposures.empty() ? detail::fit_on_exposures(counts, how)
      : is_binomial ? one_parameter("probability", most, {detail::CountFamily::binomial, most, -mean / most})
      : how.family == FrequencyFamily::poisson
          ? one_parameter("mean", 1, {detail::CountFamily::poisson, mean, 0})
          : detail::fit_negative_binomial(counts, how.method);
  if (how.exposures.empty())
    fit.set_log_likelihood(detail::count_log_likelihood(fit.frequency.model(), counts), counts.size());
  fit.model = detail::model_text(fit.family, fit.frequency.model());
  if (how.threshold) fit.frequency = fit.frequency.counted_above(*how.threshold);
  return fit;
}

}  // namespace riserva
#endif
