// Any text as the value of a flag with a form of its own is read or refused.

#include <string>

#include "fuzz.hpp"
#include "tool/claims/assumptions.hpp"
#include "tool/claims/levels.hpp"
#include "tool/distribution_spec.hpp"
#include "tool/treaty_flags.hpp"
#include "tool/workbook/range.hpp"

void riserva::fuzz::read_as_flag(std::string_view bytes) {
  const std::string text(bytes);
  const auto as = [&](const char* flag) { return tool::Arguments({{flag, {text}}}, {}); };
  may_refuse([&] { tool::parse_distribution("--severity", text); });
  may_refuse([&] { tool::cell_range(text); });
  may_refuse([&] { tool::tail_from(as("--tail")); });
  may_refuse([&] { tool::periods_from(as("--base-origins"), "--base-origins"); });
  for (const char* flag : {"--layer", "--stop-loss"}) may_refuse([&] { tool::programme_from(as(flag)); });
  for (const char* flag : {"--sliding-scale", "--profit-commission", "--loss-corridor", "--swing-rate"})
    may_refuse([&] { tool::loss_ratio_terms_from(as(flag)); });
  for (const char* flag : {"--average", "--last", "--ratio-bounds", "--exclude", "--weight", "--factor"})
    may_refuse([&] { tool::development_from(as(flag)); });
}
