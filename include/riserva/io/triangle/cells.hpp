#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/io/text/selection.hpp"
#include "riserva/io/triangle/cell_index.hpp"
#include "riserva/io/triangle/file.hpp"
#include "riserva/triangle/triangle.hpp"

// The first step of reading a triangle: the cells of a wide or long file, still under its own labels.
namespace riserva::detail {

/// An age as a number, or the calendar time at which a value stands.
struct DevelopmentLabel {
  enum class Kind { number, months, period, date };
  Kind kind = Kind::number;
  int number = 0;
  Period period{};

  [[nodiscard]] bool is_age() const { return kind == Kind::number || kind == Kind::months; }
};

struct RawCell {
  Period origin;
  int development;  ///< The age's number, or the calendar month counted from Month().
  std::optional<double> value;
  std::size_t line;
  bool is_dash = false;
};

struct RawTriangles {
  std::string name;
  bool is_long = false;
  bool dated_origins = false;
  DevelopmentLabel development{};  ///< The first label. All are of its kind and grain.
  std::vector<SegmentKey> keys{};
  std::vector<std::vector<RawCell>> cells{};  ///< By segment.
  std::vector<std::string> errors{};          ///< By segment: why it can't be built, or empty.
};

/// Reads 3, "Dev 3", "3y", "36 months" and "12.0". A bare number from 1800 on is a calendar year.
std::optional<DevelopmentLabel> read_age(std::string_view text);

DevelopmentLabel calendar_label(const Time& time);

/// Gathers cells by segment. Repeated increments add up, so memory grows with the cells, not the rows.
template <TriangleKind Kind>
class CellCollector {
 public:
  CellCollector(const Sheet& sheet, bool is_long) : raw_{sheet.name(), is_long} {}

  /// Checks that an origin is written as the others are, and is near enough to them.
  void check_origin(const Sheet& sheet, std::size_t column, const Time& time) {
    const Period origin = time.period;
    if (origin.grain() == oldest_.grain() && origin.last() >= oldest_.last() &&
        origin.last() <= newest_.last() && first_line_ != 0 && time.date.has_value() == raw_.dated_origins)
      return;
    check_new_origin(sheet, column, time);
  }

  /// Answers false if a label is of another kind than the first.
  bool accepts(const DevelopmentLabel& label) {
    if (!has_label_) raw_.development = label;
    has_label_ = true;
    return label.kind == raw_.development.kind && label.period.grain() == raw_.development.period.grain();
  }

  void add(std::size_t segment, const RawCell& cell) {
    const std::uint64_t key = CellIndex::key_of(segment, cell.origin.last() - Month(), cell.development);
    CellIndex::Slot& slot = index_.find(key);
    if (slot.takes_sums && cell.value) {
      slot.later += *cell.value;
    } else if (slot.key == 0) {
      add_new(segment, key, cell);
    } else {
      merge(segment, raw_.cells[segment][slot.position], cell);
    }
  }

  /// Adds to a cell that is known, whose labels have therefore been checked. Answers false if it isn't.
  bool add_to_known(std::size_t segment, int origin, int development, double amount) {
    CellIndex::Slot& slot = index_.find(CellIndex::key_of(segment, origin, development));
    if (slot.takes_sums) slot.later += amount;
    return slot.takes_sums;
  }

  /// Marks a segment as unusable, and lets the others go on.
  void spoil(std::size_t segment, std::string error) {
    raw_.cells.resize(std::max<>(raw_.cells.size(), segment + 1));
    raw_.errors.resize(raw_.cells.size());
    if (raw_.errors[segment].empty()) raw_.errors[segment] = std::move(error);
  }

  RawTriangles finish(std::vector<SegmentKey> keys) {
    for (const CellIndex::Slot& slot : index_.slots()) {
      if (slot.takes_sums) *raw_.cells[slot.segment()][slot.position].value += slot.later;
    }
    raw_.keys = std::move(keys);
    raw_.cells.resize(raw_.keys.size());
    raw_.errors.resize(raw_.keys.size());
    return std::move(raw_);
  }

