#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "riserva/life/expenses.hpp"
#include "riserva/life/portfolio/valuation.hpp"

// The expected present value of all that a portfolio will pay, less what it will receive. Each step opens
// with premiums, expenses and annuities in advance. It closes with deaths, then annuities in arrears, then
// lapses. A policy between two dates is valued on the straight line between them, as its net reserve is.
namespace riserva {

enum class ProjectionStep { year = 1, month = 12 };

inline Names<ProjectionStep> names_of(ProjectionStep) {
  return {{ProjectionStep::year, "year"}, {ProjectionStep::month, "month"}};
}

/// What a surrender value is a share of.
enum class SurrenderBase {
  reserve,  ///< The Zillmer reserve on the pricing basis, if it is above 0.
  sum_assured,
  premiums_paid
};

inline Names<SurrenderBase> names_of(SurrenderBase) {
  return {{SurrenderBase::reserve, "reserve"},
          {SurrenderBase::sum_assured, "sum-assured"},
          {SurrenderBase::premiums_paid, "premiums-paid"}};
}

struct SurrenderScale {
  /// At duration 1, 2, ... The last holds from then on. With none, a lapse pays nothing.
  std::vector<double> shares{};
  SurrenderBase base = SurrenderBase::reserve;
  LifeExpenses loadings{};  ///< For the Zillmer reserve.
};

/// Changes that are made together. The first three are relative: 0.15 is 15% more.
struct LifeShock {
  double mortality = 0;
  double lapses = 0;  ///< Rates stop at 1.
  double expenses = 0;
  double interest = 0;  ///< Added to every spot rate.

  /// As "mortality +15%, interest -1%".
  [[nodiscard]] std::string label() const;
};

/// Amounts by kind. All are positive.
struct LifeFlows {
  double premiums = 0;
  double expenses = 0;
  double death_benefits = 0;
  double annuities = 0;
  double surrenders = 0;
  double maturities = 0;

  /// What goes out, less the premiums. Of present values, it is the best estimate.
  [[nodiscard]] double net() const {
    return expenses + death_benefits + annuities + surrenders + maturities - premiums;
  }
};

struct ShockEffect {
  LifeShock shock{};
  LifeFlows total{};  ///< Present values.
  double effect = 0;  ///< The rise in the best estimate.
};

struct BestEstimateResult {
  LifePortfolio portfolio{};
  std::vector<LifeFlows> policies{};  ///< Present values of each row, in the portfolio's order.
  LifeFlows total{};
  double best_estimate = 0;
  ProjectionStep step = ProjectionStep::year;
  std::vector<LifeFlows> cash_flows{};  ///< For each step after the valuation date, not discounted.
  std::vector<ShockEffect> shocks{};
  std::vector<Field> options{};
  Warnings warnings{};
};

struct BestEstimate {
  LifeBasis basis{};  ///< The expected mortality, and a curve whose time 0 is the valuation date.

  /// Yearly rates in policy year 1, 2, ... The last holds from then on. Nobody lapses in a policy's last
  /// year, or from the year before an annuity starts. A reversion lapses while both lives last.
  std::vector<double> lapses{};
  double expense = 0;  ///< For each policy and year, at the prices of the valuation date.
  double expense_inflation = 0;
  double premium_expense = 0;  ///< A share of each premium.
  SurrenderScale surrender{};

  /// The first-order basis. It gives surrender values by the reserve, and a net premium to a policy that
  /// has no office premium.
  std::optional<LifeBasis> pricing{};

  /// When claims, lapses and expenses fall. Instalments keep their own dates in either.
  ProjectionStep step = ProjectionStep::year;
  std::vector<LifeShock> shocks{};

  /// Throws InputError, or a PolicyError that lists every policy that can't be valued.
  [[nodiscard]] BestEstimateResult fit(const LifePortfolio& portfolio) const;
};

/// The tables `policies`, `cash_flows` and `shocks`.
Summary summarize(const BestEstimateResult& result);

/// The same, but the rows of `policies` are made only as they are written.
Summary summarize_lazily(const std::shared_ptr<const BestEstimateResult>& held);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)
#include <algorithm>
#include <cmath>

