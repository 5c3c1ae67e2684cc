#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <optional>
#include <set>
#include <string>

#include "riserva/io/book_calendar.hpp"
#include "riserva/io/sheet.hpp"
#include "riserva/io/text/words.hpp"

// The labels of origins and ages, one at a time and by their spacing.
namespace riserva::detail {

/// An age as a number, or the calendar time at which a value stands.
struct DevelopmentLabel {
  enum class Kind { number, months, period, date };

  Kind kind = Kind::number;
  int number = 0;  ///< The age, or the calendar month counted from Month().
  Period period{};
  unsigned day = 0;         ///< Of a date.
  bool open_ended = false;  ///< As "10 & +".
  std::string stem{};       ///< The starts of its words, other than the usual ones for an age.

  [[nodiscard]] bool is_age() const { return kind == Kind::number || kind == Kind::months; }
};

/// The end of an interval such as 12-24 or 13-24. Others of that look, such as 12-23, may be months of a
/// year.
inline std::optional<int> interval_end(int from, int to) {
  for (const int width : {1, 3, 6, 12}) {
    if (to > from && to % width == 0 && (to - from == width || to - from == width - 1)) return to;
  }
  return std::nullopt;
}

/// The number that an English word up to "twenty" stands for.
inline std::optional<int> number_word(std::string_view word) {
  constexpr std::array<std::string_view, 20> words{"one",     "two",       "three",    "four",     "five",
                                                   "six",     "seven",     "eight",    "nine",     "ten",
                                                   "eleven",  "twelve",    "thirteen", "fourteen", "fifteen",
                                                   "sixteen", "seventeen", "eighteen", "nineteen", "twenty"};
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (words[k] == word) return static_cast<int>(k) + 1;
  }
  return std::nullopt;
}

/// Reads 3, "Dev 3", "36 months", "12.0", "12-24", "4+" and "Two years later". A bare number from 1800 on is
/// a calendar year, and so is FY23.
inline std::optional<DevelopmentLabel> read_age(std::string_view text) {
  using Kind = DevelopmentLabel::Kind;
  if (const auto number = text.size() <= 3 ? to_integer(text) : std::nullopt; number && *number >= 0)
    return DevelopmentLabel{Kind::number, *number};
  if (text.empty() || text.size() > 40 || text.starts_with('-') ||
      (text.size() >= 10 && is_digit(text[0]) && is_digit(text.back())))
    return std::nullopt;
  DevelopmentLabel label{.open_ended = text.ends_with('+')};
  text = text.substr(0, text.find_last_not_of("+& ") + 1);
  while (text.ends_with(".0") || text.ends_with(".00") || text.ends_with(",0") || text.ends_with(",00"))
    text = text.substr(0, text.find_last_of(".,"));
  std::string plain(text);
  if (const std::size_t dash = plain.find("\xE2\x80\x93"); dash != std::string::npos)
    plain.replace(dash, 3, "-");

  std::vector<int> numbers;
  bool at_end = false;
  bool is_year = false;
  for (const std::string& token : label_tokens(plain)) {
    if (is_digit(token[0])) {
      if (token.starts_with("000") || (is_year && token.size() == 2)) return std::nullopt;
      numbers.push_back(to_integer(token).value_or(-1));
    } else if (const auto number = number_word(token)) {
      numbers.push_back(*number);
    } else if (is_among(token, " m mo mos mth mths month months mese mesi monate mois meses maanden ")) {
      label.kind = Kind::months;
    } else if (month_named(token)) {
      return std::nullopt;
    } else if (!is_among(token,
                         " dev development lag age period year years y yr yrs later after at the end of "
                         "accident underwriting st nd rd th to ")) {
      label.stem += token.substr(0, 3);
    }
    at_end = at_end || token == "end";
    is_year = is_year || is_among(token, " fy cy ye ");
  }
  if (numbers.empty() && at_end) return DevelopmentLabel{};
  const bool is_interval = numbers.size() == 2 &&
                           (plain.find('-') != std::string::npos || plain.find(" to ") != std::string::npos);
  const auto number = is_interval           ? interval_end(numbers[0], numbers[1])
                      : numbers.size() == 1 ? std::optional(numbers[0])
                                            : std::nullopt;
  if (!number || *number < 0 || *number >= 1800) return std::nullopt;
  label.number = *number;
  return label;
}

inline unsigned day_of(const Time& time) { return time.date ? static_cast<unsigned>(time.date->day()) : 0; }

inline DevelopmentLabel calendar_label(const Time& time) {
  return {time.date ? DevelopmentLabel::Kind::date : DevelopmentLabel::Kind::period,
          time.period.last() - Month(), time.period, day_of(time)};
}

/// How many years before N a label such as "N-9" is.
inline std::optional<int> years_before_n(std::string_view label) {
  if (label.empty() || label.size() > 7 || to_lower(label[0]) != 'n') return std::nullopt;
  label = trim(label.substr(1));
  if (label.empty()) return 0;
  const auto years = label[0] == '-' ? to_integer(trim(label.substr(1))) : std::nullopt;
  return years && *years >= 0 && *years < limits::years ? years : std::nullopt;
}

/// A label as an origin, if it is written as N-9, or after a line number as in "3. 2019".
inline std::optional<Time> published_origin(std::string_view label, std::optional<int> year_n, int year_end) {
  if (const auto before = year_n ? years_before_n(label) : std::nullopt)
    return Time{{Month(*year_n - *before, year_end), Grain::year}};
  const std::size_t point = label.size() < 10 ? label.find(". ") : std::string_view::npos;
  const auto year = point <= 2 && to_integer(label.substr(0, point))
                        ? to_integer(trim(label.substr(point + 1)))
                        : std::nullopt;
  return year && *year >= 1800 && *year <= limits::year
             ? std::optional(Time{{Month(*year, year_end), Grain::year}})
             : std::nullopt;
}

/// The days of the month that a column's dates fall on.
struct LabelDays {
  std::uint32_t bits = 0;

  void add(unsigned day) { bits |= (1U << day) & ~1U; }
  [[nodiscard]] bool any() const { return bits != 0; }
  [[nodiscard]] bool first() const { return bits == 2; }
  /// Or the last working day.
  [[nodiscard]] bool last() const { return any() && (bits & 0x03FFFFFFU) == 0; }
  /// Whether the dates may stand for periods, as the dates of single events don't.
  [[nodiscard]] bool regular() const { return (bits & (bits - 1)) == 0 || last(); }
};

/// The longest grain that divides every distance between the values, or nothing if there is only one.
inline std::optional<Grain> common_step(const std::set<int>& values) {
  int step = 0;
  for (const int value : values) step = std::gcd(step, value - *values.begin());
  if (step == 0) return std::nullopt;
  for (const Grain grain : {Grain::year, Grain::half_year, Grain::quarter}) {
    if (step % months_in(grain) == 0) return grain;
  }
  return Grain::month;
}

/// A month in which periods end, from a shorter label that stands for one of them. A first day starts its
/// period and a last day ends it. So do the months that start and end a quarter.
inline int period_end_shown(Period label, LabelDays days) {
  if (days.any() && !days.first() && !days.last()) return 12;
  const bool starts = days.any()                      ? days.first()
                      : label.grain() == Grain::month ? label.last().number() % 3 == 1
                                                      : label.first().number() == 1;
  return starts ? (label.first() - 1).number() : label.last().number();
}

}  // namespace riserva::detail
