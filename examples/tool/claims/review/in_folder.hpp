#pragma once

#include <filesystem>

namespace riserva::tool {

/// While it lives, paths start from a folder. Results then name files as the review does, wherever it is run.
class InFolder {
 public:
  explicit InFolder(const std::filesystem::path& folder) {
    std::filesystem::current_path(folder.empty() ? "." : folder);
  }
  InFolder(const InFolder&) = delete;
  InFolder& operator=(const InFolder&) = delete;
  ~InFolder() {
    std::error_code ignored;
    std::filesystem::current_path(before_, ignored);
  }

 private:
  std::filesystem::path before_ = std::filesystem::current_path();
};

}  // namespace riserva::tool
