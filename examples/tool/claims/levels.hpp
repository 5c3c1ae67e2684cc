#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "methods.hpp"
#include "riserva/claims/levels.hpp"

namespace riserva::tool {

FlagGroup level_flags();
Levels levels_from(const Arguments& arguments);

/// A flag's rate, or its file of rates by year.
std::optional<Trend> trend_from(const Arguments& arguments, const std::string& flag);

/// A flag's periods, where 2019:2021 stands for three.
std::vector<Period> periods_from(const Arguments& arguments, const std::string& flag);

/// The same, where a year stands for all its origins.
std::vector<Period> origins_from(const Arguments& arguments, const std::string& flag);

/// The method with the flags for levels, which it takes through its exposure.
ToolMethod with_levelled_exposure(ToolMethod method);

}  // namespace riserva::tool
