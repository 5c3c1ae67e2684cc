#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "riserva/io/sheet.hpp"
#include "riserva/life/portfolio/portfolio.hpp"

namespace riserva {

/// What a column of a life table holds.
enum class LifeTableKind { qx, qx_per_thousand, lx };

inline Names<LifeTableKind> names_of(LifeTableKind) {
  return {{LifeTableKind::qx, "qx"},
          {LifeTableKind::qx_per_thousand, "qx-per-thousand"},
          {LifeTableKind::lx, "lx"}};
}

struct LifeTableFile {
  std::optional<std::string> column{};  ///< By default `qx`, or else `lx`.
  std::optional<LifeTableKind> kind{};  ///< By default what the column's name starts with.
  TextOptions text{};
};

struct PolicyFile {
  /// The tables that the policies will be valued on, so that one pass can list every fault.
  std::vector<LifeTable> tables{};
  TextOptions text{};
};

/// Reads the columns `age`, and `qx` or `lx`. Columns `select_1`, `select_2`, ... hold the death rates
/// in the first, second, ... year after entry at the row's age. Throws InputError, naming the line.
LifeTable read_life_table(const Source& source, const LifeTableFile& file = {});

/// Reads the columns `id, product, age, term, premium_term, sum_assured, duration`, and `deferral` if
/// it is there. See LifePolicy. Throws a PolicyError that lists every bad row, or an InputError for
/// a file that can't be read at all.
LifePortfolio read_life_policies(const Source& source, const PolicyFile& file = {});

}  // namespace riserva

#if RISERVA_DEFINES(IO)

namespace riserva {
namespace detail {

struct LifeTableRow {
  std::size_t line = 0;
  std::optional<double> value{};
  std::vector<double> select{};
};

inline std::pair<std::size_t, LifeTableKind> life_table_column(const Sheet& sheet,
                                                               const LifeTableFile& file) {
  const auto column = file.column                      ? sheet.column(*file.column)
                      : file.kind == LifeTableKind::lx ? sheet.find_column({"lx", "l(x)"})
                                                       : sheet.find_column({"qx", "q(x)", "lx", "l(x)"});
  if (!column) {
    refuse(sheet.name(), " has no column qx or lx. Its columns are: ", join(sheet.header(), 30),
           ". Rename one, or choose it with --table-column");
  }
  const std::string name = fold(sheet.header()[*column]);
  if (file.kind) return {*column, *file.kind};
  if (name.starts_with("qx") || name.starts_with("q(x)")) return {*column, LifeTableKind::qx};
  if (name.starts_with("lx") || name.starts_with("l(x)")) return {*column, LifeTableKind::lx};
  refuse(sheet.name(), ": the column ", quote(sheet.header()[*column]), " could hold ",
         choices_of<LifeTableKind>(), ". State which with --table-kind");
}

/// The rows by age, with no gap. The last age may be written as "110+".
inline std::map<int, LifeTableRow> life_table_rows(Sheet& sheet, std::size_t column, double unit) {
  const auto named = sheet.find_column({"age", "x"});
  const std::size_t ages = named ? *named : sheet.column("age");
  std::vector<std::size_t> select;
  while (const auto next = sheet.find_column({concat("select_", select.size() + 1)})) select.push_back(*next);
  std::map<int, LifeTableRow> rows;
  while (sheet.next()) {
    const std::string_view label = sheet.text(ages);
    const auto open_ended =
        label.ends_with('+') ? to_integer(label.substr(0, label.size() - 1)) : std::nullopt;
    const int age = open_ended ? *open_ended : sheet.integer(ages);
    if (age < 0 || age > limits::age)
      sheet.fail(ages, concat("is not an age from 0 to ", limits::age, ". Correct it"));
    const auto [row, is_new] =
        rows.try_emplace(age, LifeTableRow{sheet.line(), sheet.optional_number(column)});
    if (!is_new)
      sheet.fail(ages, concat("is also in line ", row->second.line, ". Keep one row for each age"));
    if (row->second.value) *row->second.value /= unit;
    for (std::size_t k = 0; k < select.size(); ++k) {
      const auto q = sheet.optional_number(select[k]);
      if (!q) continue;
      if (row->second.select.size() < k)
        sheet.fail(select[k - 1], "has no value, but a later select year has. Enter the rate");
      if (*q < 0 || *q > unit)
        sheet.fail(select[k], concat("is not a rate from 0 to ", unit, ". Correct it"));
      row->second.select.push_back(*q / unit);
    }
  }
  return rows;
}

/// The first age, and what `content` finds in each row from there on. Ages without it may stand only at the
/// ends.
template <class Content>
auto consecutive_ages(const Sheet& sheet, const std::map<int, LifeTableRow>& rows, Content content) {
  std::pair<int, std::vector<typename decltype(content(LifeTableRow()))::value_type>> found;
  for (const auto& [age, row] : rows) {
    const auto value = content(row);
    if (!value) continue;
    if (found.second.empty()) found.first = age;
    if (const int expected = found.first + static_cast<int>(found.second.size()); age != expected) {
      refuse(sheet.name(), ", line ", row.line, ": age ", age, " follows age ", expected - 1,
             ". Fill the gap with a value for age ", expected);
    }
    found.second.push_back(*value);
  }
  return found;
}

inline void check_life_table_rows(const Sheet& sheet, const std::map<int, LifeTableRow>& rows,
                                  LifeTableKind kind) {
  std::vector<double> values;
  values.reserve(rows.size());
  for (const auto& [age, row] : rows) values.push_back(row.value.value_or(0));
  std::optional<double> previous;
  for (const auto& [age, row] : rows) {
    if (!row.value) continue;
    const std::string place =
        concat(sheet.name(), ", line ", row.line, ": ", kind == LifeTableKind::lx ? "lx" : "qx", " at age ",
               age, " is ", *row.value);
    if (kind == LifeTableKind::lx && (*row.value < 0 || *row.value > previous.value_or(*row.value))) {
      refuse(place,
             *row.value < 0 ? ", but can't be negative"
                            : concat(", but can't rise above the ", *previous, " before it"),
             ". Correct it");
    }
    if (kind != LifeTableKind::lx && (*row.value < 0 || *row.value > 1)) {
      refuse(place, ", but must be from 0 to 1. ",
             looks_per_thousand(values)
                 ? "The table looks to be per thousand: if so, state it with --table-kind qx-per-thousand"
                 : "Correct it");
    }
    previous = row.value;
  }
}

/// The columns of a policy file.
class PolicyColumns {
 public:
  explicit PolicyColumns(const Sheet& sheet)
      : id(sheet.column("id")),
        product_(sheet.column("product")),
        age_(sheet.column("age")),
        term_(sheet.column("term")),
        premium_term_(sheet.column("premium_term")),
        sum_assured_(sheet.column("sum_assured")),
        duration_(sheet.column("duration")),
        deferral_(sheet.find_column({"deferral"})) {}

