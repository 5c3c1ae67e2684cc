#include "read.hpp"

#include <filesystem>
#include <map>

#include "riserva/core/limits.hpp"
#include "riserva/io/text/number.hpp"
#include "sheet_text.hpp"

namespace riserva::tool {
namespace {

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
    std::string target = link.attribute("Target").value();
    std::replace(target.begin(), target.end(), '\\', '/');
    const auto path = (folder / target).lexically_normal().relative_path().generic_string();
    targets[link.attribute("Id").value()] = targets['/' + type.substr(type.rfind('/') + 1)] = path;
  }
  return targets;
}

/// Finds out whether the first days that a sheet shows as months are real days. They are if the format hides
/// other days too, or if they stand in a column of full dates.
class ShownDays {
 public:
  /// Answers whether the cell is a first day that is shown as a month. Cells come row by row.
  bool note(CellAddress at, const WorkbookCell& cell) {
    if (cell.text.empty()) return false;
    const bool is_month = cell.hides_day && cell.text.ends_with("-01");
    const bool is_full = cell.is_date && !cell.hides_day;
    has_months_ = has_months_ || is_month;
    has_days_ = has_days_ || (cell.hides_day && !is_month);
    const auto [above, is_first] = above_.try_emplace(at.column);
    if (above->second.row + 1 == at.row)
      has_days_ = has_days_ || (is_month && above->second.is_full) || (is_full && above->second.is_month);
    // A date at the top of its column may be a title's, over a header of months.
    above->second = {at.row, is_month, is_full && !is_first};
    return is_month;
  }

  [[nodiscard]] bool are_real() const { return has_months_ && has_days_; }

 private:
  struct Above {
    std::size_t row = 0;
    bool is_month = false;
    bool is_full = false;
  };

  std::map<std::size_t, Above> above_;
  bool has_months_ = false;
  bool has_days_ = false;
};

SheetText sheet_text(Archive& archive, const CellReader& reader, const SheetEntry& sheet,
                     const CellRange& range, const SheetChoice& choice) {
  SheetText text(archive, range, choice.unit_is_stated);
  CellAddress at;
  ShownDays days;
  archive.for_each(sheet.part, "row", [&](pugi::xml_node row) {
    at = {0, row.attribute("r").as_uint(static_cast<unsigned>(at.row + 1))};
    for (const pugi::xml_node cell : row.children()) {
      if (local_name(cell.name()) != "c") continue;
      at.column = cell_address(cell.attribute("r").value()).value_or(CellAddress{at.column + 1}).column;
      if (at.row == 0 || at.row > last_sheet_row || at.column == 0 || at.column > last_sheet_column)
        archive.damaged("a cell lies outside the sheet");
      WorkbookCell value = reader.read(cell);
      if (choice.shown_months == ShownMonths::months && range.contains(at) && days.note(at, value))
        value.text.resize(value.text.size() - 3);
      text.add(at, value);
    }
  });
  if (!days.are_real()) return text;
  SheetChoice as_stored = choice;
  as_stored.shown_months = ShownMonths::dates;
  return sheet_text(archive, reader, sheet, range, as_stored);
}

enum class Formulas { computed, uncomputed };

InputAccount about_sheet(const SheetText& text, const std::string& file, const SheetEntry& sheet,
                         Formulas formulas) {
  InputAccount about{.file = file, .sheet = sheet.name, .range = text.used_range()};
  const std::string name = kit::concat(file, ", sheet ", kit::quote(sheet.name));
  if (formulas == Formulas::uncomputed && !text.zero_formulas().empty()) {
    if (!text.has_formula_values())
      kit::refuse(name, ", cell ", text.zero_formulas()[0],
                  ": the formula was never computed, and its saved value of 0 means nothing. Open the "
                  "workbook in a spreadsheet and save it again");
    kit::warn_at(about.warnings, text.zero_formulas(), "zero_formula",
                 kit::concat("In ", name,
                             ", formulas that are saved as 0 may never have been computed. Open the workbook "
                             "and save it again"));
  }
  if (!sheet.is_visible)
    about.warnings.push_back({"hidden_sheet",
                              kit::concat("The sheet ", kit::quote(sheet.name),
                                          " is hidden, so check that it is the one you mean"),
                              file});
  kit::warn_at(about.warnings, text.cut_at(), "range_cuts_table",
               kit::concat("In ", name, ", the table goes on beyond the range, and the rest was left out"));
  return about;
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
  const bool from_1904 = child_named(book, "workbookPr").attribute("date1904").as_bool();
  const CellReader reader(archive, parts["/sharedStrings"], parts["/styles"], from_1904);

  std::optional<Source> found;
  for (const SheetEntry& sheet : sheets) {
    SheetText text = sheet_text(archive, reader, sheet, range, choice);
    if (text.empty()) continue;
    if (found) {
      std::vector<std::string> names(sheets.size());
      std::transform(sheets.begin(), sheets.end(), names.begin(),
                     [](const auto& s) { return kit::quote(s.name); });
      kit::refuse(source.name(), " has several sheets: ", kit::join(names, 30),
                  ". Pick one with --sheet, or as FILE#SHEET");
    }
    const InputAccount about =
        about_sheet(text, source.name(), sheet,
                    child_named(book, "calcPr").attribute("fullCalcOnLoad").as_bool() ? Formulas::uncomputed
                                                                                      : Formulas::computed);
    found = Source::from_separated_text(text.finish(choice.decimal_is_stated), '\t',
                                        kit::concat(source.name(), ", sheet ", kit::quote(sheet.name)))
                .with(about);
    if (from_1904) found = found->with_days_from_1904();
  }
  if (!found)
    kit::refuse(source.name(), " has nothing in the cells that were read. Check --sheet and --range");
  return *found;
}

}  // namespace riserva::tool
