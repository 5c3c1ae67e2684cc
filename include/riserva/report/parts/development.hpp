#pragma once

#include <array>
#include <string>
#include <vector>

#include "riserva/report/parts/book.hpp"
#include "riserva/report/parts/chart.hpp"

// The sections on the data: the triangle, its link ratios and its curves.
namespace riserva::detail {

inline std::string triangle_section(const ReportedBook& book) {
  const CumulativeTriangle& triangle = book.triangle;
  const int decimals = amount_decimals(table_by_age("", triangle));
  std::vector<HtmlRow> rows{{{"Origin"}}};
  for (const std::string& age : book.age_labels()) rows[0].push_back({age});
  for (const std::string& origin : book.origin_labels()) {
    const std::size_t i = rows.size() - 1;
    HtmlRow& row = rows.emplace_back(HtmlRow{{origin}});
    for (std::size_t j = 0; j < triangle.columns(); ++j) {
      const auto value = triangle.find(i, j);
      row.push_back({value                             ? grouped(*value, decimals)
                     : triangle.axes().is_future(i, j) ? ""
                                                       : "n/a",
                     value && j == triangle.latest_column(i) ? "latest" : ""});
    }
  }
  return section("triangle", "The triangle",
                 paragraph(concat("Cumulative ", name_of(book.ladder.losses), " claims by origin and ",
                                  book.age_title("age"), ". Each origin's latest value is in bold.")) +
                     blocked_table(rows));
}

inline bool is_left_out(const LinkRatio<>& ratio) {
  return ratio.use != RatioUse::used && ratio.use != RatioUse::zero_start;
}

inline std::string ratio_text(const LinkRatio<>& ratio) {
  if (!ratio.value()) return "from 0";
  return grouped(*ratio.value(), std::abs(*ratio.value()) < 100 ? 3 : 0);
}

/// Each ratio is shaded by its distance from its age's factor, against the typical distance there.
inline void draw_ratios(Chart& chart, const DevelopmentPattern<>& pattern, std::size_t j, bool with_numbers) {
  const AgeToAge<>& step = pattern.steps[j];
  std::vector<double> gaps;
  gaps.reserve(step.ratios.size());
  for (const LinkRatio<>& ratio : step.ratios)
    gaps.push_back(std::abs(ratio.value().value_or(step.factor) - step.factor));
  std::sort(gaps.begin(), gaps.end());
  const double full = std::max<>(gaps.empty() ? 0 : 3.5 * gaps[gaps.size() / 2], 1e-4);
  const auto x = static_cast<double>(j);
  for (const LinkRatio<>& ratio : step.ratios) {
    const auto y = static_cast<double>(ratio.row);
    const double gap = ratio.value().value_or(step.factor) - step.factor;
    const std::string tip =
        concat(pattern.axes.place(ratio.row, j), ": ", ratio_text(ratio), ", ", heading(name_of(ratio.use)));
    chart.box(x - 0.48, y - 0.46, x + 0.48, y + 0.46, "cell");
    chart.box(x - 0.48, y - 0.46, x + 0.48, y + 0.46, gap < 0 ? "ratio low" : "ratio high", tip,
              std::min<>(std::abs(gap) / full, 0.9) * (is_left_out(ratio) ? 0.3 : 1));
    if (with_numbers)
      chart.write(chart.x(x), chart.y(y), ratio_text(ratio), "middle",
                  is_left_out(ratio) ? "value out" : "value");
    if (!is_left_out(ratio)) continue;
    const double width = with_numbers ? 8 / (chart.x(1) - chart.x(0)) : 0.6;
    const double right = with_numbers ? x + 0.45 : x + 0.3;
    const double half = with_numbers ? 0.17 : 0.3;
    chart.line(right - width, y - half, right, y + half, "cross");
    chart.line(right - width, y + half, right, y - half, "cross");
  }
}

inline std::string ratio_section(const ReportedBook& book) {
  const FactorExhibit& exhibit = book.factors.value();
  const DevelopmentPattern<>& pattern = exhibit.pattern;
  if (pattern.steps.empty())
    return section("ratios", "Link ratios", paragraph("The triangle has one age, so it has no link ratios."));
  auto origins = book.origin_labels();
  std::vector<std::string> steps;
  std::vector<HtmlRow> rows{{{"Origin"}}};
  for (const std::string& origin : origins) rows.emplace_back(pattern.steps.size() + 1)[0].html = origin;
  std::vector<HtmlRow> factors{{{"Age"}}};
  const Table averages = summarize(exhibit).tables.back();
  for (const auto& row : averages.rows) {
    const bool is_selection = factors.size() > exhibit.averages.size();
    HtmlRow& cells = factors.emplace_back();
    for (std::size_t k = 0; k < row.size() - (pattern.tail_steps.empty() ? 1 : 0); ++k)
      cells.push_back({escaped(shown(row[k], Style::ratio, 0)), is_selection ? "latest" : ""});
  }
  std::size_t last_row = 0;
  for (std::size_t j = 0; j < pattern.steps.size(); ++j) {
    steps.push_back(concat(pattern.axes.age(j), "\xE2\x80\x93", pattern.axes.age(j + 1)));
    rows[0].push_back({steps.back()});
    factors[0].push_back({steps.back()});

    for (const LinkRatio<>& ratio : pattern.steps[j].ratios) {
      rows[ratio.row + 1][j + 1] = {ratio_text(ratio), is_left_out(ratio) ? "out" : ""};
      last_row = std::max<>(last_row, ratio.row);
    }
  }
  if (!pattern.tail_steps.empty()) factors[0].push_back({"Tail"});
  origins.resize(last_row + 1);

  const bool with_numbers = steps.size() <= 14 && origins.size() <= 40;
  const double height =
      std::clamp(static_cast<double>(origins.size()) * (with_numbers ? 25 : 16), 50.0, 1000.0);
  Chart chart(
      "Link ratios by origin and age",
      label_axis(book.ladder.pattern.regular ? "Age" : book.age_title(), steps), row_axis("Origin", origins),
      {std::clamp(110 + 90 * static_cast<double>(steps.size()), 420.0, 960.0), height + 72, 26, false});
  chart.legend("Below the factor", "low");
  chart.legend("Above the factor", "high");
  for (std::size_t j = 0; j < steps.size(); ++j) draw_ratios(chart, pattern, j, with_numbers);
  return section(
      "ratios", "Link ratios",
      paragraph(
          "Each origin's growth from one age to the next. The stronger the colour, the further it lies from "
          "the factor used at that age. A cross marks a ratio that was left out. The usual averages stand "
          "beneath, and the selection in bold.") +
          chart.svg() + blocked_table(factors) +
          (with_numbers ? ""
                        : element("details", "",
                                  element("summary", "", "The ratios as numbers") + blocked_table(rows))));
}

/// From blue for the oldest origin, through grey, to orange for the newest.
inline std::string origin_colour(std::size_t row, std::size_t rows) {
  const double share = rows > 1 ? static_cast<double>(row) / static_cast<double>(rows - 1) : 0;
  const auto mix = [&](double from, double to) { return std::lround(from + share * (to - from)); };
  return concat("rgb(", mix(20, 232), ',', mix(116, 134), ',', mix(200, 10), ')');
}

inline std::string curve_chart(const ReportedBook& book, bool as_shares) {
  const CumulativeTriangle& triangle = book.triangle;
  const auto origins = book.origin_labels();
  std::vector<std::array<ChartPoints, 2>> curves(origins.size());
  std::vector<double> values{0};
  for (std::size_t i = 0; i < origins.size(); ++i) {
    const double ultimate = book.ladder.origins[i].ultimate;
    if (as_shares && ultimate <= 0) continue;
    const std::size_t latest = triangle.latest_column(i);
    for (std::size_t j = 0; j < triangle.columns(); ++j) {
      const auto value = j <= latest ? triangle.find(i, j) : book.ladder.completed.find(i, j);
      if (!value || (as_shares && j > latest)) continue;
      values.push_back(as_shares ? *value / ultimate * 100 : *value);
      if (j <= latest) curves[i][0].emplace_back(j, values.back());
      if (j >= latest) curves[i][1].emplace_back(j, values.back());
    }
  }
  const std::string title =
      as_shares ? "Share of the ultimate" : concat("Cumulative ", name_of(book.ladder.losses));
  Chart chart(title + " by age, for each origin", label_axis(book.age_title(), book.age_labels()),
              number_axis(title, values, as_shares ? "%" : ""), {474, 330, 28});
  for (std::size_t i = 0; i < origins.size(); ++i) {
    const std::string colour = origin_colour(i, origins.size());
    if (i == 0 || i == origins.size() / 2 || i + 1 == origins.size()) chart.legend(origins[i], "", colour);
    if (curves[i][0].empty()) continue;
    chart.path(curves[i][0], "observed", colour, origins[i]);
    if (curves[i][1].size() > 1) chart.path(curves[i][1], "projected", colour, origins[i]);
    chart.dot(curves[i][0].back().first, curves[i][0].back().second, origins.size() > 20 ? 2 : 3, "",
              origins[i], colour);
  }
  return chart.svg();
}

inline std::string curve_section(const ReportedBook& book) {
  return section(
      "curves", "Development",
      paragraph("One line for each origin, from the oldest in blue to the newest in orange. A dot marks the "
                "latest value, and the dashes after it are projected.") +
          element("div", "charts", curve_chart(book, false) + curve_chart(book, true)));
}

}  // namespace riserva::detail
