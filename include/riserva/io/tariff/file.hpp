#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riserva/io/sheet.hpp"
#include "riserva/tariff/levels.hpp"

namespace riserva {

/// Which columns of a file hold the parts of a TariffBook.
struct TariffFile {
  std::vector<std::string> factors{};
  std::string exposure = "exposure";
  std::string cost = "cost";
  std::optional<std::string> claims{};
  std::optional<std::string> current_premium{};
  TextOptions text{};
  std::vector<Bands> bands{};  ///< For some of the factors, which must then hold numbers or "unknown".
  std::vector<std::string> numeric{};  ///< Columns for numeric terms.
  std::optional<std::string> offset{};
  std::optional<std::string> id{};  ///< By default `policy_id`, `policy_number`, `policy` or `id`, if any.
};

}  // namespace riserva
