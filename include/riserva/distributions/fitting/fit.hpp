#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/core/summary.hpp"

namespace riserva {

enum class FitBy { likelihood, moments };

inline Names<FitBy> names_of(FitBy) {
  return {{FitBy::likelihood, "likelihood"}, {FitBy::moments, "moments"}};
}

struct FittedParameter {
  std::string name{};
  double value = 0;
  std::optional<double> std_error{};  ///< From the observed information, for a fit by likelihood.
};

/// What every fit of a distribution reports.
struct DistributionFit {
  std::string family{};
  FitBy method = FitBy::likelihood;
  std::vector<FittedParameter>
      parameters{};                        ///< The estimated ones, in the order that the family takes them.
  std::optional<double> log_likelihood{};  ///< Empty if a fit by moments rules out a claim.
  std::optional<double> aic{};
  Warnings warnings{};

  void set_log_likelihood(double value) {
    if (!std::isfinite(value)) return;
    log_likelihood = value;
    aic = 2 * (static_cast<double>(parameters.size()) - value);
  }
};

Summary summarize(const DistributionFit& fit);

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {

RISERVA_INLINE Summary summarize(const DistributionFit& fit) {
  Table table{"parameters", {{"parameter"}, {"value", Style::ratio}, {"std_error", Style::ratio}}};
  for (const FittedParameter& p : fit.parameters) table.rows.push_back({p.name, p.value, p.std_error});
  return {.title = "Fitted " + fit.family,
          .tables = {table},
          .figures = {{"log_likelihood", fit.log_likelihood}, {"aic", fit.aic}},
          .options = {{"family", fit.family}, {"method", fit.method}},
          .warnings = fit.warnings};
}

}  // namespace riserva
#endif
