// A workbook with any sheet, shared texts and styles is read or refused. Form feeds part the three.

#include <boost/crc.hpp>
#include <string>

#include "fuzz.hpp"
#include "riserva/io/read_triangle.hpp"
#include "tool/workbook/read.hpp"

namespace riserva::fuzz {
namespace {

/// A zip archive that stores its parts as they are.
class StoredArchive {
 public:
  void add(const std::string& name, std::string_view text) {
    boost::crc_32_type sum;
    sum.process_bytes(text.data(), text.size());
    const std::string entry = bytes(20, 2) + bytes(0, 8) + bytes(sum.checksum(), 4) + bytes(text.size(), 4) +
                              bytes(text.size(), 4) + bytes(name.size(), 4);
    directory_ += kit::concat("PK\x01\x02", bytes(20, 2), entry, bytes(0, 2), bytes(0, 8),
                              bytes(parts_.size(), 4), name);
    parts_ += kit::concat("PK\x03\x04", entry, name, text);
    ++count_;
  }

  [[nodiscard]] std::string whole() const {
    return kit::concat(parts_, directory_, "PK\x05\x06", bytes(0, 4), bytes(count_, 2), bytes(count_, 2),
                       bytes(directory_.size(), 4), bytes(parts_.size(), 4), bytes(0, 2));
  }

 private:
  static std::string bytes(std::uint64_t number, int count) {
    std::string low_first;
    for (int k = 0; k < count; ++k, number >>= 8U) low_first += static_cast<char>(number & 0xFFU);
    return low_first;
  }

  std::string parts_;
  std::string directory_;
  std::size_t count_ = 0;
};

}  // namespace

void read_as_workbook(std::string_view bytes) {
  StoredArchive archive;
  archive.add("_rels/.rels", R"(<r><r Id="1" Type="a/officeDocument" Target="book"/></r>)");
  archive.add("_rels/book.rels", R"(<r><r Id="1" Type="a/worksheet" Target="sheet"/>
      <r Id="2" Type="a/sharedStrings" Target="texts"/><r Id="3" Type="a/styles" Target="styles"/></r>)");
  archive.add("book", kit::concat(R"(<workbook><workbookPr date1904=")", bytes.size() % 2,
                                  R"("/><sheets><sheet name="Paid" id="1"/></sheets></workbook>)"));
  tool::SheetChoice choice;
  if (bytes.size() % 3 == 0) choice.range = "A1:C9";
  for (const char* part : {"sheet", "texts", "styles"}) {
    const std::string_view text = bytes.substr(0, bytes.find('\f'));
    if (!text.empty()) archive.add(part, text);
    bytes.remove_prefix(std::min(text.size() + 1, bytes.size()));
  }
  may_refuse(
      [&] { read_triangle<Cumulative>(tool::read_workbook(Source::from_text(archive.whole()), choice)); });
}

}  // namespace riserva::fuzz
