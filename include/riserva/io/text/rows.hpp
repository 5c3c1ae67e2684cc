#pragma once

#include <algorithm>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "riserva/core/limits.hpp"
#include "riserva/io/text/encoding.hpp"

namespace riserva::detail {

/// Splits delimited text into rows of trimmed cells, in constant memory. It takes any line ends,
/// and quotes as in RFC 4180.
class RowReader {
 public:
  RowReader(const Source& source, Encoding encoding, char separator)
      : decoder_(source, encoding), name_(source.name()), separator_(separator) {
    refill();
    if (text_.starts_with("\xEF\xBB\xBF")) start_ = 3;
  }

  /// Moves to the next row, which makes the last one's cells invalid. Answers false at the end.
  bool next();

  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }

  /// The text must last until the next row.
  void replace_cell(std::size_t column, std::string_view text) {
    if (column < cells_.size()) cells_[column] = text;
  }

  /// The line where the row starts, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  void refill();

  void check_length(std::size_t end) const;

  /// Ends the row at a line break. Answers false if it might be half of one that isn't read yet.
  bool end_row(std::size_t end);

  void add_cell(const char* begin, const char* end);

  /// The usual row, which has no quote.
  bool split_plain();

  bool split_quoted();

  /// A stray quote would swallow every row up to the next one, which then doesn't end its cell.
  void check_closing_quote(std::size_t at) const;

  bool end_quoted_row(std::size_t end, std::size_t breaks);

  Decoder decoder_;
  std::string name_;
  char separator_;
  std::string text_;
  std::size_t start_ = 0;
  std::size_t next_quote_ = 0;
  bool finished_ = false;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  std::vector<std::string_view> cells_;
  std::string unquoted_;
  std::vector<std::size_t> ends_;
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(IO)

namespace riserva::detail {

RISERVA_INLINE bool RowReader::next() {
  line_ = next_line_;
  while (start_ < text_.size() || !finished_) {
    if (split_plain() || split_quoted()) return true;
    check_length(text_.size());
    refill();
  }
  return false;
}

RISERVA_INLINE void RowReader::refill() {
  text_.erase(0, start_);
  start_ = 0;
  finished_ = !decoder_.append_to(text_);
  if (finished_ && !text_.empty() && text_.back() != '\n') text_ += '\n';
  if (text_.find('\0') != std::string::npos)
    refuse(name_, " holds zero bytes, so it is not a text file. Save it as CSV");
  next_quote_ = text_.find('"');
}

RISERVA_INLINE void RowReader::check_length(std::size_t end) const {
  if (end - start_ > limits::line_bytes) {
    refuse(name_, ", line ", line_, ": the row is longer than ", limits::line_bytes,
           " bytes. Look for a quote that isn't closed");
  }
}

RISERVA_INLINE bool RowReader::end_row(std::size_t end) {
  if (text_[end] == '\r' && end + 1 == text_.size()) return false;
  check_length(end);
  start_ = end + (text_[end] == '\r' && text_[end + 1] == '\n' ? 2 : 1);
  ++next_line_;
  return true;
}

RISERVA_INLINE void RowReader::add_cell(const char* begin, const char* end) {
  const std::string_view cell(begin, static_cast<std::size_t>(end - begin));
  // As signed bytes, blanks and the bytes of a no-break space are all at or below a space.
  const bool bare =
      begin != end && static_cast<signed char>(*begin) > ' ' && static_cast<signed char>(end[-1]) > ' ';
  cells_.push_back(bare ? cell : trim(cell));
}

RISERVA_INLINE bool RowReader::split_plain() {
  if (next_quote_ < start_) next_quote_ = text_.find('"', start_);
  cells_.clear();
  const char* const begin = text_.data();
  const char* const stop = begin + std::min<>(next_quote_, text_.size());
  const char separator = separator_;
  const char* cell = begin + start_;
  for (const char* p = cell; p < stop; ++p) {
    if (*p == separator) {
      add_cell(cell, p);
      cell = p + 1;
    } else if (*p == '\n' || *p == '\r') {
      add_cell(cell, p);
      return end_row(static_cast<std::size_t>(p - begin));
    }
  }
  return false;
}

RISERVA_INLINE bool RowReader::split_quoted() {
  unquoted_.clear();
  ends_.clear();
  bool inside = false;
  std::size_t breaks = 0;
  for (std::size_t k = start_; k < text_.size(); ++k) {
    const char c = text_[k];
    if (inside) {
      inside = c != '"' || text_[k + 1] == '"';
      if (inside) unquoted_ += c;
      if (inside && c == '"') ++k;
      if (c == '\n' || (c == '\r' && text_[k + 1] != '\n')) ++breaks;
      if (!inside && breaks > 0) check_closing_quote(k);
    } else if (c == '"' &&
               trim(std::string_view(unquoted_).substr(ends_.empty() ? 0 : ends_.back())).empty()) {
      inside = true;
    } else if (c == separator_) {
      ends_.push_back(unquoted_.size());
    } else if (c == '\n' || c == '\r') {
      return end_quoted_row(k, breaks);
    } else {
      unquoted_ += c;
    }
  }
  if (finished_)
    refuse(name_, ", line ", line_, ": a quote is opened and never closed. Close it or remove it");
  return false;
}

RISERVA_INLINE void RowReader::check_closing_quote(std::size_t at) const {
  const std::size_t next = text_.find_first_not_of(' ', at + 1);
  if (separator_ == '\0' || next == std::string::npos || text_[next] == separator_ || text_[next] == '\n' ||
      text_[next] == '\r')
    return;
  refuse(name_, ", line ", line_, ": a quote is opened and runs on into later lines. Close it or remove it");
}

RISERVA_INLINE bool RowReader::end_quoted_row(std::size_t end, std::size_t breaks) {
  if (!end_row(end)) return false;
  next_line_ += breaks;
  ends_.push_back(unquoted_.size());
  cells_.clear();
  for (std::size_t k = 0; k < ends_.size(); ++k)
    add_cell(unquoted_.data() + (k == 0 ? 0 : ends_[k - 1]), unquoted_.data() + ends_[k]);
  return true;
}

}  // namespace riserva::detail
#endif
