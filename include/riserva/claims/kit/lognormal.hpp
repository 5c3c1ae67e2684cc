#pragma once

#include <cmath>
#include <vector>

#include "riserva/claims/kit/error_parts.hpp"

namespace riserva::kit {

/// Amounts whose logarithms are normal. They share uncertain parameters, and are otherwise independent.
struct LognormalAmounts {
  std::vector<std::size_t> rows{};  ///< Each one's origin.
  ColumnVector<> log_means{};
  ColumnVector<> own_variances{};  ///< Of each logarithm, given the parameters.
  Matrix<> shared{};               ///< The covariances of the logarithms that the parameters cause.

  [[nodiscard]] double mean(std::size_t k) const {
    const Eigen::Index at = to_index(k);
    return std::exp(log_means[at] + (own_variances[at] + shared(at, at)) / 2);
  }
};

/// Sets the errors of each origin's sum of the amounts, and of the total, which comes last in the answer.
/// Throws InputError if one overflows.
std::vector<ErrorParts<>> set_lognormal_errors(ReserveEstimate& estimate, const LognormalAmounts& amounts);

}  // namespace riserva::kit

#if RISERVA_DEFINES(CLAIMS)

namespace riserva::kit {

RISERVA_INLINE std::vector<ErrorParts<>> set_lognormal_errors(ReserveEstimate& estimate,
                                                              const LognormalAmounts& amounts) {
  const std::size_t total = estimate.origins.size();
  std::vector<double> process(total + 1);
  std::vector<double> estimation(total + 1);
  std::vector<double> means(amounts.rows.size());
  for (std::size_t a = 0; a < means.size(); ++a) means[a] = amounts.mean(a);
  for (std::size_t a = 0; a < means.size(); ++a) {
    const std::size_t row = amounts.rows[a];
    const double own = square(means[a]) * std::exp(at(amounts.shared, a, a)) *
                       std::expm1(amounts.own_variances[to_index(a)]);
    process[row] += own;
    process[total] += own;
    for (std::size_t b = 0; b < means.size(); ++b) {
      const double covariance = means[a] * means[b] * std::expm1(at(amounts.shared, b, a));
      estimation[total] += covariance;
      if (amounts.rows[b] == row) estimation[row] += covariance;
    }
  }
  std::vector<ErrorParts<>> errors;
  for (std::size_t i = 0; i <= total; ++i) {
    if (!std::isfinite(process[i] + estimation[i]))
      refuse(estimate.method, " has no finite error",
             i < total ? concat(" for origin ", estimate.origins[i].origin) : "",
             ", since the logarithms scatter too widely. Look for a tiny value");
    errors.push_back(set_error<double>(i < total ? estimate.origins[i] : estimate.total, process[i],
                                       estimation[i] > 0 ? estimation[i] : 0));
  }
  return errors;
}

}  // namespace riserva::kit
#endif
