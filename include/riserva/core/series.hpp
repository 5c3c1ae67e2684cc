#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "riserva/core/checks.hpp"
#include "riserva/core/period.hpp"
#include "riserva/core/warning.hpp"

namespace riserva {

/// One number for each of some periods: premium by origin, inflation by year. Values are found by
/// period, never by position.
class Series {
 public:
  struct Entry {
    Period period{};
    double value = 0;
  };

  Series() = default;
  Series(std::initializer_list<Entry> entries) : Series(std::vector<Entry>(entries)) {}

  /// In any order. Throws InputError if a period is repeated or a value isn't finite.
  explicit Series(std::vector<Entry> entries);

  /// Values for consecutive periods.
  static Series starting(Period first, const std::vector<double>& values);

  [[nodiscard]] std::optional<double> find(Period period) const;

  /// The period's value. If there is none, throws an InputError that calls the series `what`.
  [[nodiscard]] double at(Period period, std::string_view what = "the series") const {
    const auto value = find(period);
    if (!value) kit::refuse(what, " has no value for ", period, ". Add one");
    return *value;
  }

  /// Doubts that arose while it was read. Methods pass them on in their results.
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }
  [[nodiscard]] Series with_warnings(const Warnings& more) const {
    Series series = *this;
    kit::add_warnings(series.warnings_, more);
    return series;
  }

  /// Oldest first.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] bool empty() const { return entries_.empty(); }

 private:
  std::vector<Entry> entries_;
  Warnings warnings_;
};

}  // namespace riserva

#if RISERVA_DEFINES(CORE)

namespace riserva {

RISERVA_INLINE Series::Series(std::vector<Entry> entries) : entries_(std::move(entries)) {
  std::sort(entries_.begin(), entries_.end(),
            [](const Entry& a, const Entry& b) { return a.period < b.period; });
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    const Period period = entries_[k].period;
    kit::check_finite(kit::concat("the value for ", period), entries_[k].value);
    if (k > 0 && period.matches(entries_[k - 1].period))
      kit::refuse(period, " is given twice. Keep one value");
  }
}

RISERVA_INLINE Series Series::starting(Period first, const std::vector<double>& values) {
  std::vector<Entry> entries;
  entries.reserve(values.size());
  for (const double value : values) entries.push_back({first + static_cast<int>(entries.size()), value});
  return Series(std::move(entries));
}

RISERVA_INLINE std::optional<double> Series::find(Period period) const {
  for (const Entry& entry : entries_) {
    if (entry.period.matches(period)) return entry.value;
  }
  return std::nullopt;
}

}  // namespace riserva
#endif
