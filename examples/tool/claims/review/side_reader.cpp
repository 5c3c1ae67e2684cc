#include "side_reader.hpp"

#include "../assumptions.hpp"
#include "in_folder.hpp"
#include "riserva/io/text/selection.hpp"

namespace riserva::tool {
namespace {

/// The parts of a book that one method may read for itself.
std::vector<FlagGroup> side_flags() {
  return {exposure_flags(), reported_flags(), count_flags(), claims_flags(), {"", {per_claim_flag()}}};
}

Arguments::Values keys_among(Arguments::Values values, const std::vector<FlagGroup>& flags) {
  std::erase_if(values, [&](const auto& entry) { return !has_flag(flags, entry.first); });
  return values;
}

/// Whether two methods name the same parts and columns. A later review's files may have other names.
bool name_same_parts(const Arguments::Values& a, const Arguments::Values& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const auto& x, const auto& y) {
    return x.first == y.first && (!x.first.ends_with("-column") || x.second == y.second);
  });
}

Arguments with_cover(const Arguments& arguments, Cover cover) {
  return cover == Cover::earned ? arguments.with("--earned", "") : arguments.without({"--earned"});
}

}  // namespace

const ClaimsData& book_of(const std::vector<Segment<ClaimsData>>& books, const SegmentKey& key) {
  for (const auto& book : books) {
    if (book.key != key) continue;
    if (!book.content) kit::refuse(kit::key_label(key), ": ", book.error);
    return *book.content;
  }
  kit::refuse("the data has no rows for ", kit::key_label(key));
}

ClaimsData SideReader::earlier_book(const Arguments::Values& values, const std::string& valuation,
                                    const SegmentKey& key) {
  const Arguments then = merged(main_, values)
                             .with("--valuation", valuation)
                             .with("--losses", main_.required("--losses"))
                             .without({"--ultimate-claims", "--tail-reserve"});
  return book_of(read_aside(then), key);
}

std::vector<Segment<ClaimsData>> SideReader::read_aside(const Arguments& given) {
  const InputAccounts inputs = main_.inputs();
  const auto calendar = main_.calendar();
  auto books = read_books(given, losses_in_file(given));
  main_.inputs() = inputs;
  main_.calendar() = calendar;
  return books;
}

ClaimsData SideReader::own_data(const std::string& method, const Arguments::Values& values,
                                const SegmentKey& key) {
  const Cover cover = cover_from(merged(main_, values));
  has_earned_cover_ = has_earned_cover_ || cover == Cover::earned;
  methods_.push_back({key, method, keys_among(values, side_flags())});
  return side_data(methods_.back().named, key, cover);
}

ClaimsData SideReader::rerun_data(const std::string& method, const Arguments::Values& values,
                                  const SegmentKey& key, SideReader& today) {
  const Cover cover = cover_from(merged(main_, values));
  const Arguments::Values named = keys_among(values, side_flags());
  std::optional<SegmentKey> segment;
  for (const MethodKeys& later : today.methods_) {
    if (!kit::is_same_segment(later.segment, key)) continue;
    segment = later.segment;
    if (later.method == method && name_same_parts(later.named, named))
      return today.side_data(later.named, later.segment, cover);
  }
  ClaimsData data = side_data(named, key, cover);
  if (!segment) return data;
  Arguments::Values exposure = keys_among(named, {exposure_flags()});
  if (exposure.contains("--exposure"))
    exposure["--exposure"] = {(folder_ / exposure["--exposure"].at(0)).string()};
  try {
    data.exposure = today.side_data(exposure, *segment, cover).exposure;
  } catch (const InputError&) {
    // Today's files lack the column, or have other segments. The prior's reading is all there is.
    if (exposure.empty()) throw;
  }
  return data;
}

ClaimsData SideReader::side_data(const Arguments::Values& named, const SegmentKey& key, Cover cover) {
  if (const auto known = read_.find({named, cover}); known != read_.end()) return book_of(known->second, key);
  const InFolder folder(folder_);
  Arguments own = with_cover(main_, cover);
  bool is_named = false;
  for (const FlagGroup& group : side_flags()) own = without_group(own, group);
  for (const FlagGroup& group : side_flags()) {
    for (const Flag& flag : group.flags) {
      if (!named.contains(flag.name)) continue;
      own = own.with_all(flag.name, named.at(flag.name));
      is_named = true;
      // Another column of a file that [data] names.
      const std::string file =
          flag.name.ends_with("-column") ? flag.name.substr(0, flag.name.rfind('-')) : "";
      if (main_.has(file) && !named.contains(file)) own = own.with(file, main_.required(file));
    }
  }
  // Exposure is earned to date for a method that reserves only what is earned.
  if (cover != cover_from(main_)) {
    for (const Flag& flag : has_exposure(own) ? std::vector<Flag>() : exposure_flags().flags) {
      if (main_.has(flag.name)) own = own.with(flag.name, main_.required(flag.name));
    }
    is_named = is_named || has_exposure(own);
  }
  if (!is_named) return {};
  InputAccounts inputs = std::exchange(main_.inputs(), {});
  const auto books = read_.try_emplace({named, cover}, read_books(own, losses_in_file(own))).first;
  std::copy_if(main_.inputs().begin(), main_.inputs().end(), std::back_inserter(inputs),
               [](const InputAccount& input) { return input.role != "FILE"; });
  main_.inputs() = std::move(inputs);
  return book_of(books->second, key);
}

}  // namespace riserva::tool
