#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "riserva/core/real.hpp"
#include "riserva/core/summary.hpp"
#include "riserva/tariff/design.hpp"

namespace riserva {

struct Relativity {
  std::string factor{};
  std::string level{};
  double exposure = 0;
  double relativity = 1;

  /// Of its logarithm, so about its relative error. A base level has none, nor has a saturated fit.
  std::optional<double> std_error{};
  double one_way = 1;  ///< The level's own cost for each unit of exposure, over the base level's.
};

struct RatedCell {
  TariffCell cell{};
  double pure_premium = 0;  ///< The fitted cost for each unit of exposure.
  double premium = 0;       ///< The reference premium times the cell's relativities.
};

struct TariffResult {
  std::vector<std::string> factors{};
  std::vector<Relativity> relativities{};
  std::vector<RatedCell> cells{};  ///< In the order given.
  double reference_premium = 0;    ///< That of the base levels.
  double mean_premium = 0;         ///< Weighted by exposure.
  std::optional<double> dispersion{};
  std::size_t degrees_of_freedom = 0;
  std::vector<Field> options{};
  Warnings warnings{};

  /// The premium of any profile, with a level for each factor. Throws InputError for an unknown one.
  [[nodiscard]] double premium_for(const std::vector<std::string>& levels) const;
};

/// A reference premium times one relativity for each factor, all fitted together by a generalized
/// linear model of the cost for each unit of exposure, with the exposure as its weight.
struct MultiplicativeTariff {
  double power = 1;  ///< Of the variance. With 1, each level's fitted cost equals its actual cost.

  /// The level of relativity 1, as {factor, level}. By default the one with most exposure.
  std::vector<KeyPart> base_levels{};

  /// Each sets the reference premium: so that the mean is this amount, or this factor on the mean
  /// current premium. With neither, premiums are the pure premiums.
  std::optional<double> mean_premium{};
  std::optional<double> need{};

  /// Throws InputError, naming the level, if one has no claims or duplicates others.
  [[nodiscard]] TariffResult fit(const TariffCells& cells) const;

 private:
  void check(const TariffCells& cells) const;

  [[nodiscard]] std::vector<std::size_t> choose_bases(const TariffCells& cells) const;

  [[nodiscard]] GlmFit fit_model(const detail::TariffDesign& design) const;

  /// The dispersion comes from the cells as given, not from the merged profiles.
  void rate_cells(TariffResult& result, const TariffCells& cells, const detail::TariffDesign& design,
                  const GlmFit& model) const;
};

/// The tables `relativities` and `cells`. In `cells`, a factor that is named like one of the other
/// columns gets "factor_" before its name.
Summary summarize(const TariffResult& result);

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)

