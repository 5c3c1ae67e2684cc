#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "archive.hpp"

namespace riserva::tool {

/// A cell's value as text.
struct WorkbookCell {
  std::string text;
  bool is_number = false;
  bool is_formula = false;
  bool shows_per_cent = false;
  bool is_date = false;
  bool hides_day = false;  ///< It is a date that is shown as a month.
};

/// What a number format makes of a number. `month` is a date without its day. With `per_cent_sign`, the
/// format only adds the sign, so the cell's 5 is 5%.
enum class Shows { number, date, month, per_cent, per_cent_sign };

/// What it takes to read a cell: the workbook's shared texts, its date formats and its calendar.
class CellReader {
 public:
  CellReader(Archive& archive, const std::string& strings_part, const std::string& styles_part,
             bool from_1904);

  [[nodiscard]] WorkbookCell read(pugi::xml_node cell) const;

 private:
  const Archive* archive_;
  std::string strings_;
  std::vector<std::uint32_t> string_starts_{0};
  std::vector<Shows> styles_;
  bool from_1904_;
};

}  // namespace riserva::tool
