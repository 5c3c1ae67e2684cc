#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "riserva/core/text.hpp"

namespace riserva::detail {

/// The meanings of a column's words, whatever their case and spacing.
template <class Meaning>
class CellWords {
 public:
  void add(std::string_view word, Meaning meaning) { folded_.emplace_back(fold(word), meaning); }

  std::optional<Meaning> find(std::string_view cell) {
    for (const auto& [spelling, meaning] : seen_) {
      if (spelling == cell) return meaning;
    }
    const std::string folded = fold(cell);
    for (const auto& [word, meaning] : folded_) {
      if (word != folded) continue;
      if (seen_.size() < 32) seen_.emplace_back(cell, meaning);
      return meaning;
    }
    return std::nullopt;
  }

 private:
  std::vector<std::pair<std::string, Meaning>> folded_;
  std::vector<std::pair<std::string, Meaning>> seen_;
};

}  // namespace riserva::detail