namespace riserva {

RISERVA_INLINE double TariffResult::premium_for(const std::vector<std::string>& levels) const {
  if (levels.size() != factors.size())
    kit::refuse("there are ", levels.size(), " levels for the factors ", kit::join(factors));
  double premium = reference_premium;
  for (std::size_t f = 0; f < factors.size(); ++f) {
    const auto found = std::find_if(relativities.begin(), relativities.end(), [&](const Relativity& r) {
      return r.factor == factors[f] && r.level == levels[f];
    });
    if (found == relativities.end())
      kit::refuse(kit::quote(factors[f]), " has no level ", kit::quote(levels[f]));
    premium *= found->relativity;
  }
  return premium;
}

RISERVA_INLINE TariffResult MultiplicativeTariff::fit(const TariffCells& cells) const {
  check(cells);
  const std::vector<std::size_t> bases = choose_bases(cells);
  const detail::TariffDesign design(cells, bases);
  const GlmFit model = fit_model(design);

  TariffResult result{.reference_premium = std::exp(model.coefficients[0]),
                      .options = {{"power", power, Style::plain}, {"need", need, Style::ratio}},
                      .warnings = cells.warnings()};
  rate_cells(result, cells, design, model);
  for (std::size_t f = 0; f < bases.size(); ++f) {
    const TariffFactor& factor = cells.factors()[f];
    const TariffLevel& base = factor.levels[bases[f]];
    result.factors.push_back(factor.name);
    for (std::size_t k = 0; k < factor.levels.size(); ++k) {
      const TariffLevel& level = factor.levels[k];
      Relativity row{.factor = factor.name,
                     .level = level.name,
                     .exposure = level.exposure,
                     .one_way = level.cost / level.exposure / (base.cost / base.exposure)};
      if (const auto column = design.column(f, k)) {
        row.relativity = std::exp(model.coefficients[*column]);
        if (result.dispersion)
          row.std_error = std::sqrt(*result.dispersion * model.unscaled_covariance(*column, *column));
      }
      result.relativities.push_back(std::move(row));
    }
  }
  if (!result.dispersion) {
    result.warnings.push_back({"saturated",
                               "There are as many coefficients as cells, so the fit repeats the data and "
                               "has no standard errors"});
  }
  return result;
}

RISERVA_INLINE void MultiplicativeTariff::check(const TariffCells& cells) const {
  kit::check_non_negative("the variance power", power);
  if (mean_premium && need) kit::refuse("mean_premium and need both set the reference premium. Keep one");
  if (mean_premium) kit::check_positive("the mean premium", *mean_premium);
  if (need) kit::check_positive("the need", *need);
  if (need && !cells.has_current_premiums())
    kit::refuse(
        "the need applies to current premiums, but the cells have none. Add them, or give a mean premium");
  for (const TariffFactor& factor : cells.factors()) {
    for (std::size_t k = 0; k < factor.levels.size(); ++k) {
      if (factor.levels[k].cost > 0) continue;
      kit::refuse(detail::level_label(factor, k), " has no claims to rate: its cost is ",
                  factor.levels[k].cost, ", so its premium would be 0. Merge it with another level");
    }
  }
  for (std::size_t k = 0; k < cells.cells().size() && power > 1; ++k) {
    const TariffCell& cell = cells.cells()[k];
    if (cell.cost < 0) {
      kit::refuse("cell ", k + 1, " (", kit::join(cell.levels), ") has a cost of ", cell.cost,
                  ", which needs a variance power of 1 or less");
    }
  }
}

RISERVA_INLINE std::vector<std::size_t> MultiplicativeTariff::choose_bases(const TariffCells& cells) const {
  const auto& factors = cells.factors();
  std::vector<std::size_t> bases;
  for (const auto& [name, levels] : factors) {
    const auto less_exposed = [](const TariffLevel& a, const TariffLevel& b) {
      return a.exposure < b.exposure;
    };
    bases.push_back(static_cast<std::size_t>(std::max_element(levels.begin(), levels.end(), less_exposed) -
                                             levels.begin()));
  }
  for (const KeyPart& base : base_levels) {
    const auto factor = std::find_if(factors.begin(), factors.end(), [&](const auto& f) {
      return kit::fold(f.name) == kit::fold(base.column);
    });
    if (factor == factors.end())
      kit::refuse("a base level is given for ", kit::quote(base.column), ", which is not a factor");
    const auto level = std::find_if(factor->levels.begin(), factor->levels.end(),
                                    [&](const auto& l) { return l.name == base.value; });
    if (level == factor->levels.end())
      kit::refuse(kit::quote(factor->name), " has no level ", kit::quote(base.value), " to be its base");
    bases[static_cast<std::size_t>(factor - factors.begin())] =
        static_cast<std::size_t>(level - factor->levels.begin());
  }
  return bases;
}

RISERVA_INLINE GlmFit MultiplicativeTariff::fit_model(const detail::TariffDesign& design) const {
  try {
    return Glm{.power = power}.fit(design.matrix, design.rate, design.exposure);
  } catch (const InputError&) {
    kit::refuse(
        "the tariff's fit did not converge: too many profiles have no claims for a variance power of ", power,
        ", so some premiums sink towards 0. Merge thin levels, or drop a factor");
  }
}

RISERVA_INLINE void MultiplicativeTariff::rate_cells(TariffResult& result, const TariffCells& cells,
                                                     const detail::TariffDesign& design,
                                                     const GlmFit& model) const {
  double fitted_cost = 0;
  double pearson = 0;
  std::size_t exposed = 0;
  result.cells.reserve(cells.cells().size());
  for (const TariffCell& cell : cells.cells()) {
    const double fitted = model.fitted[design.row(result.cells.size())];
    result.cells.push_back({cell, fitted});
    if (cell.exposure == 0) continue;
    fitted_cost += cell.exposure * fitted;
    pearson += cell.exposure * kit::square(cell.cost / cell.exposure - fitted) / std::pow(fitted, power);
    ++exposed;
  }
  result.degrees_of_freedom = exposed - kit::to_size(design.matrix.cols());
  if (result.degrees_of_freedom > 0)
    result.dispersion = pearson / static_cast<double>(result.degrees_of_freedom);

  const TariffLevel total = cells.total();
  double income = need ? *need * total.current_income : fitted_cost;
  if (mean_premium) income = *mean_premium * total.exposure;
  result.mean_premium = income / total.exposure;
  result.reference_premium *= income / fitted_cost;
  for (RatedCell& rated : result.cells) rated.premium = rated.pure_premium * (income / fitted_cost);
}

RISERVA_INLINE Summary summarize(const TariffResult& result) {
  Table relativities{"relativities",
                     {{"factor", Style::plain},
                      {"level", Style::plain},
                      {"exposure", Style::count},
                      {"relativity", Style::ratio},
                      {"std_error", Style::ratio},
                      {"one_way", Style::ratio}}};
  for (const auto& r : result.relativities)
    relativities.rows.push_back({r.factor, r.level, r.exposure, r.relativity, r.std_error, r.one_way});

  const std::vector<Column> figures{
      {"exposure", Style::count}, {"cost", Style::count}, {"pure_premium"}, {"premium"}};
  Table cells{.name = "cells", .prominence = Prominence::detail};
  for (const std::string& name : result.factors) {
    const bool taken =
        std::any_of(figures.begin(), figures.end(), [&](const Column& c) { return c.name == name; });
    cells.columns.push_back({taken ? "factor_" + name : name, Style::plain});
  }
  kit::extend(cells.columns, figures);
  for (const RatedCell& rated : result.cells) {
    auto& row = cells.rows.emplace_back(rated.cell.levels.begin(), rated.cell.levels.end());
    kit::extend(row, {rated.cell.exposure, rated.cell.cost, rated.pure_premium, rated.premium});
  }
  Summary summary{.title = "Multiplicative tariff",
                  .figures = {{"reference_premium", result.reference_premium},
                              {"mean_premium", result.mean_premium},
                              {"dispersion", result.dispersion, Style::ratio},
                              {"degrees_of_freedom", result.degrees_of_freedom, Style::count}},
                  .options = result.options,
                  .warnings = result.warnings};
  summary.tables.push_back(std::move(relativities));
  summary.tables.push_back(std::move(cells));
  return summary;
}

}  // namespace riserva
#endif
