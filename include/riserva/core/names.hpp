#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "riserva/core/error.hpp"

namespace riserva {

/// An enumerator and its spelling in output and on the command line.
template <class Enum>
struct Named {
  Enum value;
  std::string_view name;
};

template <class Enum>
using Names = std::vector<Named<Enum>>;

/// An enumeration with a function `Names<Enum> names_of(Enum)` beside it.
template <class Enum>
concept NamedEnum = std::is_enum_v<Enum> && requires(Enum value) { names_of(value); };

/// The spelling of an enumerator.
template <NamedEnum Enum>
std::string name_of(Enum value) {
  for (const auto& named : names_of(value)) {
    if (named.value == value) return std::string(named.name);
  }
  kit::refuse("the number ", static_cast<int>(value), " is not one of the option's choices");
}

/// Every spelling, as "volume|simple|regression".
template <NamedEnum Enum>
std::string choices_of() {
  std::string choices;
  for (const auto& named : names_of(Enum{})) choices += kit::concat(choices.empty() ? "" : "|", named.name);
  return choices;
}

/// The enumerator with this spelling, ignoring case and spacing. The error calls the text `what`.
template <NamedEnum Enum>
Enum from_name(std::string_view what, std::string_view text) {
  for (const auto& named : names_of(Enum{})) {
    if (kit::fold(named.name) == kit::fold(text)) return named.value;
  }
  kit::refuse(what, " is ", kit::quote(text), ", but must be one of ", choices_of<Enum>());
}

}  // namespace riserva
