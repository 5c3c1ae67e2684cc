#include "riserva/equalization.hpp"

#include <set>

#include "command.hpp"
#include "distribution_spec.hpp"
#include "inputs.hpp"
#include "riserva/distributions/empirical.hpp"
#include "riserva/io/read_equalization.hpp"
#include "simulation.hpp"

namespace riserva::tool {
namespace {

enum class FundRule { finnish, german, italian, rechversv, credit };

Names<FundRule> names_of(FundRule) {
  return {{FundRule::finnish, "finnish"},
          {FundRule::german, "german"},
          {FundRule::italian, "italian"},
          {FundRule::rechversv, "rechversv"},
          {FundRule::credit, "credit"}};
}

/// The flags that only some rules or modes take.
std::vector<FlagGroup> fund_flags() {
  return {
      {"Fund",
       {{"--opening", "AMOUNT", "The balance at the start (default: 0)"},
        {"--from", "YEAR", "The fund's first year (default: the first with enough history)"}}},
      {"German and Finnish rules",
       {{"--interest", "RATE", "Default: 3.5% of the German cap, 5% of the Finnish balance"},
        {"--window", "YEARS", "For estimates that the file doesn't give (default: 15 in the German rule)"},
        {"--mean", "RATIO", "The mean loss ratio, for every year"},
        {"--std-dev", "RATIO", "The loss ratio's standard deviation, for every year"}}},
      {"German rule and RechVersV",
       {{"--min-premium", "AMOUNT",
         "The least mean premium of three years (RechVersV: 125000, for amounts in euro)"},
        {"--expense-ratio", "RATIO", "For the years that have none, also under the credit rule"},
        {"--release-years", "YEARS", "After the conditions lapse (default: 5)"}}},
      {"RechVersV",
       {{"--line", choices_of<GermanLine>(), "Default: other"},
        {"--business", choices_of<GermanBusiness>(), "Default: direct"},
        {"--interest-limit", choices_of<InterestLimit>(),
         "When the target limits the yearly 3.5% (default: closing)"}}},
      {"German rule",
       {{"--max-multiple", "NUMBER", "The cap in standard deviations (default: 4.5; 6 for hail and credit)"},
        {"--min-std-dev", "RATIO", "The least standard deviation (default: 5%)"}}},
      {"Finnish rule",
       {{"--ruin-probability", "SHARE", "Default: 1%"},
        {"--mean-window", "YEARS", "For the mean alone (default: 5)"},
        {"--std-dev-window", "YEARS", "For the standard deviation alone (default: all earlier years)"},
        {"--horizon", "YEARS", "For the maximum (default: 5)"},
        {"--guarantee-fund", "AMOUNT", "Capital that counts towards the minimum (default: 0)"},
        {"--fluctuation-loading", "SHARE", "Default: 0.5"},
        {"--skewness", "NUMBER", "Of a year's claims (default: 1)"},
        {"--correction", "RATIO", "Added to the mean loss ratio (default: 0.1)"},
        {"--lines", "", "FILE holds one year's accounts of several lines"}}},
      {"Italian rule",
       {{"--scale", choices_of<ItalianScale>(), "Default: linear"},
        {"--accrue-at", "RATIO", "Default: 84%"},
        {"--release-at", "RATIO", "Default: 106%"},
        {"--first-rate", "SHARE", "Default: 0.5%"},
        {"--rate-per-point", "SHARE", "Default: 0.5%"},
        {"--max-rate", "SHARE", "Default: 5%"},
        {"--cap-share", "SHARE", "Of the premium (default: 25%)"}}},
      {"Simulation",
       {{"--simulate", "DISTRIBUTION|history",
         "Compares the rules on loss ratios from it, or drawn from FILE"},
        {"--years", "N", "Of each path (default: 30)"},
        {"--observed-years", "N", "Drawn first, for the rules to estimate from (default: 0)"}}},
      simulation_flags()};
}

/// Reads flags into options, and remembers which, so that none is ignored in silence.
class FundFlags {
 public:
  explicit FundFlags(const Arguments& arguments) : arguments_(arguments) {}

  template <class Option>
  void read(const std::string& flag, Option& option) {
    if (!take(flag)) return;
    if constexpr (NamedEnum<Option>) {
      option = *arguments_.choice<Option>(flag);
    } else if constexpr (std::unsigned_integral<Option> || std::same_as<Option, std::optional<std::size_t>>) {
      option = *arguments_.count(flag);
    } else if constexpr (std::same_as<Option, int> || std::same_as<Option, std::optional<int>>) {
      option = *arguments_.integer(flag);
    } else {
      option = *arguments_.number(flag);
    }
  }

  bool take(const std::string& flag) {
    taken_.insert(flag);
    return arguments_.has(flag);
  }

  void forbid_the_rest() const {
    for (const FlagGroup& group : fund_flags()) {
      for (const Flag& flag : group.flags) {
        if (!taken_.contains(flag.name))
          arguments_.forbid(flag.name, "it belongs to another rule or mode. See --help");
      }
    }
  }

