#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "riserva/core/text.hpp"

// Units, as headers and the rows under them state them.
namespace riserva::kit {

/// What a heading's unit divides its rates by: 100 for per cent, 1000 for per mille, 10,000 for "per 10,000"
/// or basis points, and 1 if it has none.
inline double unit_divisor(std::string_view heading) {
  std::string folded = fold(heading);
  std::erase_if(folded, [](char c) { return c == ',' || c == '.' || c == '\''; });
  const auto has = [&](std::string_view part) { return folded.find(part) != std::string::npos; };
  if (const std::size_t at = folded.find("per100"); at != std::string::npos) {
    const std::size_t end = std::min<>(folded.find_first_not_of('0', at + 4), folded.size());
    // A rate "per 100 of payroll" goes with an exposure in hundreds.
    const bool is_unit = end > at + 6 || end == folded.size() || folded[end] == ')';
    if (is_unit) return std::pow(10, end - at - 4);
  }
  if (has("permillion")) return 1e6;
  if (has("\xE2\x80\xB1") || has("basispoint") || has("(bp)") || has("(bps)")) return 1e4;
  if (has("\xE2\x80\xB0") || has("permille") || has("perthousand")) return 1000;
  // In "qx at 80%" or "95% level" the sign belongs to a number of the heading.
  const std::size_t sign = folded.rfind('%');
  if (sign != std::string::npos && (sign == 0 || !is_digit(folded[sign - 1]))) return 100;
  return folded.ends_with("percent") || has("percent)") || folded.ends_with("pct") || has("prozent") ||
                 has("percento")
             ? 100
             : 1;
}

}  // namespace riserva::kit

namespace riserva::detail {

/// A heading's words in lower case, with a space before and after each. Digits are words of their own.
inline std::string spaced_words(std::string_view heading) {
  std::string words = " ";
  for (const char c : heading) {
    const bool goes_on = is_letter(c) ? !is_digit(words.back()) : is_digit(c) && !is_letter(words.back());
    if (!goes_on && words.back() != ' ') words += ' ';
    if (is_letter(c) || is_digit(c)) words += to_lower(c);
  }
  return words + ' ';
}

/// Whether a heading has one of the words of a list that has a space after each.
inline bool mentions(std::string_view heading, std::string_view list) {
  const std::string words = spaced_words(heading);
  for (; !list.empty(); list.remove_prefix(list.find(' ') + 1)) {
    if (words.find(concat(' ', list.substr(0, list.find(' ') + 1))) != std::string::npos) return true;
  }
  return false;
}

/// How many of a heading's periods make a year: 12 for "term (months)" or "monthly premium", and 1 if it
/// names none.
inline double periods_in_a_year(std::string_view heading) {
  if (mentions(heading, "month months monthly mth mths mesi mensile mois monate ")) return 12;
  if (mentions(heading, "quarter quarters quarterly trimestri ")) return 4;
  if (mentions(heading, "week weeks weekly ")) return 365.25 / 7;
  return mentions(heading, "day days daily giorni ") ? 365.25 : 1;
}

/// What one of a heading's amounts stands for: 1000 for "premium (EUR 000)", and 1 if it names no scale.
inline double money_scale(std::string_view heading) {
  if (mentions(heading, "m mn mln mio million millions milioni meur ")) return 1e6;
  return mentions(heading, "000 k tsd thousand thousands migliaia teur keur ") ? 1e3 : 1;
}

/// A heading without the unit after it: "rate (%)" and "Premium [EUR 000]" name the rate and the premium.
inline std::string_view without_unit(std::string_view heading) {
  if (heading.ends_with(')') || heading.ends_with(']'))
    return trim(heading.substr(0, heading.find_last_of("([")));
  for (const std::string_view unit : {" in %", "%"}) {
    if (heading.ends_with(unit)) return trim(heading.substr(0, heading.size() - unit.size()));
  }
  return heading;
}

/// Whether a cell is made only of words such as "EUR", "000", "years" and "%".
inline bool is_unit(std::string_view cell) {
  constexpr std::array<std::string_view, 58> words{"000",      "000s",         "k",
                                                   "m",        "mn",           "mln",
                                                   "mio",      "bn",           "tsd",
                                                   "thousand", "thousands",    "million",
                                                   "millions", "migliaia",     "milioni",
                                                   "di",       "in",           "of",
                                                   "per",      "cent",         "percent",
                                                   "mille",    "eur",          "euro",
                                                   "euros",    "usd",          "gbp",
                                                   "chf",      "jpy",          "cad",
                                                   "aud",      "teur",         "keur",
                                                   "meur",     "year",         "years",
                                                   "anni",     "month",        "months",
                                                   "mesi",     "quarters",     "date",
                                                   "yyyy",     "mm",           "dd",
                                                   "number",   "count",        "claims",
                                                   "units",    "ratio",        "amount",
                                                   "pa",       "\xE2\x82\xAC", "\xC2\xA3",
                                                   "\xC2\xA5", "\xE2\x80\xB0", "\xE2\x82\xACm",
                                                   "\xC2\xA3m"};
  for (std::size_t start = 0; start < cell.size();) {
    const std::size_t end = std::min<>(cell.find_first_of(" ()[]'/-.$%#", start), cell.size());
    std::string word = fold(cell.substr(start, end - start));
    if (word.size() > 3 && word.ends_with("000")) word.erase(word.size() - 3);
    if (!word.empty() && std::find(words.begin(), words.end(), word) == words.end()) return false;
    start = end + 1;
  }
  return true;
}

inline bool is_row_of_units(const std::vector<std::string>& cells) {
  // Dashes or zeros alone may be data.
  const auto says_something = [](const std::string& cell) {
    return cell.find_first_not_of("0-. ") != std::string::npos;
  };
  return std::all_of(cells.begin(), cells.end(), is_unit) &&
         std::any_of(cells.begin(), cells.end(), says_something);
}

}  // namespace riserva::detail
