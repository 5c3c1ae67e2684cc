#pragma once

#include <array>
#include <string>
#include <vector>

#include "riserva/claims/review/company.hpp"
#include "riserva/io/write_csv.hpp"
#include "riserva/report/parts/chart.hpp"
#include "riserva/report/parts/outcome.hpp"

// The sections of a review's page.
namespace riserva::detail {

/// What a segment and a company both have.
struct BookedFigures {
  const ReserveEstimate& booked;
  std::optional<double> present_value;
  const std::optional<Margin>& margin;
  const std::optional<NetReserve>& net;
  const std::optional<ReserveMovement>& change;

  [[nodiscard]] int decimals() const { return decimals_for(booked); }
  [[nodiscard]] std::string amount(double value) const { return grouped(value, decimals()); }
  [[nodiscard]] std::string signed_amount(double value) const {
    return (value > 0 ? "+" : "") + amount(value);
  }

  static int decimals_for(const ReserveEstimate& estimate) {
    return amount_decimals(10 * std::abs(estimate.total.ultimate));
  }
};

inline std::string notes_about(const ReviewResult& review, std::string_view about) {
  std::string html;
  for (const ReviewNote& note : review.notes)
    html += note.about == about ? paragraph(note.text, "reason") : "";
  return html;
}

/// The table with a last row that sums each column of amounts.
inline Table with_sums(Table table) {
  std::vector<Value> sums{"Total"};
  for (std::size_t k = 1; k < table.columns.size(); ++k) {
    std::optional<double> sum;
    for (const auto& row : table.rows) {
      if (const double* number = row[k].number()) sum = sum.value_or(0) + *number;
    }
    sums.emplace_back(sum);
  }
  table.rows.push_back(std::move(sums));
  return table;
}

inline std::string booked_opening(const BookedFigures& figures, const std::string& notes_html,
                                  const Warnings& warnings) {
  const Reserve<>& total = figures.booked.total;
  std::string html =
      key_figure("reserve", total.paid || !total.incurred ? "Booked reserve" : "Booked IBNR",
                 figures.amount(total.reserve),
                 figures.change ? concat("Undiscounted, ",
                                         figures.signed_amount(total.reserve - figures.change->total.opening),
                                         " on the prior")
                                : "Undiscounted");
  if (total.case_reserve && total.ibnr)
    html += key_figure("ibnr", "Of which IBNR", figures.amount(*total.ibnr),
                       concat("Beside case reserves of ", figures.amount(*total.case_reserve)));
  if (figures.present_value)
    html += key_figure("value", "Present value", figures.amount(*figures.present_value), "At the valuation");
  if (const auto& margin = figures.margin) {
    html += key_figure("margin", "Risk margin", figures.amount(margin->amount),
                       margin->confidence > 0
                           ? concat("At a confidence level of ", grouped(100 * margin->confidence, 1), '%')
                           : "The segments' sum");
  }
  if (figures.net)
    html += key_figure("net", "Net reserve", figures.amount(figures.net->reserve.net), "After reinsurance");
  return element("section", "opening", element("div", "figures", html) + notes_html + warning_list(warnings));
}

inline std::string waterfall(const MovementParts& parts, bool is_discounted, const BookedFigures& figures) {
  std::vector<std::pair<std::string, double>> steps{{"Opening", parts.opening},
                                                    {"Unwinding", parts.unwinding},
                                                    {"Payments", -parts.payments},
                                                    {"Experience", parts.experience},
                                                    {"Assumptions", parts.assumptions},
                                                    {"New origins", parts.new_origins},
                                                    {"Curve", parts.curve},
                                                    {"Closing", parts.closing}};
  if (!is_discounted) {
    steps.erase(steps.end() - 2);
    steps.erase(steps.begin() + 1);
  }
  std::vector<std::string> labels;
  std::vector<double> levels{0};
  for (const auto& [label, amount] : steps) {
    labels.push_back(label);
    levels.push_back(labels.size() == steps.size() ? amount : levels.back() + amount);
  }
  std::vector<double> extent = levels;
  extent.push_back(1.08 * *std::max_element(levels.begin(), levels.end()));
  const std::string title = is_discounted ? "Present value" : "Reserve";
  Chart chart(title + " from the prior review to this one", label_axis("", labels),
              number_axis(title, extent));
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const auto x = static_cast<double>(k);
    const bool is_level = k == 0 || k + 1 == steps.size();
    const double from = is_level ? 0 : levels[k];
    const double to = levels[k + 1];
    const std::string text = is_level ? figures.amount(to) : figures.signed_amount(steps[k].second);
    chart.box(x - 0.32, from, x + 0.32, to,
              is_level    ? "step mark"
              : to > from ? "step high"
                          : "step low",
              concat(labels[k], ": ", text));
    chart.write(chart.x(x), chart.y(std::max<>(from, to)) - 11, text, "middle", "value");
    if (k + 1 < steps.size()) chart.line(x - 0.32, to, x + 1.32, to, "baseline");
  }
  return chart.svg();
}

