#pragma once

#include "riserva/regression/glm.hpp"

namespace riserva {

/// The range in which a variance power is sought. Towards 1 the likelihood turns into a comb.
inline constexpr double lowest_tweedie_power = 1.01;
inline constexpr double highest_tweedie_power = 1.99;

/// The logarithm of Tweedie's density for a power between 1 and 2, which is that of a Poisson number of gamma
/// amounts. At 0 it is the logarithm of a probability. Throws InputError.
double tweedie_log_density(double value, double mean, double dispersion, double power);

/// The variance power of greatest likelihood, with the coefficients and the dispersion at their best for
/// each. The search is local, so it passes over the comb's teeth. Throws InputError as Glm does, and if the
/// model fits every response exactly.
double estimate_tweedie_power(const Matrix<>& design, const ColumnVector<>& response);

}  // namespace riserva

#if RISERVA_DEFINES(REGRESSION)
#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <utility>

namespace riserva {

RISERVA_INLINE double tweedie_log_density(double value, double mean, double dispersion, double power) {
  kit::check_probability("the variance power less 1", power - 1);
  kit::check_positive("the dispersion", dispersion);
  const double claims =
      std::pow(kit::check_positive("the mean", mean), 2 - power) / (dispersion * (2 - power));
  if (kit::check_non_negative("the value", value) == 0) return -claims;
  const double shape = (2 - power) / (power - 1);
  const double scale = dispersion * (power - 1) * std::pow(mean, power - 1);
  const double slope = std::log(claims) + shape * std::log(value / scale);
  const auto log_term = [&](double count) {
    using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return count * slope - boost::math::lgamma(count + 1, InDoubles()) -
           boost::math::lgamma(count * shape, InDoubles());
  };
  // The terms are a bell around this count. Where it is wide, every so many of them give the same sum.
  const double peak = std::max<>(1.0, std::round(std::pow(value, 2 - power) / (dispersion * (2 - power))));
  const double stride = std::max<>(1.0, std::floor(std::sqrt(peak * (power - 1)) / 2));
  double top = log_term(peak);
  double sum = 1;
  for (const double step : {stride, -stride}) {
    for (int k = 1; k < 1000 && peak + k * step >= 1; ++k) {
      const double term = log_term(peak + k * step);
      if (term < top - 36) break;
      if (term > top) sum *= std::exp(std::exchange(top, term) - term);
      sum += std::exp(term - top);
    }
  }
  return top + std::log(stride * sum) - claims - value / scale - std::log(value);
}

RISERVA_INLINE double estimate_tweedie_power(const Matrix<>& design, const ColumnVector<>& response) {
  constexpr int bits = 20;
  const auto misfit = [&](double power) {
    const GlmFit fit = Glm{.power = power}.fit(design, response);
    if ((fit.fitted - response).norm() <= 1e-6 * response.norm())
      kit::refuse(
          "the model fits every value, so there is no variance to estimate a power from. Give the power");
    const auto at_dispersion = [&](double log_dispersion) {
      double sum = 0;
      for (Eigen::Index k = 0; k < response.size(); ++k)
        sum -= tweedie_log_density(response[k], fit.fitted[k], std::exp(log_dispersion), power);
      return sum;
    };
    const double pearson = std::log(fit.pearson_statistic / static_cast<double>(response.size()));
    return boost::math::tools::brent_find_minima(at_dispersion, pearson - 3, pearson + 3, bits).second;
  };
  return boost::math::tools::brent_find_minima(misfit, lowest_tweedie_power, highest_tweedie_power, bits)
      .first;
}

}  // namespace riserva
#endif
