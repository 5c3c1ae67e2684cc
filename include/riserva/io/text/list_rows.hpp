#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "riserva/io/sheet.hpp"

// What the readers of plain lists share: one record in each row, and perhaps totals among them.
namespace riserva::detail {

/// Totals are often rounded, or sums of rounded figures.
inline bool is_same_sum(double total, double sum) { return std::abs(total - sum) <= 1e-3 * std::abs(sum); }

/// The named column, or else the first of the usual names that the file has.
inline std::optional<std::size_t> column_or(const Sheet& sheet, const std::optional<std::string>& name,
                                            std::initializer_list<std::string_view> usual) {
  return name ? std::optional(sheet.column(*name)) : sheet.find_column(usual);
}

/// The same for a column that must be there.
inline std::size_t needed_column(const Sheet& sheet, const std::optional<std::string>& name,
                                 std::initializer_list<std::string_view> usual) {
  const auto found = column_or(sheet, name, usual);
  return found ? *found : sheet.column(*usual.begin());
}

inline std::vector<std::size_t> columns_present(std::initializer_list<std::optional<std::size_t>> columns) {
  std::vector<std::size_t> present;
  for (const auto& column : columns) {
    if (column) present.push_back(*column);
  }
  return present;
}

/// Steps through a list's records. A row is a total if it is named like one, and its amount is the sum of all
/// the records, or of those just above or just below it. A row that is named so and outweighs every record,
/// but is no such sum, is refused.
class ListRows {
 public:
  /// `sheet` must be unread, and outlive this.
  ListRows(Sheet& sheet, const TextOptions& options, std::size_t amount) : sheet_(sheet) {
    Sheet ahead(sheet.source(), options);
    std::vector<Named> named;
    std::vector<Run> runs(1);
    double sum = 0;
    double largest = 0;
    while (ahead.next_with_totals()) {
      const double value = ahead.optional_number(amount).value_or(0);
      if (const auto label = total_label(ahead)) {
        named.push_back({ahead.line(), value, std::string(ahead.text(*label)), has_blank(ahead)});
        runs.emplace_back();
        continue;
      }
      runs.back().add({value, 1});
      sum += value;
      largest = std::max<>(largest, value);
    }
    // The sums above a row include the rows that were named like totals and proved to be records.
    Run above;
    Run all_above;
    std::vector<const Named*> records;
    for (std::size_t k = 0; k < named.size(); ++k) {
      const Named& row = named[k];
      above.add(runs[k]);
      all_above.add(runs[k]);
      // A whole record, such as a total loss, may equal its one neighbour by chance.
      const auto sums = [&](const Run& run) {
        return run.rows >= (row.has_blank ? 1 : 2) && is_same_sum(row.amount, run.sum);
      };
      if (is_same_sum(row.amount, sum) || sums(above) || sums(all_above) || sums(runs[k + 1]) ||
          (row.amount == 0 && row.has_blank)) {
        total_lines_.insert(row.line);
        above = {};
      } else {
        above.add({row.amount, 1});
        all_above.add({row.amount, 1});
        sum += row.amount;
        records.push_back(&row);
      }
    }
    for (const Named* row : records) {
      const auto is_alike = [&](const Named* other) { return other->label == row->label; };
      const bool is_lone_word =
          is_total_word(row->label) && std::count_if(records.begin(), records.end(), is_alike) == 1;
      if (is_same_sum(row->amount, sum - row->amount) && (row->has_blank || is_lone_word)) {
        total_lines_.insert(row->line);
      } else if (row->amount > largest && (row->has_blank || is_lone_word)) {
        refuse(sheet.name(), ", line ", row->line, ": ", quote(row->label), " has ", row->amount,
               ", but the other rows add up to ", sum - row->amount,
               ". Correct or remove the total, or rename the row if it is a record");
      }
    }
  }

  bool next() {
    while (sheet_.next_with_totals()) {
      if (!total_lines_.contains(sheet_.line())) return true;
      sheet_.skip("total");
    }
    return false;
  }

 private:
  struct Named {
    std::size_t line;
    double amount;
    std::string label;
    bool has_blank;
  };
  struct Run {
    double sum = 0;
    int rows = 0;

    void add(const Run& more) { *this = {sum + more.sum, rows + more.rows}; }
  };

  static bool has_blank(const Sheet& sheet) {
    for (std::size_t k = 0; k < sheet.header().size(); ++k) {
      if (sheet.text(k).empty() && !sheet.header()[k].empty()) return true;
    }
    return false;
  }

  static std::optional<std::size_t> total_label(const Sheet& sheet) {
    bool is_first = true;
    for (std::size_t k = 0; k < sheet.header().size(); ++k) {
      if (is_first ? is_total(sheet.text(k)) : is_total_word(sheet.text(k))) return k;
      is_first = is_first && sheet.text(k).empty();
    }
    return std::nullopt;
  }

  Sheet& sheet_;
  std::set<std::size_t> total_lines_;
};

}  // namespace riserva::detail
