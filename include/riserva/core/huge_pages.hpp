#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace riserva::detail {

/// Asks for memory that is yet to be touched in huge pages, where the system has them: first touching many
/// small pages can cost more than the work that fills them.
template <class Item>
void prefer_huge_pages([[maybe_unused]] Item* items, [[maybe_unused]] std::size_t count) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20U;
  void* start = items;
  std::size_t bytes = count * sizeof(Item);
  if (std::align(page, page, start, bytes) != nullptr) madvise(start, bytes / page * page, MADV_HUGEPAGE);
#endif
}

template <class Item>
void reserve_in_huge_pages(std::vector<Item>& items, std::size_t count) {
  items.reserve(count);
  prefer_huge_pages(items.data(), count);
}

}  // namespace riserva::detail
