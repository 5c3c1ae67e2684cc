#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "riserva/core/text.hpp"

// Units, as headers and the rows under them state them.
namespace riserva::detail {

/// 100 for a heading in per cent, 1000 for one in per mille, and else 1.
inline double unit_divisor(std::string_view heading) {
  const std::string folded = fold(heading);
  const auto has = [&](std::string_view part) { return folded.find(part) != std::string::npos; };
  if (has("\xE2\x80\xB0") || has("permille") || has("perthousand") || has("per1000") || has("per1,000"))
    return 1000;
  // In "qx at 80%" or "95% level" the sign belongs to a number of the heading.
  const std::size_t sign = folded.rfind('%');
  if (sign != std::string::npos && (sign == 0 || !is_digit(folded[sign - 1]))) return 100;
  return folded.ends_with("percent") || has("percent)") || folded.ends_with("pct") || has("prozent") ||
                 has("percento")
             ? 100
             : 1;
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
