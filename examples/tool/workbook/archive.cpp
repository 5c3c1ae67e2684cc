#include "archive.hpp"

#include <zip.h>

#include <algorithm>

#include "../encoding.hpp"
#include "late_library.hpp"
#include "riserva/core/limits.hpp"

namespace riserva::tool {
namespace {

/// A tree takes up to 16 times the room of its text.
constexpr std::size_t tree_bytes = limits::workbook_bytes / 16;
constexpr unsigned xml_rules = pugi::parse_default | pugi::parse_ws_pcdata_single;

[[noreturn]] void refuse_size(const std::string& name, std::size_t most) {
  kit::refuse(name, " unpacks to more than the limit of ", most >> 20U,
              " MiB. Save the sheet as CSV, which has none");
}

}  // namespace

Archive::Archive(const Source& source) : name_(source.name()) {
  std::string chunk(1U << 16U, '\0');
  auto read = source.open();
  while (const std::size_t count = read(chunk)) {
    if (packed_.size() + count > limits::workbook_bytes / 2) refuse_size(name_, limits::workbook_bytes);
    packed_.append(chunk, 0, count);
  }
  zip_source_t* const bytes =
      RISERVA_ZIP(zip_source_buffer_create)(packed_.data(), packed_.size(), 0, nullptr);
  zip_t* const opened =
      bytes == nullptr ? nullptr : RISERVA_ZIP(zip_open_from_source)(bytes, ZIP_RDONLY, nullptr);
  if (opened == nullptr) {
    RISERVA_ZIP(zip_source_free)(bytes);
    damaged("it can't be unpacked");
  }
  zip_.reset(opened, RISERVA_ZIP(zip_discard));
}

void Archive::damaged(std::string_view detail) const {
  kit::refuse(name_, " is not a sound .xlsx workbook: ", detail, ". Save it again as .xlsx or CSV");
}

std::string Archive::unpack(const std::string& part, std::size_t most) {
  zip_stat_t entry;
  std::string windows_name = part;
  std::replace(windows_name.begin(), windows_name.end(), '/', '\\');
  if (RISERVA_ZIP(zip_stat)(zip_.get(), part.c_str(), ZIP_FL_NOCASE, &entry) != 0 &&
      RISERVA_ZIP(zip_stat)(zip_.get(), windows_name.c_str(), ZIP_FL_NOCASE, &entry) != 0)
    return {};
  if (entry.size > most) refuse_size(name_, most);
  if (most != std::string::npos) unpacked_ += entry.size;
  if (unpacked_ > limits::workbook_bytes) refuse_size(name_, limits::workbook_bytes);

  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      RISERVA_ZIP(zip_fopen_index)(zip_.get(), entry.index, 0), RISERVA_ZIP(zip_fclose));
  std::string text(entry.size, '\0');
  // Reading on past the stated end has the size and the checksum verified.
  char beyond = 0;
  if (!file ||
      RISERVA_ZIP(zip_fread)(file.get(), text.data(), text.size()) != static_cast<zip_int64_t>(text.size()) ||
      RISERVA_ZIP(zip_fread)(file.get(), &beyond, 1) != 0)
    damaged(part + " can't be unpacked");
  return text;
}

void Archive::check_every_part() {
  const zip_int64_t parts = RISERVA_ZIP(zip_get_num_entries)(zip_.get(), 0);
  if (parts <= 0) damaged("it is empty");
  for (zip_int64_t k = 0; k < parts; ++k) {
    const std::string part = RISERVA_ZIP(zip_get_name)(zip_.get(), static_cast<zip_uint64_t>(k), 0);
    std::string text = unpack(part, std::string::npos);
    if (!pugi::xml_document().load_buffer_inplace(text.data(), text.size(), pugi::parse_minimal))
      damaged(part + " is cut short");
  }
}

pugi::xml_document Archive::tree(const std::string& part) {
  const std::string text = unpack(part, tree_bytes);
  pugi::xml_document document;
  if (!text.empty() && !document.load_buffer(text.data(), text.size(), xml_rules))
    damaged(part + " is not XML");
  return document;
}

void Archive::for_each(const std::string& part, std::string_view element,
                       const std::function<void(pugi::xml_node)>& use) {
  std::string content = unpack(part, limits::workbook_bytes);
  if (content.size() > 1 && (content[0] == '\0' || content[0] == '\xFE'))
    content = to_utf8(std::move(content), "UTF-16BE", name_);
  if (content.size() > 1 && (content[1] == '\0' || content[0] == '\xFF'))
    content = to_utf8(std::move(content), "UTF-16LE", name_);
  const std::string_view text = content;
  if (text.empty()) damaged(part + " is missing");
  const auto past = [&](std::string_view mark, std::size_t from) {
    const std::size_t found = text.find(mark, from);
    if (found == std::string_view::npos) damaged(part + " is cut short");
    return found + mark.size();
  };
  std::string root;
  pugi::xml_document document;
  for (std::size_t at = text.find('<'), end = 0; at != std::string_view::npos; at = text.find('<', end)) {
    end = past(text.substr(at).starts_with("<!--") ? "-->" : ">", at);
    const std::string tag(text.substr(at + 1, text.find_first_of(" \t\r\n/>", at + 2) - at - 1));
    const bool is_empty = text[end - 2] == '/';
    if (tag == '/' + root || (root.empty() && is_empty)) return;
    if (root.empty() && kit::is_letter(tag[0])) root = tag;
    if (tag[0] == '/' || local_name(tag.c_str()) != element) continue;
    if (!is_empty) {
      std::size_t close = past("</" + tag, end);
      // Inside CDATA, a closing tag is only text.
      for (std::size_t data = 0;
           (data = text.substr(0, close).find("<![CDATA[", end)) != std::string_view::npos;
           close = past("</" + tag, end))
        end = past("]]>", data);
      end = past(">", close);
    }
    if (end - at > tree_bytes) refuse_size(name_, tree_bytes);
    if (!document.load_buffer(&text[at], end - at, xml_rules, pugi::encoding_utf8))
      damaged(part + " is not XML");
    use(document.first_child());
  }
  damaged(part + " is cut short");
}

std::string_view local_name(const char* name) {
  const std::string_view whole = name;
  return whole.substr(whole.find(':') + 1);
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return local_name(child.name()) == name; });
}

}  // namespace riserva::tool
