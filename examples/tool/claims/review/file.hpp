#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "../../command.hpp"

// A review file as it is written: its tables and keys, with their lines, and nothing yet of what they mean.
namespace riserva::tool {

/// The newest format that this release reads.
inline constexpr int review_format = 1;

struct Setting {
  std::string key;
  std::vector<std::string> values;  ///< As a flag would take them. A table's entries read "key=value".
  std::optional<bool> truth;        ///< If it is true or false.
  std::size_t line = 0;
};

struct Section {
  std::string file{};
  std::string heading{};  ///< As "[methods.paid]". Empty at the top of the file.
  std::string name{};     ///< Of a method or a segment.
  std::size_t line = 1;
  std::vector<Setting> settings{};

  [[nodiscard]] const Setting* find(std::string_view key) const;

  /// A key's one value, or nothing.
  [[nodiscard]] std::optional<std::string> text(std::string_view key) const;

  /// Throws an InputError that starts with the file and the line.
  [[noreturn]] void fail(std::size_t at, std::string_view problem) const;

  /// Runs `work`, and puts this section's place before any InputError.
  template <class Work>
  auto in_place(Work work) const {
    try {
      return work();
    } catch (const InputError& error) {
      if (std::string_view(error.what()).starts_with(file + ", line ")) throw;
      fail(line, kit::concat(heading.empty() ? "" : kit::concat("in ", heading, ", "), error.what()));
    }
  }

  /// The keys as flags. Any key but `note` must name one of `flags`, and a file that it names must exist.
  [[nodiscard]] Arguments::Values as_flags(const std::vector<FlagGroup>& flags) const;

  /// The same section with another's keys in place of its own, or added.
  [[nodiscard]] Section overridden_by(const Section& other) const;
};

/// What the whole file says of the reserve, or what one segment adds to that.
struct Judgement {
  Section top{};
  std::vector<Section> methods{};
  std::vector<Section> select{};
  Section value{};
};

struct ReviewFile {
  std::filesystem::path path;
  Judgement all;
  Section data;
  std::vector<Judgement> segments{};
};

/// Throws InputError for a file that isn't TOML, is of a later format, or has a table of the wrong kind.
ReviewFile read_review_file(const std::filesystem::path& path);

}  // namespace riserva::tool
