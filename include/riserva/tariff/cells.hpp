#pragma once

#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "riserva/core/checks.hpp"
#include "riserva/core/warning.hpp"

namespace riserva {

/// The experience of one risk profile, or of one policy.
struct TariffCell {
  std::vector<std::string> levels{};  ///< One for each factor. A number is a category like any other.
  double exposure = 0;
  double cost = 0;  ///< In all. Or whatever else is to be rated for each unit of exposure.
  std::optional<double> claims{};
  std::optional<double> current_premium{};  ///< For each unit of exposure.
};

/// The sums over the cells of one level.
struct TariffLevel {
  std::string name{};
  double exposure = 0;
  double cost = 0;
  double claims = 0;
  double current_income = 0;  ///< Exposure times current premium.
};

struct TariffFactor {
  std::string name{};
  std::vector<TariffLevel> levels{};  ///< In the order in which they first appear.
};

namespace detail {

/// Refuses a cell that can't be rated. Its place goes before the message.
void check_tariff_cell(const TariffCell& cell, const std::vector<std::string>& factors);

}  // namespace detail

/// Cells that were checked once, with the sums for each level of each factor.
class TariffCells {
 public:
  /// Cells may repeat a profile. Throws InputError, naming the cell or the level.
  TariffCells(const std::vector<std::string>& factors, std::vector<TariffCell> cells);

  [[nodiscard]] const std::vector<TariffCell>& cells() const { return cells_; }
  [[nodiscard]] const std::vector<TariffFactor>& factors() const { return factors_; }

  /// The position of a cell's level among those of a factor.
  [[nodiscard]] std::size_t level_of(std::size_t cell, std::size_t factor) const {
    return positions_.at(factor).at(cell);
  }

  [[nodiscard]] bool has_claims() const { return cells_[0].claims.has_value(); }
  [[nodiscard]] bool has_current_premiums() const { return cells_[0].current_premium.has_value(); }
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

  /// The sums over all cells.
  [[nodiscard]] TariffLevel total() const {
    TariffLevel sum;
    for (const TariffCell& cell : cells_) add(sum, cell);
    return sum;
  }

 private:
  static void add(TariffLevel& level, const TariffCell& cell);

  void check_cell(std::size_t k, const std::vector<std::string>& factors) const;

  void add_factor(const std::string& name);

  /// A mistyped level shows as one cell on its own, where the other levels have several.
  void warn_of_lone_levels(const TariffFactor& factor, const std::vector<std::size_t>& positions);

  std::vector<TariffCell> cells_;
  std::vector<TariffFactor> factors_;
  std::vector<std::vector<std::size_t>> positions_;
  Warnings warnings_;
};

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)

namespace riserva {
namespace detail {

inline std::string level_label(const TariffFactor& factor, std::size_t level) {
  return concat("level ", quote(factor.levels[level].name), " of ", quote(factor.name));
}

RISERVA_INLINE void check_tariff_cell(const TariffCell& cell, const std::vector<std::string>& factors) {
  if (cell.levels.size() != factors.size())
    refuse("there are ", cell.levels.size(), " levels for ", factors.size(), " factors. Give one for each");
  for (std::size_t f = 0; f < factors.size(); ++f) {
    if (cell.levels[f].empty())
      refuse("the level of ", quote(factors[f]), " is empty. Name it, if only as \"unknown\"");
  }
  check_non_negative("the exposure", cell.exposure);
  check_finite("the cost", cell.cost);
  if (cell.claims) check_non_negative("the number of claims", *cell.claims);
  if (cell.current_premium) check_positive("the current premium", *cell.current_premium);
  if (cell.exposure == 0 && cell.cost != 0) {
    refuse(join(cell.levels), " has a cost of ", cell.cost,
           " but no exposure. Correct it, or merge it with a like cell");
  }
}

}  // namespace detail

RISERVA_INLINE TariffCells::TariffCells(const std::vector<std::string>& factors,
                                        std::vector<TariffCell> cells)
    : cells_(std::move(cells)) {
  if (factors.empty() || cells_.empty()) kit::refuse("a tariff needs at least one factor and one cell");
  for (std::size_t k = 0; k < cells_.size(); ++k) check_cell(k, factors);
  for (const std::string& name : factors) add_factor(name);
}

RISERVA_INLINE void TariffCells::add(TariffLevel& level, const TariffCell& cell) {
  level.exposure += cell.exposure;
  level.cost += cell.cost;
  level.claims += cell.claims.value_or(0);
  level.current_income += cell.exposure * cell.current_premium.value_or(0);
}

RISERVA_INLINE void TariffCells::check_cell(std::size_t k, const std::vector<std::string>& factors) const {
  try {
    detail::check_tariff_cell(cells_[k], factors);
    if (cells_[k].claims.has_value() != has_claims() ||
        cells_[k].current_premium.has_value() != has_current_premiums()) {
      kit::refuse("claims and current premiums must be given for every cell or for none");
    }
  } catch (const InputError& error) {
    kit::refuse("cell ", k + 1, ": ", error.what());
  }
}

RISERVA_INLINE void TariffCells::add_factor(const std::string& name) {
  for (const TariffFactor& earlier : factors_) {
    if (kit::fold(earlier.name) == kit::fold(name))
      kit::refuse("the factor ", kit::quote(name), " is given twice. Keep one");
  }
  TariffFactor factor{name};
  std::vector<std::size_t>& positions = positions_.emplace_back();
  std::map<std::string, std::size_t> known;
  for (const TariffCell& cell : cells_) {
    const auto [found, is_new] = known.try_emplace(cell.levels[factors_.size()], known.size());
    if (is_new) factor.levels.push_back({found->first});
    add(factor.levels[found->second], cell);
    positions.push_back(found->second);
  }
  std::map<std::string, std::size_t> folded;
  std::vector<std::string> similar;
  for (std::size_t k = 0; k < factor.levels.size(); ++k) {
    if (factor.levels[k].exposure == 0) {
      kit::refuse(detail::level_label(factor, k),
                  " has no exposure, so it can't be rated. Merge it with another level, or drop it");
    }
    const auto [first, is_new] = folded.try_emplace(kit::fold(factor.levels[k].name), k);
    if (!is_new)
      similar.push_back(kit::concat(kit::quote(factor.levels[first->second].name), " and ",
                                    detail::level_label(factor, k)));
  }
  kit::warn_at(warnings_, similar, "similar_levels",
               "Levels differ only in case, spaces or dashes. They were rated apart");
  warn_of_lone_levels(factor, positions);
  factors_.push_back(std::move(factor));
}

RISERVA_INLINE void TariffCells::warn_of_lone_levels(const TariffFactor& factor,
                                                     const std::vector<std::size_t>& positions) {
  if (positions.size() < 3 * factor.levels.size()) return;
  std::vector<std::size_t> counts(factor.levels.size());
  for (const std::size_t level : positions) ++counts[level];
  std::vector<std::string> lone;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    if (counts[k] == 1) lone.push_back(detail::level_label(factor, k));
  }
  kit::warn_at(warnings_, lone, "lone_level",
               "A level has only one cell, so its relativity just repeats that cell. Check its spelling");
}

}  // namespace riserva
#endif