  LifePolicy read(Sheet& sheet) const {
    // Only an empty cell means for life. "NA" means that the term isn't known.
    const auto years = [&](std::size_t column) {
      return sheet.text(column).empty() ? std::nullopt : std::optional(sheet.integer(column));
    };
    const auto product = products_.find(fold(sheet.text(product_)));
    if (product == products_.end())
      sheet.fail(product_, "is not a product. Write one of " + choices_of<LifeProduct>());
    return {std::string(sheet.text(id)), product->second,
            sheet.integer(age_),         years(term_),
            years(premium_term_),        sheet.number(sum_assured_),
            sheet.number(duration_),     deferral_ ? years(*deferral_).value_or(0) : 0};
  }

  /// A row with a product is a policy, even if its id reads like a total.
  [[nodiscard]] bool is_total_row(const Sheet& sheet) const {
    std::size_t first = 0;
    while (first + 1 < sheet.header().size() && sheet.text(first).empty()) ++first;
    return is_total(sheet.text(first)) && (first == product_ || sheet.text(product_).empty());
  }

  std::size_t id;

 private:
  std::size_t product_, age_, term_, premium_term_, sum_assured_, duration_;
  std::optional<std::size_t> deferral_;
  std::map<std::string, LifeProduct> products_ = [] {
    std::map<std::string, LifeProduct> products;
    for (const auto& named : names_of(LifeProduct{})) products[fold(named.name)] = named.value;
    return products;
  }();
};

}  // namespace detail

RISERVA_INLINE LifeTable read_life_table(const Source& source, const LifeTableFile& file) {
  Sheet sheet(source, file.text);
  const auto [column, kind] = detail::life_table_column(sheet, file);
  const auto rows = detail::life_table_rows(sheet, column, kind == LifeTableKind::qx_per_thousand ? 1000 : 1);
  const auto ultimate = detail::consecutive_ages(sheet, rows, [](const auto& row) { return row.value; });
  const auto select = detail::consecutive_ages(sheet, rows, [](const auto& row) {
    return row.select.empty() ? std::nullopt : std::optional(row.select);
  });
  detail::check_life_table_rows(sheet, rows, kind);
  try {
    const LifeTable table = kind == LifeTableKind::lx ? LifeTable::from_lx(ultimate.first, ultimate.second)
                                                      : LifeTable::from_qx(ultimate.first, ultimate.second);
    return select.second.empty() ? table : table.with_select(select.first, select.second);
  } catch (const InputError& error) {
    kit::refuse(sheet.name(), ": ", error.what());
  }
}

RISERVA_INLINE LifePortfolio read_life_policies(const Source& source, const PolicyFile& file) {
  Sheet sheet(source, file.text);
  const detail::PolicyColumns columns(sheet);
  std::vector<LifePolicy> policies;
  std::vector<std::string> faults;
  while (sheet.next_with_totals()) {
    if (columns.is_total_row(sheet)) continue;
    bool was_read = false;
    try {
      policies.push_back(columns.read(sheet));
      was_read = true;
      detail::check_policy(policies.back());
      for (const LifeTable& table : file.tables) detail::check_policy_fits(policies.back(), table);
    } catch (const InputError& error) {
      faults.push_back(kit::concat("policy ", kit::quote(sheet.text(columns.id)), ", ",
                                   was_read ? kit::concat(sheet.name(), ", line ", sheet.line(), ": ") : "",
                                   error.what()));
    }
  }
  if (!faults.empty()) throw PolicyError(std::move(faults));
  if (policies.empty()) kit::refuse(sheet.name(), " has a header but no policies under it");
  return LifePortfolio(policies);
}

}  // namespace riserva
#endif
