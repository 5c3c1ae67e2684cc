// The commands whose result is not one book's claims reserve.

#include "further_commands.hpp"

#include <algorithm>

#include "../simulation.hpp"
#include "assumptions.hpp"
#include "by_segment.hpp"
#include "methods.hpp"
#include "riserva/claims/methods/multivariate.hpp"
#include "riserva/claims/methods/unallocated_expenses.hpp"
#include "riserva/claims/pool.hpp"
#include "riserva/io/read_book.hpp"
#include "valuing.hpp"

namespace riserva::tool {
namespace {

std::vector<ClaimsLine> lines_from(const Arguments& arguments) {
  arguments.forbid_both("--with", "--by");
  for (const Flag& flag : incurred_flags().flags) {
    if (flag.value == "FILE") arguments.forbid_both("--with", flag.name);
  }
  std::vector<std::string> files{arguments.required("FILE")};
  kit::extend(files, arguments.all("--with"));
  std::vector<ClaimsLine> lines;
  for (const std::string& file : files) {
    const auto known = static_cast<std::ptrdiff_t>(arguments.inputs().size());
    for (const auto& [key, book, error] :
         read_books(arguments.with("FILE", file), losses_in_file(arguments))) {
      if (!book) kit::refuse(kit::key_label(key), ": ", error);
      if (!book->is_total) lines.push_back({key.empty() ? file : kit::key_label(key), *book});
    }
    // A book's accounts go to the front of the list.
    std::rotate(arguments.inputs().begin(), arguments.inputs().end() - known, arguments.inputs().end());
  }
  if (files.size() > 1) {
    check_shared_amounts(arguments);
    kit::add_warnings(arguments.inputs().back().warnings, compare_scales(arguments.inputs()));
  }
  return lines;
}

Output run_multivariate(const Arguments& arguments) {
  const Valuing valuing(arguments);
  const std::vector<ClaimsLine> lines = lines_from(arguments);
  const auto result =
      MultivariateChainLadder{
          mack_from(arguments),
          arguments.choice<LineCorrelation>("--line-correlation").value_or(LineCorrelation::estimated)}
          .fit(lines);
  std::vector<ClaimsData> books;
  books.reserve(lines.size());
  for (const ClaimsLine& line : lines) books.push_back(line.data);
  return valuing.apply({result, summarize(result)}, sum_of_losses(books));
}

UnallocatedExpenses unallocated_from(const Arguments& arguments) {
  const auto series = [&](const char* flag) {
    return arguments.has(flag) ? read_book_series(arguments, flag, SeriesKind::amounts) : Series();
  };
  UnallocatedExpenses method{
      series("--expenses"),
      arguments.choice<ExpenseBasis>("--expense-basis").value_or(ExpenseBasis::paid_to_paid),
      Prepared{tool_method(arguments.text("--method").value_or("chain-ladder")).prepare(arguments), {}},
      arguments.count("--expense-periods"),
      arguments.number("--opening-share").value_or(0.5),
      arguments.number("--expense-ratio"),
      series("--calendar-paid"),
      series("--calendar-incurred")};
  if (method.basis != ExpenseBasis::kittel)
    arguments.forbid("--calendar-incurred", "it goes with --expense-basis kittel");
  kit::add_warnings(arguments.inputs().back().warnings, compare_scales(arguments.inputs()));
  return method;
}

Output run_unallocated(const Arguments& arguments) {
  forbid_other_methods_flags(tool_method(arguments.text("--method").value_or("chain-ladder")), arguments);
  const auto books = read_books(arguments, losses_in_file(arguments));
  const auto method = prepare_by_segment(arguments, books, unallocated_from);
  return summarize_books(books, arguments, [&](std::size_t k, const ClaimsData& data, const Resources&) {
    return summarize(method(k).fit(data));
  });
}

}  // namespace

Command multivariate_command() {
  const FlagGroup own{"Lines",
                      {{"--with", "FILE", "Another line's triangle. Or split FILE with --by", Repeats::yes},
                       {"--line-correlation", choices_of<LineCorrelation>(),
                        "Between the lines' deviations (default: estimated)"},
                       sigma_flag(),
                       shape_flag()}};
  std::vector<FlagGroup> flags = triangle_flags();
  kit::extend(flags,
              {own, factor_flags(), tail_flags(), incurred_flags(), percentile_flags(), valuing_flags()});
  return {"multivariate",
          "Claims, from several lines",
          "The chain ladder of correlated lines, with their joint error",
          triangle_file_help,
          flags,
          run_multivariate};
}

Command unallocated_command() {
  const auto make_flags = [] {
    std::vector<FlagGroup> flags{
        {"Unallocated expenses",
         {{"--expenses", "FILE", "Those paid in each calendar period"},
          {"--expense-basis", choices_of<ExpenseBasis>(),
           "The claims that they are set against (default: paid-to-paid)"},
          {"--expense-periods", "N", "Only the latest N periods"},
          {"--expense-ratio", "SHARE", "Your own ratio, in place of --expenses"},
          {"--opening-share", "SHARE", "Of a claim's expenses, spent when it is reported (default: 0.5)"},
          {"--calendar-paid", "FILE", "Claims paid in each period (default: the triangle's diagonals)"},
          {"--calendar-incurred", "FILE", "Claims incurred in each period (default: the same)"},
          {"--method", "NAME",
           "The claims command that gives the ultimates, with its flags (default: chain-ladder)"}}}};
    kit::extend(flags, triangle_flags());
    for (const ToolMethod& method : tool_methods()) kit::extend(flags, method.flags);
    return flags;
  };
  return {"unallocated",
          section_of(MethodData::claims),
          "Unallocated expenses, by the paid-to-paid method or Kittel's",
          triangle_file_help,
          make_flags,
          run_unallocated};
}

}  // namespace riserva::tool
