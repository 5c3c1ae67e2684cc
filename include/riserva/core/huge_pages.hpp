#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace riserva::detail {

/// Reserves room, and asks for it in huge pages where the system has them: first touching many
/// small pages can cost more than the work that fills them.
template <class Item>
void reserve_in_huge_pages(std::vector<Item>& items, std::size_t count) {
  items.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20U;
  void* start = items.data();
  std::size_t bytes = count * sizeof(Item);
  if (std::align(page, page, start, bytes) != nullptr) madvise(start, bytes / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace riserva::detail
