#pragma once

#include <array>
#include <compare>
#include <string>
#include <string_view>

#include "riserva/core/error.hpp"
#include "riserva/core/limits.hpp"
#include "riserva/core/names.hpp"

namespace riserva {

/// The length of a period.
enum class Grain { month = 1, quarter = 3, half_year = 6, year = 12 };

inline Names<Grain> names_of(Grain) {
  return {{Grain::year, "year"},
          {Grain::half_year, "half-year"},
          {Grain::quarter, "quarter"},
          {Grain::month, "month"}};
}

constexpr int months_in(Grain grain) { return static_cast<int>(grain); }
constexpr double years_in(Grain grain) { return months_in(grain) / 12.0; }

namespace detail {

/// Division that rounds down for negative numbers too. The divisor is positive.
constexpr int floor_divide(int value, int divisor) { return value / divisor - (value % divisor < 0 ? 1 : 0); }
constexpr int ceil_divide(int value, int divisor) { return -floor_divide(-value, divisor); }

}  // namespace detail

/// A calendar month. As a valuation it means the month's last day.
class Month {
 public:
  constexpr Month() = default;

  /// `number` is 1 for January. Throws InputError for a month that doesn't exist.
  Month(int year, int number) {
    if (year < 0 || year > limits::year)
      kit::refuse("the year is ", year, ", but must be from 0 to ", limits::year);
    if (number < 1 || number > 12) kit::refuse("the month is ", number, ", but must be from 1 to 12");
    serial_ = year * 12 + number - 1;
  }

  [[nodiscard]] constexpr int year() const { return detail::floor_divide(serial_, 12); }
  [[nodiscard]] constexpr int number() const { return serial_ - year() * 12 + 1; }

  /// As "2019-07".
  [[nodiscard]] std::string label() const {
    return kit::concat(year(), number() < 10 ? "-0" : "-", number());
  }

  friend constexpr Month operator+(Month month, int months) {
    month.serial_ += months;
    return month;
  }
  friend constexpr Month operator-(Month month, int months) { return month + -months; }
  friend constexpr int operator-(Month later, Month earlier) { return later.serial_ - earlier.serial_; }
  constexpr auto operator<=>(const Month&) const = default;

 private:
  int serial_ = 0;
};

namespace kit {

/// As "July 2019".
inline std::string month_in_words(Month month) {
  constexpr std::array<std::string_view, 12> names{"January",   "February", "March",    "April",
                                                   "May",       "June",     "July",     "August",
                                                   "September", "October",  "November", "December"};
  return concat(names[static_cast<std::size_t>(month.number() - 1)], ' ', month.year());
}

}  // namespace kit

}  // namespace riserva
