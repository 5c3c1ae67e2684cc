#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "riserva/core/threads.hpp"
#include "riserva/distributions/any_distribution.hpp"
#include "riserva/distributions/moments.hpp"
#include "riserva/distributions/random/sampling.hpp"
#include "riserva/distributions/statistics/sample_statistics.hpp"
#include "riserva/equalization/roll_forward.hpp"

namespace riserva {

/// How one rule did, over all years of all paths. A year's result is its premium less its claims,
/// and after the rule also less the transfer, without the first top-up. Amounts are shares of the premium.
struct RuleSmoothing {
  std::string rule{};
  double variance_before = 0;
  double variance_after = 0;
  double variance_after_error = 0;  ///< Its Monte Carlo standard error.
  double empty_share = 0;           ///< Of years that close with nothing in the fund.
  double dry_probability = 0;       ///< That a path's fund is emptied at least once after holding something.
  double mean_balance = 0;          ///< The capital that is tied up.
  double mean_peak_balance = 0;     ///< The mean of each path's highest balance.
  double first_top_up =
      0;  ///< Outside money that brings the new fund to its minimum. It sets the fund up, and is no result.
  double later_top_ups = 0;      ///< The same in all the later years together. These do count in the results.
  std::vector<Field> options{};  ///< The rule's own.
};

struct SmoothingResult {
  std::vector<RuleSmoothing> rules{};
  std::vector<Field> options{};
  double mean_loss_ratio = 0;  ///< Of the distribution that was drawn from.
  double loss_ratio_std_dev = 0;
  Warnings warnings{};
};

/// Sends the same simulated loss ratios, independent from year to year, through each rule.
struct SmoothingStudy {
  std::size_t years = 30;
  std::size_t replicates = 10'000;  ///< Paths.
  std::uint64_t seed = 1;
  std::size_t threads = 0;  ///< 0 is one for each core. The result is the same on any number.
  double premium = 1;       ///< Each year's. It matters only beside other amounts, such as the next.
  double opening_balance = 0;

  /// Years drawn before the fund starts, from which the rules estimate the mean and the standard
  /// deviation as they go. With 0 they are told the true ones.
  std::size_t observed_years = 0;
  Progress progress{};
  std::optional<double> expense_ratio{};  ///< Each year's. It comes before a rule's own.

  /// Throws InputError, also if the loss ratio has no finite variance.
  [[nodiscard]] SmoothingResult fit(const AnyDistribution& loss_ratio,
                                    const std::vector<AnyEqualizationRule>& rules) const;
};

Summary summarize(const SmoothingResult& result);

}  // namespace riserva

#if RISERVA_DEFINES(EQUALIZATION)

namespace riserva {
namespace detail {

/// One figure of each path. Results are measured from their expected value before the rule.
struct SmoothingPaths {
  static constexpr std::size_t columns = 10;
  std::vector<double> before, before_squared, after, after_squared, empty, dry, balance, peak, first_top_up,
      later_top_ups;

  explicit SmoothingPaths(std::size_t paths)
      : before(paths),
        before_squared(paths),
        after(paths),
        after_squared(paths),
        empty(paths),
        dry(paths),
        balance(paths),
        peak(paths),
        first_top_up(paths),
        later_top_ups(paths) {}

  void record(std::size_t path, const std::vector<FundYear>& years, double mean_ratio) {
    const double weight = 1 / static_cast<double>(years.size());
    for (const FundYear& year : years) {
      const double raw = mean_ratio - year.loss_ratio;
      const bool is_first = &year == years.data();
      const double top_up = std::clamp(year.adjustment, 0.0,
                                       is_first ? std::max<>(year.floor - year.opening, 0.0) : year.floor) /
                            year.premium;
      (is_first ? first_top_up : later_top_ups)[path] += top_up;
      const double smoothed = raw - year.transfer / year.premium + (is_first ? top_up : 0);
      before[path] += weight * raw;
      before_squared[path] += weight * raw * raw;
      after[path] += weight * smoothed;
      after_squared[path] += weight * smoothed * smoothed;
      const double nothing = 1e-12 * year.premium;  // What rounding can leave in an emptied fund.
      if (year.balance <= nothing) empty[path] += weight;
      if (year.balance <= nothing && year.opening > nothing) dry[path] = 1;
      balance[path] += weight * year.balance / year.premium;
      peak[path] = std::max<>(peak[path], year.balance / year.premium);
    }
  }

