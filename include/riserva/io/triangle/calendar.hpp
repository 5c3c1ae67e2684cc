#pragma once

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <vector>

#include "riserva/io/triangle/cells.hpp"

// The second step of reading a triangle: what the labels mean in time, decided for the whole file.
namespace riserva::detail {

struct FileCalendar {
  Grain origin_grain = Grain::year;
  Grain age_grain = Grain::year;
  int year_end = 12;
  AgeLabels labels = AgeLabels::from_one;
  bool by_age = true;
  int months_per_unit = 12;
  int months_at_zero = 0;  ///< The age in months that the label 0 would stand for.
  Warnings warnings{};

  [[nodiscard]] Period origin(const RawCell& cell) const {
    return cell.origin.grain() == origin_grain
               ? cell.origin
               : Period::containing(cell.origin.last(), origin_grain, year_end);
  }

  /// The month at whose end a cell stands.
  [[nodiscard]] Month month(const RawCell& cell) const {
    return by_age ? origin(cell).first() + (months_at_zero + cell.development * months_per_unit - 1)
                  : Month() + cell.development;
  }
};

/// The longest grain that divides every distance between the values, or nothing if they are all one.
template <class Measure>
std::optional<Grain> common_step(const RawTriangles& raw, Measure measure) {
  std::optional<int> first;
  int step = 0;
  for (const auto& cells : raw.cells) {
    for (const RawCell& cell : cells) {
      if (!first) first = measure(cell);
      step = std::gcd(step, measure(cell) - *first);
    }
  }
  if (step == 0) return std::nullopt;
  for (const Grain grain : {Grain::year, Grain::half_year, Grain::quarter}) {
    if (step % months_in(grain) == 0) return grain;
  }
  return Grain::month;
}

/// What bare ages count. A regular staircase shows it.
Grain age_unit(const RawTriangles& raw, FileCalendar& calendar);

template <TriangleKind Kind>
FileCalendar interpret_labels(const RawTriangles& raw, const TriangleFile& file) {
  using LabelKind = DevelopmentLabel::Kind;
  const auto filled =
      std::find_if(raw.cells.begin(), raw.cells.end(), [](const auto& cells) { return !cells.empty(); });
  FileCalendar calendar{.year_end = file.year_end, .by_age = raw.development.is_age()};
  if (filled == raw.cells.end()) return calendar;
  const bool records = raw.is_long && std::same_as<Kind, Incremental>;
  const Period sample = filled->front().origin;
  calendar.origin_grain = sample.grain();
  if (sample.grain() == Grain::year) calendar.year_end = sample.last().number();
  if (raw.dated_origins) {
    // Dates of single losses stay months until they are summed. Other dates stand for their periods.
    const auto spacing = common_step(raw, [](const RawCell& cell) { return cell.origin.last() - Month(); });
    calendar.origin_grain = records && !calendar.by_age ? Grain::month : spacing.value_or(Grain::year);
    if (records && calendar.by_age)
      calendar.origin_grain =
          file.grain.value_or(spacing == Grain::month ? Grain::year : calendar.origin_grain);
  }

  const auto spacing = common_step(raw, [](const RawCell& cell) { return cell.development; });
  if (!calendar.by_age) {
    const bool dated = raw.development.kind == LabelKind::date;
    calendar.age_grain = dated ? spacing.value_or(calendar.origin_grain) : raw.development.period.grain();
    return calendar;
  }
  const Grain unit = file.age_unit ? *file.age_unit : age_unit(raw, calendar);
  calendar.months_per_unit = months_in(unit);
  calendar.age_grain = unit == Grain::month ? spacing.value_or(calendar.origin_grain) : unit;
  const bool from_zero = std::any_of(raw.cells.begin(), raw.cells.end(), [](const auto& cells) {
    return std::any_of(cells.begin(), cells.end(), [](const RawCell& cell) { return cell.development == 0; });
  });
  calendar.months_at_zero = from_zero ? months_in(calendar.age_grain) : 0;
  calendar.labels = unit != calendar.age_grain ? AgeLabels::months : AgeLabels::from_one;
  if (from_zero) calendar.labels = AgeLabels::from_zero;
  return calendar;
}

}  // namespace riserva::detail

#if RISERVA_DEFINES(IO)

namespace riserva::detail {

/// How many ages each origin has fewer than the one before, if that is the same all the way down.
inline std::optional<int> staircase_step(const std::vector<RawCell>& cells, const FileCalendar& calendar) {
  std::map<Period, int> last_age;
  for (const RawCell& cell : cells) {
    if (cell.value)
      last_age[calendar.origin(cell)] = std::max<>(last_age[calendar.origin(cell)], cell.development);
  }
  std::set<int> steps;
  for (auto row = last_age.begin(); last_age.size() >= 3 && std::next(row) != last_age.end(); ++row) {
    if (row->first + 1 != std::next(row)->first) return std::nullopt;
    if (const int step = row->second - std::next(row)->second; step != 0 || !steps.empty())
      steps.insert(step);
  }
  return steps.size() == 1 && last_age.begin()->second - last_age.rbegin()->second >= 2 * *steps.begin()
             ? std::optional(*steps.begin())
             : std::nullopt;
}

RISERVA_INLINE Grain age_unit(const RawTriangles& raw, FileCalendar& calendar) {
  if (raw.development.kind == DevelopmentLabel::Kind::months) return Grain::month;
  int divisor = 0;
  std::set<int> ages;
  for (const auto& cells : raw.cells) {
    for (const RawCell& cell : cells) ages.insert(cell.development);
  }
  for (const int age : ages) divisor = std::gcd(divisor, age - *ages.begin());
  if (divisor % 3 == 0 && (divisor > 0 || ages.contains(12))) return Grain::month;

  const int length = months_in(calendar.origin_grain);
  const auto step = staircase_step(raw.cells[0], calendar);
  for (const Grain unit : {Grain::half_year, Grain::quarter, Grain::month}) {
    if (step && *step > 1 && *step * months_in(unit) == length) {
      calendar.warnings.push_back({"age_unit",
                                   concat("Each origin has ", *step,
                                          " ages fewer than the one before, so ages are taken to count by ",
                                          name_of(unit), ". State it with --age-unit"),
                                   raw.name});
      return unit;
    }
  }
  return calendar.origin_grain;
}

}  // namespace riserva::detail
#endif
