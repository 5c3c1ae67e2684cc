#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <optional>
#include <string_view>

#include "riserva/core/period_label.hpp"
#include "riserva/triangle/records.hpp"

namespace riserva {

/// What 01/02/2024 means.
enum class DateOrder { day_first, month_first };

inline Names<DateOrder> names_of(DateOrder) {
  return {{DateOrder::day_first, "day-first"}, {DateOrder::month_first, "month-first"}};
}

namespace detail {

/// Exactly 2019-07-31, the form that large exports have, as 32 · (months from Month()) + day. Any
/// other text gives 0. A plain number stays in a register, where an optional date would not.
int iso_day(std::string_view text);

std::optional<Date> read_iso_date(std::string_view text);

/// A day number of Excel's 1900 system, from 1927 to 2173, perhaps with a fraction for the time.
std::optional<Date> read_serial_date(std::string_view text);

/// A date in ISO order, in the given order, with its month's name, as 20190731 or as an Excel serial
/// number. A time of day is dropped.
std::optional<Date> read_date(std::string_view text, DateOrder order);

}  // namespace detail

}  // namespace riserva

#if RISERVA_DEFINES(IO)

namespace riserva::detail {

inline std::optional<Date> make_date(std::optional<int> year, std::optional<int> month,
                                     std::optional<int> day) {
  if (!year || !month || !day || *year < 0 || *year > limits::year || *month < 1 || *month > 12 || *day < 1 ||
      *day > 31)
    return std::nullopt;
  const Date date = std::chrono::year(*year) / *month / *day;
  return date.ok() ? std::optional(date) : std::nullopt;
}

RISERVA_INLINE int iso_day(std::string_view text) {
  if (text.size() != 10 || text[4] != '-' || text[7] != '-') return 0;
  const auto digit = [&](std::size_t k) {
    return static_cast<unsigned>(static_cast<unsigned char>(text[k]) - '0');
  };
  if (digit(0) > 9 || digit(1) > 9 || digit(2) > 9 || digit(3) > 9 || digit(5) > 9 || digit(6) > 9 ||
      digit(8) > 9 || digit(9) > 9)
    return 0;
  const unsigned year = digit(0) * 1000 + digit(1) * 100 + digit(2) * 10 + digit(3);
  const unsigned month = digit(5) * 10 + digit(6);
  const unsigned day = digit(8) * 10 + digit(9);
  // Two bits for each month hold its days beyond 28.
  const bool exists = month - 1 < 12 && (day - 1 < 28 + ((0x3BBEECCU >> (2 * month)) & 3U) ||
                                         (day == 29 && std::chrono::year(static_cast<int>(year)).is_leap()));
  return exists ? static_cast<int>((year * 12 + month - 1) * 32 + day) : 0;
}

RISERVA_INLINE std::optional<Date> read_iso_date(std::string_view text) {
  const int packed = iso_day(text);
  if (packed == 0) return std::nullopt;
  return std::chrono::year(packed / 32 / 12) / (packed / 32 % 12 + 1) / (packed % 32);
}

RISERVA_INLINE std::optional<Date> read_serial_date(std::string_view text) {
  const bool fraction = text.size() > 6 && (text[5] == '.' || text[5] == ',') &&
                        std::all_of(text.begin() + 6, text.end(), is_digit);
  const auto serial = text.size() == 5 || fraction ? to_integer(text.substr(0, 5)) : std::nullopt;
  if (!serial || *serial < 10'000) return std::nullopt;
  return Date(std::chrono::sys_days(std::chrono::year(1899) / 12 / 30) + std::chrono::days(*serial));
}

inline std::string_view without_time(std::string_view text) {
  const std::size_t colon = text.find(':');
  const std::size_t start = colon == std::string_view::npos ? colon : text.find_last_of(" T", colon);
  return start == std::string_view::npos ? text : trim(text.substr(0, start));
}

/// 05JAN2022, as SAS writes it, perhaps with a time after a colon.
inline std::optional<Date> read_packed_date(std::string_view text) {
  text = text.substr(0, text.find_first_of(": "));
  if (text.size() < 6 || !is_digit(text[0]) || !is_letter(text[2]) || !is_digit(text.back()))
    return std::nullopt;
  const std::size_t day = is_digit(text[1]) ? 2 : 1;
  return make_date(year_written(text.substr(day + 3)), month_named(fold(text.substr(day, 3))),
                   to_integer(text.substr(0, day)));
}

RISERVA_INLINE std::optional<Date> read_date(std::string_view text, DateOrder order) {
  if (const auto date = read_packed_date(text)) return date;
  text = without_time(text);
  if (const auto date = read_iso_date(text)) return date;
  if (const auto date = read_serial_date(text)) return date;
  if (text.size() == 8 && to_integer(text)) {
    return make_date(to_integer(text.substr(0, 4)), to_integer(text.substr(4, 2)),
                     to_integer(text.substr(6)));
  }
  std::array<std::string_view, 3> parts;
  for (std::string_view& part : parts) {
    const auto is_mark = [](char c) { return c == '/' || c == '-' || c == '.' || c == ' ' || c == ','; };
    const auto begin =
        &part == parts.data() ? text.begin() : std::find_if_not(text.begin(), text.end(), is_mark);
    const auto end = std::find_if(begin, text.end(), is_mark);
    part = {begin, end};
    text = {end, text.end()};
    if (part.empty()) return std::nullopt;
  }
  if (!text.empty()) return std::nullopt;
  const auto month = [](std::string_view part) {
    return is_digit(part[0]) ? to_integer(part) : month_named(fold(part));
  };
  if (parts[0].size() == 4 && is_digit(parts[0][0]))
    return make_date(to_integer(parts[0]), month(parts[1]), to_integer(parts[2]));
  const bool day_first = is_digit(parts[0][0]) && (!is_digit(parts[1][0]) || order == DateOrder::day_first);
  return make_date(year_written(parts[2]), month(parts[day_first ? 1 : 0]),
                   to_integer(parts[day_first ? 0 : 1]));
}

/// The order that a cell proves, if it is a date in only one of them.
inline std::optional<DateOrder> date_order_shown(std::string_view text) {
  const bool day_first = read_date(text, DateOrder::day_first).has_value();
  if (day_first == read_date(text, DateOrder::month_first).has_value()) return std::nullopt;
  return day_first ? DateOrder::day_first : DateOrder::month_first;
}

}  // namespace riserva::detail
#endif
