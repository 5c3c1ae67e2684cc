#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/core/warning.hpp"

namespace riserva {

struct SkippedRows {
  std::string reason{};
  std::size_t rows = 0;
};

/// What became of every row and column of one file. Empty rows and the header are not counted.
struct InputAccount {
  std::string role{};  ///< What it was read as: "paid", "exposure".
  std::string file{};
  std::string sheet{};  ///< Of a workbook.
  std::string range{};  ///< The cells of that sheet, as "A1:F6".
  std::size_t header_line = 0;
  std::size_t rows_used = 0;
  std::vector<SkippedRows> skipped{};
  /// The control total, to check against the ledger: the sum of the amounts, or of the latest diagonal.
  /// Rates don't add up, and have none.
  std::optional<double> total{};
  std::vector<std::string> columns_used{};
  std::vector<std::string> columns_unused{};
  /// What was found, with its calendar: "12 yearly origins, 1993 to 2004, valued at December 2004".
  std::string contents{};
  Warnings warnings{};   ///< Doubts about the file as a whole.
  std::string sha256{};  ///< Of the whole file, where a review has taken it.
  /// The largest scale in the headings that were used: 1000 for "premium (000)". Amounts are not multiplied.
  double money_scale = 1;
  /// As "EUR", where the cells, their headings or a column of currencies name one that is well known.
  std::string currency{};

  [[nodiscard]] std::size_t rows_skipped() const {
    std::size_t rows = 0;
    for (const SkippedRows& some : skipped) rows += some.rows;
    return rows;
  }
};

using InputAccounts = std::vector<InputAccount>;

}  // namespace riserva
