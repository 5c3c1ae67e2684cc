#pragma once

#include <utility>

#include "riserva/io/book/files.hpp"
#include "riserva/io/read_series.hpp"
#include "riserva/io/read_triangle.hpp"

namespace riserva {

/// Reads a book's files and joins them by segment. Throws InputError for a fault of a file as a whole.
Books read_books(const BookFiles& files);

/// The one book of files that have no segments. Throws InputError if it can't be read.
inline ClaimsData read_book(const BookFiles& files) {
  auto segment = std::move(read_books(files).segments.front());
  if (!segment.content) throw InputError(segment.error);
  return std::move(*segment.content);
}

}  // namespace riserva

#if RISERVA_DEFINES(IO)
#include "riserva/io/book/reader.hpp"

namespace riserva {

RISERVA_INLINE Books read_books(const BookFiles& files) { return detail::BookReader(files).read(); }

}  // namespace riserva
#endif
