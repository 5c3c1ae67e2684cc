#pragma once

#include <optional>
#include <string>
#include <vector>

#include "../command.hpp"
#include "riserva/life/basis.hpp"
#include "riserva/life/expenses.hpp"

namespace riserva::tool {

FlagGroup life_basis_flags();

/// --ROLE-table with its own options, and --ROLE-interest. `purpose` ends their help.
std::vector<Flag> varied_basis_flags(const std::string& role, const std::string& purpose);

/// The basis of --table and --interest or --rate-curve.
LifeBasis main_life_basis(const Arguments& arguments);

/// The basis with what a role's flags change in it, or nothing if none is given.
std::optional<LifeBasis> varied_basis(const Arguments& arguments, const std::string& role, LifeBasis basis);

FlagGroup life_expense_flags();

/// Nothing if none of its four flags is given.
std::optional<LifeExpenses> life_expenses_from(const Arguments& arguments);

}  // namespace riserva::tool
