#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/core/summary.hpp"
#include "riserva/tariff/cells.hpp"

namespace riserva {

/// One level's experience, whatever the other factors are.
struct OneWayLevel {
  std::string factor{};
  std::string level{};
  double exposure = 0;
  double pure_premium = 0;               ///< Cost over exposure.
  double relative_to_mean = 0;           ///< That over the whole book's.
  std::optional<double> frequency{};     ///< If claims are counted.
  std::optional<double> average_cost{};  ///< If it has any.
  std::optional<double> loss_ratio{};    ///< On current premiums, if they are given.
};

struct OneWayAnalysis {
  std::vector<OneWayLevel> levels{};
  Warnings warnings{};
};

/// Each factor on its own. Where factors are correlated, multiplying these figures charges twice for
/// one risk. Throws InputError unless the total cost is positive.
OneWayAnalysis one_way_analysis(const TariffBook& book);

inline OneWayAnalysis one_way_analysis(const TariffCells& cells) { return one_way_analysis(cells.book()); }

/// Levels are in their natural order.
Summary summarize(const OneWayAnalysis& result);

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)

namespace riserva {

RISERVA_INLINE OneWayAnalysis one_way_analysis(const TariffBook& book) {
  book.check_exposure();
  const TariffLevel& total = book.total();
  const double mean = kit::check_positive("the total cost", total.cost) / total.exposure;
  OneWayAnalysis result{.warnings = book.warnings()};
  for (const TariffFactor& factor : book.factors()) {
    for (const TariffLevel& level : factor.levels) {
      OneWayLevel row{factor.name, level.name, level.exposure, level.cost / level.exposure,
                      level.cost / level.exposure / mean};
      if (book.has_claims()) row.frequency = level.claims / level.exposure;
      if (level.claims > 0) row.average_cost = level.cost / level.claims;
      if (book.has_current_premiums()) row.loss_ratio = level.cost / level.current_income;
      result.levels.push_back(std::move(row));
    }
  }
  return result;
}

RISERVA_INLINE Summary summarize(const OneWayAnalysis& result) {
  Table table{"one_way",
              {{"factor", Style::plain},
               {"level", Style::plain},
               {"exposure", Style::count},
               {"pure_premium"},
               {"relative_to_mean", Style::ratio},
               {"frequency", Style::ratio},
               {"average_cost"},
               {"loss_ratio", Style::percent}}};
  for (const auto& x : detail::naturally_sorted(result.levels)) {
    table.rows.push_back({x.factor, x.level, x.exposure, x.pure_premium, x.relative_to_mean, x.frequency,
                          x.average_cost, x.loss_ratio});
  }
  return {.title = "One-way analysis", .tables = {std::move(table)}, .warnings = result.warnings};
}

}  // namespace riserva
#endif
