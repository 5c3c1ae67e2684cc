#pragma once

#include <vector>

#include "riserva/core/summary.hpp"
#include "riserva/core/values.hpp"

namespace riserva {

struct WorksheetLine {
  int number = 0;  ///< From 1.
  std::string name{};
  double value = 0;
  std::string formula{};  ///< In line numbers. Empty for an input.
  Style style = Style::ratio;
};

struct RateNeedWorksheet {
  std::vector<WorksheetLine> lines{};  ///< All 26.
  double average_cost = 0;             ///< Line 6.
  double frequency = 0;                ///< Line 11.
  double pure_premium = 0;             ///< Line 14.
  double loadings = 0;                 ///< Line 19.
  double tariff_premium = 0;           ///< Line 20.
  double current_premium = 0;          ///< Line 23.
  double need_before_drift = 0;        ///< Line 24.
  double need = 0;                     ///< Line 26: the factor on today's tariff, so 1.05 is 5% more.
  Warnings warnings{};
};

/// From last year's claims and premiums to the change that the next tariff needs. Coefficients are
/// factors, and loadings are shares of the tariff premium. The numbers are the worksheet's lines.
struct RateNeed {
  double average_cost = 0;      ///< 1: paid and reserved, for each claim with a payment.
  double large_claims = 1;      ///< 2: see LargeClaimAdjustment.
  double reserve_adequacy = 1;  ///< 3: see `reserve_adequacy_coefficient`.
  double cost_trend = 1;        ///< 4: see `cover_trend_coefficient`.
  double defence_costs = 1;     ///< 5: see `defence_cost_coefficient`.

  double frequency = 0;        ///< 7: claims with a payment, for each vehicle-year.
  double late_reports = 1;     ///< 8: see `late_report_coefficient`.
  double reopenings = 1;       ///< 9: see `reopening_coefficient`.
  double frequency_trend = 1;  ///< 10: see `cover_trend_coefficient`.

  double guarantee_fund = 1;     ///< 12: see `guarantee_fund_coefficient`.
  double investment_return = 1;  ///< 13: see `investment_return_coefficient`.

  double acquisition = 0;  ///< 15
  double settlement = 0;   ///< 16
  double general = 0;      ///< 17
  double safety = 0;       ///< 18

  double earned_premium = 0;  ///< 21: for each vehicle-year.
  double current_tariff = 1;  ///< 22: see `current_tariff_coefficient`.
  double bonus_malus = 1;     ///< 25: see BonusMalusDrift.

  /// Throws InputError, naming the line, for an input out of range or loadings that reach 100%.
  [[nodiscard]] RateNeedWorksheet worksheet() const;
};

/// The table `lines`, where each value stands under `amount`, `factor` or `share`.
Summary summarize(const RateNeedWorksheet& sheet);

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)

