#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/io/tariff/file.hpp"
#include "riserva/tariff/bonus_malus_drift.hpp"
#include "riserva/tariff/multiplicative.hpp"

// Each reader throws InputError, and adds its account to `TextOptions::accounts`.
namespace riserva {

/// Reads one policy or cell from each row. A level is its text, even if that is a number, unless it has
/// bands. A row is a total only if it is named like one and is the sum of others.
TariffBook read_tariff_book(const Source& source, const TariffFile& file);

inline TariffCells read_tariff_cells(const Source& source, const TariffFile& file) {
  return TariffCells(read_tariff_book(source, file));
}

/// Reads the columns `factor`, `level` and `relativity`, as in a rate table. Its reference premium is
/// skipped.
std::vector<FixedRelativity> read_relativities(const Source& source, const TextOptions& text = {});

/// A bonus-malus scale with today's book. A column that the file lacks is empty.
struct BonusMalusBook {
  std::vector<BonusMalusClass> classes{};
  std::vector<double> mix{};
  std::vector<double> frequencies{};
  std::vector<double> new_coefficients{};
};

/// Reads a row for each class, best first: `class`, `coefficient`, and `policies` or `share`. It also takes
/// `after_0`, `after_1`, ... for the next class after so many claims, `frequency` or `claims` (over any
/// `exposure`), and `new_coefficient`.
BonusMalusBook read_bonus_malus(const Source& source, const TextOptions& text = {});

}  // namespace riserva

#if RISERVA_DEFINES(IO)
#include "riserva/io/tariff/read.hpp"
#include "riserva/io/text/column_doubts.hpp"

namespace riserva {
namespace detail {

/// The columns after_0, after_1, ... The last stands for more claims too, and may say so, as "after_2+" does.
inline std::vector<std::size_t> rule_columns(const Sheet& sheet) {
  std::vector<std::size_t> rules;
  while (const auto rule = sheet.find_column({concat("after_", rules.size())})) rules.push_back(*rule);
  const std::string next = concat("after_", rules.size());
  if (const auto last = sheet.find_column({next + '+', next + "_or_more", next + "_plus"}))
    rules.push_back(*last);
  for (std::size_t k = 0; k < sheet.header().size(); ++k) {
    if (mentions(sheet.header()[k], "after ") && std::count(rules.begin(), rules.end(), k) == 0)
      sheet.fail_heading(
          k, "is not the next of the columns after_0, after_1 and so on. Rename it, or add those before it");
  }
  return rules;
}

}  // namespace detail

RISERVA_INLINE TariffBook read_tariff_book(const Source& source, const TariffFile& file) {
  return detail::TariffReader(source, file).read();
}

RISERVA_INLINE std::vector<FixedRelativity> read_relativities(const Source& source, const TextOptions& text) {
  Sheet sheet(source, text);
  const std::size_t factor = sheet.column("factor");
  const std::size_t level = sheet.column("level");
  const std::size_t relativity = sheet.column("relativity");
  sheet.fill_down(factor);
  std::vector<FixedRelativity> fixed;
  std::vector<std::string> terms;
  while (sheet.next_with_totals()) {
    if (kit::fold(sheet.text(factor)) == "referencepremium") {
      sheet.skip("reference premium");
    } else if (sheet.text(level).starts_with("each unit from ") ||
               sheet.text(level).starts_with("each doubling from ")) {
      terms.push_back(kit::quote(sheet.text(factor)));
      sheet.skip("numeric term");
    } else {
      fixed.push_back(
          {std::string(sheet.text(factor)), std::string(sheet.text(level)), sheet.rate(relativity)});
    }
  }
  if (fixed.empty()) kit::refuse(sheet.name(), " has a header but no relativities under it");
  SheetUse use{{factor, level, relativity}};
  kit::warn_at(use.warnings, terms, "term_not_fixed",
               "Only levels can be fixed. A numeric term of the rate table is fitted anew if it is named, "
               "and else left out");
  sheet.settle(std::move(use));
  return fixed;
}

RISERVA_INLINE BonusMalusBook read_bonus_malus(const Source& source, const TextOptions& text) {
  Sheet sheet(source, text);
  const std::size_t name = sheet.column("class");
  const std::size_t coefficient = sheet.column("coefficient");
  const std::size_t size = detail::needed_column(sheet, {}, {"policies", "exposure", "share"});
  const auto frequency = sheet.find_column({"frequency"});
  const auto stated = sheet.find_column({"exposure"});
  const auto exposure = frequency ? std::nullopt : stated ? stated : sheet.find_column({"policies"});
  const auto claims = exposure ? sheet.find_column({"claims"}) : std::nullopt;
  const auto renewed = sheet.find_column({"new_coefficient"});
  SheetUse use{detail::columns_present(
                   {name, coefficient, size, frequency, claims, claims ? exposure : std::nullopt, renewed}),
               0.0};
  const std::vector<std::size_t> rules = detail::rule_columns(sheet);
  kit::extend(use.columns, rules);
  BonusMalusBook book;
  for (detail::ListRows rows(sheet, text, size); rows.next();) {
    BonusMalusClass& each =
        book.classes.emplace_back(BonusMalusClass{std::string(sheet.text(name)), sheet.rate(coefficient)});
    for (const std::size_t rule : rules) each.next.emplace_back(sheet.text(rule));
    *use.total += book.mix.emplace_back(sheet.number(size));
    if (frequency) book.frequencies.push_back(book.mix.back() == 0 ? 0 : sheet.rate(*frequency));
    if (claims) {
      const double years = sheet.number(*exposure);
      if (years <= 0 && book.mix.back() != 0)
        sheet.fail(*exposure, "gives no frequency. Enter an exposure above 0");
      book.frequencies.push_back(years == 0 ? 0 : sheet.number(*claims) / years);
    }
    if (renewed) book.new_coefficients.push_back(sheet.rate(*renewed));
  }
  if (book.classes.empty()) kit::refuse(sheet.name(), " has a header but no classes under it");
  detail::check_units(
      use, sheet,
      {.rates = {coefficient, frequency, renewed}, .others = {claims, claims ? exposure : std::nullopt}});
  const auto is_better = [](const BonusMalusClass& a, const BonusMalusClass& b) {
    return a.coefficient < b.coefficient;
  };
  if (rules.empty() && !std::is_sorted(book.classes.begin(), book.classes.end(), is_better))
    use.warnings.push_back({"implausible_value",
                            "The coefficients don't rise down the file, but moves go by its order. List the "
                            "classes from the best to the worst",
                            sheet.name()});
  for (std::size_t k = 1; k < book.classes.size() && rules.empty(); ++k) {
    const auto before = kit::to_integer(book.classes[k - 1].name);
    const auto number = kit::to_integer(book.classes[k].name);
    if (before && number && std::abs(static_cast<double>(*number) - *before) > 1)
      kit::add_warnings(use.warnings, {{"missing_class",
                                        "The classes' numbers have a gap, but moves count rows. Give every "
                                        "class a row, even one with no policies",
                                        sheet.name()}});
  }
  if (renewed)
    kit::check_value(
        kit::ValueKind::index, "the first class's new coefficient over its old one",
        book.new_coefficients[0] / kit::check_positive("a coefficient", book.classes[0].coefficient),
        use.warnings);
  detail::warn_of_unused_figures(use, sheet, frequency ? "share exposure claims " : "share ");
  use.contents = kit::concat(book.classes.size(), " classes");
  sheet.settle(std::move(use));
  return book;
}

}  // namespace riserva
#endif
