#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "../methods.hpp"

namespace riserva::tool {

/// Throws InputError if the segment is missing or could not be read.
const ClaimsData& book_of(const std::vector<Segment<ClaimsData>>& books, const SegmentKey& key);

/// Reads what a review's methods need beside the book that [data] gives them all. `values` are a method's
/// keys. Paths start from the folder in which it was made.
class SideReader {
 public:
  explicit SideReader(Arguments main) : main_(std::move(main)) {}

  /// The parts that replace the book's for this method.
  ClaimsData own_data(const std::string& method, const Arguments::Values& values, const SegmentKey& key);

  /// The same for a prior's method on today's data. It takes the files of today's method of its name, if that
  /// has the same keys. Exposure is read up to today, as this method's cover asks.
  ClaimsData rerun_data(const std::string& method, const Arguments::Values& values, const SegmentKey& key,
                        SideReader& today);

  /// Whether any method so far reserves only what is earned.
  [[nodiscard]] bool has_earned_cover() const { return has_earned_cover_; }

  ClaimsData earlier_book(const Arguments::Values& values, const std::string& valuation,
                          const SegmentKey& key);

 private:
  struct MethodKeys {
    SegmentKey segment;
    std::string method;
    Arguments::Values named;
  };

  /// The book with only the side files that are named, and with the exposure if the cover is not that of
  /// [data]. It is empty if there are none.
  ClaimsData side_data(const Arguments::Values& named, const SegmentKey& key, Cover cover);

  /// Reads the books once more, and leaves the account of the inputs as it was.
  std::vector<Segment<ClaimsData>> read_aside(const Arguments& given);

  Arguments main_;
  std::filesystem::path folder_ = std::filesystem::current_path();
  std::vector<MethodKeys> methods_;
  bool has_earned_cover_ = false;
  std::map<std::pair<Arguments::Values, Cover>, std::vector<Segment<ClaimsData>>> read_;
};

}  // namespace riserva::tool
