#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

#include "riserva/io/source.hpp"

namespace riserva::detail {

enum class Encoding { utf8, utf16_little, utf16_big, windows_1252 };

/// A byte-order mark or zero bytes mean UTF-16. Other text is UTF-8 if all of it, or its first `bytes`, can
/// be.
Encoding detect_encoding(const Source& source, std::size_t bytes = std::string::npos);

/// Reads a source as UTF-8, a chunk at a time.
class Decoder {
 public:
  Decoder(const Source& source, Encoding encoding) : read_(source.open()), encoding_(encoding) {}

  /// Appends more text. Answers false at the end.
  bool append_to(std::string& out);

 private:
  static constexpr std::uint32_t replacement = 0xFFFD;

  static std::uint32_t from_windows(std::uint32_t byte);

  void append_unit(std::string& out, std::uint32_t unit);

  Source::Reader read_;
  Encoding encoding_;
  std::string chunk_ = std::string(1024, '\0');
  std::uint32_t first_half_ = 0;
};

}  // namespace riserva::detail

namespace riserva::kit {

/// A short text in UTF-8, whatever its encoding. Throws InputError if it is longer than `most_bytes`.
std::string whole_text(const Source& source, std::size_t most_bytes);

}  // namespace riserva::kit

#if RISERVA_DEFINES(IO)

namespace riserva::detail {

inline constexpr std::size_t chunk_bytes = 1U << 16U;

inline void append_utf8(std::string& out, std::uint32_t code) {
  const unsigned extra = (code >= 0x80 ? 1U : 0U) + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  constexpr std::array<std::uint32_t, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
  out += static_cast<char>(lead[extra] | (code >> (6 * extra)));
  for (unsigned k = extra; k-- > 0;) out += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3FU));
}

/// Checks bytes, one at a time, against the rules of UTF-8.
class Utf8Check {
 public:
  bool accept(unsigned char byte) {
    if (pending_ > 0) {
      const bool fits = byte >= low_ && byte <= high_;
      low_ = 0x80;
      high_ = 0xBF;
      pending_ = fits ? pending_ - 1 : 0;
      return fits;
    }
    if (byte < 0x80) return true;
    if (byte < 0xC2 || byte > 0xF4) return false;
    pending_ = 1 + (byte >= 0xE0 ? 1 : 0) + (byte >= 0xF0 ? 1 : 0);
    if (byte == 0xE0) low_ = 0xA0;
    if (byte == 0xF0) low_ = 0x90;
    if (byte == 0xED) high_ = 0x9F;
    if (byte == 0xF4) high_ = 0x8F;
    return true;
  }

  [[nodiscard]] bool complete() const { return pending_ == 0; }

 private:
  int pending_ = 0;
  unsigned low_ = 0x80;
  unsigned high_ = 0xBF;
};

inline bool is_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  for (; text.size() >= sizeof bits; text.remove_prefix(sizeof bits)) {
    std::uint64_t word = 0;
    std::memcpy(&word, text.data(), sizeof word);
    bits |= word;
  }
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return (bits & 0x8080808080808080ULL) == 0;
}

RISERVA_INLINE Encoding detect_encoding(const Source& source, std::size_t bytes) {
  auto read = source.open();
  std::string chunk(chunk_bytes, '\0');
  std::size_t count = read(chunk);
  const std::string_view head(chunk.data(), count);
  if (head.starts_with("PK\x03\x04") || head.starts_with("\xD0\xCF\x11\xE0")) {
    refuse(source.name(),
           " is a workbook or an archive, not text. Save it as CSV, or for the riserva command as .xlsx with "
           "no password");
  }
  if (head.starts_with("\xFF\xFE")) return Encoding::utf16_little;
  if (head.starts_with("\xFE\xFF")) return Encoding::utf16_big;
  if (static_cast<std::size_t>(std::count(head.begin(), head.end(), '\0')) > count / 4) {
    return head.find('\0') % 2 == 1 ? Encoding::utf16_little : Encoding::utf16_big;
  }
  Utf8Check check;
  for (std::size_t seen = 0; count > 0; seen += count, count = read(chunk)) {
    if (seen >= bytes) return Encoding::utf8;
    if (check.complete() && is_ascii({chunk.data(), count})) continue;
    for (std::size_t k = 0; k < count; ++k) {
      if (!check.accept(static_cast<unsigned char>(chunk[k]))) return Encoding::windows_1252;
    }
  }
  return check.complete() ? Encoding::utf8 : Encoding::windows_1252;
}

RISERVA_INLINE bool Decoder::append_to(std::string& out) {
  const std::size_t count = read_(chunk_);
  // A small file is opened several times, and never needs a whole chunk.
  if (count == chunk_.size()) chunk_.resize(chunk_bytes);
  const auto byte = [&](std::size_t k) -> std::uint32_t { return static_cast<unsigned char>(chunk_[k]); };
  if (encoding_ == Encoding::utf8) {
    out.append(chunk_, 0, count);
  } else if (encoding_ == Encoding::windows_1252) {
    for (std::size_t k = 0; k < count; ++k) append_utf8(out, from_windows(byte(k)));
  } else {
    const std::size_t high = encoding_ == Encoding::utf16_little ? 1 : 0;
    for (std::size_t k = 0; k + 1 < count; k += 2)
      append_unit(out, (byte(k + high) << 8U) | byte(k + 1 - high));
    if (count % 2 == 1) append_utf8(out, replacement);
  }
  return count > 0;
}

RISERVA_INLINE std::uint32_t Decoder::from_windows(std::uint32_t byte) {
  constexpr std::u16string_view from_0x80 =
      u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D\uFFFD"
      u"\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178";
  return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

RISERVA_INLINE void Decoder::append_unit(std::string& out, std::uint32_t unit) {
  const bool is_second = (unit & 0xFC00U) == 0xDC00;
  const std::uint32_t first = std::exchange(first_half_, (unit & 0xFC00U) == 0xD800 ? unit : 0);
  if (first != 0 && is_second) return append_utf8(out, 0x10000 + ((first & 0x3FFU) << 10U) + (unit & 0x3FFU));
  if (first != 0 || is_second) append_utf8(out, replacement);
  if (first_half_ == 0 && !is_second) append_utf8(out, unit);
}

}  // namespace riserva::detail

namespace riserva::kit {

RISERVA_INLINE std::string whole_text(const Source& source, std::size_t most_bytes) {
  detail::Decoder decoder(source, detail::detect_encoding(source, most_bytes));
  std::string text;
  while (decoder.append_to(text)) {
    if (text.size() > most_bytes)
      refuse(source.name(), " is longer than ", most_bytes, " bytes. Check that it is the right file");
  }
  return text;
}

}  // namespace riserva::kit
#endif
