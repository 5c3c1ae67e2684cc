#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "riserva/core/values.hpp"
#include "riserva/tariff/result.hpp"

namespace riserva {

enum class TariffModels {
  cost,               ///< One model of the cost for each unit of exposure.
  frequency_severity  ///< A Poisson model of the claim counts, times a gamma model of their mean cost.
};

inline Names<TariffModels> names_of(TariffModels) {
  return {{TariffModels::cost, "cost"}, {TariffModels::frequency_severity, "frequency-severity"}};
}

enum class FactorTests { none, each };

/// A reference premium times one relativity for each factor, all fitted together by a generalized
/// linear model of the cost for each unit of exposure, with the exposure as its weight.
struct MultiplicativeTariff {
  double power = 1;  ///< Of the variance. With 1, each level's fitted cost equals its actual cost.

  /// The level of relativity 1, as {factor, level}. By default one that is fixed at 1, or else the one with
  /// most exposure.
  std::vector<KeyPart> base_levels{};

  /// Each sets the reference premium: so that the mean is this amount, or this factor on the mean
  /// current premium. With neither, and no `loadings`, premiums are the pure premiums.
  std::optional<double> mean_premium{};
  std::optional<double> need{};
  std::optional<double>
      loadings{};  ///< Their share of the premium, which is the pure premium / (1 - loadings).

  TariffModels models = TariffModels::cost;
  std::optional<double> cap{};  ///< On each row's cost. The excess is spread over all rows in proportion.
  /// Of the first model. By default Pearson's on the rows as given, which depends on how they are grouped.
  std::optional<double> dispersion{};
  std::vector<FixedRelativity> fixed{};
  std::vector<std::string> log_terms{};  ///< The book's numeric columns that count by their logarithm.
  FactorTests tests = FactorTests::none;
  /// Also fits without this share of the rows, drawn by `seed`, and judges that fit on them.
  std::optional<double> holdout{};
  std::uint64_t seed = 1;

  /// Throws an InputError that lists the levels with no claims, or names one that duplicates others.
  [[nodiscard]] TariffResult fit(const TariffBook& book) const;

  /// The same, with the result's `cells`.
  [[nodiscard]] TariffResult fit(const TariffCells& cells) const;
};

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)
#include "riserva/tariff/fitting/checks.hpp"

namespace riserva {
namespace detail {

class TariffFitter {
 public:
  TariffFitter(const MultiplicativeTariff& method, const TariffBook& book)
      : method_(method), book_(book), rows_(book.columns()) {
    result_.book = book;
    result_.warnings = book.warnings();
    check_options();
    cap_costs();
    choose_roles();
    add_terms();
  }

