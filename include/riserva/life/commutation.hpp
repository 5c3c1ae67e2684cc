#pragma once

#include <optional>
#include <vector>

#include "riserva/life/basis.hpp"

namespace riserva {

/// The classical columns at one age, with deaths paid at the end of the year.
struct CommutationRow {
  int age = 0;
  double survivors = 0;  ///< lx
  double deaths = 0;     ///< dx
  double d = 0;          ///< Dx: discounted survivors.
  double n = 0;          ///< Nx: the sum of D from this age on.
  double s = 0;          ///< Sx: the sum of N.
  double c = 0;          ///< Cx: discounted deaths.
  double m = 0;          ///< Mx: the sum of C.
  double r = 0;          ///< Rx: the sum of M.
};

struct CommutationColumns {
  std::vector<CommutationRow> ages{};
};

/// The columns for `radix` lives that enter at an age, by default the table's first. A flat rate
/// discounts to age 0, as printed tables do, and a curve to the entry.
CommutationColumns commutation_columns(const LifeBasis& basis, std::optional<int> entry_age = {},
                                       double radix = 100'000);

Summary summarize(const CommutationColumns& columns);

}  // namespace riserva

#if RISERVA_DEFINES(LIFE)

namespace riserva {

RISERVA_INLINE CommutationColumns commutation_columns(const LifeBasis& basis, std::optional<int> entry_age,
                                                      double radix) {
  const int entry = entry_age.value_or(basis.table.first_age());
  const double before = basis.interest.forward_rates().size() == 1 ? entry : 0;
  std::vector<CommutationRow> rows;
  double alive = kit::check_positive("the radix", radix);
  do {
    const double time = before + static_cast<double>(rows.size());
    const double deaths = alive * basis.table.q(entry, rows.size());
    rows.push_back({.age = entry + static_cast<int>(rows.size()),
                    .survivors = alive,
                    .deaths = deaths,
                    .d = alive * basis.interest.discount(time),
                    .c = deaths * basis.interest.discount(time + 1)});
    alive -= deaths;
  } while (rows.back().age < basis.table.last_age());
  CommutationRow sums;
  for (std::size_t k = rows.size(); k-- > 0;) {
    CommutationRow& row = rows[k];
    row.n = sums.n += row.d;
    row.s = sums.s += row.n;
    row.m = sums.m += row.c;
    row.r = sums.r += row.m;
  }
  return {std::move(rows)};
}

RISERVA_INLINE Summary summarize(const CommutationColumns& columns) {
  Table table{"ages",
              {{"age", Style::plain}, {"survivors"}, {"deaths"}, {"d"}, {"n"}, {"s"}, {"c"}, {"m"}, {"r"}}};
  for (const auto& x : columns.ages)
    table.rows.push_back({x.age, x.survivors, x.deaths, x.d, x.n, x.s, x.c, x.m, x.r});
  return {.title = "Commutation columns", .tables = {std::move(table)}};
}

}  // namespace riserva
#endif
