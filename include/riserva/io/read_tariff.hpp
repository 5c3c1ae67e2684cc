#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/io/sheet.hpp"
#include "riserva/tariff/cells.hpp"

namespace riserva {

/// Which columns of a file hold the parts of a TariffCell.
struct TariffFile {
  std::vector<std::string> factors{};
  std::string exposure = "exposure";
  std::string cost = "cost";
  std::optional<std::string> claims{};
  std::optional<std::string> current_premium{};
  TextOptions text{};
};

/// Reads one cell from each row. A level is its text, even if that is a number. Throws InputError.
TariffCells read_tariff_cells(const Source& source, const TariffFile& file);

}  // namespace riserva

#if RISERVA_DEFINES(IO)

namespace riserva {

RISERVA_INLINE TariffCells read_tariff_cells(const Source& source, const TariffFile& file) {
  Sheet sheet(source, file.text);
  const std::size_t exposure = sheet.column(file.exposure);
  const std::size_t cost = sheet.column(file.cost);
  const auto column = [&](const std::optional<std::string>& name) {
    return name ? std::optional(sheet.column(*name)) : std::nullopt;
  };
  const auto claims = column(file.claims);
  const auto current = column(file.current_premium);
  std::vector<std::size_t> factors;
  for (const std::string& name : file.factors) {
    factors.push_back(sheet.column(name));
    if (factors.back() == exposure || factors.back() == cost) {
      kit::refuse("the column ", kit::quote(name),
                  " holds amounts, so it can't also be a factor. Drop it from the factors");
    }
  }

  std::vector<TariffCell> cells;
  while (sheet.next()) {
    TariffCell cell{.exposure = sheet.number(exposure), .cost = sheet.number(cost)};
    for (const std::size_t factor : factors) {
      const std::string_view level = sheet.text(factor);
      if (kit::is_total(level))
        sheet.fail(factor, "marks a subtotal, which would count its cells twice. Remove the row");
      cell.levels.emplace_back(level);
    }
    if (claims) cell.claims = sheet.number(*claims);
    if (current) cell.current_premium = sheet.number(*current);
    try {
      detail::check_tariff_cell(cell, file.factors);
    } catch (const InputError& error) {
      kit::refuse(sheet.name(), ", line ", sheet.line(), ": ", error.what());
    }
    cells.push_back(std::move(cell));
  }
  if (cells.empty()) kit::refuse(sheet.name(), " has a header but no cells under it");
  return {file.factors, std::move(cells)};
}

}  // namespace riserva
#endif
