#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/claims/data.hpp"
#include "riserva/io/series/file.hpp"
#include "riserva/io/triangle/file.hpp"

namespace riserva {

/// Whether a file holds running totals or each period's amounts.
enum class Amounts { cumulative, incremental };

/// Where one part of a book is: in a file of its own, in a column of that file, or in a column of the main
/// file.
struct BookPart {
  std::optional<Source> source{};
  std::optional<std::string> column{};
  Amounts amounts = Amounts::cumulative;  ///< It doesn't apply to exposure or to open claims.

  [[nodiscard]] bool is_given() const { return source || column; }
};

/// The files of a book. Each other file takes the main one's column names and filters where it has those
/// columns, and is read onto its calendar.
struct BookFiles {
  Source main;
  Losses losses = Losses::paid;  ///< What the main file holds.
  Amounts amounts = Amounts::cumulative;
  TriangleFile file{};
  std::vector<std::string> by{};  ///< One book for each combination of values in these columns.
  BookPart other_losses{};        ///< Incurred if the main file is paid, and paid if it is incurred.
  BookPart exposure{};
  BookPart reported{.amounts = Amounts::incremental};  ///< One count for each origin, or a triangle.
  BookPart closed{.amounts = Amounts::incremental};
  BookPart open{};
  BookPart closed_without_payment{.amounts = Amounts::incremental};
  BookPart reopened{.amounts = Amounts::incremental};
  BookPart claims{};  ///< Where the losses are expenses or recoveries, the claims that they go with.
  OpenOrigin open_exposure = OpenOrigin::whole;  ///< Choose `to_date` for methods with Cover::earned.
};

struct Books {
  /// One for each segment in the main file's order, or a single one with no key. One that can't be read holds
  /// the reason.
  std::vector<Segment<ClaimsData>> segments{};
  std::optional<BookCalendar> calendar{};  ///< For further files. Missing if no segment could be read.
  InputAccounts inputs{};
};

}  // namespace riserva