 private:
  const Arguments& arguments_;
  std::set<std::string> taken_;
};

void read_window(FundFlags& flags, ObservationWindow& window) {
  flags.read("--window", window.years);
  flags.read("--mean", window.mean);
  flags.read("--std-dev", window.std_dev);
}

FinnishSolvency finnish_solvency(FundFlags& flags) {
  FinnishSolvency solvency;
  flags.read("--interest", solvency.interest);
  flags.read("--ruin-probability", solvency.ruin_probability);
  flags.read("--horizon", solvency.horizon);
  flags.read("--guarantee-fund", solvency.guarantee_fund);
  return solvency;
}

AnyEqualizationRule fund_rule(FundFlags& flags, FundRule choice) {
  if (choice == FundRule::finnish) {
    FinnishRule rule{.solvency = finnish_solvency(flags)};
    flags.read("--fluctuation-loading", rule.fluctuation_loading);
    flags.read("--skewness", rule.skewness);
    flags.read("--correction", rule.correction);
    read_window(flags, rule.window);
    flags.read("--window", rule.std_dev_years);
    flags.read("--mean-window", rule.window.years);
    flags.read("--std-dev-window", rule.std_dev_years);
    return rule;
  }
  if (choice == FundRule::rechversv) {
    RechVersVRule rule;
    flags.read("--line", rule.line);
    flags.read("--business", rule.business);
    flags.read("--min-premium", rule.min_premium);
    flags.read("--expense-ratio", rule.expense_ratio);
    flags.read("--release-years", rule.release_years);
    flags.read("--interest-limit", rule.interest_limit);
    return rule;
  }
  if (choice == FundRule::credit) {
    CreditRule rule;
    flags.read("--expense-ratio", rule.expense_ratio);
    return rule;
  }
  if (choice == FundRule::german) {
    GermanRule rule;
    flags.read("--max-multiple", rule.max_multiple);
    flags.read("--interest", rule.interest);
    flags.read("--min-premium", rule.min_premium);
    flags.read("--min-std-dev", rule.min_std_dev);
    flags.read("--expense-ratio", rule.expense_ratio);
    flags.read("--release-years", rule.release_years);
    read_window(flags, rule.window);
    return rule;
  }
  ItalianRule rule;
  flags.read("--scale", rule.scale);
  flags.read("--accrue-at", rule.accrue_at);
  flags.read("--release-at", rule.release_at);
  flags.read("--first-rate", rule.first_rate);
  flags.read("--rate-per-point", rule.rate_per_point);
  flags.read("--max-rate", rule.max_rate);
  flags.read("--cap-share", rule.cap_share);
  return rule;
}

Summary simulate_funds(const Arguments& arguments, FundFlags& flags) {
  std::vector<AnyEqualizationRule> rules;
  for (const std::string& name : arguments.has("--rule")
                                     ? arguments.list("--rule")
                                     : std::vector<std::string>{"finnish", "german", "italian"}) {
    rules.push_back(fund_rule(flags, from_name<FundRule>("--rule", name)));
  }
  const LossRatioHistory history = read_loss_ratio_history(open_source(arguments), text_options(arguments));
  SmoothingStudy study{.premium = history.years().back().premium, .progress = progress_bar()};
  for (const LossRatioYear& year : history.years()) {
    if (year.expense_ratio && !arguments.has("--expense-ratio")) study.expense_ratio = year.expense_ratio;
  }
  flags.read("--years", study.years);
  flags.read("--observed-years", study.observed_years);
  flags.read("--opening", study.opening_balance);
  flags.read("--replicates", study.replicates);
  flags.read("--seed", study.seed);
  flags.read("--threads", study.threads);
  flags.forbid_the_rest();
  const std::string spec = arguments.required("--simulate");
  std::vector<double> ratios;
  for (const LossRatioYear& year : history.years()) ratios.push_back(year.loss_ratio);
  Summary summary = summarize(study.fit(
      spec == "history" ? Empirical(std::move(ratios)) : parse_distribution("--simulate", spec), rules));
  summary.figures.insert(summary.figures.begin(), {"drawn_from", spec});
  return summary;
}

Summary run_equalization(const Arguments& arguments) {
  FundFlags flags(arguments);
  if (flags.take("--simulate")) return simulate_funds(arguments, flags);
  const auto choice = from_name<FundRule>("--rule", arguments.required("--rule"));
  if (choice == FundRule::finnish && flags.take("--lines")) {
    const FinnishSolvency solvency = finnish_solvency(flags);
    flags.forbid_the_rest();
    return summarize(
        finnish_transfers(read_finnish_lines(open_source(arguments), text_options(arguments)), solvency));
  }
  const AnyEqualizationRule rule = fund_rule(flags, choice);
  FundStart start;
  flags.read("--opening", start.balance);
  flags.read("--from", start.year);
  flags.forbid_the_rest();
  const auto read = choice == FundRule::credit ? read_technical_results : read_loss_ratio_history;
  return summarize(roll_forward(rule, read(open_source(arguments), text_options(arguments)), start));
}

}  // namespace

Command equalization_command() {
  std::vector<FlagGroup> flags{
      {"Fund", {{"--rule", choices_of<FundRule>(), "With --simulate, a list (default: the first three)"}}}};
  kit::extend(flags, fund_flags());
  flags.push_back(text_flags());
  return {"equalization",
          "Other modules",
          "An equalization reserve through a history, or rules compared by simulation",
          "A history: year, premium, loss_ratio",
          std::move(flags),
          run_equalization};
}

}  // namespace riserva::tool
