#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "riserva/io/life/soa_tables.hpp"

// Improvement scales, from a file of the Society of Actuaries or from a sheet.
namespace riserva::detail {

/// Rates by age, then by year. A scale by age alone has one year.
using ScaleRows = std::map<int, std::map<int, double>>;

inline ImprovementScale finish_scale(ScaleRows rows, const std::string& name, const std::string& title,
                                     InputAccount account, const TextOptions& options) {
  std::erase_if(rows, [](const auto& row) { return row.second.empty(); });
  if (rows.empty()) refuse(name, " has no rates of improvement. Check its columns");
  const int first_age = rows.begin()->first;
  const int first_year = rows.begin()->second.begin()->first;
  const int last_year = rows.begin()->second.rbegin()->first;
  std::vector<std::vector<double>> rates;
  for (int age = first_age; age <= rows.rbegin()->first; ++age) {
    const auto& by_year = rows[age];
    rates.emplace_back();
    for (int year = first_year; year <= last_year; ++year) {
      if (!by_year.contains(year))
        refuse(name, " has no rate for age ", age, first_year == last_year ? "" : concat(" in ", year),
               ". Enter one, with 0 for none");
      rates.back().push_back(by_year.at(year));
    }
    if (by_year.size() != rates.back().size())
      refuse(name, " has more years for age ", age, " than for age ", first_age,
             ". Give every age the same years");
  }
  account.contents += concat(account.contents.empty() ? "" : ": ", "improvement at ages ", first_age, " to ",
                             rows.rbegin()->first,
                             first_year == last_year ? "" : concat(", in ", first_year, " to ", last_year));
  try {
    ImprovementScale scale =
        ImprovementScale::by_age_and_year(first_age, first_year, std::move(rates), title);
    add_warnings(account.warnings, scale.warnings());
    if (options.accounts != nullptr) options.accounts->push_back(account);
    return scale;
  } catch (const InputError& error) {
    refuse(name, ": ", error.what());
  }
}

inline ImprovementScale soa_scale(const Source& source, const SoaFile& soa, const ImprovementFile& file) {
  const std::string& name = source.name();
  if (!soa.is_scale())
    refuse(name, " holds ", quote(soa.content), ", and no improvement scale. Give a projection scale");
  if (!file.where.empty()) refuse(name, " has no column ", quote(file.where[0].column), " to select by");
  const std::size_t chosen =
      to_integer<std::size_t>(file.column.value_or(soa.tables.size() == 1 ? "1" : "")).value_or(0);
  if (chosen == 0 || chosen > soa.tables.size())
    refuse(name, " holds ", soa.tables.size(), " tables. Give the number of one with --improvement-column");
  const SoaTable table = with_ages_down(soa.tables[chosen - 1], name);
  if (table.scaling != 0 || table.has_axis(1, "duration"))
    refuse(name,
           " has a scaling factor or rates by duration, which a scale can't have. Save its rates by age and "
           "year as CSV");
  return finish_scale(table.cells, name, soa.name.empty() ? name : concat(name, " (", soa.name, ')'),
                      soa_account(source, soa, table.cells.size()), file.text);
}

/// The columns of rates by the year that heads them, or one column under the year 0.
inline std::map<int, std::size_t> scale_columns(const Sheet& sheet, const ImprovementFile& file,
                                                const std::vector<std::size_t>& taken) {
  if (file.column) return {{0, sheet.column(*file.column)}};
  std::map<int, std::size_t> years;
  std::vector<std::size_t> others;
  for (std::size_t k = 0; k < sheet.header().size(); ++k) {
    std::string_view heading = sheet.header()[k];
    if (heading.empty() || std::count(taken.begin(), taken.end(), k) > 0) continue;
    if (heading.ends_with('+')) heading.remove_suffix(1);
    if (const auto year = heading.size() == 4 ? to_integer(heading) : std::nullopt) {
      if (!years.emplace(*year, k).second) sheet.fail_heading(k, "is given twice. Keep one column");
    } else if (sheet.holds_figures(k)) {
      if (kind_score(sheet.header()[k], LifeTableKind::qx) +
              kind_score(sheet.header()[k], LifeTableKind::lx) >
          0)
        sheet.fail_heading(k,
                           "heads a life table, and no improvement scale. If it does hold improvements, name "
                           "it with --improvement-column");
      others.push_back(k);
    }
  }
  if (!years.empty() && others.empty()) return years;
  if (!years.empty() || others.size() != 1)
    refuse(sheet.name(),
           " needs one column of rates, or one for each year. Its columns are: ", join(sheet.header(), 30),
           ". Choose one with --improvement-column");
  return {{0, others[0]}};
}

inline ImprovementScale sheet_scale(const Source& source, const ImprovementFile& file) {
  Sheet sheet(source, without_accounts(file.text));
  RowSelection selection(sheet, file.where, {});
  const std::size_t ages = age_column(sheet, sheet.header().size());
  const auto years = sheet.find_column({"year"});
  SheetUse use{.columns = selection.columns()};
  extend(use.columns, {ages, years.value_or(ages)});
  const auto columns = scale_columns(sheet, file, use.columns);
  ScaleRows rows;
  std::optional<int> open_age;
  while (sheet.next()) {
    if (!selection.segment(sheet)) {
      sheet.skip("filtered out");
      continue;
    }
    const AgeLabel label = read_age_label(sheet, ages);
    if (label.is_open) open_age = label.age;
    for (const auto& [heading, column] : columns) {
      const int year = years && heading == 0 ? sheet.integer(*years) : heading;
      if (year < 0 || year > limits::year) sheet.fail(years.value_or(column), "is not a year. Correct it");
      if (!rows[label.age].emplace(year, sheet.rate(column)).second)
        sheet.fail(ages, "is given twice. Keep one row for each age");
    }
  }
  static_cast<void>(selection.keys(sheet));
  for (int age = open_age.value_or(limits::age); age < limits::age && age == rows.rbegin()->first; ++age)
    rows[age + 1] = rows[age];
  for (const auto& column : columns) use.columns.push_back(column.second);
  use.warnings = selection.warnings(sheet);
  return finish_scale(std::move(rows), sheet.name(),
                      concat(sheet.name(), file.column ? ", " + *file.column : ""),
                      sheet.settle(std::move(use)), file.text);
}

}  // namespace riserva::detail