 private:
  void check_new_origin(const Sheet& sheet, std::size_t column, const Time& time) {
    const Period origin = time.period;
    if (first_line_ == 0) {
      first_line_ = sheet.line();
      oldest_ = newest_ = origin;
      raw_.dated_origins = time.date.has_value();
    }
    if (origin.grain() != oldest_.grain() || time.date.has_value() != raw_.dated_origins) {
      sheet.fail(column, concat("is not the same kind of period as the origin in line ", first_line_,
                                ". Write all origins alike"));
    }
    oldest_ = std::min<>(oldest_, origin);
    newest_ = std::max<>(newest_, origin);
    if (newest_.last() - oldest_.last() >= 12 * limits::years) {
      sheet.fail(column,
                 concat("makes the origins run from ", oldest_, " to ", newest_, ", past the limit of ",
                        limits::years, " years. Correct the year here, or from line ", first_line_, " on"));
    }
  }

  void add_new(std::size_t segment, std::uint64_t key, const RawCell& cell) {
    if (index_.size() == limits::cells)
      refuse(raw_.name, ", line ", cell.line, ": the file has more than ", limits::cells,
             " cells. Select fewer rows");
    raw_.cells.resize(std::max<>(raw_.cells.size(), segment + 1));
    raw_.errors.resize(raw_.cells.size());
    const bool takes_sums = std::same_as<Kind, Incremental> && raw_.is_long && cell.value && !cell.is_dash;
    index_.insert({key, 0, static_cast<std::uint32_t>(raw_.cells[segment].size()), takes_sums});
    raw_.cells[segment].push_back(cell);
  }

  void merge(std::size_t segment, RawCell& kept, const RawCell& cell) {
    if (!raw_.is_long) {
      spoil(segment, concat(raw_.name, ": origin ", cell.origin, " is in line ", kept.line,
                            " and again in line ", cell.line, ". Keep one row for each origin"));
    } else if (std::same_as<Kind, Incremental> && kept.value && cell.value) {
      *kept.value += *cell.value;
      kept.is_dash = kept.is_dash && cell.is_dash;
    } else if (kept.value != cell.value && (std::same_as<Kind, Incremental> || (kept.value && cell.value))) {
      const auto shown = [](const std::optional<double>& value) {
        return value ? concat(*value) : "no value";
      };
      spoil(
          segment,
          concat(
              raw_.name, ": one cell of origin ", cell.origin, " has ", shown(kept.value), " in line ",
              kept.line, " and ", shown(cell.value), " in line ", cell.line,
              std::same_as<Kind, Incremental>
                  ? ". Enter the missing amount"
                  : ". Keep one, pick a segment with --where or --by, or say --incremental if they add up"));
    } else if (cell.value) {
      kept = cell;
    }
  }

  RawTriangles raw_;
  CellIndex index_;
  std::size_t first_line_ = 0;
  Period oldest_;
  Period newest_;
  bool has_label_ = false;
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(IO)

namespace riserva::detail {

RISERVA_INLINE std::optional<DevelopmentLabel> read_age(std::string_view text) {
  using Kind = DevelopmentLabel::Kind;
  if (const auto number = text.size() <= 3 ? to_integer(text) : std::nullopt; number && *number >= 0)
    return DevelopmentLabel{Kind::number, *number};
  if (text.size() > 24 || text.starts_with('-') ||
      (text.size() >= 10 && is_digit(text[0]) && is_digit(text.back())))
    return std::nullopt;
  while (text.ends_with(".0") || text.ends_with(".00") || text.ends_with(",0") || text.ends_with(",00"))
    text = text.substr(0, text.find_last_of(".,"));
  constexpr std::array<std::string_view, 10> month_words{"m",     "mo",     "mos",  "mth",  "mths",
                                                         "month", "months", "mese", "mesi", "monate"};
  std::optional<int> number;
  Kind kind = Kind::number;
  for (const std::string& token : label_tokens(text)) {
    if (is_digit(token[0])) {
      if (number) return std::nullopt;
      number = to_integer(token).value_or(-1);
    } else if (std::find(month_words.begin(), month_words.end(), token) != month_words.end()) {
      kind = Kind::months;
    } else if (month_named(token)) {
      return std::nullopt;
    }
  }
  if (!number || *number < 0 || *number >= 1800) return std::nullopt;
  return DevelopmentLabel{kind, *number};
}

RISERVA_INLINE DevelopmentLabel calendar_label(const Time& time) {
  return {time.date ? DevelopmentLabel::Kind::date : DevelopmentLabel::Kind::period,
          time.period.last() - Month(), time.period};
}

}  // namespace riserva::detail
#endif