namespace riserva {

RISERVA_INLINE RateNeedWorksheet RateNeed::worksheet() const {
  RateNeedWorksheet sheet;
  const auto add = [&](std::string name, double value, std::string formula, Style style) {
    const int number = static_cast<int>(sheet.lines.size()) + 1;
    kit::check_finite(kit::concat("line ", number, ", ", name, ","), value);
    sheet.lines.push_back({number, std::move(name), value, std::move(formula), style});
    return value;
  };
  const auto label = [&](const char* name) {
    return kit::concat("line ", sheet.lines.size() + 1, ", ", name, ",");
  };
  const auto input = [&](const char* name, double value, Style style = Style::ratio) {
    if (style == Style::amount) kit::check_positive(label(name), value);
    if (style != Style::amount)
      kit::check_value(style == Style::percent ? kit::ValueKind::share : kit::ValueKind::index, label(name),
                       value, sheet.warnings);
    if (style == Style::ratio && ((value >= 0.1 && value < 0.5) || (value > 1.5 && value <= 10)))
      sheet.warnings.push_back(
          {"implausible_value", kit::concat("It is unusual that ", label(name), " is ", value,
                                            ". It was used as a factor. Write a rise of 20% as 1.2")});
    add(name, value, "", style);
  };
  const auto addition = [&](const char* name, double value) {
    if (value >= 0.5 && value < 1)
      sheet.warnings.push_back(
          {"implausible_value",
           kit::concat("It is unusual that ", label(name), " is ", value,
                       ", since it can only add to the cost. Write a rise of 5% as 1.05")});
    input(name, value);
  };

  input("observed average cost", average_cost, Style::amount);
  input("large claims", large_claims);
  input("reserve adequacy", reserve_adequacy);
  input("cost trend", cost_trend);
  addition("defence costs", defence_costs);
  sheet.average_cost =
      add("average cost", average_cost * large_claims * reserve_adequacy * cost_trend * defence_costs,
          "(1) \xC3\x97 (2) \xC3\x97 (3) \xC3\x97 (4) \xC3\x97 (5)", Style::amount);
  if (kit::check_positive(label("observed frequency"), frequency) > 1)
    sheet.warnings.push_back(
        {"implausible_value", kit::concat("It is unusual that the claim frequency is ", frequency,
                                          " a year. It was used as given. Write 8% as 0.08")});
  add("observed frequency", frequency, "", Style::ratio);
  addition("late reports", late_reports);
  input("reopenings", reopenings);
  input("frequency trend", frequency_trend);
  sheet.frequency = add("frequency", frequency * late_reports * reopenings * frequency_trend,
                        "(7) \xC3\x97 (8) \xC3\x97 (9) \xC3\x97 (10)", Style::ratio);
  addition("guarantee fund", guarantee_fund);
  if (investment_return > 1.02 && investment_return <= 1.5)
    sheet.warnings.push_back(
        {"implausible_value",
         kit::concat("It is unusual that ", label("investment return"), " is ", investment_return,
                     ", since it discounts the claims. A return above 0 gives a factor below 1")});
  input("investment return", investment_return);
  sheet.pure_premium =
      add("pure premium", sheet.average_cost * sheet.frequency * guarantee_fund * investment_return,
          "(6) \xC3\x97 (11) \xC3\x97 (12) \xC3\x97 (13)", Style::amount);
  input("acquisition loading", acquisition, Style::percent);
  input("settlement loading", settlement, Style::percent);
  input("general loading", general, Style::percent);
  input("safety loading", safety, Style::percent);
  sheet.loadings = add("loadings", acquisition + settlement + general + safety, "(15) + (16) + (17) + (18)",
                       Style::percent);
  if (sheet.loadings > 1 - 1e-12) {
    kit::refuse("the loadings in lines 15 to 18 add up to ", 100 * sheet.loadings,
                "%, but must stay below 100%. Lower them");
  }
  sheet.tariff_premium =
      add("tariff premium", sheet.pure_premium / (1 - sheet.loadings), "(14) / (1 - (19))", Style::amount);
  input("earned premium", earned_premium, Style::amount);
  input("current tariff level", current_tariff);
  sheet.current_premium =
      add("current premium", earned_premium * current_tariff, "(21) \xC3\x97 (22)", Style::amount);
  sheet.need_before_drift = add("need before bonus-malus", sheet.tariff_premium / sheet.current_premium,
                                "(20) / (23)", Style::ratio);
  input("bonus-malus drift", bonus_malus);
  sheet.need = add("need", sheet.need_before_drift * bonus_malus, "(24) \xC3\x97 (25)", Style::ratio);
  return sheet;
}

RISERVA_INLINE Summary summarize(const RateNeedWorksheet& sheet) {
  Table table{"lines",
              {{"line", Style::plain},
               {"item", Style::plain},
               {"amount"},
               {"factor", Style::ratio},
               {"share", Style::percent},
               {"formula", Style::plain}}};
  for (const WorksheetLine& line : sheet.lines) {
    const auto under = [&](Style style) { return line.style == style ? Value(line.value) : Value(); };
    table.rows.push_back({line.number, line.name, under(Style::amount), under(Style::ratio),
                          under(Style::percent), line.formula.empty() ? Value() : Value(line.formula)});
  }
  return {.title = "Rate need",
          .tables = {std::move(table)},
          .figures = {{"pure_premium", sheet.pure_premium},
                      {"tariff_premium", sheet.tariff_premium},
                      {"current_premium", sheet.current_premium},
                      {"need", sheet.need, Style::ratio}},
          .warnings = sheet.warnings};
}

}  // namespace riserva
#endif
