// One program holds every target, and the variable RISERVA_FUZZ picks one.

#include <cstdint>
#include <map>
#include <string>

#include "fuzz.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace riserva::fuzz;
  static const char* const name = std::getenv("RISERVA_FUZZ");
  static const auto target =
      std::map<std::string, void (*)(std::string_view)>{
          {"text", read_as_table},        {"number", read_as_number},       {"date", read_as_date},
          {"life", read_as_life_table},   {"tables", read_as_other_tables}, {"triangle", read_as_triangle},
          {"workbook", read_as_workbook}, {"review", read_as_review},       {"flags", read_as_flag}}
          .at(name == nullptr ? "triangle" : name);
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
