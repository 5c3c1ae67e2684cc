#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "riserva/distributions/discrete.hpp"
#include "riserva/tariff/multiplicative.hpp"

namespace riserva {

/// One profile's premiums, for each unit of exposure.
struct PremiumProposal {
  std::string name{};
  double exposure = 0;
  double current = 0;
  double technical = 0;
};

/// Who pays for what the cap gives away.
enum class Rebalancing {
  smallest_increases,  ///< The lowest changes rise to a common floor.
  proportional         ///< All premiums below the cap rise by one factor.
};

inline Names<Rebalancing> names_of(Rebalancing) {
  return {{Rebalancing::smallest_increases, "smallest-increases"},
          {Rebalancing::proportional, "proportional"}};
}

/// What the commercial tariff sets.
enum class Adjusting {
  premiums,     ///< Each row's own, so the result is no product.
  coefficients  ///< The reference premium and the relativities, so it can be printed as a rate table.
};

inline Names<Adjusting> names_of(Adjusting) {
  return {{Adjusting::premiums, "premiums"}, {Adjusting::coefficients, "coefficients"}};
}

struct CommercialPremium : PremiumProposal {
  double commercial = 0;
  std::string id{};
  double claim_free_exposure = 0;
};

/// A commercial tariff that is still a product. Its numeric terms and offsets are the technical tariff's.
struct RateTable {
  double reference_premium = 0;
  std::vector<Relativity> relativities{};  ///< In the technical tariff's order, with no standard errors.
  std::vector<FittedTerm> terms{};
  /// The share of the exposure whose own increase is above the cap, which holds for each profile's mean.
  double share_above_cap = 0;
};

/// Changes are fractions of the current premium: 0.05 is 5% more. Amounts are totals over the exposure.
struct CommercialTariffResult {
  std::vector<CommercialPremium> profiles{};
  double mean_change = 0;  ///< Of the technical tariff's income.
  std::optional<double> max_increase{};
  double capped_share = 0;     ///< Of the exposure, whose technical increase is above the cap.
  double premium_forgone = 0;  ///< What the cap takes from those.
  double shortfall = 0;        ///< The part of it that the others can't make good.
  std::vector<Field> options{};
  Warnings warnings{};
  std::optional<RateTable> rate_table{};     ///< If the coefficients were adjusted.
  std::optional<double> claim_free_share{};  ///< Of the exposure, if the rows show it.
  double claim_free_factor = 1;

  /// The distributions of the changes, weighted by exposure.
  [[nodiscard]] DiscreteDistribution technical_changes() const {
    return changes(&CommercialPremium::technical);
  }
  [[nodiscard]] DiscreteDistribution commercial_changes() const {
    return changes(&CommercialPremium::commercial);
  }

  /// The same for the policies with no claim, after their bonus. Throws InputError if none is known.
  [[nodiscard]] DiscreteDistribution claim_free_technical_changes() const {
    return changes(&CommercialPremium::technical, &CommercialPremium::claim_free_exposure, claim_free_factor);
  }
  [[nodiscard]] DiscreteDistribution claim_free_commercial_changes() const {
    return changes(&CommercialPremium::commercial, &CommercialPremium::claim_free_exposure,
                   claim_free_factor);
  }

 private:
  [[nodiscard]] DiscreteDistribution changes(double CommercialPremium::*premium,
                                             double CommercialPremium::*weight = &CommercialPremium::exposure,
                                             double factor = 1) const;
};

/// Caps the increases of a technical tariff, and raises other premiums so that the income is kept.

struct CommercialTariff {
  std::optional<double> max_increase{};           ///< 0.1 is 10%.
  std::optional<double> max_increase_multiple{};  ///< Or the cap as a multiple of the mean increase.
  Rebalancing rebalancing = Rebalancing::smallest_increases;
  Adjusting adjusting = Adjusting::premiums;  ///< Coefficients need a TariffResult.
  double claim_free_factor = 1;  ///< What a year with no claim does to a premium, as 0.95 for a better class.

  /// With no cap it only measures the changes. Throws InputError, naming the profile.
  [[nodiscard]] CommercialTariffResult fit(const std::vector<PremiumProposal>& proposals) const;

  /// The tariff's cells must have current premiums.
  [[nodiscard]] CommercialTariffResult fit(const TariffResult& tariff) const;

 private:
  [[nodiscard]] CommercialTariffResult fit_premiums(std::vector<CommercialPremium> profiles) const;

  [[nodiscard]] std::optional<double> cap(double mean_change) const;

