#include "cells.hpp"

#include <map>

#include "../encoding.hpp"
#include "riserva/io/format.hpp"
#include "riserva/io/text/date.hpp"

namespace riserva::tool {
namespace {

/// An element's text, of which parts may be CDATA.
std::string text_of(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node part : element.children()) text += part.value();
  return text;
}

/// Replaces each escape such as _x000D_ by its character, or by a space if that is a control code.
std::string unescaped(std::string text) {
  for (std::size_t at = text.find("_x"); at != std::string::npos && at + 7 <= text.size();
       at = text.find("_x", at + 1)) {
    unsigned code = 0;
    if (text[at + 6] != '_' || std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr != &text[at + 6])
      continue;
    const bool is_character = code >= 0x20 && (code < 0xD800 || code > 0xDFFF);
    text.replace(at, 7,
                 is_character ? to_utf8({static_cast<char>(code >> 8U), static_cast<char>(code & 0xFFU)},
                                        "UTF-16BE", "")
                              : " ");
  }
  return text;
}

/// A text's runs, without its phonetic guides.
std::string rich_text(pugi::xml_node holder) {
  std::string text;
  for (const pugi::xml_node part : holder.children()) {
    if (local_name(part.name()) == "t") text += text_of(part);
    if (local_name(part.name()) == "r") text += text_of(child_named(part, "t"));
  }
  return unescaped(std::move(text));
}

/// What stands in quotes, in brackets or after an escape is only text.
Shows shown_by(std::string_view format) {
  std::string letters;
  for (std::size_t k = 0; k < format.size(); ++k) {
    const char c = format[k];
    if (c == '"' || c == '[') k = std::min(format.find(c == '"' ? '"' : ']', k + 1), format.size());
    if (c == '\\' || c == '_' || c == '*') ++k;
    letters += kit::to_lower(c);
  }
  const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
  if (has("%")) return Shows::per_cent;
  for (const char* sign : {"\\%", "\"%\"", "\" %\""}) {
    if (format.find(sign) != std::string_view::npos) return Shows::per_cent_sign;
  }
  if (has("y") && has("m") && !has("#?dhs")) return Shows::month;
  return !has("#?") && (has("dy") || (has("m") && !has("hs0"))) ? Shows::date : Shows::number;
}

Shows shown_by_built_in(int format) {
  if (format == 9 || format == 10) return Shows::per_cent;
  if (format == 17) return Shows::month;
  const bool is_date = (format >= 14 && format <= 17) || format == 22 || (format >= 27 && format <= 31) ||
                       (format >= 34 && format <= 36) || (format >= 50 && format <= 58);
  return is_date ? Shows::date : Shows::number;
}

}  // namespace

CellReader::CellReader(Archive& archive, const std::string& strings_part, const std::string& styles_part,
                       bool from_1904)
    : archive_(&archive), from_1904_(from_1904) {
  if (!strings_part.empty()) {
    archive.for_each(strings_part, "si", [&](pugi::xml_node item) {
      strings_ += rich_text(item);
      string_starts_.push_back(static_cast<std::uint32_t>(strings_.size()));
      if (strings_.size() + 4 * string_starts_.size() > limits::workbook_bytes / 2)
        kit::refuse(archive.name(), " holds more text than the limit. Save the sheet as CSV, which has none");
    });
  }
  const pugi::xml_document styles = archive.tree(styles_part);
  std::map<int, Shows> own_formats;
  for (const pugi::xml_node format : child_named(styles.document_element(), "numFmts").children())
    own_formats[format.attribute("numFmtId").as_int()] = shown_by(format.attribute("formatCode").value());
  for (const pugi::xml_node style : child_named(styles.document_element(), "cellXfs").children()) {
    const int format = style.attribute("numFmtId").as_int();
    styles_.push_back(own_formats.contains(format) ? own_formats[format] : shown_by_built_in(format));
  }
}

WorkbookCell CellReader::read(pugi::xml_node cell) const {
  const std::string_view type = cell.attribute("t").value();
  const std::string saved = text_of(child_named(cell, "v"));
  const std::string_view value = kit::trim(saved);
  const bool is_formula = !child_named(cell, "f").empty();
  if (type == "inlineStr") return {rich_text(child_named(cell, "is"))};
  if (value.empty()) return {is_formula && type != "str" ? "#formula with no saved value" : ""};
  if (type == "b") return {value == "0" ? "FALSE" : "TRUE"};
  if (type == "s") {
    const auto k = kit::to_integer<std::size_t>(value);
    if (!k || *k >= string_starts_.size() - 1) archive_->damaged("a cell names a text that isn't there");
    return {strings_.substr(string_starts_[*k], string_starts_[*k + 1] - string_starts_[*k])};
  }
  if (!type.empty() && type != "n") return {unescaped(std::string(value))};

  const auto stored = kit::to_decimal(value);
  if (!stored) archive_->damaged(kit::concat(kit::quote(value), " is stored as a number"));
  const double number = *stored;
  const std::size_t style = cell.attribute("s").as_uint();
  const Shows shows = style < styles_.size() ? styles_[style] : Shows::number;
  if (shows == Shows::per_cent_sign) return {kit::full_digits(number / 100), true, is_formula, true};
  if ((shows != Shows::date && shows != Shows::month) || number < 61 || number > 2.9e6)
    return {kit::full_digits(number), true, is_formula, shows == Shows::per_cent};
  const int day = static_cast<int>(number + 1e-8) + (from_1904_ ? 1462 : 0);
  return {.text = kit::date_label(std::chrono::sys_days(std::chrono::year(1899) / 12 / 30) +
                                  std::chrono::days(day)),
          .is_date = true,
          .hides_day = shows == Shows::month};
}

}  // namespace riserva::tool
