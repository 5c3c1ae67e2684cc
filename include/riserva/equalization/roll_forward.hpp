#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "riserva/equalization/rule.hpp"

namespace riserva {

struct FundStart {
  double balance = 0;
  std::optional<int> year{};  ///< By default the first that the rule has enough history for.
};

struct EqualizationResult {
  std::string rule{};
  std::vector<FundYear> years{};
  std::vector<Field> options{};
  Warnings warnings{};
};

/// Takes a fund through a history under any rule, and holds each balance between the rule's floor
/// and cap. Throws InputError if the history is too short for the rule.
EqualizationResult roll_forward(const AnyEqualizationRule& rule, const LossRatioHistory& history,
                                const FundStart& start = {});

Summary summarize(const EqualizationResult& result);

}  // namespace riserva

#if RISERVA_DEFINES(EQUALIZATION)

namespace riserva {
namespace detail {

/// The fund's years, from position `first` of the history to its end.
inline std::vector<FundYear> fund_years(const AnyEqualizationRule& rule,
                                        std::span<const LossRatioYear> history, std::size_t first,
                                        double balance) {
  check_non_negative("the opening balance", balance);
  std::vector<FundYear> years;
  years.reserve(history.size() - first);
  for (std::size_t k = first; k < history.size(); ++k) {
    FundYear row{rule.step({history.first(k + 1), years, balance}), history[k].year, history[k].premium,
                 history[k].loss_ratio, balance};
    const double asked = balance + row.interest + row.experience;
    const double cap = row.cap.value_or(std::max<>(asked, row.floor));
    if (!std::isfinite(asked + row.floor + cap) || row.floor < 0 || row.floor > cap) {
      refuse("in ", row.year, " the rule ", rule.name, " asks for a balance of ", asked, " between ",
             row.floor, " and ", cap, ". All must be finite, with the floor from 0 to the cap");
    }
    row.balance = balance = std::clamp(asked, row.floor, cap);
    row.adjustment = row.balance - asked;
    row.transfer = row.balance - row.opening;
    years.push_back(row);
  }
  return years;
}

}  // namespace detail

RISERVA_INLINE EqualizationResult roll_forward(const AnyEqualizationRule& rule,
                                               const LossRatioHistory& history, const FundStart& start) {
  const auto& years = history.years();
  if (start.year)
    kit::check_between("the fund's first year", *start.year, years.front().year, years.back().year);
  const std::size_t first =
      start.year ? static_cast<std::size_t>(*start.year - years.front().year) : rule.years_observed(years);
  if (first >= years.size())
    kit::refuse("the rule ", rule.name, " only observes every year up to ", years.back().year,
                ". Give a longer history");
  EqualizationResult result{rule.name, detail::fund_years(rule, years, first, start.balance), rule.options()};
  result.warnings = rule.review({years, result.years, result.years.back().balance});
  kit::add_warnings(result.warnings, rule.warnings());
  if (!start.year && first > 0) {
    result.warnings.push_back(
        {"observation_only", kit::concat("The years before ", years[first].year,
                                         " only supply the rule's estimates, and the fund starts then")});
  }
  return result;
}

RISERVA_INLINE Summary summarize(const EqualizationResult& result) {
  Table years{"years",
              {{"year", Style::plain},
               {"premium"},
               {"loss_ratio", Style::percent},
               {"opening"},
               {"interest"},
               {"experience"},
               {"adjustment"},
               {"transfer"},
               {"balance"},
               {"cap"}}};
  Table inputs{"rule_inputs",
               {{"year", Style::plain},
                {"status", Style::plain},
                {"mean_loss_ratio", Style::percent},
                {"loss_ratio_std_dev", Style::percent},
                {"floor"},
                {"margin", Style::percent}},
               {},
               Prominence::detail};
  for (const FundYear& y : result.years) {
    years.rows.push_back({y.year, y.premium, y.loss_ratio, y.opening, y.interest, y.experience, y.adjustment,
                          y.transfer, y.balance, y.cap});
    inputs.rows.push_back({y.year, y.status, y.mean_loss_ratio, y.loss_ratio_std_dev, y.floor, y.margin});
  }
  Summary summary{.title = result.rule + " equalization reserve",
                  .tables = {std::move(years), std::move(inputs)},
                  .options = {{"rule", result.rule}},
                  .warnings = result.warnings};
  kit::extend(summary.options, result.options);
  return summary;
}

}  // namespace riserva
#endif
