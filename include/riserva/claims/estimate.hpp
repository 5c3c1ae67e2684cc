#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "riserva/claims/development/options.hpp"
#include "riserva/claims/kit/history.hpp"
#include "riserva/claims/reserve_distribution.hpp"
#include "riserva/claims/tail/tail.hpp"
#include "riserva/core/matrix.hpp"
#include "riserva/core/period.hpp"
#include "riserva/core/summary.hpp"
#include "riserva/core/values.hpp"

namespace riserva {

/// The figures of one origin, or of all together. The reserve is always `ultimate - latest`.
template <RealNumber Real = double>
struct Reserve {
  Real latest{};
  Real ultimate{};
  Real reserve{};
  std::optional<Real> std_error{};        ///< Of the prediction, if the method has one.
  std::vector<Percentile> percentiles{};  ///< Of the reserve.
  /// The rest is there as far as the data allows.
  std::optional<Real> paid{};
  std::optional<Real> incurred{};
  std::optional<Real> case_reserve{};  ///< Incurred less paid.
  std::optional<Real>
      ibnr{};  ///< The ultimate less incurred: claims not yet reported, and the growth of those that are.
  std::optional<double> exposure{};
  std::optional<Real> ultimate_loss_ratio{};  ///< The ultimate over the exposure.
  bool error_known = true;  ///< False where `std_error` is 0 only because the data can't measure it.
};

template <RealNumber Real = double>
struct OriginReserve : Reserve<Real> {
  Period origin{};
};

/// Expected payments by origin (rows) and future calendar period (columns). A row sums to its reserve.
template <RealNumber Real = double>
struct FuturePayments {
  std::vector<Period> origins{};
  Period first_period{};  ///< The one after the valuation.
  Matrix<Real> amounts{};

  /// By period, over all origins.
  [[nodiscard]] std::vector<Real> totals() const {
    std::vector<Real> sums(kit::to_size(amounts.cols()), Real(0));
    for (std::size_t k = 0; k < sums.size(); ++k) {
      for (std::size_t i = 0; i < kit::to_size(amounts.rows()); ++i) sums[k] += kit::at(amounts, i, k);
    }
    return sums;
  }
};

/// Simulated reserves, one row a replicate, in the order of their indices.
struct ReserveDraws {
  ColumnVector<> total{};
  Matrix<double> origins{};  ///< A column for each origin, if they were kept.
  Matrix<double> periods{};  ///< Payments in each future calendar period, if they were kept.
};

/// What a standard error and a distribution describe.
enum class RiskHorizon {
  run_off,  ///< All future payments.
  one_year  ///< Next year's payments, and the reserve at its end.
};

/// How far a reserve looks.
enum class EstimateReach {
  last_age,  ///< To the triangle's last age.
  tail       ///< Beyond it.
};

/// What every claims method returns. Each method's result adds its own tables to it.
template <RealNumber Real>
struct BasicReserveEstimate {
  std::string method{};
  std::vector<OriginReserve<Real>> origins{};
  Reserve<Real> total{};
  /// Missing where the method has no payment pattern of its own, as on incurred.
  std::optional<FuturePayments<Real>> future_payments{};
  /// The same for the movements of the incurred triangle, where that is projected cell by cell.
  std::optional<FuturePayments<Real>> future_incurred{};
  std::optional<Axes> axes{};                   ///< Of the triangle that was projected.
  Losses losses = Losses::paid;                 ///< Which one that was.
  std::shared_ptr<const ReserveDraws> draws{};  ///< Null unless the method simulates.
  Shape shape = Shape::lognormal;               ///< What percentiles assume where there are no draws.
  std::vector<Field> options{};
  Warnings warnings{};
  RiskHorizon horizon = RiskHorizon::run_off;
  EstimateReach reach = EstimateReach::last_age;
  std::optional<Average> average{};     ///< Of the link ratios, if the method has any.
  TailKind tail_kind = TailKind::none;  ///< Of the tail that the user chose for its factors.
  std::vector<double> earned{};  ///< By origin, the share of its losses that is reserved. Empty if all are.
  std::optional<JohnsonShape> johnson{};  ///< In place of `shape`.
  bool has_choices_by_age = false;  ///< Whether the user selected a factor, or left out a ratio, at some age.
  /// Whether the user gave costs at the valuation's level, which then grow.
  bool has_own_current_costs = false;
  bool rests_on_exposure = false;  ///< Whether an origin's prior is its exposure times a loss ratio.
  std::optional<Grain> step{};     ///< What its factors were fitted over, if it has any.

