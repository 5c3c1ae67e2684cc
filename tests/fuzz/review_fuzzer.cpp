// Any text as a review file gives its tables and choices, or is refused. No file that it names is opened.

#include <fstream>

#include "fuzz.hpp"
#include "tool/claims/review/judgement.hpp"

void riserva::fuzz::read_as_review(std::string_view bytes) {
  const char* const path = "build/fuzz/review.toml";
  std::ofstream(path, std::ios::binary) << bytes;
  may_refuse([&] {
    const tool::ReviewFile file = tool::read_review_file(path);
    std::vector<std::string> names;
    names.reserve(file.all.methods.size());
    for (const tool::Section& method : file.all.methods) names.push_back(method.name);
    for (const tool::Section& block : file.all.select) tool::choice_of({{}, {}}, block, names);
  });
}
