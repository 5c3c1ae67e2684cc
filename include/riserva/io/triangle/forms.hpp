#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/io/triangle/cells.hpp"

// The two forms of a triangle's file.
namespace riserva::detail {

/// A long file's rows that are labelled as totals. One with no origin or no development is a subtotal,
/// and is skipped. A whole one is data, but would count twice beside the rows that it sums.
class TotalRows {
 public:
  TotalRows(const Sheet& sheet, const Selection& selection, std::size_t origin, std::size_t development,
            std::size_t value);

  [[nodiscard]] bool is_subtotal(const Sheet& sheet) const;

  void check_unmixed(const Sheet& sheet);

 private:
  struct Labels {
    std::size_t position;
    std::size_t total_line = 0;
    std::size_t other_line = 0;
  };

  std::size_t origin_;
  std::size_t development_;
  std::vector<Labels> others_;
};

template <TriangleKind Kind>
RawTriangles read_long_form(Sheet& sheet, Selection& selection, const TriangleFile& file) {
  const std::size_t origin_column = sheet.column(file.origin);
  const std::size_t development_column = sheet.column(file.development);
  const std::size_t value_column = sheet.column(file.value);
  CellCollector<Kind> collector(sheet, true);
  TotalRows totals(sheet, selection, origin_column, development_column, value_column);
  // Once a file is known to hold dated payments, nearly every row only adds to a cell.
  bool has_dates = false;
  while (sheet.next_with_totals()) {
    const int lost = has_dates ? iso_day(sheet.text(origin_column)) : 0;
    const int paid = has_dates ? iso_day(sheet.text(development_column)) : 0;
    const bool is_usual = lost > 0 && paid >= lost;
    if (!is_usual && totals.is_subtotal(sheet)) continue;
    const auto segment = selection.segment(sheet);
    if (!segment) continue;
    const double amount = is_usual ? sheet.plain_number(value_column) : unknown;
    if (!std::isnan(amount) && collector.add_to_known(*segment, lost / 32, paid / 32, amount)) continue;

    const Time origin = sheet.time(origin_column, file.year_end);
    collector.check_origin(sheet, origin_column, origin);

    auto label = read_age(sheet.text(development_column));
    if (!label) {
      const Time time = sheet.time(development_column, file.year_end);
      if (time.date && origin.date ? *time.date < *origin.date : time.period.last() < origin.period.first()) {
        sheet.fail(development_column, concat("is before its origin, ", quote(sheet.text(origin_column)),
                                              ". Correct one of them"));
      }
      if (time.period.last() - origin.period.first() >= 12 * limits::years) {
        sheet.fail(development_column,
                   concat("is more than ", limits::years, " years after its origin. Correct the year"));
      }
      label = calendar_label(time);
    }
    if (!collector.accepts(*label))
      sheet.fail(development_column,
                 "is not written as the first row's is. Use only ages, only periods or only dates");
    // In a list of dated payments, "Total" is a kind of loss.
    const bool is_payment = std::same_as<Kind, Incremental> && label->kind == DevelopmentLabel::Kind::date;
    if (!is_payment) totals.check_unmixed(sheet);
    has_dates = is_payment && origin.date;
    try {
      const auto value = is_payment ? sheet.number(value_column) : sheet.optional_number(value_column);
      collector.add(*segment, {origin.period, label->number, value, sheet.line(),
                               value == 0 && is_dash(sheet.text(value_column))});
    } catch (const InputError& error) {
      if (selection.keys(sheet)[*segment].empty() || is_figure(sheet.text(value_column))) throw;
      collector.spoil(*segment, error.what());
    }
  }
  return collector.finish(selection.keys(sheet));
}

/// The labels of a wide file's columns from `first` on. Empty columns and totals have none.
std::vector<std::optional<DevelopmentLabel>> wide_labels(const Sheet& sheet, const Selection& selection,
                                                         std::size_t first, const TriangleFile& file);

/// The origins of a wide file are in the named column, or else in the one before the first age.
std::size_t wide_origin_column(const Sheet& sheet, const Selection& selection, const TriangleFile& file);

template <TriangleKind Kind>
RawTriangles read_wide_form(Sheet& sheet, Selection& selection, const TriangleFile& file) {
  const std::size_t origin_column = wide_origin_column(sheet, selection, file);
  const auto labels = wide_labels(sheet, selection, origin_column + 1, file);
  for (std::size_t k = 0; k < origin_column; ++k) {
    if (!to_integer(sheet.header()[k]) || selection.uses(k)) continue;
    refuse(sheet.name(), ", line ", sheet.header_line(), ", column ", k + 1, ": the age ",
           quote(sheet.header()[k]), " stands before the origins. Put the origins first");
  }
  CellCollector<Kind> collector(sheet, false);
  std::vector<int> numbers;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    const auto& label = labels[k];
    if (!label) continue;
    if (!collector.accepts(*label) ||
        (!numbers.empty() && std::find(numbers.begin(), numbers.end(), label->number) != numbers.end())) {
      refuse(sheet.name(), ", line ", sheet.header_line(), ", column ", k + 1, ": ", quote(sheet.header()[k]),
             " repeats an earlier column or is written in another way. Head the columns with ages or "
             "periods, each once");
    }
    numbers.push_back(label->number);
    Axes::check_extent(1, numbers.size());
  }
  if (numbers.empty())
    refuse(sheet.name(), ", line ", sheet.header_line(),
           ": the header has no ages. Put the origins down and the ages across");

