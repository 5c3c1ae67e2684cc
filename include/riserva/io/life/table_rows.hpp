#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "riserva/io/life/table_columns.hpp"

// The rows of a life table, from any file, and the table that they make.
namespace riserva::detail {

struct LifeTableRow {
  std::size_t line = 0;  ///< 0 if the file has no line for each age.
  std::optional<double> value{};
  std::vector<double> select{};
  bool ends_in_dash = false;
};

struct TableRows {
  std::map<int, LifeTableRow> rows{};
  LifeTableKind kind = LifeTableKind::qx;  ///< Rates are fractions here, whatever it says.
  std::optional<int> open_age{};           ///< One that was written as "110+".
  std::vector<int> late_select_ages{};     ///< Their first rates are missing, so nobody can enter at them.
};

struct AgeLabel {
  int age = 0;
  bool is_open = false;
};

/// An age, or one that stands for older ones too: "110+", "100 e oltre", "90 and over".
inline AgeLabel read_age_label(Sheet& sheet, std::size_t column) {
  const std::string label = fold(sheet.text(column));
  const std::size_t digits = std::min<>(label.find_first_not_of("0123456789"), label.size());
  const bool is_open =
      digits > 0 && digits < 4 &&
      is_among(label.substr(digits), " + andover orover andolder ormore eoltre epi\xC3\xB9 etplus ");
  const int age = is_open ? to_integer(label.substr(0, digits)).value_or(0) : sheet.integer(column);
  if (age < 0 || age > limits::age || is_dash(sheet.text(column)))
    sheet.fail(column, concat("is not an age from 0 to ", limits::age, ". Correct it"));
  return {age, is_open};
}

/// A cell's own sign comes first, then its column's heading, and then `unit`.
inline std::optional<double> death_rate(Sheet& sheet, std::size_t column, double unit) {
  const auto rate = sheet.optional_rate(column);
  const bool has_sign =
      sheet.text(column).find('%') != std::string_view::npos || unit_divisor(sheet.text(column)) != 1;
  const bool is_bare = !has_sign && sheet.unit_divisor(column) == 1;
  return rate && is_bare ? *rate / unit : rate;
}

inline void read_select_rates(Sheet& sheet, const TableColumns& columns, double unit, int age,
                              TableRows& table) {
  LifeTableRow& row = table.rows[age];
  bool starts_late = false;
  for (std::size_t k = 0; k < columns.select.size(); ++k) {
    const auto q = death_rate(sheet, columns.select[k], unit);
    if (!q) {
      row.ends_in_dash =
          row.ends_in_dash || (k == row.select.size() && !sheet.text(columns.select[k]).empty());
      continue;
    }
    if (*q < 0 || *q > 1)
      sheet.fail(columns.select[k], concat("is not a rate from 0 to ", unit, ". Correct it"));
    starts_late = starts_late || (k > 0 && row.select.empty());
    if (starts_late) continue;
    if (row.select.size() < k)
      sheet.fail(columns.select[k - 1], "has no value, but a later select year has. Enter the rate");
    row.select.push_back(*q);
  }
  if (starts_late) table.late_select_ages.push_back(age);
}

/// The first age, and the values from there on. Ages without one may stand only at the ends.
inline std::pair<int, std::vector<double>> ultimate_values(const TableRows& table, const std::string& name) {
  std::vector<double> all;
  all.reserve(table.rows.size());
  for (const auto& [age, row] : table.rows) all.push_back(row.value.value_or(0));
  const bool is_lx = table.kind == LifeTableKind::lx;
  int first = 0;
  std::vector<double> values;
  for (const auto& [age, row] : table.rows) {
    if (!row.value) continue;
    const double value = *row.value;
    if (values.empty()) first = age;
    const std::string line = row.line == 0 ? name : concat(name, ", line ", row.line);
    if (const int expected = first + static_cast<int>(values.size()); age != expected)
      refuse(line, ": age ", age, " follows age ", expected - 1, ". Fill the gap with a value for age ",
             expected);
    const std::string place = concat(line, ": ", is_lx ? "lx" : "qx", " at age ", age, " is ", value);
    if (is_lx && value < 0) refuse(place, ", but can't be negative. Correct it");
    if (is_lx && !values.empty() && value > values.back())
      refuse(place, ", but can't rise above the ", values.back(), " before it. Correct it");
    if (!is_lx && (value < 0 || value > 1)) {
      refuse(place, ", but must be from 0 to 1. ",
             looks_per_thousand(all)
                 ? "The table looks to be per thousand: if so, state it with --table-kind qx-per-thousand"
                 : "Correct it");
    }
    values.push_back(value);
  }
  return {first, std::move(values)};
}

inline LifeTable table_from_rows(const TableRows& rows, const std::string& name) {
  const auto [first, values] = ultimate_values(rows, name);
  try {
    LifeTable table = rows.kind == LifeTableKind::lx ? LifeTable::from_lx(first, values)
                                                     : LifeTable::from_qx(first, values);
    if (rows.open_age && *rows.open_age != rows.rows.rbegin()->first)
      refuse("age ", *rows.open_age,
             " stands for all older ones, but the table goes on. Correct it, or end there");
    if (rows.open_age == table.last_age()) table = table.with_open_end();
    std::map<int, std::vector<double>> select;
    for (const auto& [age, row] : rows.rows) {
      if (row.select.empty()) continue;
      if (row.ends_in_dash && row.select.back() < 1 &&
          age + static_cast<int>(row.select.size()) < table.last_age())
        refuse("the select rate for year ", row.select.size() + 1, " after entry at age ", age,
               " is unknown. Enter it, or leave the cell empty for the ultimate rate");
      // Nobody outlives the table, so later select rates play no part.
      const int left = table.last_age() + 1 - age;
      select[age] = row.select;
      if (left > 0 && left < std::ssize(row.select)) select[age].resize(static_cast<std::size_t>(left));
    }
    if (select.empty() && !rows.late_select_ages.empty())
      refuse("no age has a select rate for its first year. Enter them");
    return select.empty() ? table : table.with_select(std::move(select));
  } catch (const InputError& error) {
    refuse(name, ": ", error.what());
  }
}

/// Makes the table, and completes and hands in the file's account.
inline LifeTable finish_life_table(const TableRows& rows, const std::string& name, const std::string& title,
                                   InputAccount account, const TextOptions& options) {
  const LifeTable table = table_from_rows(rows, name).named(title);
  account.contents +=
      concat(account.contents.empty() ? "" : ": ", rows.kind == LifeTableKind::lx ? "lx" : "qx",
             " for entry at ages ", table.first_age(), " to ", table.last_entry_age(), ", ending at ",
             table.last_age());
  if (!rows.late_select_ages.empty())
    account.contents +=
        concat("; no entry at ", join(rows.late_select_ages), ", whose first select rates are missing");
  add_warnings(account.warnings, table.plausibility());
  if (options.accounts != nullptr) options.accounts->push_back(account);
  return table.with_warnings(account.warnings);
}

/// The options for a sheet whose account is completed before it is handed in.
inline TextOptions without_accounts(TextOptions options) {
  options.accounts = nullptr;
  return options;
}

inline LifeTable sheet_life_table(const Source& source, const LifeTableFile& file) {
  Sheet sheet(source, without_accounts(file.text));
  const TableColumns columns = table_columns(sheet, file);
  RowSelection selection(sheet, file.where, {});
  const double unit =
      columns.kind == LifeTableKind::qx_per_thousand ? 1000 : sheet.unit_divisor(columns.values);
  TableRows table{.kind = columns.kind};
  while (sheet.next()) {
    if (!selection.segment(sheet)) {
      sheet.skip("filtered out");
      continue;
    }
    const auto [age, is_open] = read_age_label(sheet, columns.ages);
    const auto [row, is_new] = table.rows.try_emplace(age, LifeTableRow{sheet.line()});
    if (!is_new)
      sheet.fail(columns.ages, concat("is also in line ", row->second.line,
                                      ". Keep one row for each age, or pick a year or a sex with --where"));
    if (is_open) table.open_age = table.open_age.value_or(age);
    if (columns.kind != LifeTableKind::lx) {
      row->second.value = death_rate(sheet, columns.values, unit);
    } else if (!is_dash(sheet.text(columns.values))) {
      row->second.value = sheet.optional_number(columns.values);
    }
    read_select_rates(sheet, columns, unit, age, table);
    if (!row->second.value && row->second.select.empty()) sheet.skip("no rate");
  }
  static_cast<void>(selection.keys(sheet));
  SheetUse use{.columns = {columns.ages, columns.values}, .warnings = selection.warnings(sheet)};
  extend(use.columns, columns.select);
  extend(use.columns, selection.columns());
  std::vector<std::string> lost;
  for (std::size_t k = 0; k < sheet.header().size(); ++k) {
    const std::string heading = fold(sheet.header()[k]);
    const bool is_other_sex = !file.column && (heading == "qy" || heading == "ly");
    if ((heading.starts_with("sel") || heading.find("[x") != std::string::npos || is_other_sex) &&
        std::count(use.columns.begin(), use.columns.end(), k) == 0)
      lost.push_back(quote(sheet.header()[k]));
  }
  warn_at(use.warnings, lost, "unused_column",
          concat("In ", sheet.name(),
                 ", a column was not used. Choose it with --table-column, or name select rates select_1, "
                 "select_2 and so on"));
  if (sheet.header()[columns.values] == "Lx")
    use.warnings.push_back({"years_lived",
                            "The column Lx was read as the number alive at each age. If it holds the years "
                            "lived, as in national tables, give lx or qx",
                            sheet.name()});
  const std::string title = concat(sheet.name(), file.column ? ", " + columns.name : "",
                                   file.where.empty() ? "" : ", " + key_label(file.where));
  return finish_life_table(table, sheet.name(), title, sheet.settle(std::move(use)), file.text);
}

}  // namespace riserva::detail
