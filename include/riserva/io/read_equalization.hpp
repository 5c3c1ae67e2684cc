#pragma once

#include <map>
#include <optional>
#include <vector>

#include "riserva/equalization/finnish_lines.hpp"
#include "riserva/equalization/history.hpp"
#include "riserva/io/sheet.hpp"

namespace riserva {

/// Reads the columns `year`, `premium`, and `loss_ratio` or else `claims`. It also takes
/// `mean_loss_ratio`, `loss_ratio_std_dev` and `expense_ratio`, whose cells may be empty. Throws InputError.
LossRatioHistory read_loss_ratio_history(const Source& source, const TextOptions& text = {});

/// Reads the columns `line, claim_count, mean_claim, second_moment, third_moment, fluctuation_loading,
/// opening, premium, claims, mean_loss_ratio, correction`. See FinnishLine. Throws InputError.
std::vector<FinnishLine> read_finnish_lines(const Source& source, const TextOptions& text = {});

}  // namespace riserva

#if RISERVA_DEFINES(IO)

namespace riserva {

RISERVA_INLINE LossRatioHistory read_loss_ratio_history(const Source& source, const TextOptions& text) {
  Sheet sheet(source, text);
  const std::size_t year = sheet.column("year");
  const std::size_t premium = sheet.column("premium");
  const auto claims = sheet.find_column({"loss_ratio"}) ? std::nullopt : sheet.find_column({"claims"});
  const std::size_t loss = claims ? *claims : sheet.column("loss_ratio");
  const auto mean = sheet.find_column({"mean_loss_ratio"});
  const auto std_dev = sheet.find_column({"loss_ratio_std_dev"});
  const auto expenses = sheet.find_column({"expense_ratio"});
  const auto given = [&](std::optional<std::size_t> column) {
    return column ? sheet.optional_number(*column) : std::nullopt;
  };

  std::vector<LossRatioYear> years;
  std::map<int, std::size_t> lines;
  while (sheet.next()) {
    const Time time = sheet.time(year);
    if (!time.date && time.period.grain() != Grain::year)
      sheet.fail(year, "is not a year. Give one row for each year");
    LossRatioYear row{time.period.year(), sheet.number(premium), sheet.number(loss),
                      given(mean),        given(std_dev),        given(expenses)};
    if (const auto [first, is_new] = lines.try_emplace(row.year, sheet.line()); !is_new) {
      sheet.fail(year,
                 kit::concat("repeats the year ", row.year, " of line ", first->second, ". Keep one row"));
    }
    if (claims && row.premium <= 0) sheet.fail(premium, "gives no loss ratio. Enter a premium above 0");
    if (claims) row.loss_ratio /= row.premium;
    years.push_back(row);
  }
  try {
    return LossRatioHistory(std::move(years));
  } catch (const InputError& error) {
    kit::refuse(sheet.name(), ": ", error.what());
  }
}

RISERVA_INLINE std::vector<FinnishLine> read_finnish_lines(const Source& source, const TextOptions& text) {
  Sheet sheet(source, text);
  const std::size_t name = sheet.column("line");
  const auto cell = [&](std::string_view column) { return sheet.number(sheet.column(column)); };
  std::vector<FinnishLine> lines;
  while (sheet.next()) {
    lines.push_back({std::string(sheet.text(name)),
                     cell("claim_count"),
                     {cell("mean_claim"), cell("second_moment"), cell("third_moment")},
                     cell("fluctuation_loading"),
                     cell("opening"),
                     cell("premium"),
                     cell("claims"),
                     cell("mean_loss_ratio"),
                     cell("correction")});
  }
  if (lines.empty()) kit::refuse(sheet.name(), " has a header but no lines under it");
  return lines;
}

}  // namespace riserva
#endif
