#pragma once

#include <optional>
#include <set>
#include <vector>

#include "riserva/core/series.hpp"
#include "riserva/reinsurance/treaties/proportional.hpp"

namespace riserva {

/// A past year of the cedant's business, in the money of its day.
struct ExperienceYear {
  Period year{};
  double premium = 0;
  InsuredLosses claims{};
};

struct BurningCostResult {
  struct Row {
    Period year{};
    double premium = 0;  ///< Indexed, as are the amounts.
    double gross = 0;
    double ceded = 0;
  };

  std::vector<Row> years{};
  double pooled_rate = 0;  ///< All the ceded claims over all the premium.
  double mean_rate = 0;    ///< The mean of the years' own rates.
  double loaded_pooled_rate = 0;
  double loaded_mean_rate = 0;
  std::vector<Field> options{};
  Warnings warnings{};
};

/// What a treaty would have cost in past years, as a rate on the cedant's premium. Claims are indexed
/// before the treaty sees them, so those that were below its priority must be in the history too.
struct BurningCost {
  TreatyPremium loading = 0;  ///< As in 0.45.
  Series claims_index{};      ///< Levels, not rates, for each past year and for `priced_year`.
  Series premium_index{};
  std::optional<Period> priced_year{};  ///< Needed with an index.

  /// With no treaty, the claims are the reinsurer's own payments. Throws InputError for an empty
  /// history, a repeated year, a premium that isn't positive, or a year that an index lacks.
  template <Treaty T = QuotaShare>
  [[nodiscard]] BurningCostResult fit(const std::vector<ExperienceYear>& history,
                                      const T& treaty = QuotaShare{1}) const {
    if (history.empty()) kit::refuse("the history is empty. Give at least one year");
    BurningCostResult result;
    std::set<Period> seen;
    double premium = 0;
    for (const ExperienceYear& past : history) {
      if (!seen.insert(past.year).second) kit::refuse(past.year, " is in the history twice. Keep one");
      kit::check_positive(kit::concat("the premium of ", past.year), past.premium);
      const double growth = factor(claims_index, past.year, "the claims index");
      InsuredLosses claims = past.claims;
      for (InsuredLoss& claim : claims) {
        claim.amount *= growth;
        if (claim.sum_insured) *claim.sum_insured *= growth;
      }
      const Cession cession = treaty.cede(claims);
      kit::add_warnings(result.warnings, cession.warnings);
      result.years.push_back({past.year, past.premium * factor(premium_index, past.year, "the premium index"),
                              cession.gross, cession.ceded});
      premium += result.years.back().premium;
      result.pooled_rate += cession.ceded;
      result.mean_rate += cession.ceded / result.years.back().premium / static_cast<double>(history.size());
    }
    result.pooled_rate /= premium;
    result.loaded_pooled_rate = result.pooled_rate * (1 + loading);
    result.loaded_mean_rate = result.mean_rate * (1 + loading);
    result.options = {{"loading", static_cast<double>(loading), Style::percent},
                      {"priced_year", priced_year ? Value(priced_year->label()) : Value()}};
    if (result.pooled_rate == 0)
      result.warnings.push_back(
          {"no_burn", "No past claim reaches the cover, so its cost is unknown, not 0"});
    return result;
  }

 private:
  [[nodiscard]] double factor(const Series& index, Period year, std::string_view what) const;
};

Summary summarize(const BurningCostResult& result);

}  // namespace riserva

#if RISERVA_DEFINES(REINSURANCE)

namespace riserva {

RISERVA_INLINE double BurningCost::factor(const Series& index, Period year, std::string_view what) const {
  if (index.empty()) return 1;
  if (!priced_year) kit::refuse(what, " needs a year to index to. Give priced_year");
  return kit::check_positive(what, index.at(*priced_year, what)) /
         kit::check_positive(what, index.at(year, what));
}

RISERVA_INLINE Summary summarize(const BurningCostResult& result) {
  Table table{"years", {{"year"}, {"premium"}, {"gross"}, {"ceded"}, {"rate", Style::ratio}}};
  for (const auto& row : result.years)
    table.rows.push_back({row.year.label(), row.premium, row.gross, row.ceded, row.ceded / row.premium});
  return {.title = "Burning cost",
          .tables = {table},
          .figures = {{"pooled_rate", result.pooled_rate, Style::ratio},
                      {"mean_rate", result.mean_rate, Style::ratio},
                      {"loaded_pooled_rate", result.loaded_pooled_rate, Style::ratio},
                      {"loaded_mean_rate", result.loaded_mean_rate, Style::ratio}},
          .options = result.options,
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
