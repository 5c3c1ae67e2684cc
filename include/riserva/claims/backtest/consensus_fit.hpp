#pragma once

#include <vector>

#include "riserva/claims/methods/consensus.hpp"

namespace riserva {

struct ConsensusFitOptions {
  /// Each book is valued at each of these. Its outcome is known once every origin of then has reached the
  /// last age of then.
  std::vector<Period> valuations{};
  double smallest = 0;  ///< Books whose latest values add up to less are left out.
  Consensus method{};   ///< With no tail, since the outcomes have none.
};

struct ConsensusFit {
  ConsensusData data = ConsensusData::paid;
  ConsensusConstants constants{};
  std::size_t outcomes = 0;
  std::vector<SkippedRows> left_out{};  ///< Valuations of a book, by reason.
  Warnings warnings{};
};

/// The constants under which some books' later run-off is most likely: first the total's, then the widening
/// of origins. Throws InputError if there are fewer than 30 outcomes, or the books hold different triangles.
ConsensusFit fit_consensus(const std::vector<ClaimsData>& books, const ConsensusFitOptions& options);

/// The constants, and the flag that passes them to the command.
Summary summarize(const ConsensusFit& fit);

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)
#include <map>

#include "riserva/claims/backtest/backtest.hpp"
#include "riserva/distributions/fitting/minimize.hpp"

namespace riserva {
namespace detail {

struct ConsensusCase {
  ConsensusEvidence total;
  std::vector<ConsensusEvidence> origins;
  Backtest test;
};

/// Lets a back-test run the consensus, and keeps the whole result.
struct KeptConsensus {
  const Consensus* method;
  ConsensusResult* result;

  [[nodiscard]] ReserveEstimate fit(const ClaimsData& data) const { return *result = method->fit(data); }
};

inline double consensus_misfit(const JohnsonShape& shape, double median, double scale, double outcome) {
  return std::log(scale) - shape.log_density((outcome - median) / scale);
}

/// A row whose members are all nearly 0 is closed. It says nothing of the constants, and its outcome of
/// exactly 0 would count as infinitely likely.
inline bool is_informative(const ConsensusEvidence& evidence, const ConsensusConstants& constants) {
  return evidence.volume > 0 && evidence.size > constants.floor * evidence.volume / 8;
}

inline ConsensusConstants most_likely_constants(const std::vector<ConsensusCase>& cases,
                                                const ConsensusConstants& start) {
  // Books that share their calendar years can't show all that they have in common, so this part has a lower
  // bound.
  static constexpr double least_systematic = 0.05;
  const auto constants_at = [&](const std::vector<double>& at) {
    return ConsensusConstants{std::max<>(std::abs(at[0]), least_systematic),
                              std::abs(at[1]),
                              std::abs(at[2]),
                              at[3],
                              {at[4], std::clamp(at[5], 0.7, 100.0)},
                              1,
                              start.floor};
  };
  ConsensusConstants best = constants_at(minimize(
      [&](const std::vector<double>& at) {
        const ConsensusConstants c = constants_at(at);
        double sum = 0;
        for (const ConsensusCase& one : cases) {
          const double scale = c.width(one.total).scale();
          sum += consensus_misfit(c.shape, one.total.centre + c.shift * scale, scale,
                                  one.test.total.actual.value_or(0));
        }
        return sum / static_cast<double>(cases.size());
      },
      {0.1, 0.4, 0.8, 0, 0.5, 1}));

  // Origins have heavier tails than totals, so theirs is the widening at which 9 in 10 outcomes are held.
  const double low = best.shape.at_normal(normal_quantile(0.05)) - best.shape.mean();
  const double high = best.shape.at_normal(normal_quantile(0.95)) - best.shape.mean();
  std::vector<double> needed;
  for (const ConsensusCase& one : cases) {
    const auto moments = origin_moments(best, one.origins, one.total);
    for (std::size_t i = 0; i < moments.size(); ++i) {
      if (!is_informative(one.origins[i], best)) continue;
      const double miss = (one.test.origins[i].actual.value_or(0) - moments[i].first) / moments[i].second *
                          best.shape.std_dev();
      needed.push_back(miss / (miss > 0 ? high : low));
    }
  }
  std::sort(needed.begin(), needed.end());
  if (!needed.empty()) best.origin_widening = needed[needed.size() * 9 / 10];
  return best;
}

}  // namespace detail

RISERVA_INLINE ConsensusFit fit_consensus(const std::vector<ClaimsData>& books,
                                          const ConsensusFitOptions& options) {
  if (options.method.tail.kind() != TailKind::none)
    kit::refuse("the outcomes stop at the last age, so a fit takes no tail. Leave it out");
  if (options.valuations.empty()) kit::refuse("there is no valuation to test at. Give at least one");
  ConsensusFit fit;
  std::vector<detail::ConsensusCase> cases;
  std::map<std::string, std::size_t> left_out;
  std::string refusal;
  for (const ClaimsData& book : books) {
    for (const Period valuation : book.is_total ? std::vector<Period>() : options.valuations) {
      ConsensusResult result;
      Backtest test;
      try {
        test = backtest(book, detail::KeptConsensus{&options.method, &result}, valuation);
      } catch (const InputError& error) {
        refusal = error.what();
        ++left_out["refused"];
        continue;
      }
      const char* reason = result.total.latest < options.smallest                       ? "too small"
                           : !test.total.actual                                         ? "no outcome yet"
                           : !detail::is_informative(result.evidence, result.constants) ? "closed"
                                                                                        : nullptr;
      if (reason != nullptr) {
        ++left_out[reason];
        continue;
      }
      if (!cases.empty() && result.data != fit.data)
        kit::refuse("some books have other triangles than the rest. Fit each kind on its own");
      fit.data = result.data;
      fit.constants = result.constants;
      test.estimate = {};
      cases.push_back({result.evidence, result.origin_evidence, std::move(test)});
    }
  }
  fit.outcomes = cases.size();
  for (const auto& [reason, count] : left_out) fit.left_out.push_back({reason, count});
  if (cases.size() < 30)
    kit::refuse("only ", cases.size(),
                " valuations have a known outcome, and a fit needs 30. Give more books or earlier valuations",
                refusal.empty() ? "" : ". One was refused: " + refusal);
  if (cases.size() < 200)
    fit.warnings.push_back(
        {"few_outcomes",
         "Fewer than 200 outcomes say little of a range's far ends. Compare with the usual constants", ""});
  fit.constants = detail::most_likely_constants(cases, fit.constants);
  return fit;
}

RISERVA_INLINE Summary summarize(const ConsensusFit& fit) {
  Summary summary{.title = "Constants of the consensus",
                  .figures = kit::option_fields(fit.constants),
                  .warnings = fit.warnings};
  std::string flag = "--constants ";
  for (const Field& field : summary.figures)
    flag +=
        kit::concat(flag.ends_with(' ') ? "" : ",", std::round(1000 * *field.value.number()) / 1000 + 0.0);
  kit::extend(summary.figures,
              {{"data", fit.data}, {"outcomes", fit.outcomes, Style::count}, {"flag", flag}});
  Table& table = summary.tables.emplace_back(Table{"left_out", {{"reason"}, {"valuations", Style::count}}});
  for (const auto& [reason, count] : fit.left_out) table.rows.push_back({reason, count});
  return summary;
}

}  // namespace riserva
#endif
