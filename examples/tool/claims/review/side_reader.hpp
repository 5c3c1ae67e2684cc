#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "loaded.hpp"

namespace riserva::tool {

/// Throws InputError if the segment is missing or could not be read.
const ClaimsData& book_of(const std::vector<Segment<ClaimsData>>& books, const SegmentKey& key);

/// Reads what a review's methods need beside the book that [data] gives them all. `values` are a method's
/// keys.
class SideReader {
 public:
  SideReader(Arguments main, const LoadOptions& options)
      : main_(std::move(main)), today_(options.today), prior_(options.prior) {}

  /// The parts that replace the book's for this method.
  ClaimsData own_data(const std::string& method, const Arguments::Values& values, const SegmentKey& key);

  /// What `own_data` has read since the last call, by method.
  std::map<std::string, OwnData> take_own_data() { return std::exchange(own_data_, {}); }

  OwnData shared_data(const SegmentKey& key);

  ClaimsData earlier_book(const Arguments::Values& values, const std::string& valuation,
                          const SegmentKey& key);

 private:
  /// The book with only the side files that a method names, and with the exposure if the method's cover is
  /// not that of [data]. It is empty if there are none.
  ClaimsData side_data(const Arguments::Values& values, const SegmentKey& key, Cover cover);

  /// Reads the books once more, and leaves the account of the inputs as it was.
  std::vector<Segment<ClaimsData>> read_aside(const Arguments& given);

  Arguments main_;
  const LoadedReview* today_;
  Prior prior_;
  std::vector<Segment<ClaimsData>> other_cover_;
  std::map<std::string, OwnData> own_data_;
};

}  // namespace riserva::tool
