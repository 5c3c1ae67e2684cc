#pragma once

#include <map>
#include <optional>
#include <vector>

#include "riserva/core/limits.hpp"
#include "riserva/regression/glm.hpp"
#include "riserva/tariff/cells.hpp"

namespace riserva::detail {

/// A tariff as a regression: an intercept, and a column for each level but the factor's base. Cells
/// of one profile share a row, which changes no estimate, so a file of policies stays small.
class TariffDesign {
 public:
  TariffDesign(const TariffCells& cells, const std::vector<std::size_t>& bases);

  [[nodiscard]] Eigen::Index row(std::size_t cell) const { return to_index(rows_[cell]); }

  /// Nothing for a base level.
  [[nodiscard]] std::optional<Eigen::Index> column(std::size_t factor, std::size_t level) const {
    if (level == bases_[factor]) return std::nullopt;
    return to_index(first_columns_[factor] + level - (level > bases_[factor] ? 1 : 0));
  }

  Matrix<> matrix;
  ColumnVector<> exposure;
  ColumnVector<> rate;  ///< Cost over exposure.

 private:
  /// Whether each level of `finer` occurs with only one level of `coarser`.
  [[nodiscard]] bool decides(std::size_t finer, std::size_t coarser) const;

  void check_rank() const;

  const TariffCells& cells_;
  std::vector<std::size_t> bases_;
  std::vector<std::size_t> first_columns_;
  std::vector<std::size_t> rows_;
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(TARIFF)

namespace riserva::detail {

RISERVA_INLINE TariffDesign::TariffDesign(const TariffCells& cells, const std::vector<std::size_t>& bases)
    : cells_(cells), bases_(bases) {
  std::size_t columns = 1;
  for (const TariffFactor& factor : cells.factors()) {
    first_columns_.push_back(columns);
    columns += factor.levels.size() - 1;
  }
  std::map<std::vector<std::size_t>, std::size_t> profiles;
  std::vector<std::size_t> profile(bases.size());
  for (std::size_t k = 0; k < cells.cells().size(); ++k) {
    for (std::size_t f = 0; f < bases.size(); ++f) profile[f] = cells.level_of(k, f);
    rows_.push_back(profiles.try_emplace(profile, profiles.size()).first->second);
  }
  if (columns > limits::tariff_levels || columns * profiles.size() > limits::design_cells) {
    refuse("the tariff has ", columns, " coefficients and ", profiles.size(),
           " profiles, but the limits are ", limits::tariff_levels, " coefficients and ",
           limits::design_cells, " for their product. Group the levels into bands");
  }
  matrix = zeros<double>(profiles.size(), columns);
  for (const auto& [levels, position] : profiles) {
    at(matrix, position, 0) = 1;
    for (std::size_t f = 0; f < levels.size(); ++f) {
      if (const auto own = column(f, levels[f])) matrix(to_index(position), *own) = 1;
    }
  }
  exposure.setZero(matrix.rows());
  rate.setZero(matrix.rows());
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    exposure[row(k)] += cells.cells()[k].exposure;
    rate[row(k)] += cells.cells()[k].cost;
  }
  for (Eigen::Index i = 0; i < rate.size(); ++i) rate[i] = exposure[i] > 0 ? rate[i] / exposure[i] : 0;
  check_rank();
}

RISERVA_INLINE bool TariffDesign::decides(std::size_t finer, std::size_t coarser) const {
  std::map<std::size_t, std::size_t> partners;
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    if (cells_.cells()[k].exposure == 0) continue;
    const std::size_t level = cells_.level_of(k, coarser);
    if (partners.try_emplace(cells_.level_of(k, finer), level).first->second != level) return false;
  }
  return cells_.factors()[coarser].levels.size() > 1;
}

RISERVA_INLINE void TariffDesign::check_rank() const {
  ColumnVector<> used = exposure;
  for (double& weight : used) weight = weight > 0 ? 1 : 0;
  const auto dependent = NormalEquations(matrix, used).dependent_column();
  if (!dependent) return;
  const auto& factors = cells_.factors();
  std::size_t f = factors.size() - 1;
  while (first_columns_[f] > *dependent) --f;
  const std::size_t offset = *dependent - first_columns_[f];
  const std::string level = level_label(factors[f], offset + (offset >= bases_[f] ? 1 : 0));
  for (std::size_t other = 0; other < f; ++other) {
    if (decides(other, f) || decides(f, other)) {
      refuse("the factors ", quote(factors[other].name), " and ", quote(factors[f].name),
             " duplicate each other, so ", level, " has no effect of its own. Drop one of them");
    }
  }
  refuse(level,
         " duplicates levels of the factors before it, so its effect can't be told from theirs. Merge it "
         "with another level, or drop a factor");
}

}  // namespace riserva::detail
#endif