  /// The income rises with the lift, so halving finds the least that reaches the target, or all that the cap
  /// allows.
  void rebalance(std::vector<CommercialPremium>& profiles, double most, double target) const;
};

/// The tables `changes`, of percentiles in per cent, `commercial`, and any `rate_table`.
Summary summarize(const CommercialTariffResult& result, RowTables rows);

inline Summary summarize(const CommercialTariffResult& result) {
  return summarize(result, RowTables::included);
}

/// The same, but the rows of `commercial` are made only as they are written.
Summary summarize_lazily(const std::shared_ptr<const CommercialTariffResult>& held);

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)
#include "riserva/tariff/fitting/capped_product.hpp"

namespace riserva {
namespace detail {

/// A row of up to three years is one policy, with a claim or without. A larger one is a cell, whose policies
/// are claim-free with the Poisson's probability. Without its claim count, that is unknown.
inline std::optional<double> claim_free_exposure(const TariffCell& cell) {
  if (cell.claims.value_or(cell.cost) == 0) return cell.exposure;
  if (cell.exposure <= 3) return 0;
  return cell.claims ? std::optional(cell.exposure * std::exp(-*cell.claims / cell.exposure)) : std::nullopt;
}

/// Replaces the rows' own commercial premiums by the nearest product that keeps each profile within the cap.
inline void adjust_coefficients(CommercialTariffResult& result, const TariffResult& tariff) {
  if (!tariff.book)
    refuse(
        "the tariff has no book, so its coefficients can't be adjusted. Use one that MultiplicativeTariff "
        "made");
  RateTable& table =
      result.rate_table.emplace(RateTable{tariff.reference_premium, tariff.relativities, tariff.terms});
  for (Relativity& r : table.relativities)
    r = {r.factor, r.level, r.exposure, r.relativity, {}, r.one_way, r.role, {}, {}, r.members};
  if (result.capped_share == 0) return;
  DesignTerms terms;
  auto level = table.relativities.begin();
  for (const TariffFactor& factor : tariff.book->factors()) {
    auto& is_free = terms.is_free.emplace_back();
    while (is_free.size() < factor.levels.size()) is_free.push_back(level++->role == LevelRole::fitted);
  }
  const TariffDesign design(*tariff.book, terms);
  const double most = 1 + *result.max_increase;
  Numbers incomes(design.profiles());
  Numbers targets(design.profiles());
  Numbers ceilings(design.profiles());
  double wanted = 0;
  for (std::size_t row = 0; row < result.profiles.size(); ++row) {
    const CommercialPremium& p = result.profiles[row];
    incomes[design.profile(row)] += p.exposure * p.technical;
    targets[design.profile(row)] += p.exposure * p.commercial;
    ceilings[design.profile(row)] += p.exposure * p.current * most;
    wanted += p.exposure * p.technical;
  }
  CappedProduct product(design, std::move(incomes), std::move(targets), ceilings);
  const double income = product.reach(wanted);
  const bool is_reached = income >= wanted * (1 - 10 * CappedProduct::tolerance);
  if (income > wanted) product.coefficients[0] += std::log(wanted / income);

  table.reference_premium *= std::exp(product.coefficients[0]);
  level = table.relativities.begin();
  for (std::size_t f = 0; f < terms.is_free.size(); ++f) {
    for (std::size_t k = 0; k < terms.is_free[f].size(); ++k, ++level)
      level->relativity *= terms.is_free[f][k] ? std::exp(product.coefficients[design.column(f, k)]) : 1;
  }
  const Numbers logs = design.times(product.coefficients);
  for (std::size_t row = 0; row < result.profiles.size(); ++row) {
    CommercialPremium& p = result.profiles[row];
    p.commercial = p.technical * std::exp(logs[design.profile(row)]);
    if (p.commercial > most * p.current * (1 + 1e-9))
      table.share_above_cap += p.exposure / tariff.book->total().exposure;
  }
  result.shortfall = std::max<>(wanted - income, 0.0);
  std::erase_if(result.warnings, [](const Warning& warning) { return warning.code == "need_unreachable"; });
  if (!is_reached) {
    result.warnings.push_back(
        {"need_unreachable",
         concat("The adjusted coefficients keep every profile within the cap of ", 100 * *result.max_increase,
                "%, but the income falls short of the need by ", result.shortfall, ". Raise the cap")});
  }
  if (table.share_above_cap > 0) {
    result.warnings.push_back(
        {"above_cap",
         concat("Rows of one profile pay different premiums today, so the cap holds for their mean. ",
                std::round(1000 * table.share_above_cap) / 10, "% of the exposure has a larger increase")});
  }
}

}  // namespace detail

RISERVA_INLINE DiscreteDistribution CommercialTariffResult::changes(double CommercialPremium::*premium,
                                                                    double CommercialPremium::*weight,
                                                                    double factor) const {
  std::vector<double> values;
  std::vector<double> weights;
  double exposure = 0;
  for (const CommercialPremium& profile : profiles) exposure += profile.*weight;
  kit::check_positive("the exposure whose changes are wanted", exposure);
  for (const CommercialPremium& profile : profiles) {
    values.push_back(factor * profile.*premium / profile.current - 1);
    weights.push_back(profile.*weight / exposure);
  }
  return {values, std::move(weights)};
}

RISERVA_INLINE CommercialTariffResult
CommercialTariff::fit(const std::vector<PremiumProposal>& proposals) const {
  if (adjusting == Adjusting::coefficients)
    kit::refuse("a list of premiums has no coefficients to adjust. Give a fitted tariff");
  std::vector<CommercialPremium> profiles;
  profiles.reserve(proposals.size());
  for (const PremiumProposal& p : proposals) {
    const std::string of =
        kit::concat(" of profile ", profiles.size() + 1, p.name.empty() ? "" : " (" + p.name + ")");
    kit::check_non_negative("the exposure" + of, p.exposure);
    kit::check_positive("the current premium" + of, p.current);
    profiles.push_back({p, kit::check_positive("the technical premium" + of, p.technical)});
  }
  return fit_premiums(std::move(profiles));
}

RISERVA_INLINE CommercialTariffResult
CommercialTariff::fit_premiums(std::vector<CommercialPremium> profiles) const {
  CommercialTariffResult result{.profiles = std::move(profiles),
                                .options = {{"rebalancing", rebalancing},
                                            {"adjusting", adjusting},
                                            {"claim_free_factor", claim_free_factor, Style::ratio}}};
  result.claim_free_factor = kit::check_value(kit::ValueKind::index, "the factor for a claim-free year",
                                              claim_free_factor, result.warnings);
  if (max_increase)
    kit::check_value(kit::ValueKind::growth, "the largest increase", *max_increase, result.warnings);
  double exposure = 0;
  double current = 0;
  double target = 0;
  for (const CommercialPremium& p : result.profiles) {
    exposure += p.exposure;
    current += p.exposure * p.current;
    target += p.exposure * p.technical;
  }
  kit::check_positive("the total exposure", exposure);
  result.mean_change = kit::check_finite("the mean change", target / current - 1);
  result.max_increase = cap(result.mean_change);
  if (!result.max_increase) return result;

  const double most = 1 + *result.max_increase;
  for (const CommercialPremium& p : result.profiles) {
    if (p.technical <= most * p.current * (1 + 1e-12)) continue;
    result.capped_share += p.exposure / exposure;
    result.premium_forgone += p.exposure * (p.technical - most * p.current);
  }
  rebalance(result.profiles, most, target);
  if (most * current < target * (1 - 1e-12)) {
    result.shortfall = target - most * current;
    result.warnings.push_back(
        {"need_unreachable",
         kit::concat("The need is an increase of ", 100 * result.mean_change, "%, which the cap of ",
                     100 * *result.max_increase,
                     "% can't reach. Every premium is at the cap, and the income falls short")});
  }
  return result;
}

RISERVA_INLINE CommercialTariffResult CommercialTariff::fit(const TariffResult& tariff) const {
  const std::size_t count = tariff.cells.empty() ? tariff.pure_premiums.size() : tariff.cells.size();
  std::vector<CommercialPremium> profiles;
  profiles.reserve(count);
  std::optional<double> claim_free = 0;
  double exposure = 0;
  for (std::size_t row = 0; row < count; ++row) {
    const RatedCell rated = tariff.rated_cell(row);
    const TariffCell& cell = rated.cell;
    if (!cell.current_premium)
      kit::refuse("premium changes need current premiums, but the cells have none. Add them");
    const auto own = detail::claim_free_exposure(cell);
    claim_free = claim_free && own ? std::optional(*claim_free + *own) : std::nullopt;
    exposure += cell.exposure;
    profiles.push_back({{kit::join(cell.levels, cell.levels.size()), cell.exposure,
                         kit::check_positive("a current premium", *cell.current_premium), rated.premium},
                        kit::check_positive("a technical premium", rated.premium),
                        cell.id,
                        own.value_or(0)});
  }
  for (std::size_t row = 0; row < count && !claim_free; ++row) profiles[row].claim_free_exposure = 0;
  CommercialTariffResult result = fit_premiums(std::move(profiles));
  if (claim_free > 0) result.claim_free_share = *claim_free / exposure;
  if (!tariff.premium_factor) {
    result.warnings.push_back(
        {"no_loadings",
         "The new premiums are pure premiums, with no loadings, so they can't be compared with gross current "
         "ones. Give the need, a mean premium or the loadings"});
  }
  if (adjusting == Adjusting::coefficients) detail::adjust_coefficients(result, tariff);
  return result;
}

RISERVA_INLINE std::optional<double> CommercialTariff::cap(double mean_change) const {
  if (max_increase && max_increase_multiple)
    kit::refuse("max_increase and max_increase_multiple both set the cap. Keep one");
  if (max_increase) return kit::check_rate("the largest increase", *max_increase);
  if (!max_increase_multiple) return std::nullopt;
  if (mean_change <= 0)
    kit::refuse("the mean change is ", 100 * mean_change,
                "%, so a multiple of it caps no increase. Give the cap as a rate");
  return kit::check_positive("the multiple of the mean increase", *max_increase_multiple) * mean_change;
}

RISERVA_INLINE void CommercialTariff::rebalance(std::vector<CommercialPremium>& profiles, double most,
                                                double target) const {
  const bool by_floor = rebalancing == Rebalancing::smallest_increases;
  const auto income_at = [&](double lift) {
    double income = 0;
    for (CommercialPremium& p : profiles) {
      p.commercial =
          std::min<>(most * p.current, std::max<>(p.technical, lift * (by_floor ? p.current : p.technical)));
      income += p.exposure * p.commercial;
    }
    return income;
  };
  if (income_at(0) >= target * (1 - 1e-14)) return;
  double low = 0;
  double high = most;
  for (const CommercialPremium& p : profiles)
    high = by_floor ? high : std::max<>(high, most * p.current / p.technical);
  while (high - low > 1e-15 * high) {
    const double middle = (low + high) / 2;
    (income_at(middle) < target ? low : high) = middle;
  }
  income_at(high);
}

namespace detail {

inline Table commercial_table(const std::shared_ptr<const CommercialTariffResult>& held) {
  const auto fill = [held](std::size_t k, std::vector<Value>& row) {
    const auto& p = held->profiles[k];
    row = {p.name,
           p.exposure,
           p.current,
           p.technical,
           p.commercial,
           p.commercial / p.current - 1,
           p.id.empty() ? Value() : Value(p.id)};
  };
  return {.name = "commercial",
          .columns = {{"profile", Style::plain},
                      {"exposure", Style::count},
                      {"current"},
                      {"technical"},
                      {"premium"},
                      {"change", Style::percent},
                      {"id"}},
          .prominence = Prominence::detail,
          .deferred = {held->profiles.size(), fill}};
}

}  // namespace detail

RISERVA_INLINE Summary summarize_lazily(const std::shared_ptr<const CommercialTariffResult>& held) {
  Summary summary = summarize(*held, RowTables::left_out);
  summary.tables.insert(summary.tables.begin() + 1, detail::commercial_table(held));
  return summary;
}

RISERVA_INLINE Summary summarize(const CommercialTariffResult& result, RowTables rows) {
  Table changes{"changes",
                {{"level", Style::plain}, {"technical", Style::percent}, {"commercial", Style::percent}}};
  std::vector<DiscreteDistribution> columns{result.technical_changes(), result.commercial_changes()};
  if (result.claim_free_share) {
    kit::extend(changes.columns,
                {{"claim_free_technical", Style::percent}, {"claim_free_commercial", Style::percent}});
    columns.push_back(result.claim_free_technical_changes());
    columns.push_back(result.claim_free_commercial_changes());
  }
  for (const int level : {0, 5, 10, 25, 50, 75, 90, 95, 100}) {
    auto& row = changes.rows.emplace_back(1, Value(level));
    for (const DiscreteDistribution& column : columns) row.emplace_back(column.quantile(level / 100.0));
  }
  Summary summary{.title = "Commercial tariff",
                  .tables = {std::move(changes)},
                  .figures = {{"mean_change", result.mean_change, Style::percent},
                              {"max_increase", result.max_increase, Style::percent},
                              {"capped_share", result.capped_share, Style::percent},
                              {"premium_forgone", result.premium_forgone},
                              {"shortfall", result.shortfall},
                              {"claim_free_share", result.claim_free_share, Style::percent}},
                  .options = result.options,
                  .warnings = result.warnings};
  if (rows == RowTables::included)
    kit::make_rows(summary.tables.emplace_back(detail::commercial_table(kit::unowned(result))));
  if (const auto& table = result.rate_table) {
    summary.tables.push_back(detail::rate_table(table->reference_premium, table->relativities, table->terms));
    summary.figures.push_back({"commercial_reference_premium", table->reference_premium});
  }
  return summary;
}

}  // namespace riserva
#endif
