#pragma once

#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "riserva/claims/data.hpp"

// The first step of a method: the parts of the data that it works on.
namespace riserva {
namespace kit {

/// A part of the data. If it is missing, the error names it and the method that needs it.
template <class Part>
const Part& need(const std::optional<Part>& part, std::string_view name, std::string_view method) {
  if (!part) refuse(method, " needs the data's `", name, "`, which is missing. Give it");
  return *part;
}

template <RealNumber Real>
Triangle<Real, Cumulative> paid_of(const BasicClaimsData<Real>& data, std::string_view method) {
  return !data.paid && data.payments ? to_cumulative(*data.payments) : need(data.paid, "paid", method);
}

template <RealNumber Real>
Triangle<Real, Incremental> payments_of(const BasicClaimsData<Real>& data, std::string_view method) {
  return data.payments ? *data.payments : to_incremental(need(data.paid, "paid", method));
}

/// What the accounts hold for an origin at the valuation, as far as the data says.
template <RealNumber Real>
struct Accounts {
  std::optional<Real> paid{};
  std::optional<Real> incurred{};
  std::optional<double> exposure{};
};

/// The triangle that a method projects, and what its reserves are measured from.
template <RealNumber Real>
struct LossHistory {
  Triangle<Real, Cumulative> triangle;
  Losses losses;
  std::vector<Real> latest;  ///< By origin: the latest paid, or without any the latest incurred.
  Warnings warnings;
  std::vector<Accounts<Real>> accounts{};            ///< By origin. They split the reserve.
  std::optional<Triangle<Real, Cumulative>> pool{};  ///< The same losses of the data's pool.
};

}  // namespace kit

namespace detail {

/// Whether an origin's last known value is older than the valuation.
template <RealNumber Real>
bool is_stale(const Triangle<Real, Cumulative>& triangle, std::size_t i) {
  const std::size_t next = triangle.latest_column(i) + 1;
  return next < triangle.columns() && !triangle.axes().is_future(i, next);
}

template <RealNumber Real>
void warn_of_stale_origins(const Triangle<Real, Cumulative>& triangle, Warnings& warnings) {
  std::vector<std::string> places;
  for (std::size_t i = 0; i < triangle.rows(); ++i) {
    if (is_stale(triangle, i)) places.push_back(triangle.axes().place(i, triangle.latest_column(i)));
  }
  warn_at(warnings, places, "stale_latest",
          concat("An origin has no value at the valuation, ", triangle.axes().valuation(),
                 ". Its last known value is used, so its reserve includes whatever was paid since"));
}

template <RealNumber Real>
void warn_of_mismatch(const std::vector<Accounts<Real>>& accounts, std::size_t ages, Warnings& warnings) {
  double paid = 0;
  double incurred = 0;
  for (const Accounts<Real>& own : accounts) {
    if (!own.paid || !own.incurred) continue;
    paid += to_double(*own.paid);
    incurred += to_double(*own.incurred);
  }
  if (incurred < paid)
    warnings.push_back(
        {"paid_above_incurred", "In total, paid is above incurred. Check that the two aren't swapped", ""});
  if (ages > 2 && paid > 0 && 200 * paid < incurred - paid)
    warnings.push_back({"paid_far_below_incurred",
                        "In total, paid is under 0.5% of incurred. Check that the two are in the same units",
                        ""});
}

/// The origins from the oldest on that have exposure and have reached the first age, but have no row.
inline std::vector<Period> origins_without_losses(const Series& exposure, const Axes& axes) {
  std::vector<Period> origins;
  for (const auto& [named, amount] : exposure.entries()) {
    const Period origin = axes.on_calendar(named);
    const bool begun = origin.first() + (axes.ages().first - 1) <= axes.valuation() &&
                       origin.grain() == axes.origins()[0].grain();
    if (amount != 0 && begun && origin >= axes.origins()[0] && !axes.find_row(origin))
      origins.push_back(origin);
  }
  return origins;
}

inline std::vector<std::string> origin_places(const std::vector<Period>& origins) {
  std::vector<std::string> places;
  places.reserve(origins.size());
  for (const Period origin : origins) places.push_back(concat("origin ", origin));
  return places;
}

inline void warn_of_unused_exposure(Warnings& warnings, const std::vector<Period>& origins) {
  warn_at(warnings, origin_places(origins), "unused_exposure",
          "An origin has exposure but no row of losses, so it has no reserve. Give it a row of zeros if "
          "nothing is reported yet");
}

}  // namespace detail

namespace kit {

/// The accounts of each origin of `axes`. A figure that is not known at its valuation is left out, with a
/// warning.
template <RealNumber Real>
std::vector<Accounts<Real>> accounts_of(const BasicClaimsData<Real>& data, const Axes& axes,
                                        Warnings& warnings) {
  const auto paid = data.paid || !data.payments ? data.paid : std::optional(to_cumulative(*data.payments));
  std::vector<std::string> gaps;
  const auto latest = [&](const std::optional<Triangle<Real, Cumulative>>& triangle,
                          Period origin) -> std::optional<Real> {
    if (!triangle || triangle->axes().valuation() != axes.valuation()) return std::nullopt;
    const auto i = triangle->axes().find_row(origin);
    if (!i) return std::nullopt;
    for (std::size_t j = triangle->columns(); j-- > 0;) {
      if (!triangle->axes().is_future(*i, j)) return triangle->find(*i, j);
    }
    return std::nullopt;
  };
  std::vector<Accounts<Real>> accounts;
  for (const Period origin : axes.origins()) {
    const auto& own = accounts.emplace_back(
        Accounts<Real>{latest(paid, origin), latest(data.incurred, origin),
                       data.exposure ? amount_for(*data.exposure, origin) : std::nullopt});
    if (paid && data.incurred && own.paid.has_value() != own.incurred.has_value())
      gaps.push_back(concat("origin ", origin));
  }
  warn_at(warnings, gaps, "unsplit_reserve",
          concat("Only one of paid and incurred is known at ", axes.valuation(),
                 ", so a reserve is not split into case reserves and IBNR"));
  // The triangle that is not projected still gives the case reserves.
  for (const auto* part : {&paid, &data.incurred}) {
    for (const Warning& warning : *part ? (*part)->warnings() : Warnings()) {
      if (warning.code == "late_valuation") add_warnings(warnings, {warning});
    }
  }
  detail::warn_of_mismatch(accounts, axes.columns(), warnings);
  if (data.exposure) {
    std::vector<Period> newer = detail::origins_without_losses(*data.exposure, axes);
    std::erase_if(newer, [&](Period origin) { return origin < axes.origins().back(); });
    detail::warn_of_unused_exposure(warnings, newer);
  }
  return accounts;
}

template <RealNumber Real>
LossHistory<Real> loss_history(const BasicClaimsData<Real>& data, Losses losses, std::string_view method) {
  auto triangle = losses == Losses::paid ? paid_of(data, method) : need(data.incurred, "incurred", method);
  auto latest = triangle.latest();
  Warnings warnings = triangle.warnings();
  detail::warn_of_stale_origins(triangle, warnings);
  for (const auto* series : {&data.exposure, &data.reported}) {
    if (*series) add_warnings(warnings, (*series)->warnings());
  }
  if (losses == Losses::incurred && (data.paid || data.payments)) {
    const auto paid = paid_of(data, method);
    check_aligned(triangle.axes(), "incurred", paid.axes(), "paid");
    latest = paid.latest();
    Warnings of_paid = paid.warnings();
    detail::warn_of_stale_origins(paid, of_paid);
    add_warnings(warnings, of_paid);
  }
  auto accounts = accounts_of(data, triangle.axes(), warnings);
  LossHistory<Real> history{std::move(triangle), losses, std::move(latest), std::move(warnings),
                            std::move(accounts)};
  if (data.pool)
    history.pool =
        losses == Losses::paid ? paid_of(*data.pool, method) : need(data.pool->incurred, "incurred", method);
  return history;
}
RISERVA_INSTANCE(LossHistory<double> loss_history(const ClaimsData&, Losses, std::string_view));

}  // namespace kit

}  // namespace riserva