inline std::string movement_section(const BookedFigures& figures) {
  if (!figures.change) return "";
  const ReserveMovement& change = *figures.change;
  const Summary summary = summarize(change);
  return section(
      "movement", summary.title,
      paragraph("Experience is what the prior review's own methods make of the new data. Assumptions are the "
                "effect of "
                "changing the methods, the weights and the own ultimates since.") +
          waterfall(change.total, false, figures) +
          html_table(with_sums(summary.tables[0]), figures.decimals()) +
          (change.discounted
               ? paragraph("The same in present values, each part on the prior review's interest rates.") +
                     waterfall(*change.discounted, true, figures)
               : ""));
}

inline std::string emergence_section(const BookedFigures& figures) {
  const Table table = figures.change ? summarize(*figures.change).tables[1] : Table();
  if (table.rows.empty()) return "";
  return section("emergence", "Actual against expected",
                 paragraph("What the prior review expected of the period, and what came. A positive "
                           "difference is worse than expected.") +
                     html_table(with_sums(table), figures.decimals()));
}

inline std::string origin_section(const ReviewResult& review) {
  Table table{"",
              {{"origin"},
               {"paid"},
               {"case_reserve"},
               {"ibnr"},
               {"reserve"},
               {"ultimate"},
               {"loss_ratio", Style::percent},
               {"present_value"},
               {"margin"}}};
  const auto add = [&](const std::string& label, const Reserve<>& row, std::optional<double> value,
                       std::optional<double> margin) {
    table.rows.push_back({label, row.paid, row.case_reserve, row.ibnr, row.reserve, row.ultimate,
                          row.ultimate_loss_ratio, value, margin});
  };
  const auto& origins = review.booked.origins;
  for (std::size_t i = 0; i < origins.size(); ++i) {
    add(origins[i].origin.label(), origins[i],
        review.discounted ? std::optional(review.discounted->origins[i]) : std::nullopt,
        review.margin ? std::optional(review.margin->parts[i]) : std::nullopt);
  }
  add("Total", review.booked.total, review.discounted ? std::optional(review.value()) : std::nullopt,
      review.margin ? std::optional(review.margin->amount) : std::nullopt);
  return section("origins", "The reserve by origin",
                 html_table(table, BookedFigures::decimals_for(review.booked)));
}

/// A figure by origin and method. Those that have weight stand out, with it.
template <class Figure>
std::string method_grid(const SelectionResult& booked, Figure Reserve<>::*figure, Style style) {
  const auto text = [&](const Reserve<>* row) {
    return row == nullptr ? "" : escaped(shown(row->*figure, style, BookedFigures::decimals_for(booked)));
  };
  const bool with_notes = style == Style::amount;
  std::vector<HtmlRow> rows{{{"Origin"}}};
  HtmlRow total{{"Total"}};
  for (const MethodOutcome& method : booked.methods) {
    rows[0].push_back({escaped(method.name) + "<em></em>"});
    total.push_back({text(method.estimate ? &method.estimate->total : nullptr) + "<em></em>"});
  }
  extend(rows[0], {{"Selected"}, {with_notes ? "Note" : "", "words"}});
  extend(total, {{text(&booked.total)}, {""}});
  for (std::size_t i = 0; i < booked.origins.size(); ++i) {
    const OriginChoice& choice = booked.choices[i];
    HtmlRow& row = rows.emplace_back(HtmlRow{{booked.origins[i].origin.label()}});
    for (const MethodOutcome& method : booked.methods) {
      const bool counts = !choice.ultimate && choice.weights.contains(method.name);
      row.push_back(
          {text(method.find(booked.origins[i].origin)) +
               element("em", "", counts ? grouped(100 * choice.weights.at(method.name), 0) + '%' : ""),
           counts ? "weighted" : "unweighted"});
    }
    extend(row, {{text(&booked.origins[i]), "latest"},
                 {with_notes ? escaped(concat(choice.ultimate ? "Own ultimate. " : "", choice.note)) : "",
                  "words"}});
  }
  rows.push_back(std::move(total));
  return html_table(rows, "full choices");
}

inline std::string choice_section(const ReviewResult& review) {
  return section("choices", "Ultimates by method",
                 paragraph("A figure that counts towards the selected ultimate has its weight beside it. The "
                           "others are grey.") +
                     method_grid(review.booked, &Reserve<>::ultimate, Style::amount));
}