  while (sheet.next()) {
    if (is_total(sheet.text(sheet.text(origin_column).empty() ? 0 : origin_column))) continue;
    const auto segment = selection.segment(sheet);
    if (!segment) continue;
    const Time origin = sheet.time(origin_column, file.year_end);
    collector.check_origin(sheet, origin_column, origin);
    for (std::size_t k = origin_column + 1; k < labels.size(); ++k) {
      const auto& label = labels[k];
      if (!label) {
        if (sheet.header()[k].empty() && !sheet.text(k).empty())
          sheet.fail(k, "is in a column with no age. Head the column, or remove the value");
        continue;
      }
      const auto value = sheet.optional_number(k);
      if (!label->is_age() && label->period.last() - origin.period.first() >= 12 * limits::years) {
        sheet.fail(origin_column, concat("is more than ", limits::years, " years before the column ",
                                         quote(sheet.header()[k]),
                                         ". Correct the year, or put the origins down and the ages across"));
      }
      if (label->is_age() || label->period.last() >= origin.period.first()) {
        collector.add(*segment, {origin.period, label->number, value, sheet.line(), is_dash(sheet.text(k))});
      } else if (value.value_or(0) != 0) {
        sheet.fail(k, "is in a calendar period before its origin. Move it, or head the columns with ages");
      }
    }
  }
  return collector.finish(selection.keys(sheet));
}

}  // namespace riserva::detail

#if RISERVA_DEFINES(IO)

namespace riserva::detail {

RISERVA_INLINE TotalRows::TotalRows(const Sheet& sheet, const Selection& selection, std::size_t origin,
                                    std::size_t development, std::size_t value)
    : origin_(origin), development_(development) {
  for (std::size_t k = 0; k < sheet.header().size(); ++k) {
    if (k != origin && k != development && k != value && !selection.uses(k)) others_.push_back({k});
  }
}

RISERVA_INLINE bool TotalRows::is_subtotal(const Sheet& sheet) const {
  const std::string_view origin = sheet.text(origin_);
  const std::string_view development = sheet.text(development_);
  const auto is_plain = [](std::string_view cell) {
    return !cell.empty() && is_digit(cell[0]) && is_digit(cell.back());
  };
  if (is_plain(origin) && is_plain(development)) return false;
  if (!origin.empty() && !development.empty()) return is_total(origin) || is_total(development);
  for (std::size_t k = 0; k < sheet.header().size(); ++k) {
    if (is_total(sheet.text(k))) return true;
  }
  return false;
}

RISERVA_INLINE void TotalRows::check_unmixed(const Sheet& sheet) {
  for (Labels& column : others_) {
    const std::string_view cell = sheet.text(column.position);
    (is_total_word(cell) ? column.total_line : column.other_line) = sheet.line();
    if (column.total_line == 0 || column.other_line == 0) continue;
    refuse(sheet.place(column.position), ": line ", column.total_line, " is marked as a total and line ",
           column.other_line,
           " is not, so amounts may count twice. Remove the totals, or pick rows with --where or --by");
  }
}

RISERVA_INLINE std::vector<std::optional<DevelopmentLabel>> wide_labels(const Sheet& sheet,
                                                                        const Selection& selection,
                                                                        std::size_t first,
                                                                        const TriangleFile& file) {
  const auto& header = sheet.header();
  auto order = file.text.date_order;
  LabelRules rules{.year_end = file.year_end};
  for (const std::string& name : header) {
    if (!order) order = date_order_shown(name);
    if (const auto end = read_period_label(name); end && end->grain == Grain::month)
      rules.slash = SlashMeans::month;
  }
  std::vector<std::optional<DevelopmentLabel>> labels(header.size());
  for (std::size_t k = first; k < header.size(); ++k) {
    if (header[k].empty() || is_total(header[k]) || selection.uses(k)) continue;
    const auto fail = [&](std::string_view problem) {
      refuse(sheet.name(), ", line ", sheet.header_line(), ", column ", k + 1, ": ", quote(header[k]), ' ',
             problem);
    };
    const auto date = read_date(header[k], order.value_or(DateOrder::day_first));
    if (!order && date != read_date(header[k], DateOrder::month_first))
      fail("could be day-first or month-first. State it with --date-order");
    labels[k] = read_age(header[k]);
    if (date) labels[k] = calendar_label({{month_of(*date), Grain::month}, date});
    if (const auto end = labels[k] ? std::nullopt : read_period_label(header[k], rules))
      labels[k] = calendar_label({{end->last, end->grain}});
    if (!labels[k]) {
      fail(
          "is not an age or a calendar period. In a wide file, remove that column. In a long file, name the "
          "columns with --origin, --development and --value");
    }
  }
  return labels;
}

RISERVA_INLINE std::size_t wide_origin_column(const Sheet& sheet, const Selection& selection,
                                              const TriangleFile& file) {
  if (file.origin != TriangleFile().origin) return sheet.column(file.origin);
  if (const auto named = sheet.find_column({file.origin})) return *named;
  const auto& header = sheet.header();
  std::size_t k = 0;
  while (k < header.size() && (header[k].empty() || selection.uses(k))) ++k;
  if (k == header.size() || !std::any_of(header[k].begin(), header[k].end(), is_digit)) return k;
  if (k == 0 && read_period_label(header[0])) {
    refuse(sheet.name(), ", line ", sheet.header_line(), ": the table starts with the origin ",
           quote(header[0]), ". Add a header row with the ages");
  }
  return k > 0 && (read_age(header[k]) || read_period_label(header[k])) ? k - 1 : k;
}

}  // namespace riserva::detail
#endif
