#pragma once

#include <cstdlib>
#include <string_view>

#include "riserva/core/error.hpp"

namespace riserva::fuzz {

void read_as_table(std::string_view bytes);
void read_as_number(std::string_view bytes);
void read_as_date(std::string_view bytes);
void read_as_triangle(std::string_view bytes);
void read_as_life_table(std::string_view bytes);
void read_as_other_tables(std::string_view bytes);
void read_as_workbook(std::string_view bytes);
void read_as_review(std::string_view bytes);
void read_as_flag(std::string_view bytes);

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// An InputError is the only way in which reading may fail.
template <class Read>
void may_refuse(Read read) {
  try {
    read();
  } catch (const InputError& error) {
    require(*error.what() != '\0');
  }
}

}  // namespace riserva::fuzz
