#include "encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <optional>

namespace riserva::tool {
namespace {

/// The text in UTF-8, as far as it is valid, and whether that was all of it.
std::pair<std::string, bool> convert(std::string text, const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1 || encoding.empty() ||
      encoding.find('/') != std::string::npos)
    kit::refuse("--encoding is ", kit::quote(encoding),
                ", which is not known here. Name one such as windows-1250, iso-8859-2 or shift_jis");
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string out;
  std::string chunk(1U << 16U, '\0');
  char* from = text.data();
  for (std::size_t left = text.size(); left > 0;) {
    char* to = chunk.data();
    std::size_t room = chunk.size();
    const bool failed =
        iconv(converter.get(), &from, &left, &to, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    out.append(chunk.data(), to);
    if (failed) return {std::move(out), false};
  }
  return {std::move(out), true};
}

}  // namespace

std::string to_utf8(std::string text, const std::string& encoding, const std::string& name) {
  auto [out, is_whole] = convert(std::move(text), encoding);
  if (!is_whole)
    kit::refuse(name, ", line ", std::count(out.begin(), out.end(), '\n') + 1, ": the text is not in ",
                encoding, ". Name its encoding with --encoding");
  return std::move(out);
}

Source decoded(const Source& source, const std::string& encoding) {
  std::string text;
  std::string chunk(1U << 16U, '\0');
  auto read = source.open();
  while (const std::size_t count = read(chunk)) text.append(chunk, 0, count);
  convert("", encoding);
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF") || convert(text, "UTF-8").second)
    return source;
  return Source::from_text(to_utf8(std::move(text), encoding, source.name()), source.name());
}

}  // namespace riserva::tool
