#pragma once

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <functional>
#include <string>
#include <string_view>

#if __has_include(<unistd.h>) && !defined(_WIN32)
#include <fcntl.h>
#include <unistd.h>
#endif

#include "riserva/core/error.hpp"

namespace riserva {

/// Has `write` fill a new file beside `path`, and only then puts it in its place. So the file is whole
/// or as it was. Throws Error if that fails, and passes on whatever `write` throws.
void replace_file(const std::filesystem::path& path,
                  const std::function<void(const std::filesystem::path&)>& write);

/// Writes a file whole or not at all. Throws Error if it fails.
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace riserva

#if RISERVA_DEFINES(IO)

namespace riserva {

namespace detail {

/// Waits until the file is on the disk, where the system can say. Some disks report a failed write only then.
inline bool is_synced([[maybe_unused]] const std::filesystem::path& path) {
#if __has_include(<unistd.h>) && !defined(_WIN32)
  const int file = ::open(path.c_str(), O_RDONLY);
  if (file < 0) return true;
  const bool synced = ::fsync(file) == 0 || errno == EINVAL;
  return ::close(file) == 0 && synced;
#else
  return true;
#endif
}

}  // namespace detail

RISERVA_INLINE void replace_file(const std::filesystem::path& path,
                                 const std::function<void(const std::filesystem::path&)>& write) {
  namespace fs = std::filesystem;
  const auto fail = [&](std::string_view reason) {
    throw Error(kit::concat(path.string(), " could not be written: ", reason));
  };
  std::error_code error;
  const fs::file_status before = fs::status(path, error);
  if (fs::exists(before) && !fs::is_regular_file(before)) fail("it is not an ordinary file");
  const fs::path target = fs::exists(before) ? fs::canonical(path, error) : path;

  fs::path draft = target;
  draft.replace_filename(
      kit::concat(".riserva-", std::chrono::steady_clock::now().time_since_epoch().count(), ".part"));
  std::FILE* const claimed = std::fopen(draft.string().c_str(), "wbx");
  if (claimed == nullptr || std::fclose(claimed) != 0)
    fail("check that its folder exists and that you may write there");
  try {
    if (fs::exists(before)) fs::permissions(draft, before.permissions(), error);
    write(draft);
    if (!detail::is_synced(draft)) fail("the disk did not take it");
    fs::rename(draft, target, error);
    if (error) fail(error.message());
  } catch (...) {
    fs::remove(draft, error);
    throw;
  }
}

RISERVA_INLINE void write_file(const std::filesystem::path& path, std::string_view content) {
  replace_file(path, [&](const std::filesystem::path& draft) {
    std::ofstream out(draft, std::ios::binary);
    out << content;
    out.close();
    if (!out)
      throw Error(path.string() + " could not be written: the disk may be full, or the file read-only");
  });
}

}  // namespace riserva
#endif
