#pragma once

#include <string>
#include <vector>

#include "riserva/core/rate_curve.hpp"
#include "riserva/core/summary.hpp"
#include "riserva/life/table.hpp"

namespace riserva {

/// Mortality and interest.
struct LifeBasis {
  LifeTable table{};
  RateCurve interest{};  ///< A rate, or a curve whose time 0 is the contract's issue.
  FractionalAge fractional_age = FractionalAge::uniform_deaths;  ///< For payments within the year.
};

namespace kit {

/// The rate of a flat basis, or the word "curve".
Field interest_field(std::string name, const LifeBasis& basis);

}  // namespace kit

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {
namespace kit {

RISERVA_INLINE Field interest_field(std::string name, const LifeBasis& basis) {
  const auto& rates = basis.interest.forward_rates();
  return {std::move(name), rates.size() == 1 ? Value(rates[0]) : Value("curve"), Style::ratio};
}

}  // namespace kit

namespace detail {

/// Whether a cover of so many years rests on the rate of 1 that was added to close the table: more
/// than one in 10,000 of the lives that are in force after `duration` years get that far.
inline bool reaches_assumed_end(const LifeTable& table, int age, std::size_t duration, std::size_t years) {
  if (!table.closed_by_assumption() || age + static_cast<int>(years) <= table.last_age()) return false;
  double alive = 1;
  for (std::size_t t = duration; age + static_cast<int>(t) < table.last_age(); ++t)
    alive *= 1 - table.q(age, t);
  return alive > 1e-4;
}

inline Warning assumed_end_warning(const LifeTable& table, std::string place = "") {
  return {"table_closed",
          concat("The table ends while lives remain, so all of them were taken to die at age ",
                 table.last_age(), ". Extend the table"),
          std::move(place)};
}

}  // namespace detail

}  // namespace riserva
#endif
