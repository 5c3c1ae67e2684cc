#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "riserva/core/names.hpp"
#include "riserva/distributions/any_distribution.hpp"
#include "riserva/distributions/fitting/minimize.hpp"
#include "riserva/distributions/skewed_families.hpp"

namespace riserva {

enum class SeverityFamily {
  lognormal,
  gamma,
  weibull,
  exponential,
  pareto,
  lomax,
  generalized_pareto,
  burr,
  loglogistic,
  loggamma,
  inverse_gaussian
};

inline Names<SeverityFamily> names_of(SeverityFamily) {
  return {{SeverityFamily::lognormal, "lognormal"},
          {SeverityFamily::gamma, "gamma"},
          {SeverityFamily::weibull, "weibull"},
          {SeverityFamily::exponential, "exponential"},
          {SeverityFamily::pareto, "pareto"},
          {SeverityFamily::lomax, "lomax"},
          {SeverityFamily::generalized_pareto, "generalized-pareto"},
          {SeverityFamily::burr, "burr"},
          {SeverityFamily::loglogistic, "loglogistic"},
          {SeverityFamily::loggamma, "loggamma"},
          {SeverityFamily::inverse_gaussian, "inverse-gaussian"}};
}

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

/// A family at some parameters.
struct Candidate {
  AnyDistribution distribution;
  std::function<double(double)> log_density;
};

/// The search runs over numbers that are free of the unit of money, and `natural` turns them into parameters.
struct SeverityModel {
  std::vector<std::string> names;
  SearchPoint start;
  std::function<SearchPoint(const SearchPoint&)> natural;
  std::function<Candidate(const SearchPoint&)> candidate;
  bool first_is_signed = false;
};

/// Where a search starts.
struct ClaimScale {
  double unit;  ///< The claims' geometric mean.
  double mean;
  double cv2;        ///< The squared coefficient of variation.
  double threshold;  ///< The Pareto's minimum, or the generalized Pareto's location.
};

inline Candidate pareto_candidate(const GeneralizedPareto& d) {
  return {d, [d](double x) {
            // Below a shape of -1 the likelihood has no bound.
            return d.shape() <= -1 ? -unlimited
                                   : -std::log(d.scale()) - (1 + d.shape()) * d.cumulative_hazard(x);
          }};
}

inline Candidate burr_candidate(double shape, double power, double scale) {
  return {burr(shape, power, scale), [=](double x) {
            const double t = power * std::log(x / scale);
            return std::log(shape * power / x) - soft_plus(-t) - shape * soft_plus(t);
          }};
}

inline double gamma_log_density(double shape, double scale, double log_gamma, double x) {
  return (shape - 1) * std::log(x / scale) - x / scale - log_gamma - std::log(scale);
}

/// Parameters that are searched for as the logarithms of their ratios to these.
inline SeverityModel model_near(std::vector<std::string> names, const SearchPoint& guess,
                                std::function<Candidate(const SearchPoint&)> candidate) {
  const auto natural = [guess](SearchPoint at) {
    for (std::size_t k = 0; k < at.size(); ++k) at[k] = guess[k] * std::exp(at[k]);
    return at;
  };
  return {std::move(names), SearchPoint(guess.size()), natural, std::move(candidate)};
}

// Above a threshold, the lognormal and the Weibull both tend to a Pareto. Their searches hold that Pareto's
// shape as one coordinate, so that the way to the edge is straight. They stop where a scale would underflow.

inline SeverityModel lognormal_model(const ClaimScale& claims) {
  const double spread = std::sqrt(std::log1p(claims.cv2));
  const auto natural = [=](const SearchPoint& at) {
    const double drop = at[0] * spread * std::exp(2 * at[1]);
    return SearchPoint{std::log(claims.unit) - check_between("the location", drop, -250, 250),
                       spread * std::exp(at[1])};
  };
  const auto candidate = [](const SearchPoint& p) {
    const LognormalLaw law{p[0], p[1]};
    return Candidate{law, [law](double x) {
                       return -whole_power(law.score(x), 2) / 2 - std::log(x * law.scale / normal_density(0));
                     }};
  };
  return {{"location", "scale"}, {0, 0}, natural, candidate, true};
}

inline SeverityModel weibull_model(const ClaimScale& claims) {
  const double guess = 1 / std::sqrt(std::log1p(claims.cv2));
  const auto natural = [=](const SearchPoint& at) {
    const double shape = guess * std::exp(at[0]);
    return SearchPoint{
        shape, claims.unit * std::exp(check_between("the scale", (at[0] - at[1]) / shape, -550, 550))};
  };
  const auto candidate = [](const SearchPoint& p) {
    const WeibullLaw<> law{p[0], p[1]};
    return Candidate{law,
                     [law](double x) { return std::log(law.shape * law.hazard(x) / x) - law.hazard(x); }};
  };
  return {{"shape", "scale"}, {0, 0}, natural, candidate};
}

inline SeverityModel severity_model(SeverityFamily family, const ClaimScale& claims) {
  const double mean = claims.mean;
  const double threshold = claims.threshold;
  const double log_spread = std::sqrt(std::log1p(claims.cv2));
  switch (family) {
    case SeverityFamily::lognormal:
      return lognormal_model(claims);
    case SeverityFamily::weibull:
      return weibull_model(claims);
    case SeverityFamily::gamma:
      return model_near({"shape", "scale"}, {1 / claims.cv2, mean * claims.cv2}, [](const SearchPoint& p) {
        const GammaLaw<> law{p[0], p[1]};
        const double log_gamma = boost::math::lgamma(law.shape, InDoubles());
        return Candidate{law,
                         [=](double x) { return gamma_log_density(law.shape, law.scale, log_gamma, x); }};
      });
    case SeverityFamily::exponential:
      return model_near({"mean"}, {mean}, [](const SearchPoint& p) { return pareto_candidate({0, p[0]}); });
    case SeverityFamily::pareto:
      return model_near({"shape"}, {mean / (mean - threshold)}, [=](const SearchPoint& p) {
        return pareto_candidate({1 / p[0], threshold / p[0], threshold});
      });
    case SeverityFamily::lomax:
      return model_near({"shape", "scale"}, {3, 2 * mean}, [](const SearchPoint& p) {
        return pareto_candidate({1 / p[0], p[1] / p[0]});
      });
    case SeverityFamily::burr:
      return model_near({"shape", "power", "scale"}, {1, 2 / log_spread, claims.unit},
                        [](const SearchPoint& p) { return burr_candidate(p[0], p[1], p[2]); });
    case SeverityFamily::loglogistic:
      return model_near({"shape", "scale"}, {2 / log_spread, claims.unit},
                        [](const SearchPoint& p) { return burr_candidate(1, p[0], p[1]); });
    case SeverityFamily::loggamma: {
      const double rate = std::log(claims.unit) / (log_spread * log_spread);
      return model_near({"shape", "rate"}, {rate * std::log(claims.unit), rate}, [](const SearchPoint& p) {
        const double log_gamma = boost::math::lgamma(p[0], InDoubles());
        return Candidate{loggamma(p[0], p[1]), [=](double x) {
                           return gamma_log_density(p[0], 1 / p[1], log_gamma, std::log(x)) - std::log(x);
                         }};
      });
    }
    case SeverityFamily::inverse_gaussian:
      return model_near({"mean", "shape"}, {mean, mean / claims.cv2}, [](const SearchPoint& p) {
        return Candidate{inverse_gaussian(p[0], p[1]), [p](double x) {
                           return std::log(std::sqrt(p[1] / x) / x * normal_density(0)) -
                                  p[1] / x * whole_power(x / p[0] - 1, 2) / 2;
                         }};
      });
    default:
      return {{"shape", "scale"},
              {0.1, 0},
              [=](const SearchPoint& at) {
                return SearchPoint{at[0], (mean - threshold) * std::exp(at[1])};
              },
              [=](const SearchPoint& p) {
                return pareto_candidate({p[0], p[1], threshold});
              },
              true};
  }
}

}  // namespace riserva::detail
#endif