  /// One origin's figures. Throws InputError if there is no such origin.
  [[nodiscard]] const OriginReserve<Real>& at(Period origin) const {
    for (const auto& row : origins) {
      if (row.origin.matches(origin)) return row;
    }
    kit::refuse("the result has no origin ", origin);
  }

  /// The distribution of the total reserve. Throws InputError if the method has no standard error.
  [[nodiscard]] ReserveDistribution distribution() const {
    if (draws) return ReserveDistribution({draws->total.data(), kit::to_size(draws->total.size())});
    return from_moments(total);
  }

  /// The distribution of one origin's reserve.
  [[nodiscard]] ReserveDistribution distribution(Period origin) const {
    const auto& row = at(origin);
    if (!draws || draws->origins.size() == 0) return from_moments(row);
    return ReserveDistribution(
        {draws->origins.col(&row - origins.data()).data(), kit::to_size(draws->origins.rows())});
  }

  /// The distribution that has a row's reserve and standard error, and the result's shape.
  [[nodiscard]] ReserveDistribution from_moments(const Reserve<Real>& row) const {
    if (!row.std_error)
      kit::refuse(method,
                  " gives no standard error, so its reserve has no distribution. Use Mack or the bootstrap");
    if (johnson) return {kit::to_double(row.reserve), kit::to_double(*row.std_error), *johnson};
    return {kit::to_double(row.reserve), kit::to_double(*row.std_error), shape};
  }
};

using ReserveEstimate = BasicReserveEstimate<double>;

namespace detail {

template <RealNumber Real>
BasicReserveEstimate<Real> tabulate(std::string method, const Axes& axes, const std::vector<Real>& latest,
                                    const std::vector<Real>& reserves) {
  const auto& origins = axes.origins();
  if (reserves.size() != origins.size()) {
    kit::refuse(method, " has ", origins.size(), " origins, but ", reserves.size(), " reserves");
  }
  BasicReserveEstimate<Real> estimate{
      .method = std::move(method), .total = {Real(0), Real(0), Real(0)}, .axes = axes};
  for (std::size_t i = 0; i < origins.size(); ++i) {
    estimate.origins.push_back({{latest[i], Real(latest[i] + reserves[i]), reserves[i]}, origins[i]});
    estimate.total.latest += latest[i];
    estimate.total.reserve += reserves[i];
    estimate.total.ultimate = estimate.total.latest + estimate.total.reserve;
    if (!std::isfinite(kit::to_double(estimate.total.ultimate))) {
      kit::refuse(estimate.method, " has no finite reserve for origin ", origins[i],
                  ". Check its values and the factors");
    }
  }
  return estimate;
}

}  // namespace detail

namespace kit {

/// Works out a row's case reserve, IBNR and loss ratio from its ultimate and its accounts.
template <RealNumber Real>
void split_reserve(Reserve<Real>& row) {
  if (row.paid && row.incurred) row.case_reserve = *row.incurred - *row.paid;
  if (row.incurred) row.ibnr = row.ultimate - *row.incurred;
  if (row.exposure && *row.exposure > 0) row.ultimate_loss_ratio = row.ultimate / *row.exposure;
}

/// The sum of some rows' amounts and accounts. It has a figure only if every row has.
template <class Row>
auto total_of(const std::vector<Row>& rows) {
  using Real = decltype(Row::latest);
  Reserve<Real> total{.latest = Real(0),
                      .ultimate = Real(0),
                      .reserve = Real(0),
                      .paid = Real(0),
                      .incurred = Real(0),
                      .exposure = 0.0};
  const auto add = [](auto& sum, const auto& more) {
    if (sum && more) *sum += *more;
    if (!more) sum.reset();
  };
  for (const Row& row : rows) {
    total.latest += row.latest;
    total.reserve += row.reserve;
    add(total.paid, row.paid);
    add(total.incurred, row.incurred);
    add(total.exposure, row.exposure);
  }
  total.ultimate = total.latest + total.reserve;
  split_reserve(total);
  return total;
}

/// Gives each origin its accounts, and splits its reserve and the total's.
template <RealNumber Real>
void add_accounts(BasicReserveEstimate<Real>& estimate, const std::vector<Accounts<Real>>& accounts) {
  if (accounts.empty() || accounts.size() != estimate.origins.size()) return;
  for (std::size_t i = 0; i < accounts.size(); ++i) {
    auto& row = estimate.origins[i];
    row.paid = accounts[i].paid;
    row.incurred = accounts[i].incurred;
    row.exposure = accounts[i].exposure;
    split_reserve(row);
  }
  const auto sums = total_of(estimate.origins);
  estimate.total.paid = sums.paid;
  estimate.total.incurred = sums.incurred;
  estimate.total.exposure = sums.exposure;
  split_reserve(estimate.total);
}

/// Marks the errors of 0 as unknown, where the data could not measure them.
template <RealNumber Real>
void mark_unknown_errors(BasicReserveEstimate<Real>& estimate) {
  const auto is_nil = [](const Reserve<Real>& row) {
    return row.std_error && *row.std_error <= 1e-12 * magnitude(row.reserve);
  };
  for (std::size_t i = 0; i < estimate.origins.size(); ++i) {
    const bool is_finished = estimate.axes && estimate.reach == EstimateReach::last_age &&
                             !estimate.axes->is_future(i, estimate.axes->columns() - 1);
    estimate.origins[i].error_known = is_finished || !is_nil(estimate.origins[i]);
  }
  estimate.total.error_known = !is_nil(estimate.total);
}

/// Warns of a total error that is above the ultimate, or far above the reserve and a large part of the
/// ultimate.
template <RealNumber Real>
void warn_of_absurd_error(BasicReserveEstimate<Real>& estimate) {
  const double error = to_double(estimate.total.std_error.value_or(Real(0)));
  const double reserve = std::abs(to_double(estimate.total.reserve));
  const double ultimate = std::abs(to_double(estimate.total.ultimate));
  if (error <= ultimate && (error <= 5 * reserve || error <= ultimate / 4)) return;
  if (has_warning(estimate.warnings, "error_dwarfs_reserve")) return;
  estimate.warnings.push_back(
      {"error_dwarfs_reserve",
       "The standard error dwarfs the reserve, so it and the percentiles say little. Look for a "
       "ratio that starts from a tiny value, and exclude it",
       ""});
}

/// Fills in every row's percentiles from its reserve and standard error.
template <RealNumber Real>
void add_percentiles(BasicReserveEstimate<Real>& estimate, const std::vector<double>& probabilities) {
  check_percentiles(probabilities, estimate.warnings);
  const auto fill = [&](Reserve<Real>& row) {
    if (!row.std_error) return;
    check_finite(concat("the standard error of ", estimate.method), to_double(*row.std_error));
    const ReserveDistribution distribution = estimate.from_moments(row);
    for (const double p : probabilities) row.percentiles.push_back({p, distribution.quantile(p)});
  };
  for (auto& row : estimate.origins) fill(row);
  fill(estimate.total);
  warn_of_absurd_error(estimate);
}

}  // namespace kit

/// An estimate from a reserve for each origin of a triangle, with the ultimates and the total filled
/// in. `losses` says what the triangle holds. For cash flows and errors too, build the method from
/// <riserva/claims/kit.hpp>. Throws InputError if a figure isn't finite.
template <RealNumber Real>
BasicReserveEstimate<Real> make_estimate(std::string method, const Triangle<Real, Cumulative>& triangle,
                                         const std::vector<Real>& reserves, Losses losses = Losses::paid) {
  auto estimate = detail::tabulate(std::move(method), triangle.axes(), triangle.latest(), reserves);
  estimate.losses = losses;
  estimate.warnings = triangle.warnings();
  return estimate;
}

}  // namespace riserva
