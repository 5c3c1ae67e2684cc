#pragma once

#include <compare>
#include <string>
#include <string_view>

#include "riserva/core/month.hpp"
#include "riserva/core/period_label.hpp"

namespace riserva {

/// A year, half-year, quarter or month. A year may end in any month, and is named after the
/// calendar year in which it ends. Wherever a Period is expected, `2019` and `"2019Q3"` will do.
class Period {
 public:
  Period() = default;

  /// The calendar year.
  Period(int year) : last_(year, 12) {}

  /// From a label such as "2019", "2019/20", "2019Q3", "2019-H2" or "Jul-19", or a month's last day as
  /// "2019-07-31". Throws InputError.
  Period(const char* label) : Period(parse(label)) {}

  /// The period of this grain that ends with the month `last`.
  constexpr Period(Month last, Grain grain) : last_(last), grain_(grain) {}

  /// As the constructor from a label. A plain year ends in the month `year_end`.
  static Period parse(std::string_view label, int year_end = 12);

  /// The period that holds `month`, where years end in the month `year_end`.
  static Period containing(Month month, Grain grain, int year_end = 12) {
    const Month anchor(0, year_end);
    return {anchor + detail::ceil_divide(month - anchor, months_in(grain)) * months_in(grain), grain};
  }

  [[nodiscard]] constexpr Month first() const { return last_ - (months_in(grain_) - 1); }
  [[nodiscard]] constexpr Month last() const { return last_; }
  [[nodiscard]] constexpr Grain grain() const { return grain_; }
  [[nodiscard]] constexpr int year() const { return last_.year(); }
  [[nodiscard]] constexpr bool contains(Month month) const { return first() <= month && month <= last_; }

  /// The year of the same name that ends in the month `year_end`. Shorter periods stay as they are.
  [[nodiscard]] constexpr Period with_year_end(int year_end) const {
    return grain_ == Grain::year ? Period(last_ + (year_end - last_.number()), grain_) : *this;
  }

  /// Whether both go by one name: 2020 names the year that ends in 2020, in whichever month.
  [[nodiscard]] constexpr bool matches(Period other) const {
    return with_year_end(12) == other.with_year_end(12);
  }

  /// As "2019", "2019/20", "2019H2", "2019Q3" or "2019-07".
  [[nodiscard]] std::string label() const;

  /// The period `count` periods later.
  friend constexpr Period operator+(Period period, int count) {
    return {period.last_ + count * months_in(period.grain_), period.grain_};
  }
  constexpr auto operator<=>(const Period&) const = default;

 private:
  static Period month_ending(std::string_view date);

  Month last_{};
  Grain grain_ = Grain::year;
};

}  // namespace riserva

#if RISERVA_DEFINES(CORE)

namespace riserva {

RISERVA_INLINE Period Period::month_ending(std::string_view date) {
  const Month month(kit::to_integer(date.substr(0, 4)).value_or(-1),
                    kit::to_integer(date.substr(5, 2)).value_or(0));
  const bool leap = month.year() % 4 == 0 && (month.year() % 100 != 0 || month.year() % 400 == 0);
  const int days = month.number() == 2 ? (leap ? 29 : 28) : 30 + (month.number() + month.number() / 8) % 2;
  if (kit::to_integer(date.substr(8)) != days)
    kit::refuse(kit::quote(date), " is not the last day of a month, and periods end with months. Write ",
                month, '-', days, ", or the month before");
  return {month, Grain::month};
}

RISERVA_INLINE Period Period::parse(std::string_view label, int year_end) {
  if (label.size() == 10 && label[4] == '-' && label[7] == '-') return month_ending(label);
  // With no column to tell them apart, 2011-12 is December and 2011/12 a split year, as in our own labels.
  const auto slash =
      label.find('/') == std::string_view::npos ? detail::SlashMeans::month : detail::SlashMeans::split_year;
  const auto end = detail::read_period_label(label, {year_end, slash});
  if (!end)
    kit::refuse(kit::quote(label), " is not a period. Write it as 2019, 2019/20, 2019H2, 2019Q3 or 2019-07");
  return {end->last, end->grain};
}

RISERVA_INLINE std::string Period::label() const {
  const int length = months_in(grain_);
  if (grain_ == Grain::month) return last_.label();
  if (grain_ == Grain::year) {
    if (last_.number() == 12) return kit::concat(year());
    return kit::concat(year() - 1, year() % 100 < 10 ? "/0" : "/", year() % 100);
  }
  if (last_.number() % length != 0) return kit::concat(first(), "..", last_);
  return kit::concat(year(), grain_ == Grain::quarter ? 'Q' : 'H', last_.number() / length);
}

}  // namespace riserva
#endif