/// Loss ratios if there is exposure, and else ultimates.
inline std::string loss_ratio_section(const ReviewResult& review) {
  const SelectionResult& booked = review.booked;
  const bool as_ratios = booked.total.ultimate_loss_ratio.has_value();
  std::vector<std::string> labels;
  std::vector<ChartPoints> lines(booked.methods.size() + 1);
  std::vector<double> extent;
  for (const auto& origin : booked.origins) {
    for (std::size_t m = 0; m < lines.size(); ++m) {
      const Reserve<>* row = m < booked.methods.size() ? booked.methods[m].find(origin.origin) : &origin;
      if (row == nullptr || (as_ratios && !row->ultimate_loss_ratio)) continue;
      lines[m].emplace_back(
          labels.size(),
          extent.emplace_back(as_ratios ? 100 * row->ultimate_loss_ratio.value_or(0) : row->ultimate));
    }
    labels.push_back(origin.origin.label());
  }
  const std::string title = as_ratios ? "Ultimate loss ratio" : "Ultimate";
  Chart chart(title + " by origin and method", label_axis("Origin", labels),
              number_axis(title, extent, as_ratios ? "%" : ""), {960, 320, 28});
  constexpr std::array<std::string_view, 6> colours{"#e69f00", "#009e73", "#cc79a7",
                                                    "#56b4e9", "#d55e00", "#8c8c8c"};
  for (std::size_t m = 0; m < booked.methods.size(); ++m) {
    if (lines[m].empty()) continue;
    chart.legend(booked.methods[m].name, "", colours[m % colours.size()]);
    chart.path(lines[m], m < colours.size() ? "observed" : "projected", colours[m % colours.size()],
               booked.methods[m].name);
  }
  chart.legend("Selected", "mark");
  for (const auto& [x, y] : lines.back()) chart.dot(x, y, 4.5, "mark");
  return section(
      "loss-ratios", as_ratios ? "Loss ratios by method" : "The selection among the methods",
      chart.svg() + (as_ratios ? method_grid(booked, &Reserve<>::ultimate_loss_ratio, Style::percent) : ""));
}

inline std::string value_section(const ReviewResult& review) {
  if (!review.discounted && !review.range) return notes_about(review, "value");
  const int decimals = BookedFigures::decimals_for(review.booked);
  Table table{"", {{"figure"}, {"value"}}};
  const auto add = [&](const std::string& name, const Value& value, Style style = Style::amount) {
    if (!value.empty()) table.rows.push_back({name, shown(value, style, decimals)});
  };
  if (review.discounted) add("Duration in years", review.discounted->duration, Style::ratio);
  add("Standard error, undiscounted", review.booked.total.std_error);
  for (const Percentile& p : review.booked.total.percentiles)
    add(concat("Percentile ", p.level(), ", undiscounted"), p.value);
  if (review.margin) add("Reserve with its margin", review.value() + review.margin->amount);
  add("Margin by the cost of capital", review.cost_of_capital_margin);
  for (const Field& option : review.options) add(heading(option.name), option.value, option.style);
  return section("value", "Interest, range and margin",
                 notes_about(review, "value") + html_table(table, decimals));
}

inline std::string net_section(const BookedFigures& figures) {
  return figures.net ? section("net", "Gross, ceded and net",
                               html_table(with_sums(summarize(*figures.net).tables[0]), figures.decimals()))
                     : "";
}

inline std::string review_method_section(const ReviewResult& review) {
  Table table = table_named(summarize(review.booked), "methods");
  table.columns.push_back({"note"});
  for (std::size_t m = 0; m < table.rows.size(); ++m) {
    table.rows[m].emplace_back();
    for (const ReviewNote& note : review.notes) {
      if (note.about == "method " + review.booked.methods[m].name) table.rows[m].back() = note.text;
    }
  }
  return section("methods", "The methods", html_table(table, BookedFigures::decimals_for(review.booked)));
}

inline std::string company_section(const CompanyReview& company) {
  Table table{"",
              {{"segment"},
               {"paid"},
               {"case_reserve"},
               {"ibnr"},
               {"reserve"},
               {"prior_reserve"},
               {"present_value"},
               {"margin"},
               {"warnings", Style::count}}};
  for (const auto& [key, review, error] : company.segments) {
    const Reserve<>& total = review->booked.total;
    table.rows.push_back({key_label(key), total.paid, total.case_reserve, total.ibnr, total.reserve,
                          review->change ? Value(review->change->total.opening) : Value(),
                          company.present_value ? Value(review->value()) : Value(),
                          company.margin ? Value(company.margin->parts[table.rows.size()]) : Value(),
                          review->warnings.size()});
  }
  return section("segments", "The segments",
                 paragraph("Each follows in full below, with its warnings.") +
                     html_table(with_sums(table), BookedFigures::decimals_for(company.total)));
}

}  // namespace riserva::detail
