#include "side_reader.hpp"

#include "../assumptions.hpp"

namespace riserva::tool {
namespace {

/// The parts of a book that one method may read for itself.
std::vector<FlagGroup> side_flags() {
  return {exposure_flags(), reported_flags(), count_flags(), claims_flags(), {"", {per_claim_flag()}}};
}

Cover other_than(Cover cover) { return cover == Cover::earned ? Cover::whole_origin : Cover::earned; }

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
  const Arguments given = merged(main_, values);
  const Cover cover = cover_from(given);
  OwnData& own = own_data_[method] = {"", side_data(values, key, cover), cover};
  for (const auto& [flag, texts] : values) {
    if (has_flag(side_flags(), flag)) own.keys += flag + (flag.ends_with("-column") ? texts[0] : "");
  }
  const bool has_own_exposure = own.keys.find("--exposure") != std::string::npos;
  if (prior_ == Prior::follows && has_own_exposure) {
    const InputAccounts inputs = main_.inputs();
    own.other_exposure = side_data(values, key, other_than(cover)).exposure;
    main_.inputs() = inputs;
  }
  if (today_ == nullptr) return own.data;
  for (const ReviewedBook& book : today_->books) {
    if (!kit::is_same_segment(book.key, key)) continue;
    const auto later = book.own_data.find(method);
    const bool is_same = !own.keys.empty() && later != book.own_data.end() && later->second.keys == own.keys;
    ClaimsData data = is_same ? later->second.data : own.data;
    // Today's exposure is read as this method's cover asks, whatever today's cover is.
    if (!has_own_exposure)
      data.exposure = cover == book.shared.cover ? std::nullopt : book.shared.other_exposure;
    if (has_own_exposure && is_same && cover != later->second.cover)
      data.exposure = later->second.other_exposure;
    return data;
  }
  return own.data;
}

OwnData SideReader::shared_data(const SegmentKey& key) {
  OwnData shared{"", {}, cover_from(main_)};
  if (prior_ == Prior::none || !has_exposure(main_)) return shared;
  if (other_cover_.empty()) other_cover_ = read_aside(with_cover(main_, other_than(shared.cover)));
  shared.other_exposure = book_of(other_cover_, key).exposure;
  return shared;
}

ClaimsData SideReader::side_data(const Arguments::Values& values, const SegmentKey& key, Cover cover) {
  Arguments own = with_cover(main_, cover);
  bool is_named = false;
  for (const FlagGroup& group : side_flags()) own = without_group(own, group);
  for (const FlagGroup& group : side_flags()) {
    for (const Flag& flag : group.flags) {
      if (!values.contains(flag.name)) continue;
      own = own.with_all(flag.name, values.at(flag.name));
      is_named = true;
      // Another column of a file that [data] names.
      const std::string file =
          flag.name.ends_with("-column") ? flag.name.substr(0, flag.name.rfind('-')) : "";
      if (main_.has(file) && !values.contains(file)) own = own.with(file, main_.required(file));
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
  ClaimsData book = book_of(read_books(own, losses_in_file(own)), key);
  std::copy_if(main_.inputs().begin(), main_.inputs().end(), std::back_inserter(inputs),
               [](const InputAccount& input) { return input.role != "FILE"; });
  main_.inputs() = std::move(inputs);
  return book;
}

}  // namespace riserva::tool
