#include "read.hpp"

#include <filesystem>
#include <map>

#include "cells.hpp"
#include "riserva/core/limits.hpp"
#include "riserva/io/text/number.hpp"

namespace riserva::tool {
namespace {

constexpr std::size_t last_sheet_row = 1U << 20U;
constexpr std::size_t last_sheet_column = 1U << 14U;

/// A column and a row, from 1. Either is 0 where a reference such as "B" or "3" leaves it out.
struct CellAddress {
  std::size_t column = 0;
  std::size_t row = 0;
};

std::optional<CellAddress> cell_address(std::string_view text) {
  CellAddress address;
  for (const char c : text) {
    if (kit::is_letter(c) && address.row == 0) {
      address.column = address.column * 26 + static_cast<std::size_t>(kit::to_lower(c) - 'a' + 1);
    } else if (kit::is_digit(c) && (c != '0' || address.row > 0)) {
      address.row = address.row * 10 + static_cast<std::size_t>(c - '0');
    } else if (c != '$') {
      return std::nullopt;
    }
    if (address.column > last_sheet_column || address.row > last_sheet_row) return std::nullopt;
  }
  return address.column + address.row > 0 ? std::optional(address) : std::nullopt;
}

struct CellRange {
  CellAddress first{1, 1};
  CellAddress last{last_sheet_column, last_sheet_row};
};

CellRange cell_range(const std::string& text) {
  const std::size_t colon = std::min(text.find(':'), text.size());
  const auto first = cell_address(text.substr(0, colon));
  const auto last = cell_address(text.substr(std::min(colon + 1, text.size())));
  CellRange range;
  if (first) range.first = *first;
  if (last && last->column > 0) range.last.column = last->column;
  if (last && last->row > 0) range.last.row = last->row;
  if (!first || !last || range.first.column > range.last.column || range.first.row > range.last.row)
    kit::refuse("--range is ", kit::quote(text),
                ", but must run from top left to bottom right, as in B3:L14");
  return range;
}

struct SheetEntry {
  std::string name;
  std::string part;
  bool is_visible;
};

/// A part's relationships: the path of each target, by its id and by the last word of its type.
std::map<std::string, std::string> relationships(Archive& archive, const std::filesystem::path& part) {
  std::map<std::string, std::string> targets;
  const auto folder = part.parent_path();
  const auto document =
      archive.tree((folder / "_rels" / (part.filename().string() + ".rels")).generic_string());
  for (const pugi::xml_node link : document.document_element().children()) {
    const std::string type = link.attribute("Type").value();
    if (type.ends_with("/chartsheet")) continue;
    const auto path =
        (folder / link.attribute("Target").value()).lexically_normal().relative_path().generic_string();
    targets[link.attribute("Id").value()] = targets['/' + type.substr(type.rfind('/') + 1)] = path;
  }
  return targets;
}

/// 12.5 becomes 125e-1, which reads alike under either decimal mark.
std::string without_mark(std::string digits) {
  const std::size_t point = digits.find('.');
  if (point == std::string::npos) return digits;
  const std::size_t end = std::min(digits.find('e'), digits.size());
  const int exponent =
      (end < digits.size() ? std::stoi(digits.substr(end + 1)) : 0) - static_cast<int>(end - point - 1);
  return kit::concat(digits.erase(end).erase(point, 1), 'e', exponent);
}

/// Gathers a sheet's cells as lines with tabs.
class SheetText {
 public:
  SheetText(const Archive& archive, const CellRange& range) : archive_(&archive), range_(range) {}

  void add(CellAddress at, const WorkbookCell& cell) {
    if (cell.text.empty() || at.row < range_.first.row || at.row > range_.last.row ||
        at.column < range_.first.column || at.column > range_.last.column)
      return;
    if (at.row < end_.row || (at.row == end_.row && at.column <= end_.column && !text_.empty()))
      archive_->damaged("its cells are out of order");
    if (text_.size() + cell.text.size() > limits::workbook_bytes / 2)
      kit::refuse(archive_->name(),
                  " holds more text than the limit. Pick cells with --range, or save the sheet as CSV");
    text_.append(at.row - end_.row, '\n');
    text_.append(at.column - (at.row > end_.row ? 1 : end_.column), '\t');
    end_ = at;
    if (cell.is_number) {
      // A fourth decimal keeps 1.234 from looking like a thousands mark.
      const std::size_t point = cell.text.find('.');
      text_ += cell.text;
      if (point != std::string::npos && point + 4 == cell.text.size()) text_ += '0';
      return;
    }
    has_numbers_as_text_ = has_numbers_as_text_ || kit::read_number(cell.text, Decimal::point) !=
                                                       kit::read_number(cell.text, Decimal::comma);
    text_ += '"';
    for (const char c : cell.text)
      text_.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' || c == '\t' ? ' ' : c);
    text_ += '"';
  }

  [[nodiscard]] bool empty() const { return text_.empty(); }

