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

/// A doubt if the files' headings state money in different scales, such as thousands and millions, or the
/// files are in different currencies.
Warnings compare_scales(const InputAccounts& inputs);

}  // namespace riserva

#if RISERVA_DEFINES(IO)
#include "riserva/io/text/column_doubts.hpp"

namespace riserva {

RISERVA_INLINE Warnings compare_scales(const InputAccounts& inputs) {
  std::vector<std::string> headings;
  for (const InputAccount& input : inputs) {
    for (const std::string& heading : input.columns_used) {
      const std::string unit = detail::bracketed(heading);
      // A dollar, or the last byte of a pound or a euro. Without one, "m" may count months.
      const bool has_sign = unit.find_first_of("$\xA3\xAC") != std::string::npos;
      if (has_sign || detail::mentions(unit, kit::concat(detail::currency_words, detail::thousands_words)) ||
          detail::mentions(heading, "million millions mln mio "))
        headings.push_back(kit::quote(heading));
    }
  }
  Warnings warnings;
  detail::warn_of_mixed_scales(warnings, headings);
  kit::add_warnings(warnings, compare_currencies(inputs));
  return warnings;
}

}  // namespace riserva
#endif
