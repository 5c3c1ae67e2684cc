#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "riserva/core/input_account.hpp"

namespace riserva {

/// A doubt if the inputs name different currencies.
Warnings compare_currencies(const InputAccounts& inputs);

}  // namespace riserva

namespace riserva::detail {

/// The code of the currency that a cell or a heading names by its sign or its code, or "" if it names none. A
/// plain dollar is "$".
std::string_view currency_in(std::string_view text);

/// The first few different currencies of some amounts.
class Currencies {
 public:
  /// An empty name is passed over, and a plain dollar may be any dollar.
  void add(std::string_view name);

  /// The one currency, or "" if there are none or several.
  [[nodiscard]] std::string sole() const { return names_.size() == 1 ? names_[0] : ""; }

  /// Adds a warning if there are several. `amounts` starts its sentence.
  void warn_if_mixed(Warnings& warnings, std::string_view amounts) const;

 private:
  std::vector<std::string> names_;
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(IO)
#include <array>
#include <utility>

#include "riserva/io/text/units.hpp"

namespace riserva::detail {

RISERVA_INLINE std::string_view currency_in(std::string_view text) {
  if (text.find_first_not_of("0123456789.,+-()%' ") == std::string_view::npos) return "";
  using Name = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Name, 7> words{{{"eur euro euros teur keur meur ", "EUR"},
                                       {"usd ", "USD"},
                                       {"gbp ", "GBP"},
                                       {"chf ", "CHF"},
                                       {"jpy ", "JPY"},
                                       {"cad ", "CAD"},
                                       {"aud ", "AUD"}}};
  constexpr std::array<Name, 7> signs{{{"\xE2\x82\xAC", "EUR"},
                                       {"\xC2\xA3", "GBP"},
                                       {"\xC2\xA5", "JPY"},
                                       {"\xE2\x82\xB9", "INR"},
                                       {"US$", "USD"},
                                       {"R$", "BRL"},
                                       {"$", "$"}}};
  for (const auto& [sign, code] : signs) {
    if (text.find(sign) != std::string_view::npos) return code;
  }
  for (const auto& [list, code] : words) {
    if (mentions(text, list)) return code;
  }
  return "";
}

RISERVA_INLINE void Currencies::add(std::string_view name) {
  if (name.empty() || names_.size() == 8) return;
  const auto is_dollar = [](std::string_view code) { return code.size() == 3 && code.back() == 'D'; };
  for (std::string& known : names_) {
    if (known == "$" && is_dollar(name)) known = name;
    if (known == name || (name == "$" && is_dollar(known)) || fold(known) == fold(name)) return;
  }
  names_.emplace_back(name);
}

RISERVA_INLINE void Currencies::warn_if_mixed(Warnings& warnings, std::string_view amounts) const {
  if (names_.size() > 1)
    warn_at(warnings, names_, "mixed_units",
            concat(amounts,
                   " are in several currencies, and were used as they stand. Convert them, or pick one"));
}

}  // namespace riserva::detail

namespace riserva {

RISERVA_INLINE Warnings compare_currencies(const InputAccounts& inputs) {
  detail::Currencies currencies;
  for (const InputAccount& input : inputs) currencies.add(input.currency);
  Warnings warnings;
  currencies.warn_if_mixed(warnings, "The inputs");
  return warnings;
}

}  // namespace riserva
#endif
