#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "riserva/io/life/soa_text.hpp"
#include "riserva/io/life/table_rows.hpp"

// From the tables of a file of the Society of Actuaries to the rows of a life table or a scale.
namespace riserva::detail {

/// Rows by age, whichever axis comes first in the file.
inline SoaTable with_ages_down(const SoaTable& table, const std::string& name) {
  if (table.axes.size() > 2 || !(table.has_axis(0, "age") || table.has_axis(1, "age")))
    refuse(name, " has a table by ", join(table.axes), ", where one by age is needed. Give another file");
  SoaTable turned = table;
  if (!table.has_axis(0, "age")) {
    turned = {{table.axes[1], table.axes[0]}, {}, table.scaling};
    for (const auto& [column, cells] : table.cells) {
      for (const auto& [age, value] : cells) turned.cells[age][column] = value;
    }
  }
  for (const auto& [age, cells] : turned.cells) {
    if (age > limits::age) refuse(name, " has the age ", age, ", but ages must be from 0 to ", limits::age);
    if (turned.axes.size() == 1 && cells.size() > 1)
      refuse(name, " has several values for age ", age, ", but only one axis. Download it again");
  }
  return turned;
}

/// The account of such a file, whose rows are its ages.
inline InputAccount soa_account(const Source& source, const SoaFile& file, std::size_t rows_used) {
  InputAccount account = source.about();
  if (account.file.empty()) account.file = source.name();
  account.rows_used = rows_used;
  std::size_t rows = 0;
  for (const SoaTable& table : file.tables) rows += with_ages_down(table, source.name()).cells.size();
  if (rows > rows_used) account.skipped.push_back({"empty, or of another table", rows - rows_used});
  account.contents = file.name;
  return account;
}

struct SoaChoice {
  SoaTable ultimate{};
  std::optional<SoaTable> select{};
  std::optional<int> year{};  ///< The column of a table by age and year.
};

inline SoaChoice choose_soa_tables(const SoaFile& soa, const std::string& name,
                                   const std::optional<std::string>& column) {
  std::vector<SoaTable> tables;
  tables.reserve(soa.tables.size());
  for (const SoaTable& table : soa.tables) tables.push_back(with_ages_down(table, name));
  const auto number = to_integer(column.value_or(""));
  if (tables.size() == 1 && tables[0].has_axis(1, "year")) {
    if (!number) refuse(name, " has rates by age and year. Pick a year with --table-column");
    return {tables[0], {}, number};
  }
  const bool is_select =
      tables.size() == 2 && tables[0].has_axis(1, "duration") && tables[1].axes.size() == 1;
  if (is_select && !column) return {tables[1], tables[0]};
  std::size_t chosen =
      tables.size() == 1 && !column ? 1 : static_cast<std::size_t>(std::max<>(number.value_or(0), 0));
  if (fold(column.value_or("")) == "ultimate" && (is_select || tables.size() == 1)) chosen = tables.size();
  if (chosen == 0 || chosen > tables.size() || tables[chosen - 1].axes.size() != 1) {
    refuse(name, " holds ", tables.size(), tables.size() == 1 ? " table" : " tables",
           column ? concat(", and ", quote(*column), " names none by age alone") : "",
           ". With --table-column, give the number of a table by age alone, or ultimate");
  }
  return {tables[chosen - 1]};
}

inline void add_soa_select_rows(TableRows& table, const SoaTable& select, double unit,
                                const std::string& name) {
  int first = limits::year;
  for (const auto& row : select.cells)
    first = row.second.empty() ? first : std::min<>(first, row.second.begin()->first);
  if (first > 1)
    refuse(name, " has select rates from duration ", first,
           ", but they must start at 0 or 1. Download it again");
  for (const auto& [age, cells] : select.cells) {
    if (cells.empty() || cells.begin()->first != first) {
      table.late_select_ages.push_back(age);
      continue;
    }
    std::vector<double>& rates = table.rows[age].select;
    for (const auto& [duration, rate] : cells) {
      if (duration != first + static_cast<int>(rates.size()))
        refuse(name, ": the select rates for entry at age ", age, " have a gap before duration ", duration,
               ". Fill it");
      rates.push_back(rate / unit);
    }
  }
}

inline LifeTable soa_life_table(const Source& source, const SoaFile& soa, const LifeTableFile& file) {
  const std::string& name = source.name();
  if (soa.is_scale())
    refuse(name, " is an improvement scale, and no life table. Give it with --improvement, beside a table");
  if (!file.where.empty())
    refuse(name, " has no column ", quote(file.where[0].column), " to select by. Leave out --where for it");
  const SoaChoice choice = choose_soa_tables(soa, name, file.column);
  if (!file.kind && (choice.ultimate.scaling != 0 || (choice.select && choice.select->scaling != 0)))
    refuse(name, " has a scaling factor, so its unit isn't certain. State it with --table-kind");
  const double unit = file.kind == LifeTableKind::qx_per_thousand ? 1000 : 1;
  TableRows table;
  std::vector<double> values;
  for (const auto& [age, cells] : choice.ultimate.cells) {
    const auto cell = choice.year ? cells.find(*choice.year) : cells.begin();
    if (cell == cells.end()) continue;
    values.push_back(cell->second / unit);
    table.rows[age].value = values.back();
  }
  if (values.empty())
    refuse(name, " has no rates for the year ", choice.year.value_or(0),
           ". Pick another with --table-column");
  const bool counts_lives =
      values[0] > 1 && values.size() > 1 && std::is_sorted(values.rbegin(), values.rend());
  table.kind = file.kind.value_or(counts_lives ? LifeTableKind::lx : LifeTableKind::qx);
  std::size_t rows = values.size();
  if (choice.select) {
    if (table.kind == LifeTableKind::lx)
      refuse(name,
             " is a select table of numbers alive. Read its ultimate part with --table-column ultimate");
    add_soa_select_rows(table, *choice.select, unit, name);
    rows += choice.select->cells.size() - table.late_select_ages.size();
  }
  InputAccount account = soa_account(source, soa, rows);
  const std::string content = fold(soa.content);
  const auto says = [&](const char* word) { return content.find(word) != std::string::npos; };
  if (!content.empty() && !says("mortality") && !says("cso") && !says("lifetable"))
    account.warnings.push_back({"table_content",
                                concat("The file says that it holds ", quote(soa.content),
                                       ", but it was read as a life table. Check that it is one"),
                                name});
  const std::string title = concat(name, soa.name.empty() ? "" : concat(" (", soa.name, ')'),
                                   file.column ? ", " + *file.column : "");
  return finish_life_table(table, name, title, std::move(account), file.text);
}

}  // namespace riserva::detail
