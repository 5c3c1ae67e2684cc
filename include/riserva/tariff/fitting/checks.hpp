#pragma once

#include <vector>

#include "riserva/tariff/fitting/model.hpp"
#include "riserva/tariff/result.hpp"

// What says whether a factor, a level or the whole tariff can be trusted.
#if RISERVA_DEFINES(TARIFF)
#include <array>
#include <boost/math/special_functions/beta.hpp>

#include "riserva/distributions/laws/continuous.hpp"
#include "riserva/distributions/random/random_stream.hpp"

namespace riserva::detail {

/// Minus twice the Poisson's log-likelihood where each mean is its count. Empty unless all are counts.
inline std::optional<double> saturated_poisson(const TariffResponse& response) {
  double sum = 0;
  for (const double count : response.amounts) {
    if (count < 0 || count != std::floor(count)) return std::nullopt;
    if (count > 0) sum += count * std::log(count) - count - boost::math::lgamma(count + 1, InDoubles());
  }
  return -2 * sum;
}

/// Refits without each factor and each numeric term in turn.
inline std::vector<FactorTest> test_factors(const TariffBook& book, const DesignTerms& terms,
                                            const TariffResponse& response, const ModelFit& whole,
                                            double quasi_likelihood, bool is_dispersion_known) {
  std::vector<FactorTest> tests;
  const std::size_t width = terms.is_free.size();
  for (std::size_t k = 0; k < width + terms.numbers.size(); ++k) {
    DesignTerms fewer = terms;
    if (k < width) fewer.is_free[k].assign(fewer.is_free[k].size(), false);
    if (k >= width) fewer.numbers.erase(fewer.numbers.begin() + static_cast<std::ptrdiff_t>(k - width));
    const TariffDesign design(book, fewer);
    if (design.columns() == whole.coefficients) continue;
    const TariffModel model(book, design, response);
    const RowFit fit(response, [&](std::size_t row) { return model.mean(row); });
    FactorTest test{whole.name, k < width ? book.factors()[k].name : book.columns().numbers[k - width].name,
                    whole.coefficients - design.columns(),
                    std::max<>(0.0, 2 * (quasi_likelihood - fit.quasi_likelihood))};
    if (whole.dispersion > 0) {
      const double statistic = test.deviance_change / *whole.dispersion;
      const auto dropped = static_cast<double>(test.coefficients);
      const auto freedom = static_cast<double>(whole.degrees_of_freedom);
      test.aic_change = statistic - 2 * dropped;
      test.p_value =
          is_dispersion_known
              ? gamma_above(dropped / 2, statistic / 2)
              : boost::math::ibetac(dropped / 2, freedom / 2, statistic / (statistic + freedom), InDoubles());
    }
    tests.push_back(std::move(test));
  }
  return tests;
}

/// The fitted levels where three rows, with under a tenth of the exposure, hold over half the cost.
inline std::vector<std::string> levels_decided_by_few(const TariffBook& book, const Numbers& costs,
                                                      const std::vector<std::vector<LevelRole>>& roles) {
  struct Largest {
    double cost = 0;
    std::array<std::pair<double, double>, 3> rows{};  ///< Cost and exposure, smallest first.
  };
  std::vector<std::vector<Largest>> found;
  for (const TariffFactor& factor : book.factors()) found.emplace_back(factor.levels.size());
  for (std::size_t row = 0; row < book.size(); ++row) {
    for (std::size_t f = 0; costs[row] != 0 && f < found.size(); ++f) {
      Largest& level = found[f][book.level_of(row, f)];
      level.cost += costs[row];
      if (costs[row] <= level.rows[0].first) continue;
      level.rows[0] = {costs[row], book.columns().exposure[row]};
      std::sort(level.rows.begin(), level.rows.end());
    }
  }
  std::vector<std::string> decided;
  for (std::size_t f = 0; f < found.size(); ++f) {
    const TariffFactor& factor = book.factors()[f];
    for (const std::size_t k : natural_positions(factor)) {
      const auto& [a, b, c] = found[f][k].rows;
      const double share = (a.first + b.first + c.first) / found[f][k].cost;
      if (roles[f][k] != LevelRole::fixed && share > 0.5 &&
          a.second + b.second + c.second < 0.1 * factor.levels[k].exposure)
        decided.push_back(
            concat(level_label(factor, k), ": ", std::round(100 * std::min<>(share, 1.0)), '%'));
    }
  }
  return decided;
}

/// Rows of one id stay together, so that no policy is on both sides.
inline std::vector<bool> held_out_rows(const TariffBook& book, double share, std::uint64_t seed) {
  const auto& ids = book.columns().ids;
  std::vector<bool> held(book.size());
  for (std::size_t row = 0; row < held.size(); ++row) {
    const bool has_id = !ids.empty() && !ids[row].empty();
    std::uint64_t key = has_id ? 0 : row;
    for (std::size_t k = 0; has_id && k < ids[row].size(); ++k)
      key = (key ^ static_cast<unsigned char>(ids[row][k])) * 0x100000001B3U;
    RandomStream stream(seed, key);
    held[row] = to_uniform(stream()) < share;
  }
  return held;
}

inline HoldoutCheck check_holdout(const Numbers& exposures, const Numbers& costs, const Numbers& predicted,
                                  const std::vector<bool>& held) {
  std::vector<std::size_t> rows;
  std::array<HoldoutCheck::Group, 2> sides{};
  for (std::size_t row = 0; row < held.size(); ++row) {
    if (exposures[row] == 0) continue;
    if (held[row]) rows.push_back(row);
    HoldoutCheck::Group& side = sides.at(held[row] ? 1 : 0);
    side = {side.exposure + exposures[row], side.predicted + exposures[row] * predicted[row],
            side.actual + costs[row]};
  }
  const auto& [fitted, all] = sides;
  if (!(all.actual > 0))
    refuse("the ", rows.size(), " held-out rows have no claims. Hold out a larger share");
  std::sort(rows.begin(), rows.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(predicted[a], a) < std::pair(predicted[b], b);
  });
  HoldoutCheck check{{}, rows.size(), all.actual / all.predicted, 1};
  const double flat = fitted.actual / fitted.exposure;
  double gain = 0;
  double most = 0;
  double tenth = -1;
  HoldoutCheck::Group passed;
  HoldoutCheck::Group tied;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const double exposure = exposures[rows[k]];
    const double cost = costs[rows[k]];
    const double mean = predicted[rows[k]];
    gain += quasi_likelihood(cost, exposure, mean, 1) - quasi_likelihood(cost, exposure, flat, 1);
    most += (cost > 0 ? quasi_likelihood(cost, exposure, cost / exposure, 1) : 0) -
            quasi_likelihood(cost, exposure, flat, 1);
    tied = {tied.exposure + exposure, tied.predicted + exposure * mean, tied.actual + cost};
    // Rows of one prediction have no order, so they move as one.
    if (k + 1 < rows.size() && predicted[rows[k + 1]] == mean) continue;
    check.gini -= tied.exposure / all.exposure * (2 * passed.actual + tied.actual) / all.actual;
    const double own_tenth = std::floor(10 * (passed.exposure + tied.exposure / 2) / all.exposure);
    if (own_tenth > std::exchange(tenth, own_tenth)) check.groups.emplace_back();
    for (HoldoutCheck::Group* sum : {&passed, &check.groups.back()})
      *sum = {sum->exposure + tied.exposure, sum->predicted + tied.predicted, sum->actual + tied.actual};
    tied = {};
  }
  for (auto& group : check.groups)
    group = {group.exposure, group.predicted / group.exposure, group.actual / group.exposure};
  check.deviance_explained = most > 0 ? gain / most : 0;
  return check;
}

}  // namespace riserva::detail
#endif
