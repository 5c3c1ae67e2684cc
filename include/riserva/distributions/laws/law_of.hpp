#pragma once

#include <boost/math/distributions/complement.hpp>
#include <boost/math/distributions/fwd.hpp>
#include <stdexcept>

#include "riserva/distributions/generalized_pareto.hpp"
#include "riserva/distributions/laws/count.hpp"

// `law_of` gives any Distribution the members that the verbs work from.
namespace riserva::detail {

/// Runs a foreign function, and turns its exceptions into ours.
template <class Call>
double guarded(std::string_view what, Call call) {
  try {
    return static_cast<double>(call());
  } catch (const Error&) {
    throw;
  } catch (const std::domain_error& error) {
    refuse(what, " is infinite or undefined: ", error.what());
  } catch (const std::runtime_error& error) {
    refuse(what, " could not be computed: ", error.what());
  }
}

/// Boost.Math answers with the largest double for some infinite moments.
double finite_moment(double value, int order);

// These stand outside ForeignLaw, whose members would hide the free functions of the same names.
template <Distribution D>
double foreign_moment(const D& d, int order) {
  return finite_moment(
      guarded(order == 1 ? "the mean" : "the variance", [&] { return order == 1 ? mean(d) : variance(d); }),
      order);
}

template <Distribution D>
double foreign_quantile(const D& d, double p) {
  return guarded("the quantile", [&] { return quantile(d, p); });
}

template <Distribution D>
double foreign_side(const D& d, double x, bool below) {
  if (std::isinf(x)) return (x > 0) == below ? 1 : 0;
  const double probability = guarded("the probability", [&]() -> double {
    if constexpr (requires { typename D::policy_type; }) {
      if (x < range(d).first || x >= range(d).second) return (x >= range(d).second) == below ? 1 : 0;
      return below ? cdf(d, x) : cdf(boost::math::complement(d, x));
    } else {
      return below ? cdf(d, x) : 1 - cdf(d, x);
    }
  });
  if (!(std::abs(probability - 0.5) < 0.5 + 1e-9)) {
    refuse("the distribution gives a probability of ", probability, " at ", x,
           ", so its formula has overflowed. Use the library's own family of that name");
  }
  return probability;
}

/// A continuous distribution that is known only by its free functions.
template <Distribution D>
struct ForeignLaw {
  D d;

  [[nodiscard]] double mean() const { return foreign_moment(d, 1); }
  [[nodiscard]] double variance() const { return foreign_moment(d, 2); }
  [[nodiscard]] double cdf(double x) const { return foreign_side(d, x, true); }
  [[nodiscard]] double survival(double x) const { return foreign_side(d, x, false); }
  [[nodiscard]] double quantile(double p) const { return foreign_quantile(d, p); }
};

template <class D>
decltype(auto) law_of(const D& d) {
  if constexpr (MemberDistribution<D>) {
    return (d);
  } else {
    return ForeignLaw<D>{d};
  }
}

template <class Policy>
NormalLaw law_of(const boost::math::normal_distribution<double, Policy>& d) {
  return {d.mean(), d.standard_deviation()};
}

template <class Policy>
LognormalLaw law_of(const boost::math::lognormal_distribution<double, Policy>& d) {
  return {d.location(), d.scale()};
}

template <class Policy>
GammaLaw<> law_of(const boost::math::gamma_distribution<double, Policy>& d) {
  return {d.shape(), d.scale()};
}

template <class Policy>
WeibullLaw<> law_of(const boost::math::weibull_distribution<double, Policy>& d) {
  return {d.shape(), d.scale()};
}

template <class Policy>
GeneralizedPareto law_of(const boost::math::exponential_distribution<double, Policy>& d) {
  return {0, 1 / d.lambda()};
}

template <class Policy>
GeneralizedPareto law_of(const boost::math::pareto_distribution<double, Policy>& d) {
  return {1 / d.shape(), d.scale() / d.shape(), d.scale()};
}

template <class Policy>
CountLaw<CountFamily::poisson> law_of(const boost::math::poisson_distribution<double, Policy>& d) {
  return {d.mean(), 0};
}

template <class Policy>
CountLaw<CountFamily::negative_binomial> law_of(
    const boost::math::negative_binomial_distribution<double, Policy>& d) {
  const double p = check_positive("the negative binomial's probability", d.success_fraction());
  return {d.successes(), (1 - p) / p};
}

template <class Policy>
CountLaw<CountFamily::negative_binomial> law_of(
    const boost::math::geometric_distribution<double, Policy>& d) {
  const double p = check_positive("the geometric's probability", d.success_fraction());
  return {1, (1 - p) / p};
}

template <class Policy>
CountLaw<CountFamily::binomial> law_of(const boost::math::binomial_distribution<double, Policy>& d) {
  if (d.trials() != std::floor(d.trials()))
    refuse("the binomial has ", d.trials(), " trials, but needs a whole number");
  return {d.trials(), -d.success_fraction()};
}

template <class Policy>
CountLaw<CountFamily::binomial> law_of(const boost::math::bernoulli_distribution<double, Policy>& d) {
  return {1, -d.success_fraction()};
}

template <class D>
using LawOf = std::remove_cvref_t<decltype(law_of(std::declval<const D&>()))>;

template <class Law>
double law_draw(const Law& law, RandomStream& stream) {
  if constexpr (requires { law.draw(stream); }) {
    return law.draw(stream);
  } else {
    return law.quantile(draw_uniform(stream));
  }
}

}  // namespace riserva::detail

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva::detail {

RISERVA_INLINE double finite_moment(double value, int order) {
  if (!(std::abs(value) < (std::numeric_limits<double>::max)())) throw InfiniteMoment(order);
  return value;
}

}  // namespace riserva::detail
#endif
