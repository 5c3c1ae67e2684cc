#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "riserva/io/sheet.hpp"

namespace riserva::detail {

/// Picks the rows that a filter keeps, and numbers their segments in the order they first appear.
class Selection {
 public:
  Selection(const Sheet& sheet, const SegmentKey& where, const std::vector<std::string>& by);

  /// The segment of the sheet's present row, or nothing if the filter drops it.
  std::optional<std::size_t> segment(const Sheet& sheet) {
    if (where_.empty() && by_.empty() && !keys_.empty()) return 0;
    return look_up(sheet);
  }

  /// Whether a column is one that selects or splits.
  [[nodiscard]] bool uses(std::size_t column) const {
    return std::count(where_columns_.begin(), where_columns_.end(), column) +
               std::count(by_columns_.begin(), by_columns_.end(), column) >
           0;
  }

  /// The keys of the segments. Throws InputError if no row was kept.
  [[nodiscard]] const std::vector<SegmentKey>& keys(const Sheet& sheet) const;

 private:
  std::optional<std::size_t> look_up(const Sheet& sheet);

  SegmentKey where_;
  std::vector<std::string> by_;
  std::vector<std::size_t> where_columns_;
  std::vector<std::size_t> by_columns_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::vector<SegmentKey> keys_;
  std::string joined_;
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(IO)

namespace riserva::detail {

RISERVA_INLINE Selection::Selection(const Sheet& sheet, const SegmentKey& where,
                                    const std::vector<std::string>& by)
    : where_(where), by_(by) {
  for (KeyPart& part : where_) part.value = std::string(trim(part.value));
  for (const KeyPart& part : where) where_columns_.push_back(sheet.column(part.column));
  for (const std::string& name : by) by_columns_.push_back(sheet.column(name));
}

RISERVA_INLINE const std::vector<SegmentKey>& Selection::keys(const Sheet& sheet) const {
  if (keys_.empty() && where_.empty())
    refuse(sheet.name(), " has a header in line ", sheet.header_line(), " but no data under it");
  if (keys_.empty())
    refuse(sheet.name(), " has no row with ", key_label(where_), ". Check the spelling and the case");
  return keys_;
}

RISERVA_INLINE std::optional<std::size_t> Selection::look_up(const Sheet& sheet) {
  for (std::size_t k = 0; k < where_.size(); ++k) {
    if (sheet.text(where_columns_[k]) != where_[k].value) return std::nullopt;
  }
  if (by_.empty() && !keys_.empty()) return 0;
  joined_.clear();
  for (const std::size_t column : by_columns_) (joined_ += sheet.text(column)) += '\0';
  const auto [found, is_new] = numbers_.try_emplace(joined_, keys_.size());
  if (is_new) {
    if (keys_.size() == limits::segments)
      sheet.fail(by_columns_[0],
                 concat("starts a segment past the limit of ", limits::segments, ". Split by fewer columns"));
    if (joined_.size() > limits::key_bytes)
      sheet.fail(by_columns_[0], concat("makes a segment's name longer than ", limits::key_bytes,
                                        " bytes. Split by another column"));
    SegmentKey& key = keys_.emplace_back();
    for (std::size_t k = 0; k < by_.size(); ++k)
      key.push_back({by_[k], std::string(sheet.text(by_columns_[k]))});
  }
  return found->second;
}

}  // namespace riserva::detail
#endif
