#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace riserva::detail {

/// Finds a cell by its segment, origin and development. Every row of a file looks here, so it is one
/// flat table with the running sum beside the key: std::unordered_map doubles the time of a large read.
class CellIndex {
 public:
  struct Slot {
    std::uint64_t key = 0;
    double later = 0;  ///< Amounts that the cell itself doesn't hold yet.
    std::uint32_t later_rows = 0;
    std::uint32_t position : 31 = 0;
    bool takes_sums : 1 = false;

    [[nodiscard]] std::size_t segment() const { return (key >> 40U) - 1; }
  };

  /// The origin and the development are months or ages, below 2^20. A new slot has the key 0.
  static std::uint64_t key_of(std::size_t segment, int origin, int development) {
    return ((segment + 1) << 40U) | (static_cast<std::uint64_t>(origin) << 20U) |
           static_cast<std::uint64_t>(development);
  }

  /// The key's slot, or the empty one where it would go.
  Slot& find(std::uint64_t key) {
    std::size_t k = (key * 0x9E3779B97F4A7C15ULL) >> shift_;
    while (slots_[k].key != key && slots_[k].key != 0) k = (k + 1) & (slots_.size() - 1);
    return slots_[k];
  }

  void insert(const Slot& slot) {
    find(slot.key) = slot;
    if (2 * ++count_ <= slots_.size()) return;
    --shift_;
    for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.key != 0) find(old.key) = old;
    }
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] const std::vector<Slot>& slots() const { return slots_; }

 private:
  std::vector<Slot> slots_ = std::vector<Slot>(64);
  unsigned shift_ = 58;
  std::size_t count_ = 0;
};

}  // namespace riserva::detail
