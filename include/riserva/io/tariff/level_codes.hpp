#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace riserva::detail {

/// Numbers texts in the order in which they first come. It is asked once for each cell of a factor, so it
/// makes no string for a text that it knows, and probes one flat table.
class LevelCodes {
 public:
  std::uint32_t code(std::string_view text) {
    const Key key = key_of(text);
    std::size_t slot = first_slot(key);
    for (; slots_[slot].code != vacant; slot = (slot + 1) & (slots_.size() - 1)) {
      if (slots_[slot].key == key && (text.size() < sizeof(Key) || names_[slots_[slot].code] == text))
        return slots_[slot].code;
    }
    const auto fresh = static_cast<std::uint32_t>(names_.size());
    names_.emplace_back(text);
    slots_[slot] = {key, fresh};
    if (4 * names_.size() > slots_.size()) grow();
    return fresh;
  }

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  using Key = std::uint64_t;
  static constexpr std::uint32_t vacant = ~0U;
  struct Slot {
    Key key = 0;
    std::uint32_t code = vacant;
  };

  /// The bytes of a short text, which has no zero byte. A longer one is hashed, with the top bit set.
  static Key key_of(std::string_view text) {
    Key key = 0;
    if (text.size() < sizeof(Key)) {
      for (const char c : text) key = key << 8U | static_cast<unsigned char>(c);
      return key;
    }
    for (const char c : text) key = (key ^ static_cast<unsigned char>(c)) * 0x100000001B3U;
    return key | Key{1} << 63U;
  }

  [[nodiscard]] std::size_t first_slot(Key key) const {
    return static_cast<std::size_t>((key ^ key >> 29U) * 0x9E3779B97F4A7C15U >> 36U) & (slots_.size() - 1);
  }

  void grow() {
    std::vector<Slot> old(4 * slots_.size());
    old.swap(slots_);
    for (const Slot& held : old) {
      if (held.code == vacant) continue;
      std::size_t slot = first_slot(held.key);
      while (slots_[slot].code != vacant) slot = (slot + 1) & (slots_.size() - 1);
      slots_[slot] = held;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(256);
  std::vector<std::string> names_;
};

}  // namespace riserva::detail
