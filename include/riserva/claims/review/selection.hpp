#pragma once

// A selection: the actuary's weights on several methods.
//
//     ultimate[i] = Σ weight[i, method] · ultimate[i, method], or the user's own
//
// The reserve is that less the latest paid, and its cash flows are the methods' own under the same weights.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "riserva/claims/compare.hpp"
#include "riserva/core/nearest.hpp"

namespace riserva {

/// What decides the ultimates of some origins: weights by method, or the user's own figure. With no origins
/// named it is for all.
struct OriginChoice {
  std::optional<Period> origin{};
  std::optional<Period> from{};
  std::optional<Period> to{};
  std::optional<std::size_t> newest{};
  std::map<std::string, double> weights{};  ///< By the methods' names. They sum to 1.
  std::optional<double> ultimate{};         ///< For one origin.
  std::optional<double> net_ultimate{};     ///< The same after reinsurance, for a review with net triangles.
  std::string note{};
};

struct SelectionResult : ReserveEstimate {
  std::vector<MethodOutcome> methods{};  ///< All of them. One with no weight may have failed.
  /// By origin. Beside an own ultimate, the weights are those that it overrides: they date its payments.
  std::vector<OriginChoice> choices{};
};

/// A reserving method like any other, so it can be compared, back-tested and discounted.
struct Selection {
  static constexpr const char* name = "Selection";

  std::vector<AnyMethod> methods{};    ///< Each under its own name: `{ChainLadder{}, "paid"}`.
  std::vector<OriginChoice> select{};  ///< A later choice overrides an earlier one.

  /// Throws InputError if weights don't sum to 1 or name no method, if an origin has no choice, or if a
  /// method that has weight is refused.
  [[nodiscard]] SelectionResult fit(const ClaimsData& data) const;
};

namespace kit {

/// Refuses a choice that no data could make sound.
void check_choice(const OriginChoice& choice, const std::vector<std::string>& method_names);

/// The selection's result from its methods' outcomes.
SelectionResult weigh(std::vector<MethodOutcome> outcomes, const std::vector<OriginChoice>& select,
                      const ClaimsData& data);

/// As "40% paid, 60% incurred", or "own ultimate".
std::string basis_of(const OriginChoice& choice);

}  // namespace kit

/// Adds each origin's `basis` and `note`, and the tables `method_ultimates`, `method_loss_ratios`, `weights`
/// and `methods`.
Summary summarize(const SelectionResult& result);

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)
#include <set>

#include "riserva/claims/development/choose.hpp"
#include "riserva/claims/kit/simulated.hpp"

