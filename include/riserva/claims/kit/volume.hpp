#pragma once

#include <string>
#include <vector>

#include "riserva/claims/development/develop.hpp"
#include "riserva/claims/kit/history.hpp"

namespace riserva {

/// What each origin's amounts are divided by before they are compared with the others'.
enum class Per {
  origin,   ///< Nothing.
  claim,    ///< The data's `reported`.
  exposure  ///< The data's `exposure`.
};

inline Names<Per> names_of(Per) {
  return {{Per::origin, "origin"}, {Per::claim, "claim"}, {Per::exposure, "exposure"}};
}

namespace kit {

/// A series' amount for each origin, summed from shorter periods if they fill it. Throws InputError if one is
/// missing or negative.
std::vector<double> by_origin(const Series& series, const Axes& axes, std::string_view name);

/// The same for rates. An origin takes the rate of a longer period that holds it, or the one rate that its
/// shorter periods share.
std::vector<double> rates_by_origin(const Series& series, const Axes& axes, std::string_view name);

template <RealNumber Real>
std::vector<double> volumes(const BasicClaimsData<Real>& data, const Axes& axes, Per per,
                            std::string_view method) {
  if (per == Per::claim) return by_origin(need(data.reported, "reported", method), axes, "the claim count");
  if (per == Per::exposure) return by_origin(need(data.exposure, "exposure", method), axes, "the exposure");
  return std::vector<double>(axes.rows(), 1);
}

/// The same, for a method that sets one origin's amounts per unit against another's. Where `reported` is the
/// latest of `reported_by_age`, a young origin's count is still growing, so the chain ladder develops it.
template <RealNumber Real>
std::vector<double> developed_volumes(const BasicClaimsData<Real>& data, const Axes& axes, Per per,
                                      std::string_view method) {
  std::vector<double> counts = volumes(data, axes, per, method);
  if (per != Per::claim || !data.reported_by_age) return counts;
  const auto& reported = *data.reported_by_age;
  check_aligned(axes, "paid", reported.axes(), "reported");
  const auto pattern = develop(reported);
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const std::size_t latest = reported.latest_column(i);
    if (counts[i] == to_double(reported(i, latest))) counts[i] *= to_double(pattern.to_ultimate(latest));
  }
  return counts;
}

/// Each origin's amounts over its volume. An origin with no volume and no amounts has no cells.
template <RealNumber Real, TriangleKind Kind>
Triangle<Real, Kind> per_unit(const Triangle<Real, Kind>& triangle, const std::vector<double>& volumes) {
  const auto cell = [&](std::size_t i, std::size_t j) -> std::optional<Real> {
    if (!triangle.is_observed(i, j)) return std::nullopt;
    if (volumes[i] > 0) return Real(triangle(i, j) / volumes[i]);
    if (triangle(i, j) == 0) return std::nullopt;
    refuse(triangle.axes().place(i, j), " holds ", to_double(triangle(i, j)),
           ", but the origin's claim count or exposure is 0. Correct one of them");
  };
  return {triangle.axes(), cell, triangle.warnings()};
}

}  // namespace kit

}  // namespace riserva

#if RISERVA_DEFINES(CLAIMS)

namespace riserva::kit {

RISERVA_INLINE std::vector<double> by_origin(const Series& series, const Axes& axes, std::string_view name) {
  std::vector<double> values;
  for (const Period origin : axes.origins()) {
    const auto amount = amount_for(series, origin);
    values.push_back(
        check_non_negative(concat(name, " of origin ", origin), amount ? *amount : series.at(origin, name)));
  }
  return values;
}

RISERVA_INLINE std::vector<double> rates_by_origin(const Series& series, const Axes& axes,
                                                   std::string_view name) {
  std::vector<double> values;
  for (const Period origin : axes.origins()) {
    const bool is_named = series.find(origin).has_value();
    std::optional<double> rate;
    for (const auto& [period, value] : series.entries()) {
      if (is_named || period.grain() == origin.grain() ||
          !(period.contains(origin.last()) || origin.contains(period.last())))
        continue;
      if (rate && *rate != value)
        refuse(name, " differs within origin ", origin, ", from ", *rate, " to ", value,
               ". Give one for each origin");
      rate = value;
    }
    values.push_back(
        check_non_negative(concat(name, " of origin ", origin), rate ? *rate : series.at(origin, name)));
  }
  return values;
}

}  // namespace riserva::kit
#endif
