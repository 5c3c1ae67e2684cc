#pragma once

#include <string>

#include "riserva/distributions/fitting/claims_fit.hpp"

namespace riserva {

/// One HTML page that plots the fitted tails against the claims, with the mean-excess and Hill plots and the
/// fit's tables. It needs no network and runs no script.
std::string fit_page(const ClaimsFit& fit, const InputAccounts& inputs = {});

}  // namespace riserva

#if RISERVA_DEFINES(REPORT)
#include "riserva/report/parts/summary_page.hpp"

namespace riserva {
namespace detail {

/// Marks are placed at the logarithms to base 10.
inline ChartAxis decade_axis(std::string title, double least, double most) {
  ChartAxis axis{std::move(title), std::floor(std::log10(least)), std::ceil(std::log10(most))};
  axis.high = std::max<>(axis.high, axis.low + 1);
  for (auto power = static_cast<int>(axis.low); power <= axis.high; ++power)
    axis.ticks.push_back({static_cast<double>(power), grouped(std::pow(10, power), std::max<>(-power, 0))});
  return axis;
}

inline std::string tail_chart(const ClaimsFit& fit) {
  const std::vector<SurvivalPoint> seen = observed_survival(fit.claims);
  const ChartAxis across = decade_axis("Claim", seen.front().amount, 1.5 * seen.back().amount);
  const ChartAxis up = decade_axis("Chance of a claim this large", seen.back().probability / 3, 1);
  Chart chart("The fitted tails against the claims", across, up, {.height = 440, .top = 30});
  chart.legend("Claims", "mark");
  constexpr std::array<std::string_view, 4> colours{"#d55e00", "#009e73", "#cc79a7", "#8a8f98"};
  for (std::size_t k = 0; k < std::min<>(fit.fits.size(), colours.size()); ++k) {
    const AnyDistribution claim = fit.fits[k].observed();
    ChartPoints curve;
    for (int step = 0; step <= 200; ++step) {
      const double x = across.low + (across.high - across.low) * step / 200;
      if (const double y = std::log10(claim.survival(std::pow(10, x))); y >= up.low) curve.emplace_back(x, y);
    }
    chart.path(curve, "", colours[k], fit.fits[k].model);
    chart.legend(fit.fits[k].family, "", colours[k]);
  }
  // Every one of the largest claims is drawn, and the rest ever more thinly.
  for (std::size_t rank = 1; rank <= seen.size(); rank += 1 + rank / 100) {
    const SurvivalPoint& point = seen[seen.size() - rank];
    chart.dot(std::log10(point.amount), std::log10(point.probability), 2.5, "mark", concat(point.amount));
  }
  return chart.svg();
}

inline std::string threshold_chart(const std::vector<TailRow>& rows, const std::string& title,
                                   double TailRow::*figure) {
  std::vector<double> thresholds;
  std::vector<double> figures{0};
  for (const TailRow& row : rows) {
    if (row.claims < 3) continue;
    thresholds.push_back(row.threshold);
    figures.push_back(row.*figure);
  }
  Chart chart(title + " by threshold", number_axis("Threshold", thresholds), number_axis(title, figures),
              {.width = 470});
  for (std::size_t k = 0; k < thresholds.size(); ++k) chart.dot(thresholds[k], figures[k + 1], 3, "mark");
  return chart.svg();
}

}  // namespace detail

RISERVA_INLINE std::string fit_page(const ClaimsFit& fit, const InputAccounts& inputs) {
  using namespace detail;
  const std::string tails = paragraph(
                                "The indexed claims, allowing for thresholds and limits, and the best "
                                "families. Both scales are logarithmic, so a Pareto is a straight line.") +
                            tail_chart(fit);
  const std::string thresholds = paragraph(
                                     "Above the threshold where a Pareto tail begins, the mean excess rises "
                                     "in a line and Hill's shape is level.") +
                                 element("div", "charts",
                                         threshold_chart(fit.tail, "Mean excess", &TailRow::mean_excess) +
                                             threshold_chart(fit.tail, "Hill's shape", &TailRow::hill_shape));
  return summary_page(summarize(fit), inputs,
                      element("pre", "", escaped(fit.model())) + section("tails", "Fitted tails", tails) +
                          section("thresholds", "Where the tail begins", thresholds));
}

}  // namespace riserva
#endif
