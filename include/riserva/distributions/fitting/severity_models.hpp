#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "riserva/core/names.hpp"
#include "riserva/distributions/any_distribution.hpp"
#include "riserva/distributions/fitting/minimize.hpp"

namespace riserva {

enum class SeverityFamily { lognormal, gamma, weibull, exponential, pareto, lomax, generalized_pareto };

inline Names<SeverityFamily> names_of(SeverityFamily) {
  return {{SeverityFamily::lognormal, "lognormal"},
          {SeverityFamily::gamma, "gamma"},
          {SeverityFamily::weibull, "weibull"},
          {SeverityFamily::exponential, "exponential"},
          {SeverityFamily::pareto, "pareto"},
          {SeverityFamily::lomax, "lomax"},
          {SeverityFamily::generalized_pareto, "generalized-pareto"}};
}

namespace detail {

/// A family at some parameters.
struct Candidate {
  AnyDistribution distribution;
  std::function<double(double)> log_density;
};

/// A family's parameters are searched for as logarithms, unless the first can have either sign.
struct SeverityModel {
  std::vector<std::string> names;
  bool first_is_signed;
  ParameterPair start;
  std::function<Candidate(double, double)> candidate;

  [[nodiscard]] ParameterPair natural(const ParameterPair& at) const {
    return {first_is_signed ? at[0] : std::exp(at[0]), std::exp(at[1])};
  }
  [[nodiscard]] Candidate at(const ParameterPair& point) const {
    return candidate(natural(point)[0], natural(point)[1]);
  }
};

Candidate pareto_candidate(const GeneralizedPareto& d);

/// The search starts near the fit by moments to the claims' `mean` and squared coefficient of variation.
template <class Real>
SeverityModel severity_model(SeverityFamily family, double mean, double cv2, double threshold) {
  using std::log;
  const double spread = std::log1p(cv2);
  switch (family) {
    case SeverityFamily::lognormal:
      return {{"location", "scale"},
              true,
              {log(mean) - spread / 2, log(spread) / 2},
              [](double mu, double sigma) {
                const LognormalLaw law{mu, sigma};
                const auto density = [law](double x) {
                  return -whole_power(law.score(x), 2) / 2 - log(x * law.scale / normal_density(0));
                };
                return Candidate{law, density};
              }};
    case SeverityFamily::gamma:
      return {{"shape", "scale"}, false, {-log(cv2), log(mean * cv2)}, [](Real shape, Real scale) {
                const double constant = boost::math::lgamma(shape, InDoubles()) + log(scale);
                const auto density = [=](double x) {
                  return (shape - 1) * log(x / scale) - x / scale - constant;
                };
                return Candidate{GammaLaw<Real>{shape, scale}, density};
              }};
    case SeverityFamily::weibull:
      return {{"shape", "scale"}, false, {-log(cv2) / 2, log(mean)}, [](Real shape, Real scale) {
                const WeibullLaw<Real> law{shape, scale};
                const auto density = [=](double x) {
                  return log(shape / scale) + (shape - 1) * log(x / scale) - law.hazard(x);
                };
                return Candidate{law, density};
              }};
    case SeverityFamily::exponential:
      return {{"mean"}, false, {log(mean), 0}, [](double scale, double) {
                return pareto_candidate({0, scale});
              }};
    case SeverityFamily::pareto:
      return {{"shape"}, false, {log(mean / (mean - threshold)), 0}, [threshold](double shape, double) {
                return pareto_candidate({1 / shape, threshold / shape, threshold});
              }};
    case SeverityFamily::lomax:
      return {{"shape", "scale"}, false, {log(3), log(2 * mean)}, [](double shape, double scale) {
                return pareto_candidate({1 / shape, scale / shape});
              }};
    default:
      return {
          {"shape", "scale"}, true, {0.1, log(mean - threshold)}, [threshold](double shape, double scale) {
            return pareto_candidate({shape, scale, threshold});
          }};
  }
}

}  // namespace detail

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

RISERVA_INLINE Candidate pareto_candidate(const GeneralizedPareto& d) {
  return {d, [d](double x) {
            // Below a shape of -1 the likelihood has no bound.
            return d.shape() <= -1 ? -unlimited
                                   : -std::log(d.scale()) - (1 + d.shape()) * d.cumulative_hazard(x);
          }};
}

}  // namespace riserva::detail
#endif
