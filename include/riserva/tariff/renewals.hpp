#pragma once

#include <array>
#include <map>
#include <vector>

#include "riserva/core/series.hpp"

// The coefficients of a RateNeed that depend on when policies start. Policies last a year, start
// evenly within each month, and have their accidents evenly over the year. Each function throws
// InputError for a value out of range.
namespace riserva {

/// The policies that start or renew in January, February, ... Only the proportions matter.
using MonthlyRenewals = std::array<double, 12>;

inline constexpr MonthlyRenewals even_renewals{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

/// The months in which a tariff is sold.
struct TariffPeriod {
  Month first{};
  int months = 12;
  MonthlyRenewals renewals = even_renewals;
};

/// A change for the policies that start from the first day of a month.
struct TariffChange {
  Month from{};
  double rate = 0;  ///< 0.05 is 5% more.
};

/// The share of a tariff's accidents that falls in each calendar year.
Series accident_year_shares(const TariffPeriod& period);

/// The growth of an average cost or a frequency from the year observed to the period of cover.
/// `growth` has each later year's rate over the year before, and `shares` the accidents by year.
double cover_trend_coefficient(int observed_year, const Series& growth, const Series& shares);

/// Today's tariff level, after all the changes, over the mean level of the premium earned in `year`.
double current_tariff_coefficient(int year, const std::vector<TariffChange>& changes,
                                  const MonthlyRenewals& renewals = even_renewals);

}  // namespace riserva

#if RISERVA_DEFINES(TARIFF)

namespace riserva {
namespace detail {

inline double renewals_in(const MonthlyRenewals& renewals, Month month) {
  return check_non_negative(concat("the renewals of month ", month.number()),
                            renewals[static_cast<std::size_t>(month.number() - 1)]);
}

/// The share of its cover that a policy which starts in this month has in the next calendar year.
inline double cover_in_next_year(Month month) { return (month.number() - 0.5) / 12; }

}  // namespace detail

RISERVA_INLINE Series accident_year_shares(const TariffPeriod& period) {
  kit::check_between("the months of the tariff", period.months, 1, 120);
  std::map<int, double> cover;
  double total = 0;
  for (Month month = period.first; month < period.first + period.months; month = month + 1) {
    const double policies = detail::renewals_in(period.renewals, month);
    cover[month.year()] += policies * (1 - detail::cover_in_next_year(month));
    cover[month.year() + 1] += policies * detail::cover_in_next_year(month);
    total += policies;
  }
  kit::check_positive("the sum of the renewals in the tariff's months", total);
  std::vector<double> shares;
  shares.reserve(cover.size());
  for (const auto& entry : cover) shares.push_back(entry.second / total);
  return Series::starting(period.first.year(), shares);
}

RISERVA_INLINE double cover_trend_coefficient(int observed_year, const Series& growth, const Series& shares) {
  double total = 0;
  double grown = 0;
  for (const auto& [period, share] : shares.entries()) {
    if (period.grain() != Grain::year || period.year() < observed_year) {
      kit::refuse("the cover has a share in ", period, ". Give shares for whole years from ", observed_year,
                  " on");
    }
    double index = 1;
    for (int year = observed_year + 1; year <= period.year(); ++year) {
      index *= 1 + kit::check_rate(kit::concat("the growth in ", year), growth.at(year, "the growth"));
    }
    total += kit::check_share(kit::concat("the share of ", period), share);
    grown += share * index;
  }
  if (std::abs(total - 1) > 1e-6)
    kit::refuse("the shares of the years of cover add up to ", total, ", but must add up to 1");
  return grown / total;
}

RISERVA_INLINE double current_tariff_coefficient(int year, const std::vector<TariffChange>& changes,
                                                 const MonthlyRenewals& renewals) {
  double current = 1;
  for (const TariffChange& change : changes)
    current *= 1 + kit::check_rate(kit::concat("the change of ", change.from), change.rate);
  double cover = 0;
  double earned = 0;
  for (Month month = Month(year, 1) - 12; month.year() <= year; month = month + 1) {
    double level = 1;
    for (const TariffChange& change : changes) level *= change.from <= month ? 1 + change.rate : 1;
    const double share =
        month.year() < year ? detail::cover_in_next_year(month) : 1 - detail::cover_in_next_year(month);
    cover += share * detail::renewals_in(renewals, month);
    earned += share * detail::renewals_in(renewals, month) * level;
  }
  return current * kit::check_positive("the sum of the renewals", cover) / earned;
}

}  // namespace riserva
#endif
