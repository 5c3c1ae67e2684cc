#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/io/triangle/file.hpp"
#include "riserva/triangle/records.hpp"
#include "riserva/triangle/reshape.hpp"

namespace riserva {
namespace detail {

/// Each segment's triangle, in whichever of the two forms `kind` says.
struct EitherTriangle {
  std::optional<CumulativeTriangle> totals{};
  std::optional<IncrementalTriangle> increments{};
};

std::vector<Segment<EitherTriangle>> read_either(const Source& source, const std::vector<std::string>& by,
                                                 const TriangleFile& file, Cells kind);

/// The same for a file with no segments. It throws the reason why there is none.
EitherTriangle read_only(const Source& source, const TriangleFile& file, Cells kind);

}  // namespace detail

/// One triangle for each combination of values in the columns `by`, in the file's order. A segment
/// that can't be built holds the reason. Throws InputError for a fault of the file as a whole.
template <TriangleKind Kind>
std::vector<Segment<Triangle<double, Kind>>> read_triangles_by(const Source& source,
                                                               const std::vector<std::string>& by,
                                                               const TriangleFile& file = {}) {
  constexpr bool cumulative = std::same_as<Kind, Cumulative>;
  std::vector<Segment<Triangle<double, Kind>>> segments;
  for (auto& [key, content, error] : detail::read_either(
           source, by, file, cumulative ? detail::Cells::totals : detail::Cells::increments)) {
    auto& segment =
        segments.emplace_back(Segment<Triangle<double, Kind>>{std::move(key), {}, std::move(error)});
    if (!content) continue;
    if constexpr (cumulative) {
      segment.content = std::move(content->totals);
    } else {
      segment.content = std::move(content->increments);
    }
  }
  return segments;
}

/// Reads a wide or long file whose values are of the given kind. Throws InputError, with the line
/// and the way out, for whatever can't be read in just one way.
template <TriangleKind Kind>
Triangle<double, Kind> read_triangle(const Source& source, const TriangleFile& file = {}) {
  if constexpr (std::same_as<Kind, Cumulative>) {
    return detail::read_only(source, file, detail::Cells::totals).totals.value();
  } else {
    return detail::read_only(source, file, detail::Cells::increments).increments.value();
  }
}

}  // namespace riserva

#if RISERVA_DEFINES(IO)
#include "riserva/io/triangle/read.hpp"

namespace riserva::detail {

RISERVA_INLINE std::vector<Segment<EitherTriangle>> read_either(const Source& source,
                                                                const std::vector<std::string>& by,
                                                                const TriangleFile& file, Cells kind) {
  std::vector<Segment<EitherTriangle>> segments;
  for (auto& [key, content, error] : read_triangles(source, file, {kind, by}).segments) {
    auto& segment = segments.emplace_back(Segment<EitherTriangle>{std::move(key), {}, std::move(error)});
    if (!content) continue;
    if (kind == Cells::increments && !content->increments) {
      segment.error = source.name() +
                      " has a short last diagonal, so its increments lie on no even grid. Read it with "
                      "read_books, or state an earlier valuation";
    } else {
      segment.content = {std::move(content->totals), std::move(content->increments)};
    }
  }
  return segments;
}

RISERVA_INLINE EitherTriangle read_only(const Source& source, const TriangleFile& file, Cells kind) {
  return read_either(source, {}, file, kind).front().value();
}

}  // namespace riserva::detail
#endif
