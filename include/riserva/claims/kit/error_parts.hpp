#pragma once

#include <vector>

#include "riserva/claims/kit/summarize.hpp"

namespace riserva {

/// A standard error in its two parts, whose squares add up to its square.
template <RealNumber Real = double>
struct ErrorParts {
  Real process{};     ///< From the randomness of future payments.
  Real estimation{};  ///< From the uncertainty of the parameters.
};

namespace kit {

/// Sets a row's standard error from its two variances.
template <RealNumber Real>
ErrorParts<Real> set_error(Reserve<Real>& row, const Real& process, const Real& estimation) {
  row.std_error = root(Real(process + estimation));
  return {root(process), root(estimation)};
}

template <RealNumber Real>
void add_error_columns(Summary& summary, const std::vector<ErrorParts<Real>>& origins,
                       const ErrorParts<Real>& total) {
  add_column(
      summary, {"process_error"}, [&](std::size_t i) { return origins[i].process; }, total.process);
  add_column(
      summary, {"estimation_error"}, [&](std::size_t i) { return origins[i].estimation; }, total.estimation);
}

}  // namespace kit

}  // namespace riserva
