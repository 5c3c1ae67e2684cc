#include "output.hpp"

#include <iostream>
#include <sstream>

#include "riserva/io/write_csv.hpp"
#include "riserva/io/write_json.hpp"
#include "riserva/io/write_text.hpp"

namespace riserva::tool {
namespace {

enum class Format { table, json, csv };

Names<Format> names_of(Format) {
  return {{Format::table, "table"}, {Format::json, "json"}, {Format::csv, "csv"}};
}

Format format_of(const Arguments& arguments) {
  return arguments.choice<Format>("--format").value_or(Format::table);
}

/// CSV has no place for warnings, so they go to standard error.
void report_warnings(const Summary& summary) { detail::print_warnings(std::cerr, summary.warnings); }

void report_warnings(const SegmentedSummary& summary) {
  for (const auto& segment : summary.segments) {
    for (Warning warning : segment.content ? segment.content->warnings : Warnings()) {
      warning.place =
          detail::concat(detail::key_label(segment.key), warning.place.empty() ? "" : ": ", warning.place);
      detail::print_warnings(std::cerr, {warning});
    }
  }
  report_warnings(summary.overall);
}

int report_failed_segments(const SegmentedSummary& summary) {
  int status = 0;
  for (const auto& segment : summary.segments) {
    if (segment.content) continue;
    std::cerr << detail::printable(
                     detail::concat("riserva: ", detail::key_label(segment.key), ": ", segment.error))
              << '\n';
    status = 1;
  }
  return status;
}

}  // namespace

FlagGroup output_flags() {
  return {"Output",
          {{"--format", choices_of<Format>(), "How to print the result (default: table)"},
           {"--details", "", "Also print the intermediate tables and the options"},
           {"--table", "NAME", "The table to print as CSV (default: the main one)"}}};
}

void check_output_flags(const Arguments& arguments) {
  if (format_of(arguments) != Format::csv) arguments.forbid("--table", "it picks the table for --format csv");
}

int deliver(const Output& output, const Arguments& arguments) {
  const Format format = format_of(arguments);
  std::ostringstream text;
  const auto write = [&](const auto& summary) {
    if (format == Format::json) return write_json(text, summary);
    if (format == Format::table)
      return write_text(text, summary, arguments.has("--details") ? Detail::full : Detail::headline);
    write_csv(text, summary, arguments.text("--table").value_or(""));
    report_warnings(summary);
  };
  std::visit(write, output);
  if (!(std::cout << text.str() << std::flush))
    throw Error("the result could not be written to standard output");
  const auto* segmented = std::get_if<SegmentedSummary>(&output);
  return segmented == nullptr ? 0 : report_failed_segments(*segmented);
}

}  // namespace riserva::tool
