#pragma once

#include <map>
#include <optional>
#include <vector>

#include "riserva/core/period.hpp"
#include "riserva/core/summary.hpp"

namespace riserva {

/// How an age's link ratios become one factor.
enum class Average {
  volume,           ///< Weighted by the value that each ratio starts from.
  simple,           ///< Equal weights.
  regression,       ///< Weighted by the square of that value: least squares through 0.
  min,              ///< The smallest ratio.
  max,              ///< The largest ratio.
  calendar_squared  ///< Weighted by (d + 3)², where the ratio starts on diagonal d, from 0.
};

inline Names<Average> names_of(Average) {
  return {{Average::volume, "volume"},
          {Average::simple, "simple"},
          {Average::regression, "regression"},
          {Average::min, "min"},
          {Average::max, "max"},
          {Average::calendar_squared, "calendar-squared"}};
}

/// One link ratio, by its origin and the age where it starts.
struct RatioPlace {
  Period origin{};
  int age = 0;
};

/// The user's weight for one link ratio. It multiplies the average's own; other ratios have 1.
struct RatioWeight {
  Period origin{};
  int age = 0;
  double weight = 1;
};

/// How development factors are chosen. The window comes first, then exclusions, then the trim.
/// Ages are numbered as in the triangle.
struct Development {
  Average average = Average::volume;
  std::optional<std::size_t> last{};  ///< Only the latest so many ratios of each age.
  std::vector<RatioPlace> exclude{};
  std::vector<Period> exclude_origins{};
  std::vector<Period> exclude_calendar{};  ///< Ratios that end in these calendar periods.
  std::size_t drop_highest = 0;            ///< At each age, provided that a ratio is left.
  std::size_t drop_lowest = 0;
  std::vector<RatioWeight> weights{};
  std::map<int, double> factors{};  ///< The user's own factors, by the age where they start.
};

namespace kit {

std::vector<Field> option_fields(const Development& development);

}  // namespace kit

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva::kit {

RISERVA_INLINE std::vector<Field> option_fields(const Development& development) {
  std::vector<Field> fields{{"average", development.average}, {"last", development.last, Style::plain}};
  const auto list = [&](const char* name, const auto& items, auto label) {
    std::vector<std::string> labels;
    labels.reserve(items.size());
    for (const auto& item : items) labels.push_back(label(item));
    if (!labels.empty()) fields.push_back({name, join(labels, labels.size())});
  };
  list("exclude", development.exclude, [](const RatioPlace& r) { return concat(r.origin, ':', r.age); });
  list("exclude_origins", development.exclude_origins, [](Period p) { return p.label(); });
  list("exclude_calendar", development.exclude_calendar, [](Period p) { return p.label(); });
  list("weights", development.weights,
       [](const RatioWeight& r) { return concat(r.origin, ':', r.age, '=', r.weight); });
  list("factors", development.factors, [](const auto& f) { return concat(f.first, '=', f.second); });
  if (development.drop_highest > 0)
    fields.push_back({"drop_highest", development.drop_highest, Style::plain});
  if (development.drop_lowest > 0) fields.push_back({"drop_lowest", development.drop_lowest, Style::plain});
  return fields;
}

}  // namespace riserva::kit
#endif