  /// Stored numbers must neither settle the decimal mark of numbers typed as text, nor be subject to it.
  std::string finish(bool decimal_is_stated) {
    if (!has_numbers_as_text_ && !decimal_is_stated) return std::move(text_);
    std::string out;
    out.reserve(text_.size() + text_.size() / 8);
    for (std::size_t at = 0; at < text_.size();) {
      const std::size_t end = std::min(text_.find_first_of("\t\n", at), text_.size() - 1) + 1;
      const std::size_t size = end - at - (text_[end - 1] == '\t' || text_[end - 1] == '\n' ? 1 : 0);
      out += text_[at] == '"' ? text_.substr(at, size) : without_mark(text_.substr(at, size));
      out.append(text_, at + size, end - at - size);
      at = end;
    }
    return out;
  }

 private:
  const Archive* archive_;
  CellRange range_;
  CellAddress end_{1, 1};
  std::string text_;
  bool has_numbers_as_text_ = false;
};

SheetText sheet_text(Archive& archive, const CellReader& reader, const SheetEntry& sheet,
                     const CellRange& range) {
  SheetText text(archive, range);
  CellAddress at;
  archive.for_each(sheet.part, "row", [&](pugi::xml_node row) {
    at = {0, row.attribute("r").as_uint(static_cast<unsigned>(at.row + 1))};
    for (const pugi::xml_node cell : row.children()) {
      if (local_name(cell.name()) != "c") continue;
      at.column = cell_address(cell.attribute("r").value()).value_or(CellAddress{at.column + 1}).column;
      if (at.row == 0 || at.row > last_sheet_row || at.column == 0 || at.column > last_sheet_column)
        archive.damaged("a cell lies outside the sheet");
      text.add(at, reader.read(cell));
    }
  });
  return text;
}

/// The named sheet, or else all that are visible.
std::vector<SheetEntry> chosen_sheets(std::vector<SheetEntry> sheets,
                                      const std::optional<std::string>& wanted, const std::string& file) {
  std::vector<std::string> names;
  for (const SheetEntry& sheet : sheets) {
    if (sheet.name == wanted) return {sheet};
    names.push_back(kit::quote(sheet.name));
  }
  if (!wanted) {
    std::erase_if(sheets, [](const SheetEntry& sheet) { return !sheet.is_visible; });
    return sheets;
  }
  for (const SheetEntry& sheet : sheets) {
    if (kit::fold(sheet.name) == kit::fold(*wanted)) return {sheet};
  }
  const std::size_t position = kit::to_integer<std::size_t>(*wanted).value_or(0);
  if (position >= 1 && position <= sheets.size()) return {sheets[position - 1]};
  kit::refuse(file, " has no sheet ", kit::quote(*wanted), ". Its sheets are: ", kit::join(names, 30));
}

}  // namespace

bool is_workbook(const Source& source) {
  std::string head(4, ' ');
  source.open()(head);
  return head == "PK\x03\x04";
}

Source read_workbook(const Source& source, const SheetChoice& choice) {
  const CellRange range = choice.range ? cell_range(*choice.range) : CellRange();
  Archive archive(source);
  const std::string book_part = relationships(archive, "")["/officeDocument"];
  const pugi::xml_document document = archive.tree(book_part);
  const pugi::xml_node book = document.document_element();
  if (local_name(book.name()) != "workbook") archive.damaged("it holds no workbook");
  auto parts = relationships(archive, book_part);

  std::vector<SheetEntry> sheets;
  for (const pugi::xml_node sheet : child_named(book, "sheets").children()) {
    const auto id = sheet.find_attribute([](pugi::xml_attribute a) { return local_name(a.name()) == "id"; });
    const std::string_view state = sheet.attribute("state").as_string("visible");
    if (parts.contains(id.value()))
      sheets.push_back({sheet.attribute("name").value(), parts[id.value()], state == "visible"});
  }
  sheets = chosen_sheets(std::move(sheets), choice.sheet, source.name());
  const CellReader reader(archive, parts["/sharedStrings"], parts["/styles"],
                          child_named(book, "workbookPr").attribute("date1904").as_bool());

  std::optional<Source> found;
  for (const SheetEntry& sheet : sheets) {
    SheetText text = sheet_text(archive, reader, sheet, range);
    if (text.empty()) continue;
    if (found) {
      std::vector<std::string> names(sheets.size());
      std::transform(sheets.begin(), sheets.end(), names.begin(),
                     [](const auto& s) { return kit::quote(s.name); });
      kit::refuse(source.name(), " has several sheets: ", kit::join(names, 30),
                  ". Pick one with --sheet, or as FILE#SHEET");
    }
    found = Source::from_separated_text(text.finish(choice.decimal_is_stated), '\t',
                                        kit::concat(source.name(), ", sheet ", kit::quote(sheet.name)));
  }
  if (!found)
    kit::refuse(source.name(), " has nothing in the cells that were read. Check --sheet and --range");
  return *found;
}

}  // namespace riserva::tool
