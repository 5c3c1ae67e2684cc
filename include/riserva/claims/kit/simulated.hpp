#pragma once

#include <cmath>
#include <memory>
#include <span>
#include <vector>

#include "riserva/claims/kit/projection.hpp"
#include "riserva/claims/kit/summarize.hpp"
#include "riserva/core/threads.hpp"
#include "riserva/distributions/statistics/sample_statistics.hpp"

namespace riserva {

/// An estimate whose reserves are the means of its draws, and whose errors are their standard deviations.
struct SimulatedEstimate : ReserveEstimate {
  std::vector<SampleStatistics> origin_statistics{};
  SampleStatistics total_statistics{};
};

namespace detail {

inline std::span<const double> column_of(const Matrix<double>& draws, std::size_t column) {
  return {&at(draws, 0, column), to_size(draws.rows())};
}

}  // namespace detail

namespace kit {

/// Replaces an estimate's reserves by the statistics of the draws. If only the total was kept, the
/// result has no origins.
SimulatedEstimate with_draws(ReserveEstimate estimate, ReserveDraws draws,
                             const std::vector<double>& probabilities, std::size_t threads);

}  // namespace kit

/// Adds the table `simulation`: each moment with its Monte Carlo error.
Summary summarize(const SimulatedEstimate& result);

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva {
namespace detail {

/// Makes each origin's payments sum to its reserve, by sharing the difference in proportion to their sizes.
inline void rescale_payments(FuturePayments<>& payments, const std::vector<OriginReserve<>>& origins) {
  for (std::size_t i = 0; i < origins.size(); ++i) {
    const std::size_t periods = to_size(payments.amounts.cols());
    double gap = origins[i].reserve;
    double size = 0;
    for (std::size_t k = 0; k < periods; ++k) {
      gap -= at(payments.amounts, i, k);
      size += std::abs(at(payments.amounts, i, k));
    }
    if (size == 0) at(payments.amounts, i, 0) = gap;
    for (std::size_t k = 0; size > 0 && k < periods; ++k)
      at(payments.amounts, i, k) += std::abs(at(payments.amounts, i, k)) * (gap / size);
  }
}

}  // namespace detail

namespace kit {

RISERVA_INLINE SimulatedEstimate with_draws(ReserveEstimate estimate, ReserveDraws draws,
                                            const std::vector<double>& probabilities, std::size_t threads) {
  SimulatedEstimate result{std::move(estimate)};
  check_percentiles(probabilities, result.warnings);
  const std::size_t kept = to_size(draws.origins.cols());
  result.origins.resize(kept);
  result.origin_statistics.resize(kept);
  parallel_for(kept + 1, threads, [&](std::size_t i) {
    Reserve<>& row = i < kept ? result.origins[i] : result.total;
    SampleStatistics& statistics = i < kept ? result.origin_statistics[i] : result.total_statistics;
    statistics =
        sample_statistics(i < kept ? detail::column_of(draws.origins, i)
                                   : std::span<const double>(draws.total.data(), to_size(draws.total.size())),
                          probabilities);
    row.reserve = statistics.mean;
    row.ultimate = row.latest + statistics.mean;
    row.std_error = statistics.std_dev;
    row.percentiles = statistics.percentiles;
    split_reserve(row);
  });
  warn_of_absurd_error(result);
  if (kept == 0) result.future_payments = result.future_incurred = std::nullopt;
  if (result.future_payments) detail::rescale_payments(*result.future_payments, result.origins);
  result.draws = std::make_shared<const ReserveDraws>(std::move(draws));
  return result;
}

}  // namespace kit

RISERVA_INLINE Summary summarize(const SimulatedEstimate& result) {
  Summary summary = summarize(static_cast<const ReserveEstimate&>(result));
  Table table{
      "simulation",
      {{"origin"}, {"mean"}, {"mean_error"}, {"std_dev"}, {"std_dev_error"}, {"skewness", Style::ratio}},
      {},
      Prominence::detail};
  const auto add = [&](std::string label, const SampleStatistics& s) {
    table.rows.push_back({std::move(label), s.mean, s.mean_error, s.std_dev, s.std_dev_error, s.skewness});
  };
  for (std::size_t i = 0; i < result.origins.size(); ++i)
    add(result.origins[i].origin.label(), result.origin_statistics[i]);
  add("total", result.total_statistics);
  summary.tables.push_back(std::move(table));
  summary.figures.push_back({"monte_carlo_error", result.total_statistics.mean_error});
  return summary;
}

}  // namespace riserva
#endif
