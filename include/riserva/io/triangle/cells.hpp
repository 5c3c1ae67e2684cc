#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/io/text/selection.hpp"
#include "riserva/io/triangle/cell_index.hpp"
#include "riserva/io/triangle/file.hpp"
#include "riserva/io/triangle/labels.hpp"
#include "riserva/triangle/triangle.hpp"

// The first step of reading a triangle: the cells of a wide or long file, still under its own labels.
namespace riserva::detail {

struct RawCell {
  Period origin;
  int development;  ///< See DevelopmentLabel::number.
  std::optional<double> value;
  std::size_t line;
  bool is_dash = false;
  unsigned day = 0;      ///< Of a dated development.
  std::size_t rows = 1;  ///< The rows of the file that are counted with this cell.
};

struct RawSegment {
  SegmentKey key{};
  std::vector<RawCell> cells{};
  std::string error{};            ///< Why it can't be built, or empty.
  std::optional<double> prior{};  ///< The amount of the rows for earlier origins.
  int prior_development = -1;     ///< Where that amount stands, if it is a running total.
  bool sums_others = false;
};

struct RawTriangles {
  std::string name{};
  Cells kind = Cells::totals;
  bool is_long = false;
  bool is_records = false;  ///< Its cells add up, and one that isn't listed is 0.
  bool is_summed =
      false;  ///< Its segments will be added up, and may be single claims with several balances a month.
  bool has_repeats = false;
  LabelDays origin_days{};
  LabelDays development_days{};
  DevelopmentLabel development{};  ///< The first label. All are of its kind and grain.
  std::optional<int> year_n{};
  std::string prior_label{};
  std::vector<RawSegment> segments{};
  std::vector<std::size_t> columns{};
  Warnings warnings{};

  template <class Visit>
  void for_each_cell(Visit visit) const {
    for (const RawSegment& segment : segments) {
      for (const RawCell& cell : segment.cells) visit(cell);
    }
  }
};

/// Gathers cells by segment. Repeated increments add up, so memory grows with the cells, not the rows.
class CellCollector {
 public:
  RawTriangles raw;

  explicit CellCollector(RawTriangles start) : raw(std::move(start)) {}

  /// Why an origin can't stand with the others, or nothing.
  std::optional<std::string> fault_of_origin(const Time& time, std::size_t line) {
    const Period origin = time.period;
    if (first_line_ == 0) {
      first_line_ = line;
      oldest_ = newest_ = origin;
      dated_ = time.date.has_value();
    }
    if (origin.grain() != oldest_.grain() || time.date.has_value() != dated_)
      return concat("is not the same kind of period as the origin in line ", first_line_,
                    ". Write all origins alike");
    raw.origin_days.add(day_of(time));
    oldest_ = std::min<>(oldest_, origin);
    newest_ = std::max<>(newest_, origin);
    if (newest_.last() - oldest_.last() < 12 * limits::years) return std::nullopt;
    return concat("makes the origins run from ", oldest_, " to ", newest_, ", past the limit of ",
                  limits::years, " years. Correct the year here, or from line ", first_line_, " on");
  }

  /// Answers false if a label is of another kind than the first.
  bool accepts(const DevelopmentLabel& label) {
    if (!has_label_) raw.development = label;
    has_label_ = true;
    raw.development_days.add(label.day);
    return label.kind == raw.development.kind && label.period.grain() == raw.development.period.grain();
  }

  RawSegment& segment(std::size_t number) {
    if (number >= raw.segments.size()) raw.segments.resize(number + 1);
    return raw.segments[number];
  }

  void add(std::size_t number, const RawCell& cell) {
    const std::uint64_t key = CellIndex::key_of(number, cell.origin.last() - Month(), cell.development);
    CellIndex::Slot& slot = index_.find(key);
    if (slot.key == 0) return add_new(number, key, cell);
    raw.has_repeats = true;
    merge(raw.segments[number], raw.segments[number].cells[slot.position], cell);
  }

  /// Adds to a cell that is known, whose labels have therefore been checked. Answers false if it isn't.
  bool add_to_known(std::size_t number, int origin, int development, double amount) {
    CellIndex::Slot& slot = index_.find(CellIndex::key_of(number, origin, development));
    if (!slot.takes_sums) return false;
    slot.later += amount;
    ++slot.later_rows;
    return true;
  }

  /// Notes a value of the row for earlier origins.
  void add_prior(std::size_t number, int development, double amount) {
    RawSegment& own = segment(number);
    if (raw.kind == Cells::increments) own.prior = own.prior.value_or(0) + amount;
    if (raw.kind != Cells::increments && development >= own.prior_development) own.prior = amount;
    own.prior_development = std::max<>(own.prior_development, development);
  }

  /// Marks a segment as unusable, and lets the others go on.
  void spoil(std::size_t number, std::string error) {
    if (segment(number).error.empty()) segment(number).error = std::move(error);
  }

  RawTriangles finish(const std::vector<SegmentKey>& keys) {
    for (const CellIndex::Slot& slot : index_.slots()) {
      if (slot.later_rows == 0) continue;
      RawCell& cell = raw.segments[slot.segment()].cells[slot.position];
      cell.value = cell.value.value_or(0) + slot.later;
      cell.rows += slot.later_rows;
      raw.has_repeats = true;
    }
    for (std::size_t k = 0; k < keys.size(); ++k) segment(k).key = keys[k];
    return std::move(raw);
  }

 private:
  void add_new(std::size_t number, std::uint64_t key, const RawCell& cell) {
    if (index_.size() == limits::cells)
      refuse(raw.name, ", line ", cell.line, ": the file has more than ", limits::cells,
             " cells. Select fewer rows");
    auto& cells = segment(number).cells;
    index_.insert({key, 0, 0, static_cast<std::uint32_t>(cells.size()) & 0x7FFFFFFFU,
                   raw.is_records && cell.value && !cell.is_dash});
    cells.push_back(cell);
  }

  void merge(RawSegment& own, RawCell& kept, const RawCell& cell) const {
    const std::size_t rows = kept.rows + cell.rows;
    const auto shown = [](const std::optional<double>& value) { return value ? concat(*value) : "no value"; };
    std::string error;
    if (!raw.is_long) {
      error = concat(raw.name, ": origin ", cell.origin, " is in line ", kept.line, " and again in line ",
                     cell.line,
                     ". Keep one row for each origin, pick a segment with --where or --by, or add them up "
                     "with --sum-over");
    } else if (raw.is_records && kept.value && cell.value) {
      *kept.value += *cell.value;
      kept.is_dash = kept.is_dash && cell.is_dash;
    } else if (!raw.is_records && kept.day != cell.day && raw.is_summed) {
      if (cell.value && cell.day > kept.day) kept = cell;
    } else if (kept.value != cell.value && (raw.is_records || (kept.value && cell.value))) {
      error = concat(raw.name, ": one cell of origin ", cell.origin, " has ", shown(kept.value), " in line ",
                     kept.line, " and ", shown(cell.value), " in line ", cell.line,
                     raw.is_records ? ". Enter the missing amount"
                                    : ". Keep one, pick a segment with --where or --by, add segments up with "
                                      "--sum-over, or say --incremental if the values are increments");
    } else if (cell.value) {
      kept = cell;
    }
    kept.rows = rows;
    if (own.error.empty()) own.error = std::move(error);
  }

  CellIndex index_;
  std::size_t first_line_ = 0;
  Period oldest_;
  Period newest_;
  bool dated_ = false;
  bool has_label_ = false;
};

}  // namespace riserva::detail
