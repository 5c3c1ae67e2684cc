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
  std::optional<double> bic{};
  std::string model{};  ///< As the command `aggregate` takes it: "lognormal:7,1.5".

  /// The BIC needs the number of observations.
  void set_log_likelihood(double value, std::size_t observations = 0) {
    if (!std::isfinite(value)) return;
    const auto count = static_cast<double>(parameters.size());
    log_likelihood = value;
    aic = 2 * (count - value);
    if (observations > 0) bic = count * std::log(static_cast<double>(observations)) - 2 * value;
  }
};

namespace detail {

inline std::string model_text(std::string family, const std::vector<double>& parameters) {
  for (std::size_t k = 0; k < parameters.size(); ++k) family += concat(k == 0 ? ':' : ',', parameters[k]);
  return family;
}

}  // namespace detail

Summary summarize(const DistributionFit& fit);

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {

RISERVA_INLINE Summary summarize(const DistributionFit& fit) {
  Table table{"parameters", {{"parameter"}, {"value", Style::ratio}, {"std_error", Style::ratio}}};
  for (const FittedParameter& p : fit.parameters) table.rows.push_back({p.name, p.value, p.std_error});
  return {.title = "Fitted " + fit.family,
          .tables = {table},
          .figures = {{"log_likelihood", fit.log_likelihood}, {"aic", fit.aic}, {"bic", fit.bic}},
          .options = {{"family", fit.family}, {"method", fit.method}},
          .warnings = fit.warnings};
}

}  // namespace riserva
#endif