  /// Years of one path depend on each other, so the error comes from whole paths.
  RuleSmoothing finish(std::string rule) {
    const auto average = [](const std::vector<double>& values) { return central_moments(values).mean; };
    const double centre = average(after);
    for (std::size_t k = 0; k < after.size(); ++k) after_squared[k] += centre * (centre - 2 * after[k]);
    const SampleStatistics spread = sample_statistics(after_squared);
    return {std::move(rule),
            average(before_squared) - square(average(before)),
            std::max<>(spread.mean, 0.0),
            spread.mean_error,
            average(empty),
            average(dry),
            average(balance),
            average(peak),
            average(first_top_up),
            average(later_top_ups)};
  }
};

}  // namespace detail

RISERVA_INLINE SmoothingResult SmoothingStudy::fit(const AnyDistribution& loss_ratio,
                                                   const std::vector<AnyEqualizationRule>& rules) const {
  if (rules.empty()) kit::refuse("there are no rules to compare. Give at least one");
  kit::check_between("the years of a path", static_cast<double>(years), 1, limits::year);
  kit::check_between("the years observed", static_cast<double>(observed_years), 0, limits::year);
  kit::check_replicates(replicates, detail::SmoothingPaths::columns * rules.size());
  const double mean_ratio = checked_mean(loss_ratio);
  const double std_dev = checked_std_dev(loss_ratio);
  LossRatioYear typical{.premium = kit::check_positive("the premium", premium)};
  if (observed_years == 0) typical = {0, premium, 0, mean_ratio, std_dev};
  if (expense_ratio) typical.expense_ratio = kit::check_share("the expense ratio", *expense_ratio);

  constexpr std::size_t batch = 256;
  std::vector<detail::SmoothingPaths> paths(rules.size(), detail::SmoothingPaths(replicates));
  Warnings of_first_path;
  const auto run_batch = [&](std::size_t task) {
    std::vector<LossRatioYear> history(observed_years + years, typical);
    for (std::size_t path = task * batch; path < std::min<>(replicates, (task + 1) * batch); ++path) {
      RandomStream stream(seed, path);
      for (std::size_t k = 0; k < history.size(); ++k) {
        history[k].year = static_cast<int>(k) + 1;
        history[k].loss_ratio = draw_from(loss_ratio, stream);
      }
      for (std::size_t r = 0; r < rules.size(); ++r) {
        const auto fund = detail::fund_years(rules[r], history, observed_years, opening_balance);
        paths[r].record(path, fund, mean_ratio);
        if (path == 0)
          kit::add_warnings(of_first_path, rules[r].review({history, fund, fund.back().balance}));
      }
    }
  };
  kit::parallel_for((replicates + batch - 1) / batch, threads, run_batch, progress);

  SmoothingResult result{.options = {{"years", years, Style::plain},
                                     {"replicates", replicates, Style::count},
                                     {"seed", kit::concat(seed)},
                                     {"premium", premium},
                                     {"opening_balance", opening_balance},
                                     {"observed_years", observed_years, Style::plain},
                                     {"expense_ratio", expense_ratio, Style::percent}}};
  result.mean_loss_ratio =
      kit::check_value(kit::ValueKind::loss_ratio, "the mean loss ratio", mean_ratio, result.warnings);
  result.loss_ratio_std_dev = std_dev;
  // The others depend on a path's luck.
  for (const Warning& warning : of_first_path) {
    if (warning.code == "no_expenses") result.warnings.push_back({warning.code, warning.message});
  }
  std::vector<std::string> topped_up;
  std::vector<std::string> idle;
  for (std::size_t r = 0; r < rules.size(); ++r) {
    RuleSmoothing& rule = result.rules.emplace_back(paths[r].finish(rules[r].name));
    rule.options = rules[r].options();
    kit::add_warnings(result.warnings, rules[r].warnings());
    if (rule.first_top_up + rule.later_top_ups > 0) topped_up.push_back(rule.rule);
    if (rule.mean_peak_balance == 0) idle.push_back(rule.rule);
  }
  kit::warn_at(result.warnings, topped_up, "minimum_enforced",
               "The fund needs outside money to reach its minimum. The first top-up is left out of the "
               "variance, and the later ones count");
  kit::warn_at(result.warnings, idle, "conditions_lapsed",
               "The rule never builds a fund on these premiums and loss ratios");
  return result;
}

RISERVA_INLINE Summary summarize(const SmoothingResult& result) {
  Table table{"rules",
              {{"rule", Style::plain},
               {"variance_before", Style::ratio},
               {"variance_after", Style::ratio},
               {"variance_after_error", Style::ratio},
               {"empty_share", Style::percent},
               {"dry_probability", Style::percent},
               {"mean_balance", Style::percent},
               {"mean_peak_balance", Style::percent},
               {"first_top_up", Style::percent},
               {"later_top_ups", Style::percent}}};
  Table options{"rule_options", {{"rule"}, {"option"}, {"value", Style::plain}}, {}, Prominence::detail};
  for (const auto& r : result.rules) {
    table.rows.push_back({r.rule, r.variance_before, r.variance_after, r.variance_after_error, r.empty_share,
                          r.dry_probability, r.mean_balance, r.mean_peak_balance, r.first_top_up,
                          r.later_top_ups});
    for (const Field& option : r.options) {
      if (!option.value.empty()) options.rows.push_back({r.rule, option.name, option.value});
    }
  }
  return {.title = "Smoothing by equalization rules",
          .tables = {std::move(table), std::move(options)},
          .figures = {{"mean_loss_ratio", result.mean_loss_ratio, Style::percent},
                      {"loss_ratio_std_dev", result.loss_ratio_std_dev, Style::percent}},
          .options = result.options,
          .warnings = result.warnings};
}

}  // namespace riserva
#endif
