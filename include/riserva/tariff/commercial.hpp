#pragma once

#include <algorithm>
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

struct CommercialPremium : PremiumProposal {
  double commercial = 0;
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

  /// The distributions of the changes, weighted by exposure.
  [[nodiscard]] DiscreteDistribution technical_changes() const {
    return changes(&CommercialPremium::technical);
  }
  [[nodiscard]] DiscreteDistribution commercial_changes() const {
    return changes(&CommercialPremium::commercial);
  }

 private:
  [[nodiscard]] DiscreteDistribution changes(double CommercialPremium::*premium) const;
};

/// Caps the increases of a technical tariff, and raises other premiums so that the income is kept.
/// It sets each profile's premium, so the result is no longer a product of relativities.
struct CommercialTariff {
  std::optional<double> max_increase{};           ///< 0.1 is 10%.
  std::optional<double> max_increase_multiple{};  ///< Or the cap as a multiple of the mean increase.
  Rebalancing rebalancing = Rebalancing::smallest_increases;

  /// With no cap it only measures the changes. Throws InputError, naming the profile.
  [[nodiscard]] CommercialTariffResult fit(const std::vector<PremiumProposal>& proposals) const;

  /// The tariff's cells must have current premiums.
  [[nodiscard]] CommercialTariffResult fit(const TariffResult& tariff) const;

 private:
  [[nodiscard]] std::optional<double> cap(double mean_change) const;

  /// The income rises with the lift, so halving finds the least that reaches the target, or all that the cap
  /// allows.
  void rebalance(std::vector<CommercialPremium>& profiles, double most, double target) const;
};

/// The tables `changes`, of percentiles in per cent, and `commercial`.
Summary summarize(const CommercialTariffResult& result);

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)

namespace riserva {

RISERVA_INLINE DiscreteDistribution
CommercialTariffResult::changes(double CommercialPremium::*premium) const {
  std::vector<double> values;
  std::vector<double> weights;
  double exposure = 0;
  for (const CommercialPremium& profile : profiles) exposure += profile.exposure;
  for (const CommercialPremium& profile : profiles) {
    values.push_back(profile.*premium / profile.current - 1);
    weights.push_back(profile.exposure / exposure);
  }
  return {values, std::move(weights)};
}

RISERVA_INLINE CommercialTariffResult
CommercialTariff::fit(const std::vector<PremiumProposal>& proposals) const {
  CommercialTariffResult result{.options = {{"rebalancing", rebalancing}}};
  double exposure = 0;
  double current = 0;
  double target = 0;
  for (const PremiumProposal& p : proposals) {
    const std::string of =
        kit::concat(" of profile ", result.profiles.size() + 1, p.name.empty() ? "" : " (" + p.name + ")");
    exposure += kit::check_non_negative("the exposure" + of, p.exposure);
    current += p.exposure * kit::check_positive("the current premium" + of, p.current);
    target += p.exposure * kit::check_positive("the technical premium" + of, p.technical);
    result.profiles.push_back({p, p.technical});
  }
  kit::check_positive("the total exposure", exposure);
  result.mean_change = kit::check_finite("the mean change", target / current - 1);
  result.max_increase = cap(result.mean_change);
  if (!result.max_increase) return result;

  const double most = 1 + *result.max_increase;
  for (const PremiumProposal& p : proposals) {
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
  std::vector<PremiumProposal> proposals;
  for (const auto& [cell, pure_premium, premium] : tariff.cells) {
    if (!cell.current_premium)
      kit::refuse("premium changes need current premiums, but the cells have none. Add them");
    proposals.push_back(
        {kit::join(cell.levels, cell.levels.size()), cell.exposure, *cell.current_premium, premium});
  }
  return fit(proposals);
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

RISERVA_INLINE Summary summarize(const CommercialTariffResult& result) {
  Table changes{"changes",
                {{"level", Style::plain}, {"technical", Style::percent}, {"commercial", Style::percent}}};
  const auto technical = result.technical_changes();
  const auto commercial = result.commercial_changes();
  for (const int level : {0, 5, 10, 25, 50, 75, 90, 95, 100}) {
    changes.rows.push_back({level, technical.quantile(level / 100.0), commercial.quantile(level / 100.0)});
  }
  Table profiles{"commercial",
                 {{"profile", Style::plain},
                  {"exposure", Style::count},
                  {"current"},
                  {"technical"},
                  {"premium"},
                  {"change", Style::percent}},
                 {},
                 Prominence::detail};
  for (const auto& p : result.profiles)
    profiles.rows.push_back(
        {p.name, p.exposure, p.current, p.technical, p.commercial, p.commercial / p.current - 1});
  return {.title = "Commercial tariff",
          .tables = {std::move(changes), std::move(profiles)},
          .figures = {{"mean_change", result.mean_change, Style::percent},
                      {"max_increase", result.max_increase, Style::percent},
                      {"capped_share", result.capped_share, Style::percent},
                      {"premium_forgone", result.premium_forgone},
                      {"shortfall", result.shortfall}},
          .options = result.options,
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
