#pragma once

#include <iterator>
#include <string>

#include "riserva/tariff/result.hpp"

namespace riserva {

/// One HTML page that plots each factor's relativities with their 95% intervals and their exposure, above the
/// tables of `summary`. It needs no network and runs no script.
std::string tariff_page(const TariffResult& tariff, const Summary& summary, const InputAccounts& inputs = {});

inline std::string tariff_page(const TariffResult& tariff) {
  return tariff_page(tariff, summarize(tariff, RowTables::left_out));
}

}  // namespace riserva

#if RISERVA_DEFINES(REPORT)
#include "riserva/report/parts/summary_page.hpp"

namespace riserva {
namespace detail {

inline std::string factor_charts(const std::vector<Relativity>& levels) {
  std::vector<std::string> names;
  std::vector<double> heights{0, 1};
  std::vector<double> exposures{0};
  double highest = 1;
  for (const Relativity& r : levels) highest = std::max<>(highest, r.relativity);
  for (const Relativity& r : levels) {
    names.push_back(r.level);
    // One thin level's interval must not flatten all the others.
    heights.push_back(std::min<>(r.upper().value_or(r.relativity), 2 * highest));
    heights.push_back(std::clamp(r.one_way, 0.0, 4 * highest));
    exposures.push_back(r.exposure);
  }
  const std::string& factor = levels[0].factor;
  const ChartAxis up = number_axis("Relativity", heights);
  Chart rates("Relativities of " + factor, label_axis(factor, names), up, {.width = 560, .top = 28});
  Chart sizes("Exposure of " + factor, label_axis(factor, names), number_axis("Exposure", exposures),
              {.width = 380, .top = 28});
  rates.legend("Fitted, with 95% interval", "mark");
  rates.legend("One-way", "accent");
  rates.level(1, "rule");
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const Relativity& r = levels[k];
    const auto x = static_cast<double>(k);
    if (r.std_error) rates.line(x, *r.lower(), x, std::min<>(*r.upper(), up.high), "whisker");
    if (r.one_way >= 0 && r.one_way <= up.high)
      rates.dot(x + 0.12, r.one_way, 2.5, "accent", concat(r.level, ", one-way: ", grouped(r.one_way, 3)));
    rates.dot(x, r.relativity, 4, "mark", concat(r.level, ": ", grouped(r.relativity, 3)));
    sizes.box(x - 0.35, 0, x + 0.35, r.exposure, "low", concat(r.level, ": ", grouped(r.exposure, 0)));
  }
  return element("div", "charts", rates.svg() + sizes.svg());
}

}  // namespace detail

RISERVA_INLINE std::string tariff_page(const TariffResult& tariff, const Summary& summary,
                                       const InputAccounts& inputs) {
  using namespace detail;
  const auto amount = [](double value) { return shown(Field{"", value}); };
  std::string html =
      element("div", "figures",
              key_figure("reserve", "Reference premium", amount(tariff.reference_premium),
                         "Technical, at the base levels") +
                  key_figure("count", "Mean premium", amount(tariff.mean_premium), "Over the exposure") +
                  key_figure("count", "Mean cost", amount(tariff.actual_mean),
                             "Fitted: " + amount(tariff.fitted_mean)));
  for (const std::string& factor : tariff.factors) {
    std::vector<Relativity> levels;
    std::copy_if(tariff.relativities.begin(), tariff.relativities.end(), std::back_inserter(levels),
                 [&](const Relativity& r) { return r.factor == factor; });
    html += section("factor", factor, factor_charts(naturally_sorted(std::move(levels))));
  }
  return summary_page(summary, inputs, html);
}

}  // namespace riserva
#endif
