#pragma once

#include <functional>
#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "riserva/io/source.hpp"

struct zip;

namespace riserva::tool {

/// The parts of an .xlsx file. It refuses to unpack more than `limits::workbook_bytes` in all.
class Archive {
 public:
  explicit Archive(const Source& source);

  [[nodiscard]] const std::string& name() const { return name_; }

  /// A small part as a tree. It is empty if there is no such part.
  pugi::xml_document tree(const std::string& part);

  /// Calls `use` with each element of this name in a part that may be large. Only one is a tree at a time.
  void for_each(const std::string& part, std::string_view element,
                const std::function<void(pugi::xml_node)>& use);

  /// Refuses an archive with a part that is not whole XML.
  void check_every_part();

  [[noreturn]] void damaged(std::string_view detail) const;

 private:
  std::string unpack(const std::string& part, std::size_t most);

  std::string name_;
  std::string packed_;
  std::shared_ptr<zip> zip_;
  std::size_t unpacked_ = 0;
};

/// An element's or an attribute's name without its namespace prefix.
std::string_view local_name(const char* name);
pugi::xml_node child_named(pugi::xml_node parent, std::string_view name);

}  // namespace riserva::tool