  [[nodiscard]] TariffResult run() && {
    const std::vector<TariffResponse> all = responses({});
    const TariffDesign design(book_, terms_);
    result_.reference_premium = 1;
    result_.pure_premiums = all[0].offsets.empty() ? Numbers(book_.size(), 1) : all[0].offsets;
    for (const TariffResponse& response : all)
      add_model(design, response,
                all.size() == 1          ? "cost"
                : result_.models.empty() ? "frequency"
                                         : "severity");
    result_.dispersion = result_.models[0].dispersion;
    result_.degrees_of_freedom = result_.models[0].degrees_of_freedom;
    set_premiums();
    warn_at(result_.warnings, levels_decided_by_few(book_, costs_, roles_), "few_rows_decide",
            "Three rows or fewer hold this share of a level's cost, so its relativity is mostly chance. Cap "
            "large claims, or merge the level");
    if (method_.holdout) add_holdout(design);
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool is_split() const { return method_.models == TariffModels::frequency_severity; }

  void check_options() {
    const MultiplicativeTariff& m = method_;
    check_non_negative("the variance power", m.power);
    if ((m.mean_premium && m.need) || (m.loadings && (m.mean_premium || m.need)))
      refuse("mean_premium, need and loadings each set the reference premium. Keep one");
    if (m.mean_premium) check_positive("the mean premium", *m.mean_premium);
    if (m.need && (check_positive("the need", *m.need) > 1.75 || *m.need < 0.5)) {
      result_.warnings.push_back(
          {"implausible_value",
           concat("It is unusual that the need is ", *m.need,
                  " times the current premiums. It was used as given. Write 5% more as 1.05")});
    }
    if (m.loadings &&
        check_value(ValueKind::share, "the loadings' share", *m.loadings, result_.warnings) == 1)
      refuse("the loadings' share is 1, but must be below 1");
    if (m.need && !book_.has_current_premiums())
      refuse(
          "the need applies to current premiums, but the cells have none. Add them, or give a mean premium");
    if (m.dispersion) check_positive("the dispersion", *m.dispersion);
    if (m.holdout)
      check_probability("the held-out share",
                        check_value(ValueKind::share, "the held-out share", *m.holdout, result_.warnings));
    if (is_split() && !book_.has_claims())
      refuse("a model of the frequency needs the claim counts. Name their column");
    if (is_split() && m.power != 1)
      refuse("the frequency has a variance power of 1 and the severity of 2. Leave out the power");
    if (!rows_.offset.empty()) {
      const auto [least, most] = std::minmax_element(rows_.offset.begin(), rows_.offset.end());
      for (const double offset : {*least, *most})
        check_value(ValueKind::index, "an offset", offset, result_.warnings);
    }
    result_.options = {{"power", is_split() ? Value() : Value(m.power), Style::plain},
                       {"need", m.need, Style::ratio},
                       {"loadings", m.loadings, Style::percent},
                       {"models", m.models},
                       {"cap", m.cap},
                       {"holdout", m.holdout, Style::percent},
                       {"seed", m.holdout ? Value(concat(m.seed)) : Value()}};
  }

  /// Most policies have no claim, and an exposure of at most a year or so.
  [[nodiscard]] bool holds_cells() const {
    const auto without_cost = static_cast<std::size_t>(std::count(rows_.cost.begin(), rows_.cost.end(), 0.0));
    return rows_.cost.size() > 2 * without_cost &&
           book_.total().exposure > 2 * static_cast<double>(rows_.cost.size());
  }

  void cap_costs() {
    costs_ = rows_.cost;
    if (method_.cap) {
      const double cap = check_positive("the cap", *method_.cap);
      double capped = 0;
      for (double& cost : costs_) capped += cost = std::min<>(cost, cap);
      result_.cap_loading = book_.total().cost / check_positive("the total of the capped costs", capped);
      for (double& cost : costs_) cost *= *result_.cap_loading;
      if (*result_.cap_loading > 3) {
        result_.warnings.push_back(
            {"low_cap", concat("The cap of ", cap,
                               " removes most of the cost, so the relativities mostly count rows with a "
                               "claim. It applies to each row, not to each claim")});
      } else if (*result_.cap_loading > 1.0001 && holds_cells()) {
        result_.warnings.push_back(
            {"cap_on_cells",
             "Most rows have a cost, so they look like cells. The cap applies to each row, and so cuts the "
             "largest cells and not the largest claims. Give a row for each policy"});
      }
    }
    costs_ = book_.on_exposed_rows(std::move(costs_));
  }

  void choose_roles() {
    const auto& factors = book_.factors();
    std::vector<std::optional<std::size_t>> bases(factors.size());
    for (const TariffFactor& factor : factors) {
      roles_.emplace_back(factor.levels.size(), LevelRole::fitted);
      given_.emplace_back(factor.levels.size(), 1.0);
    }
    for (const FixedRelativity& fixed : method_.fixed) {
      const std::size_t f = book_.factor_named(fixed.factor);
      const std::size_t k = book_.level_named(f, fixed.level);
      if (std::exchange(roles_[f][k], LevelRole::fixed) == LevelRole::fixed)
        refuse(level_label(factors[f], k), " is fixed twice. Keep one");
      given_[f][k] = check_value(ValueKind::index, "the relativity of " + level_label(factors[f], k),
                                 fixed.relativity, result_.warnings);
      if (fixed.relativity == 1 && !bases[f]) bases[f] = k;
    }
    for (const KeyPart& base : method_.base_levels) {
      const std::size_t f = book_.factor_named(base.column);
      bases[f] = book_.level_named(f, base.value);
      if (given_[f][*bases[f]] != 1)
        refuse(level_label(factors[f], *bases[f]), " is fixed at ", given_[f][*bases[f]],
               ", so it can't be the base. Choose another");
    }
    for (std::size_t f = 0; f < factors.size(); ++f) {
      const auto& levels = factors[f].levels;
      const auto standing = [&](std::size_t k) {
        return std::pair(roles_[f][k] != LevelRole::fixed, levels[k].exposure);
      };
      std::size_t base = bases[f].value_or(0);
      for (std::size_t k = 0; !bases[f] && k < levels.size(); ++k)
        base = standing(k) > standing(base) ? k : base;
      if (roles_[f][base] == LevelRole::fitted) roles_[f][base] = LevelRole::base;
      result_.factors.push_back(factors[f].name);
      terms_.is_free.emplace_back();
      const auto rate = [&](std::size_t k) {
        return levels[k].exposure > 0 ? levels[k].cost / levels[k].exposure : 0;
      };
      const double base_rate = rate(base) > 0 ? rate(base) : book_.total().cost / book_.total().exposure;
      for (std::size_t k = 0; k < levels.size(); ++k) {
        terms_.is_free[f].push_back(roles_[f][k] == LevelRole::fitted);
        result_.relativities.push_back({factors[f].name,
                                        levels[k].name,
                                        levels[k].exposure,
                                        given_[f][k],
                                        {},
                                        rate(k) / base_rate,
                                        roles_[f][k],
                                        {},
                                        {},
                                        levels[k].members});
      }
    }
  }

  void add_terms() {
    std::vector<std::string> unknown = method_.log_terms;
    for (const NumericColumn& column : rows_.numbers) {
      const bool is_log = std::erase_if(unknown, [&](const std::string& name) {
                            return fold(name) == fold(column.name);
                          }) > 0;
      double mean = 0;
      for (std::size_t row = 0; row < book_.size(); ++row) {
        if (is_log && column.values[row] <= 0)
          refuse(book_.place(row), ": ", column.name, " is ", column.values[row],
                 ", which has no logarithm. Correct it, or use bands");
        mean += rows_.exposure[row] * column.values[row] / book_.total().exposure;
      }
      const double scale = mean == 0 ? 1 : std::pow(10, 1 - std::floor(std::log10(std::abs(mean))));
      const FittedTerm& term = result_.terms.emplace_back(FittedTerm{
          column.name, is_log ? TermShape::log : TermShape::linear, std::round(mean * scale) / scale});
      for (double& value : terms_.numbers.emplace_back(column.values)) value = term.scaled(value);
    }
    if (!unknown.empty())
      refuse(quote(unknown[0]),
             " is not a numeric column of the book, so it has no logarithm. Read it as one");
  }

  /// Lists every level that can't be rated, so that one run shows them all.
  void check_levels(const Numbers& weights) const {
    const auto& factors = book_.factors();
    std::vector<Numbers> sums;
    sums.reserve(factors.size());
    for (const TariffFactor& factor : factors) sums.emplace_back(factor.levels.size());
    for (std::size_t row = 0; row < book_.size(); ++row) {
      if (costs_[row] == 0 || weights[row] == 0) continue;
      if (costs_[row] < 0 && (method_.power > 1 || is_split()))
        refuse(book_.place(row), " (", join(book_.levels_of(row)), ") has a cost of ", rows_.cost[row],
               ", which needs one model with a variance power of 1 or less");
      for (std::size_t f = 0; f < factors.size(); ++f) sums[f][book_.level_of(row, f)] += costs_[row];
    }
    std::vector<std::string> faults;
    for (std::size_t f = 0; f < factors.size(); ++f) {
      for (const std::size_t k : natural_positions(factors[f])) {
        if (factors[f].levels[k].exposure == 0) {
          faults.push_back(level_label(factors[f], k) + " has no exposure");
        } else if (roles_[f][k] != LevelRole::fixed && sums[f][k] <= 0) {
          faults.push_back(level_label(factors[f], k) + " has no claims");
        }
      }
    }
    if (!faults.empty())
      refuse(join(faults, 100),
             ". Such a level's premium would be 0. Merge thin levels, use bands, or fix its relativity");
  }

  /// One for each model, without the rows that are held out.
  [[nodiscard]] std::vector<TariffResponse> responses(const std::vector<bool>& held) const {
    std::vector<TariffResponse> all(1);
    TariffResponse& first = all[0];
    first = {is_split() ? book_.on_exposed_rows(rows_.claims) : costs_, rows_.exposure, rows_.offset,
             method_.power};
    for (std::size_t row = 0; row < held.size(); ++row)
      first.weights[row] = held[row] ? 0 : first.weights[row];
    check_levels(first.weights);
    if (!method_.fixed.empty()) first.offsets.resize(book_.size(), 1);
    for (std::size_t row = 0; row < book_.size() && !method_.fixed.empty(); ++row) {
      for (std::size_t f = 0; f < given_.size(); ++f) first.offsets[row] *= given_[f][book_.level_of(row, f)];
    }
    if (!is_split()) return all;
    TariffResponse severity{costs_, first.amounts, {}, 2};
    for (std::size_t row = 0; row < book_.size(); ++row) {
      if (costs_[row] != 0 && severity.weights[row] == 0)
        refuse(book_.place(row), " has a cost of ", rows_.cost[row],
               " but no claims. Correct the count, or fit one model of the cost");
      if (first.weights[row] == 0) severity.weights[row] = 0;
    }
    all.push_back(std::move(severity));
    return all;
  }

  void add_model(const TariffDesign& design, const TariffResponse& response, const std::string& name) {
    const TariffModel model(book_, design, response);
    const RowFit rows(response, [&](std::size_t row) { return model.mean(row); });
    const bool is_first = result_.models.empty();
    const bool is_known = is_first && method_.dispersion;
    ModelFit fit{name,
                 response.power,
                 design.columns(),
                 rows.rows - design.columns(),
                 is_known ? method_.dispersion : std::nullopt,
                 rows.deviance};
    if (!is_known && fit.degrees_of_freedom > 0)
      fit.dispersion = rows.pearson / static_cast<double>(fit.degrees_of_freedom);
    if (fit.deviance && fit.dispersion > 0)
      fit.aic = *fit.deviance / *fit.dispersion + 2 * static_cast<double>(fit.coefficients);
    if (fit.aic && is_known && fit.dispersion == 1 && fit.power == 1)
      *fit.aic += saturated_poisson(response).value_or(0);
    if (is_first)
      result_.dispersion_basis = is_known
                                     ? "given"
                                     : concat("Pearson's on ", rows.rows,
                                              " rows. Grouping them otherwise changes the standard errors");
    if (!fit.dispersion)
      add_warnings(result_.warnings, {{"saturated",
                                       "There are as many coefficients as cells, so the fit repeats the data "
                                       "and has no standard errors"}});

    // The two models' estimates are independent, so their variances add up.
    const Numbers variances = fit.dispersion ? model.variances() : Numbers();
    const auto add_error = [&](std::optional<double>& error, std::size_t column) {
      error =
          fit.dispersion && (is_first || error)
              ? std::optional(std::hypot(error.value_or(0), std::sqrt(*fit.dispersion * variances[column])))
              : std::nullopt;
    };
    auto row = result_.relativities.begin();
    for (std::size_t f = 0; f < roles_.size(); ++f) {
      for (std::size_t k = 0; k < roles_[f].size(); ++k, ++row) {
        const std::size_t column = design.column(f, k);
        const double own = column > 0 ? std::exp(model.coefficients[column]) : 1;
        row->relativity *= own;
        if (column > 0) add_error(row->std_error, column);
        if (is_split()) (is_first ? row->frequency : row->severity) = is_first ? row->relativity : own;
      }
    }
    for (std::size_t t = 0; t < result_.terms.size(); ++t) {
      result_.terms[t].coefficient += model.coefficients[TariffDesign::term_column(t)];
      add_error(result_.terms[t].std_error, TariffDesign::term_column(t));
    }
    result_.reference_premium *= std::exp(model.coefficients[0]);
    for (std::size_t k = 0; k < book_.size(); ++k) result_.pure_premiums[k] *= model.mean(k);
    if (method_.tests == FactorTests::each)
      extend(result_.tests, test_factors(book_, terms_, response, fit, rows.quasi_likelihood, is_known));
    result_.models.push_back(std::move(fit));
  }

  void set_premiums() {
    const TariffLevel& total = book_.total();
    double fitted = 0;
    for (std::size_t row = 0; row < book_.size(); ++row)
      fitted += rows_.exposure[row] * result_.pure_premiums[row];
    result_.actual_mean = total.cost / total.exposure;
    result_.fitted_mean = fitted / total.exposure;
    if (method_.need) result_.premium_factor = *method_.need * total.current_income / fitted;
    if (method_.mean_premium) result_.premium_factor = *method_.mean_premium / result_.fitted_mean;
    if (method_.loadings) result_.premium_factor = 1 / (1 - *method_.loadings);
    result_.mean_premium = result_.fitted_mean * result_.premium_factor.value_or(1);
    result_.reference_premium *= result_.premium_factor.value_or(1);
    if (std::abs(fitted / total.cost - 1) > 0.02) {
      result_.warnings.push_back({"unbalanced", concat("The mean pure premium is ", result_.fitted_mean,
                                                       ", but the actual mean cost is ", result_.actual_mean,
                                                       ". Only one model with a variance power of 1 "
                                                       "balances. Use that, or scale to a mean premium")});
    }
  }

  void add_holdout(const TariffDesign& design) {
    const std::vector<bool> held = held_out_rows(book_, *method_.holdout, method_.seed);
    Numbers predicted(book_.size(), 1);
    try {
      for (const TariffResponse& response : responses(held)) {
        const TariffModel model(book_, design, response);
        for (std::size_t row = 0; row < predicted.size(); ++row)
          predicted[row] *= model.mean(row) * response.offset(row);
      }
    } catch (const InputError& error) {
      refuse("without the held-out rows, ", error.what());
    }
    result_.holdout = check_holdout(rows_.exposure, costs_, predicted, held);
    if (result_.holdout->deviance_explained < 0)
      result_.warnings.push_back({"no_lift",
                                  "On the held-out rows the tariff does worse than one premium for all. "
                                  "Merge levels, cap large claims, or drop a factor"});
  }

  const MultiplicativeTariff& method_;
  const TariffBook& book_;
  const TariffColumns& rows_;
  TariffResult result_;
  Numbers costs_;  ///< After the cap.
  std::vector<std::vector<LevelRole>> roles_;
  std::vector<Numbers> given_;  ///< The fixed relativities, and 1 for the others.
  DesignTerms terms_;
};

}  // namespace detail

RISERVA_INLINE TariffResult MultiplicativeTariff::fit(const TariffBook& book) const {
  return detail::TariffFitter(*this, book).run();
}

RISERVA_INLINE TariffResult MultiplicativeTariff::fit(const TariffCells& cells) const {
  TariffResult result = fit(cells.book());
  result.cells.reserve(cells.cells().size());
  for (const TariffCell& cell : cells.cells()) {
    const double pure = result.pure_premiums[result.cells.size()];
    result.cells.push_back({cell, pure, pure * result.premium_factor.value_or(1)});
  }
  return result;
}

}  // namespace riserva
#endif