namespace riserva {
namespace detail {

inline Warnings check_assumptions(const BestEstimate& options) {
  Warnings warnings;
  for (const double rate : options.lapses) check_value(ValueKind::share, "a lapse rate", rate, warnings);
  check_non_negative("the expense for each policy", options.expense);
  check_value(ValueKind::growth, "the inflation of expenses", options.expense_inflation, warnings);
  check_value(ValueKind::share, "the expense on premiums", options.premium_expense, warnings);
  const ValueKind kind =
      options.surrender.base == SurrenderBase::reserve || options.surrender.base == SurrenderBase::sum_assured
          ? ValueKind::share
          : ValueKind::premium_rate;
  for (const double share : options.surrender.shares)
    check_value(kind, "a surrender value's share", share, warnings);
  check_expenses(options.surrender.loadings);
  const LifeExpenses& loadings = options.surrender.loadings;
  if (loadings.collection + loadings.administration > 0 && options.expense + options.premium_expense == 0)
    warnings.push_back({"loadings_not_expenses",
                        "Loadings only shape surrender values, so no expense was projected. Give --expense "
                        "or --premium-expense"});
  for (const LifeShock& shock : options.shocks) {
    for (const double change : {shock.mortality, shock.lapses, shock.expenses}) {
      if (change != -1) check_value(ValueKind::growth, "a shock", change, warnings);
    }
    check_value(ValueKind::interest, "the shock to interest", shock.interest, warnings);
  }
  return warnings;
}

inline BestEstimate shocked(BestEstimate options, const LifeShock& shock) {
  LifeBasis& basis = options.basis;
  basis.table = basis.table.scaled(1 + shock.mortality);
  for (auto& named : basis.class_tables) named.second = named.second.scaled(1 + shock.mortality);
  for (double& rate : options.lapses) rate = std::min<>(1.0, rate * (1 + shock.lapses));
  options.expense *= 1 + shock.expenses;
  options.premium_expense *= 1 + shock.expenses;
  if (shock.interest == 0) return options;
  std::vector<double> spot_rates;
  for (int term = 1; term <= limits::age + 1; ++term)
    spot_rates.push_back(std::pow(basis.interest.discount(term), -1.0 / term) - 1 + shock.interest);
  basis.interest = RateCurve::from_spot_rates(std::move(spot_rates));
  return options;
}

}  // namespace detail

RISERVA_INLINE std::string LifeShock::label() const {
  std::vector<std::string> parts;
  const auto add = [&](const char* name, double change) {
    if (change != 0) parts.push_back(kit::concat(name, change > 0 ? " +" : " ", 100 * change, '%'));
  };
  add("mortality", mortality);
  add("lapses", lapses);
  add("expenses", expenses);
  add("interest", interest);
  return parts.empty() ? "none" : kit::join(parts);
}

RISERVA_INLINE Summary summarize(const BestEstimateResult& result) {
  return with_all_rows(summarize_lazily(kit::unowned(result)));
}

RISERVA_INLINE Summary summarize_lazily(const std::shared_ptr<const BestEstimateResult>& held) {
  const BestEstimateResult& result = *held;
  const auto columns = [](std::vector<Column> first, const char* net) {
    kit::extend(first, {{"premiums"},
                        {"expenses"},
                        {"death_benefits"},
                        {"annuities"},
                        {"surrenders"},
                        {"maturities"},
                        {net}});
    return first;
  };
  const auto add = [](std::vector<Value>& row, const LifeFlows& flows) {
    row.insert(row.end(), {flows.premiums, flows.expenses, flows.death_benefits, flows.annuities,
                           flows.surrenders, flows.maturities, flows.net()});
  };
  const std::vector<Column> values = columns({}, "best_estimate");
  Summary summary{.title = "Life best estimate", .options = result.options, .warnings = result.warnings};
  summary.tables.push_back(detail::policy_table(
      result.portfolio, values,
      [held, add](std::vector<Value>& row, std::size_t k) { add(row, held->policies.at(k)); }));
  std::vector<Value> totals;
  add(totals, result.total);
  for (std::size_t k = 0; k < values.size(); ++k) summary.total.push_back({values[k].name, totals[k]});
  summary.total.push_back({"policy_count", result.portfolio.policy_count(), Style::count});

  Table flows{"cash_flows", columns({{name_of(result.step), Style::plain}}, "net"), {}, Prominence::detail};
  for (std::size_t k = 0; k < result.cash_flows.size(); ++k)
    add(flows.rows.emplace_back(1, Value(k + 1)), result.cash_flows[k]);
  summary.tables.push_back(std::move(flows));
  Table shocks{"shocks", columns({{"shock", Style::plain}}, "best_estimate")};
  shocks.columns.push_back({"effect"});
  for (const ShockEffect& each : result.shocks) {
    add(shocks.rows.emplace_back(1, Value(each.shock.label())), each.total);
    shocks.rows.back().emplace_back(each.effect);
  }
  if (!shocks.rows.empty()) summary.tables.push_back(std::move(shocks));
  return summary;
}

}  // namespace riserva

#include "riserva/life/portfolio/best_estimate_run.hpp"
#endif
