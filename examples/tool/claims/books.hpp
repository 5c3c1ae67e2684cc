#pragma once

#include <functional>
#include <vector>

#include "../command.hpp"
#include "riserva/claims/data.hpp"
#include "riserva/core/threads.hpp"
#include "riserva/io/series/file.hpp"

namespace riserva::tool {

inline constexpr const char* triangle_file_help = "A wide or long triangle, or dated payments";

/// The flags that describe FILE, and pick or split its rows.
std::vector<FlagGroup> triangle_flags();

/// Flags for the other parts of a book.
FlagGroup incurred_flags();
FlagGroup exposure_flags();
FlagGroup reported_flags();
FlagGroup count_flags();
FlagGroup claims_flags();
Flag per_claim_flag();

/// Incurred and exposure, which every method takes to split its reserve and to show loss ratios.
FlagGroup split_flags();

inline bool has_exposure(const Arguments& arguments) {
  return arguments.has("--exposure") || arguments.has("--exposure-column");
}

/// What FILE holds: incurred if the flags say so or give paid apart, else `otherwise`.
Losses losses_in_file(const Arguments& arguments, Losses otherwise = Losses::paid);

/// Whether --valuation cuts the data as it is read. A back-test keeps the later losses, but no later
/// exposure.
enum class Cut { at_valuation, exposure_only, never };

/// One book for each segment of --by, or a single one with no key.
std::vector<Segment<ClaimsData>> read_books(const Arguments& arguments, Losses in_file,
                                            Cut cut = Cut::at_valuation);

/// Doubts about a second book, such as the net one, that is added up over the same segments.
Warnings compare_books(const Arguments& whole, const Arguments& other);

/// The series in a flag's file, on the calendar of the books that were read with these arguments.
Series read_book_series(const Arguments& arguments, const std::string& flag, SeriesKind kind);

/// What one book's calculation may use.
struct Resources {
  std::size_t threads = 1;
  Progress progress{};
};

/// One summary, or with --by one for each segment, made side by side. A segment that is refused holds
/// its error. `work` gets the book's position too.
Output summarize_books(const std::vector<Segment<ClaimsData>>& books, const Arguments& arguments,
                       const std::function<Summary(std::size_t, const ClaimsData&, const Resources&)>& work);

}  // namespace riserva::tool
