#pragma once

#include "riserva/io/life/files.hpp"

// Each reader adds its account of the file to `text.accounts`, and its result carries that account's
// warnings.
namespace riserva {

/// Reads the Society of Actuaries' XTbML or its CSV export, or a table with the columns `age`, and `qx` or
/// `lx`. Columns `select_1`, `select_2`, ... hold the death rates in the first, second, ... year after entry
/// at the row's age. Throws InputError, naming the line.
LifeTable read_life_table(const Source& source, const LifeTableFile& file = {});

/// Reads a projection scale of the Society of Actuaries, or a table with `age` and either one column of
/// rates, one for each year, or `year` and a rate. Throws InputError.
ImprovementScale read_improvement_scale(const Source& source, const ImprovementFile& file = {});

/// Reads the columns `id, product, age, term, premium_term, sum_assured, duration`, and the other fields that
/// are there. See LifePolicy. The control total is that of the sums assured. Throws a PolicyError that lists
/// every bad row, or an InputError for a file that can't be read at all.
LifePortfolio read_life_policies(const Source& source, const PolicyFile& file = {});

}  // namespace riserva

#if RISERVA_DEFINES(IO)
#include "riserva/io/life/policy_rows.hpp"
#include "riserva/io/life/scale_rows.hpp"

namespace riserva {

RISERVA_INLINE LifeTable read_life_table(const Source& source, const LifeTableFile& file) {
  const auto soa = detail::read_soa_file(source);
  return soa ? detail::soa_life_table(source, *soa, file) : detail::sheet_life_table(source, file);
}

RISERVA_INLINE ImprovementScale read_improvement_scale(const Source& source, const ImprovementFile& file) {
  const auto soa = detail::read_soa_file(source);
  return soa ? detail::soa_scale(source, *soa, file) : detail::sheet_scale(source, file);
}

RISERVA_INLINE LifePortfolio read_life_policies(const Source& source, const PolicyFile& file) {
  return detail::PolicyRows(source, file).read();
}

}  // namespace riserva
#endif
