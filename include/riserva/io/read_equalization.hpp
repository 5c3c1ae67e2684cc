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

/// The same for CreditRule, from `year`, `premium` and `technical_result`. A year's `loss_ratio` is then its
/// combined ratio, and its `expense_ratio` 0. A file without that column is read as a history of loss ratios.
LossRatioHistory read_technical_results(const Source& source, const TextOptions& text = {});

/// Reads the columns `line, claim_count, mean_claim, second_moment, third_moment, fluctuation_loading,
/// opening, premium, claims, mean_loss_ratio, correction`. See FinnishLine. Throws InputError.
std::vector<FinnishLine> read_finnish_lines(const Source& source, const TextOptions& text = {});

}  // namespace riserva

#if RISERVA_DEFINES(IO)
#include "riserva/io/text/column_doubts.hpp"
#include "riserva/io/text/list_rows.hpp"

namespace riserva {
namespace detail {

/// `results` is the column of technical results, if those are wanted.
inline LossRatioHistory read_history(Sheet& sheet, std::optional<std::size_t> results) {
  const std::size_t year = sheet.column("year");
  const std::size_t premium = sheet.column("premium");
  const auto claims = results                             ? results
                      : sheet.find_column({"loss_ratio"}) ? std::nullopt
                                                          : sheet.find_column({"claims"});
  const std::size_t loss = claims ? *claims : sheet.column("loss_ratio");
  const auto mean = sheet.find_column({"mean_loss_ratio"});
  const auto std_dev = sheet.find_column({"loss_ratio_std_dev"});
  const auto expenses = results ? std::nullopt : sheet.find_column({"expense_ratio"});
  const auto given = [&](std::optional<std::size_t> column) {
    return column ? sheet.optional_rate(*column) : std::nullopt;
  };

  std::vector<LossRatioYear> years;
  std::map<int, std::size_t> lines;
  SheetUse use{columns_present({year, premium, loss, mean, std_dev, expenses}), 0.0};
  while (sheet.next()) {
    const Time time = sheet.time(year);
    if (!time.date && time.period.grain() != Grain::year)
      sheet.fail(year, "is not a year. Give one row for each year");
    LossRatioYear row{
        time.period.year(), sheet.number(premium), claims ? money_in(sheet, loss) : sheet.rate(loss),
        given(mean),        given(std_dev),        given(expenses)};
    if (const auto [first, is_new] = lines.try_emplace(row.year, sheet.line()); !is_new) {
      sheet.fail(year,
                 kit::concat("repeats the year ", row.year, " of line ", first->second, ". Keep one row"));
    }
    if (claims && row.premium <= 0) sheet.fail(premium, "gives no loss ratio. Enter a premium above 0");
    if (claims) row.loss_ratio /= row.premium;
    if (results) row = {row.year, row.premium, 1 - row.loss_ratio, {}, {}, 0};
    *use.total += row.premium;
    years.push_back(row);
  }
  if (!lines.empty())
    use.contents = concat(lines.size(), lines.size() == 1 ? " year, " : " years, ", lines.begin()->first,
                          " to ", lines.rbegin()->first);
  if (results)
    use.contents += ", with each technical result shown as a combined ratio in place of the loss ratio";
  check_units(use, sheet,
              {.money = {premium, claims},
               .rates = {claims ? std::nullopt : std::optional(loss), mean, std_dev, expenses}});
  // These repeat what a column in use says.
  warn_of_unused_figures(use, sheet, results ? "claims loss ratio expenses " : "claims result ");
  sheet.settle(std::move(use));
  try {
    return LossRatioHistory(std::move(years));
  } catch (const InputError& error) {
    kit::refuse(sheet.name(), ": ", error.what());
  }
}

}  // namespace detail

RISERVA_INLINE LossRatioHistory read_loss_ratio_history(const Source& source, const TextOptions& text) {
  Sheet sheet(source, text);
  return detail::read_history(sheet, std::nullopt);
}

RISERVA_INLINE LossRatioHistory read_technical_results(const Source& source, const TextOptions& text) {
  Sheet sheet(source, text);
  return detail::read_history(sheet, sheet.find_column({"technical_result", "result"}));
}

RISERVA_INLINE std::vector<FinnishLine> read_finnish_lines(const Source& source, const TextOptions& text) {
  Sheet sheet(source, text);
  const std::size_t name = sheet.column("line");
  SheetUse use{{name}, 0.0};
  const auto used = [&](std::string_view column) { return use.columns.emplace_back(sheet.column(column)); };
  const auto cell = [&](std::string_view column) { return sheet.number(used(column)); };
  const auto rate = [&](std::string_view column) { return sheet.rate(used(column)); };
  std::vector<FinnishLine> lines;
  for (detail::ListRows rows(sheet, text, sheet.column("premium")); rows.next();) {
    lines.push_back({std::string(sheet.text(name)),
                     cell("claim_count"),
                     {cell("mean_claim"), cell("second_moment"), cell("third_moment")},
                     rate("fluctuation_loading"),
                     cell("opening"),
                     cell("premium"),
                     cell("claims"),
                     rate("mean_loss_ratio"),
                     rate("correction")});
    *use.total += lines.back().premium;
  }
  if (lines.empty()) kit::refuse(sheet.name(), " has a header but no lines under it");
  detail::check_units(use, sheet,
                      {.money = {used("mean_claim"), used("opening"), used("premium"), used("claims")},
                       .others = {used("claim_count")}});
  use.contents = kit::concat(lines.size(), " lines");
  sheet.settle(std::move(use));
  return lines;
}

}  // namespace riserva
#endif
