#pragma once

#include <string>

#include "riserva/report/parts/chart.hpp"
#include "riserva/report/parts/outcome.hpp"
#include "riserva/report/parts/page.hpp"

namespace riserva::detail {

inline std::string field_table(const std::vector<Field>& fields) {
  std::vector<HtmlRow> rows{{{"Figure"}, {"Value", "words"}}};
  for (const Field& field : fields) {
    if (!field.value.empty())
      rows.push_back({{escaped(heading(field.name))}, {escaped(shown(field)), "words"}});
  }
  return html_table(rows);
}

/// A page with a summary's warnings, then `html`, then its figures, tables, options and inputs.
inline std::string summary_page(Summary summary, const InputAccounts& inputs, const std::string& html) {
  summary = with_all_rows(std::move(summary));
  add_inputs(summary, inputs);
  std::string body = concat(element("h1", "", escaped(summary.title)), warning_list(summary.warnings), html,
                            section("result", "Result", field_table(summary.figures)));
  for (const Table& table : summary.tables) {
    if (!table.rows.empty())
      body += section("table", heading(table.name), html_table(table, amount_decimals(table)));
  }
  return html_page(summary.title, body + section("assumptions", "Options", field_table(summary.options)) +
                                      input_section(inputs));
}

}  // namespace riserva::detail