namespace riserva {
namespace detail {

inline std::optional<std::size_t> row_of(const ReserveEstimate& estimate, Period origin) {
  for (std::size_t i = 0; i < estimate.origins.size(); ++i) {
    if (estimate.origins[i].origin.matches(origin)) return i;
  }
  return std::nullopt;
}

inline const MethodOutcome& outcome_named(const std::vector<MethodOutcome>& outcomes,
                                          const std::string& name) {
  return *std::find_if(outcomes.begin(), outcomes.end(),
                       [&](const MethodOutcome& method) { return method.name == name; });
}

/// The choice in force for each origin.
inline std::vector<OriginChoice> choices_by_origin(const std::vector<OriginChoice>& select, const Axes& axes,
                                                   Warnings& warnings) {
  std::vector<OriginChoice> choices(axes.rows());
  for (const OriginChoice& choice : select) {
    const auto own = [&](Period period) { return period.with_year_end(axes.year_end()); };
    bool is_used = false;
    for (std::size_t i = 0; i < axes.rows(); ++i) {
      const Period origin = axes.origins()[i];
      if ((choice.origin && !own(*choice.origin).contains(origin.last())) ||
          (choice.from && origin.first() < own(*choice.from).first()) ||
          (choice.to && origin.last() > own(*choice.to).last()) ||
          axes.rows() - i > choice.newest.value_or(axes.rows()))
        continue;
      if (choice.origin && choice.origin->grain() < origin.grain()) continue;
      if (is_used && choice.ultimate)
        refuse("the ultimate of ", *choice.ultimate,
               " would stand for each of several origins. Give it for one, such as ", origin);
      is_used = true;
      choices[i] = {.origin = origin,
                    .weights = choice.ultimate ? choices[i].weights : choice.weights,
                    .ultimate = choice.ultimate,
                    .net_ultimate = choice.net_ultimate,
                    .note = choice.note};
    }
    if (is_used) continue;
    const Period named = own(choice.origin.value_or(choice.from.value_or(choice.to.value_or(Period()))));
    // A back-test cuts off the later origins.
    if (named.first() <= axes.origins().back().last())
      refuse("a choice names ", named, " and so covers no origin. Origins run from ", axes.origins().front(),
             " to ", axes.origins().back());
    warnings.push_back({"unused_choice", "A choice is for origins after the newest, so it changes nothing",
                        concat("origin ", named)});
  }
  for (std::size_t i = 0; i < axes.rows(); ++i) {
    if (!choices[i].origin)
      refuse("origin ", axes.origins()[i],
             " has neither weights nor an ultimate. Start with weights for all origins");
  }
  return choices;
}

/// The history that the reserves are measured from, with the newest origins that only an exposure method has.
inline LossHistory<double> selected_history(const ClaimsData& data,
                                            const std::vector<MethodOutcome>& outcomes) {
  ClaimsData own = data;
  own.pool.reset();
  auto history = data.payments && !data.paid
                     ? payment_history(own, *data.payments, Selection::name)
                     : loss_history(own, data.paid ? Losses::paid : Losses::incurred, Selection::name);
  const Axes axes = history.triangle.axes();
  for (const MethodOutcome& method : outcomes) {
    if (!method.estimate || !method.estimate->axes ||
        method.estimate->origins.size() <= history.latest.size())
      continue;
    for (std::size_t i = history.latest.size(); i < method.estimate->origins.size(); ++i) {
      const auto& row = method.estimate->origins[i];
      history.latest.push_back(row.latest);
      history.accounts.push_back({row.paid, row.incurred, row.exposure});
    }
    history.triangle = {
        Axes(method.estimate->axes->origins(), axes.ages(), axes.valuation()),
        [&](std::size_t i, std::size_t j) { return i < axes.rows() ? history.triangle.find(i, j) : 0.0; }};
  }
  return history;
}

/// The methods' flows under each origin's weights, made to sum to `amounts`. An origin whose methods have
/// none follows `otherwise`.
inline FuturePayments<> weighted_flows(const SelectionResult& result,
                                       const std::vector<std::optional<FuturePayments<>>>& flows,
                                       const FuturePayments<>& otherwise,
                                       const std::vector<double>& amounts) {
  Eigen::Index periods = otherwise.amounts.cols();
  for (const auto& own : flows) periods = std::max<>(periods, own ? own->amounts.cols() : 0);
  FuturePayments<> sum{result.axes->origins(), first_future_period(*result.axes),
                       Matrix<>::Zero(to_index(amounts.size()), periods)};
  std::vector<OriginReserve<>> targets(amounts.size());
  for (std::size_t i = 0; i < amounts.size(); ++i) {
    auto row = sum.amounts.row(to_index(i));
    const auto add = [&](const FuturePayments<>& own, double weight) {
      const auto found = std::find(own.origins.begin(), own.origins.end(), sum.origins[i]);
      if (found != own.origins.end())
        row.head(own.amounts.cols()) += weight * own.amounts.row(found - own.origins.begin());
    };
    for (std::size_t m = 0; m < flows.size(); ++m) {
      const auto weight = result.choices[i].weights.find(result.methods[m].name);
      if (flows[m] && weight != result.choices[i].weights.end()) add(*flows[m], weight->second);
    }
    if (row.cwiseAbs().sum() == 0) add(otherwise, 1);
    targets[i].reserve = amounts[i];
  }
  rescale_payments(sum, targets);
  return sum;
}

inline void add_selected_flows(SelectionResult& result, const ClaimsData& data) {
  std::vector<std::optional<FuturePayments<>>> paid;
  std::vector<std::optional<FuturePayments<>>> incurred;
  for (const MethodOutcome& method : result.methods) {
    const bool counts = method.estimate && std::any_of(result.choices.begin(), result.choices.end(),
                                                       [&](const OriginChoice& choice) {
                                                         return choice.weights.contains(method.name);
                                                       });
    paid.push_back(counts && result.losses == Losses::paid ? std::optional(cash_flows(*method.estimate, data))
                                                           : std::nullopt);
    incurred.push_back(counts ? method.estimate->future_incurred : std::nullopt);
  }
  if (result.losses == Losses::paid) {
    const bool has_ladder = data.paid.has_value() || !has_warning(result.warnings, "unknown_payments");
    result.future_payments = weighted_flows(
        result, paid, has_ladder ? cash_flows(result, data) : FuturePayments<>{.amounts = Matrix<>(0, 1)},
        reserves_of(result));
  }
  if (!data.incurred || !result.total.ibnr) return;
  ReserveEstimate unreported = result;
  for (auto& row : unreported.origins) row.reserve = row.ibnr.value_or(0);
  result.future_incurred = weighted_flows(
      result, incurred, cash_flows(unreported, payment_pattern(*data.incurred)), reserves_of(unreported));
}

/// The doubts of the methods that count, each once, with the names of the methods that raised it.
inline void add_method_warnings(SelectionResult& result, const std::set<std::string>& weighted) {
  std::vector<std::pair<Warning, std::vector<std::string>>> raised;
  for (const MethodOutcome& method : result.methods) {
    if (!method.estimate)
      result.warnings.push_back({"method_failed",
                                 "A method that has no weight gave no result: " + method.error,
                                 "method " + method.name});
    if (!method.estimate || !weighted.contains(method.name)) continue;
    for (const Warning& warning : method.estimate->warnings) {
      if (std::find(result.warnings.begin(), result.warnings.end(), warning) != result.warnings.end())
        continue;
      auto same = std::find_if(raised.begin(), raised.end(),
                               [&](const auto& entry) { return entry.first == warning; });
      if (same == raised.end()) same = raised.insert(same, {warning, {}});
      same->second.push_back(method.name);
    }
  }
  for (auto& [warning, names] : raised) {
    warning.place = concat("method ", join(names), warning.place.empty() ? "" : ": ", warning.place);
    result.warnings.push_back(warning);
  }
}

inline void add_earned_shares(SelectionResult& result) {
  std::vector<std::string> mixed;
  for (const OriginChoice& choice : result.choices) {
    std::set<double> shares;
    for (const auto& entry : choice.weights) {
      const auto& estimate = outcome_named(result.methods, entry.first).estimate;
      const auto row = estimate ? row_of(*estimate, choice.origin.value()) : std::nullopt;
      if (row) shares.insert(*row < estimate->earned.size() ? estimate->earned[*row] : 1);
    }
    result.earned.push_back(shares.empty() ? 1 : *shares.begin());
    if (shares.size() > 1 && !choice.ultimate) mixed.push_back(concat("origin ", *choice.origin));
  }
  warn_at(result.warnings, mixed, "mixed_cover",
          "One method reserves an origin's earned part and another all of it, so their mean is neither. Give "
          "all the same cover");
}

inline void warn_of_low_ultimates(SelectionResult& result) {
  std::vector<std::string> below_paid;
  std::vector<std::string> below_incurred;
  for (const auto& row : result.origins) {
    const double rounding = 1e-9 * std::abs(row.ultimate);
    if (row.paid && row.ultimate < *row.paid - rounding) below_paid.push_back(concat("origin ", row.origin));
    if (row.ibnr && *row.ibnr < -rounding) below_incurred.push_back(concat("origin ", row.origin));
  }
  warn_at(result.warnings, below_paid, "ultimate_below_paid",
          "A selected ultimate is below what has been paid, so it counts on recoveries");
  warn_at(result.warnings, below_incurred, "negative_ibnr",
          "A selected ultimate is below incurred, so it counts on savings on the case reserves");
  std::vector<std::string> strays;
  for (std::size_t i = 0; i < result.origins.size(); ++i) {
    const auto& own = result.choices[i].ultimate;
    const auto is_near = [&](const MethodOutcome& method) {
      const Reserve<>* row = method.find(result.origins[i].origin);
      return row != nullptr && (row->ultimate <= 0 || (own.value_or(0) < 10 * row->ultimate &&
                                                       own.value_or(0) > row->ultimate / 10));
    };
    if (own && !result.methods.empty() && std::none_of(result.methods.begin(), result.methods.end(), is_near))
      strays.push_back(concat("origin ", result.origins[i].origin));
  }
  warn_at(result.warnings, strays, "implausible_value",
          "An own ultimate differs from every method's by a factor of ten. Check its units");
}

}  // namespace detail

namespace kit {

RISERVA_INLINE void check_choice(const OriginChoice& choice, const std::vector<std::string>& method_names) {
  if (choice.ultimate.has_value() != choice.weights.empty())
    refuse("a choice needs either weights or an ultimate. Give one of them");
  if (int{choice.origin.has_value()} + int{choice.from || choice.to} + int{choice.newest.has_value()} > 1)
    refuse("a choice names its origins in two ways. Keep one of origin, from and to, or newest");
  if (choice.newest) check_count("the number of newest origins", *choice.newest);
  if (choice.net_ultimate && !choice.ultimate)
    refuse("a choice has a net ultimate but no gross one. Give both");
  if (choice.ultimate) check_finite("an ultimate", *choice.ultimate);
  if (choice.net_ultimate) check_finite("a net ultimate", *choice.net_ultimate);
  double sum = 0;
  Warnings none;
  for (const auto& [name, weight] : choice.weights) {
    if (std::find(method_names.begin(), method_names.end(), name) == method_names.end())
      refuse("there is a weight for ", quote(name), ", but no method of that name. ",
             nearest_choice(name, method_names));
    sum += check_value(ValueKind::share, concat("the weight of ", quote(name)), weight, none);
  }
  // Thirds written as 0.3333 pass, and are scaled up to a sum of 1.
  if (!choice.weights.empty() && std::abs(sum - 1) > 2e-4)
    refuse("the weights ", basis_of(choice), " sum to ", std::round(sum * 1e9) / 1e9, ". Make them sum to 1");
}

RISERVA_INLINE std::string basis_of(const OriginChoice& choice) {
  if (choice.ultimate) return "own ultimate";
  std::vector<std::string> parts;
  for (const auto& [name, weight] : choice.weights) {
    if (weight != 0)
      parts.push_back(weight == 1 && choice.weights.size() == 1
                          ? name
                          : concat(std::round(weight * 1e4) / 100, "% ", name));
  }
  return join(parts, parts.size());
}

RISERVA_INLINE SelectionResult weigh(std::vector<MethodOutcome> outcomes,
                                     const std::vector<OriginChoice>& select, const ClaimsData& data) {
  auto history = detail::selected_history(data, outcomes);
  auto choices = detail::choices_by_origin(select, history.triangle.axes(), history.warnings);
  std::vector<double> reserves;
  std::set<std::string> weighted;
  EstimateReach reach = EstimateReach::last_age;
  for (OriginChoice& choice : choices) {
    std::erase_if(choice.weights, [](const auto& entry) { return entry.second == 0; });
    double sum = 0;
    for (const auto& entry : choice.weights) sum += entry.second;
    double ultimate = 0;
    for (auto& [name, weight] : choice.weights) {
      weight /= sum;
      if (choice.ultimate) continue;
      const MethodOutcome& method = detail::outcome_named(outcomes, name);
      const Reserve<>* row = method.find(choice.origin.value());
      if (!method.estimate) refuse("the method ", quote(name), " has weight, but no result: ", method.error);
      if (row == nullptr)
        refuse("the method ", quote(name), " has no ultimate for origin ", *choice.origin,
               ". Give that origin other weights");
      ultimate += weight * row->ultimate;
      weighted.insert(name);
      if (method.estimate->reach == EstimateReach::tail) reach = EstimateReach::tail;
    }
    reserves.push_back(choice.ultimate.value_or(ultimate) - history.latest[reserves.size()]);
  }
  SelectionResult result{undated_estimate(Selection::name, history, reserves), std::move(outcomes),
                         std::move(choices)};
  result.reach = reach;
  // Whether the newest origin is reserved whole is for its methods to say.
  std::erase_if(result.warnings, [](const Warning& w) { return w.code == "unfinished_origin"; });
  detail::add_earned_shares(result);
  detail::add_method_warnings(result, weighted);
  detail::add_selected_flows(result, data);
  detail::warn_of_low_ultimates(result);
  return result;
}

}  // namespace kit

RISERVA_INLINE SelectionResult Selection::fit(const ClaimsData& data) const {
  std::vector<std::string> names;
  for (const AnyMethod& method : methods) {
    if (method.name().empty() || std::find(names.begin(), names.end(), method.name()) != names.end())
      kit::refuse("a selection's methods need different names, but one is called ", kit::quote(method.name()),
                  ". Write {ChainLadder{}, \"paid\"}");
    names.push_back(method.name());
  }
  for (const OriginChoice& choice : select) kit::check_choice(choice, names);
  return kit::weigh(compare(data, methods).methods, select, data);
}

RISERVA_INLINE Summary summarize(const SelectionResult& result) {
  Summary summary = summarize(static_cast<const ReserveEstimate&>(result));
  const auto text = [](const std::string& words) { return words.empty() ? Value() : Value(words); };
  const auto by_method = [&](const char* name, Style style, Prominence prominence, const auto& cell) {
    Table table{name, {{"origin"}}, {}, prominence};
    for (const MethodOutcome& method : result.methods) table.columns.push_back({method.name, style});
    for (std::size_t i = 0; i < result.origins.size(); ++i) {
      auto& row = table.rows.emplace_back(1, result.origins[i].origin.label());
      for (const MethodOutcome& method : result.methods) row.push_back(cell(i, method));
    }
    return table;
  };
  const auto figures = [&](const char* name, Style style, Prominence prominence, auto member) {
    Table table = by_method(name, style, prominence, [&](std::size_t i, const MethodOutcome& method) {
      const Reserve<>* row = method.find(result.origins[i].origin);
      return row == nullptr ? Value() : Value(row->*member);
    });
    table.columns.push_back({"selected", style});
    for (std::size_t i = 0; i < result.origins.size(); ++i)
      table.rows[i].emplace_back(result.origins[i].*member);
    return table;
  };
  Table ultimates = figures("method_ultimates", Style::amount, Prominence::headline, &Reserve<>::ultimate);
  kit::extend(ultimates.columns, {{"basis"}, {"note"}});
  for (std::size_t i = 0; i < result.origins.size(); ++i)
    kit::extend(ultimates.rows[i], {kit::basis_of(result.choices[i]), text(result.choices[i].note)});
  kit::add_column(summary, {"basis", Style::plain, Prominence::detail},
                  [&](std::size_t i) { return kit::basis_of(result.choices[i]); });
  kit::add_column(summary, {"note", Style::plain, Prominence::detail},
                  [&](std::size_t i) { return text(result.choices[i].note); });
  summary.tables.push_back(std::move(ultimates));
  if (result.total.ultimate_loss_ratio)
    summary.tables.push_back(
        figures("method_loss_ratios", Style::percent, Prominence::detail, &Reserve<>::ultimate_loss_ratio));
  summary.tables.push_back(by_method("weights", Style::percent, Prominence::detail,
                                     [&](std::size_t i, const MethodOutcome& method) {
                                       const OriginChoice& choice = result.choices[i];
                                       return choice.ultimate || !choice.weights.contains(method.name)
                                                  ? Value()
                                                  : Value(choice.weights.at(method.name));
                                     }));
  Table methods{"methods",
                {{"name"}, {"method"}, {"ultimate"}, {"reserve"}, {"options"}, {"error"}},
                {},
                Prominence::detail};
  for (const MethodOutcome& method : result.methods) {
    if (!method.estimate) {
      methods.rows.push_back({method.name, {}, {}, {}, {}, method.error});
      continue;
    }
    std::vector<std::string> options;
    for (const Field& option : method.estimate->options) {
      if (const double* number = option.value.number())
        options.push_back(kit::concat(option.name, ' ', *number));
      if (const std::string* word = option.value.text())
        options.push_back(kit::concat(option.name, ' ', *word));
    }
    const Reserve<>& total = method.estimate->total;
    methods.rows.push_back({method.name,
                            method.estimate->method,
                            total.ultimate,
                            total.reserve,
                            kit::join(options, options.size()),
                            {}});
  }
  summary.tables.push_back(std::move(methods));
  return summary;
}

}  // namespace riserva
#endif
