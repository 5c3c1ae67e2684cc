#pragma once

#include <vector>

#include "file.hpp"
#include "riserva/claims/review/choice.hpp"

// A review's table [data], gross and net, as the arguments of a command.
namespace riserva::tool {

/// The flags that the table takes.
std::vector<FlagGroup> review_data_flags();

/// The arguments of a command whose FILE is the paid triangle, or else the incurred one.
Arguments with_main_file(const Arguments& data);

/// The same for the net triangles, which are read as the gross ones are.
Arguments net_arguments(const Arguments& data);

/// A weighted method runs on the net triangles with the same keys, so none of them may hold gross amounts.
void check_serves_net(const Section& method, const std::vector<OriginChoice>& select);

}  // namespace riserva::tool
