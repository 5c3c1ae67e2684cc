#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "riserva/io/write_text.hpp"
#include "riserva/report/parts/book.hpp"

// The summary that a report on segments opens with.
namespace riserva::detail {

struct SegmentFigures {
  Reserve<> total{};
  std::optional<double> low{};
  std::optional<double> high{};
  std::vector<std::string> warning_codes{};
  std::string html{};  ///< Its full part of the page, if it has one.
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(REPORT)
#include "riserva/report/parts/outcome.hpp"

namespace riserva::detail {

using ReportedSegments = std::vector<Segment<SegmentFigures>>;

/// The positions of the segments that were valued, from the largest reserve down.
inline std::vector<std::size_t> by_reserve(const ReportedSegments& segments) {
  std::vector<std::size_t> order(segments.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::erase_if(order, [&](std::size_t k) { return !segments[k].content; });
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return segments[a].content->total.reserve > segments[b].content->total.reserve;
  });
  return order;
}

inline std::string segment_chart(const ReportedSegments& segments) {
  auto order = by_reserve(segments);
  order.resize(std::min<std::size_t>(order.size(), 20));
  if (order.empty()) return "";
  std::vector<std::string> names;
  std::vector<double> extent{0};
  for (const std::size_t k : order) {
    const SegmentFigures& figures = *segments[k].content;
    const std::string name = key_label(segments[k].key);
    names.push_back(name.size() > 40 ? valid_utf8(name.substr(0, 37)) + "..." : name);
    extent.insert(extent.end(), {figures.total.reserve, figures.low.value_or(0), figures.high.value_or(0)});
  }
  Chart chart("The reserve of each segment", number_axis("Reserve", extent), row_axis("Segment", names),
              {960, 64 + 26 * static_cast<double>(std::max<std::size_t>(names.size(), 3))});
  for (std::size_t row = 0; row < order.size(); ++row) {
    const SegmentFigures& figures = *segments[order[row]].content;
    const auto y = static_cast<double>(row);
    if (figures.low && figures.high) chart.line(*figures.low, y, *figures.high, y, "whisker");
    chart.dot(figures.total.reserve, y, 5, "mark", names[row]);
  }
  return paragraph("The largest reserves. A bar is the consensus's range, which holds 9 in 10 outcomes.") +
         chart.svg();
}

inline std::string segment_summary(const ReportedSegments& segments) {
  const auto order = by_reserve(segments);
  Reserve<> sum;
  std::size_t warned = 0;
  for (const std::size_t k : order) {
    sum.latest += segments[k].content->total.latest;
    sum.reserve += segments[k].content->total.reserve;
    warned += segments[k].content->warning_codes.empty() ? 0U : 1U;
  }
  const int decimals = amount_decimals(std::abs(sum.latest + sum.reserve) * 10);
  const auto amount = [&](std::optional<double> value) {
    return HtmlCell{value ? grouped(*value, decimals) : ""};
  };
  std::vector<HtmlRow> rows{
      {{"Segment"}, {"Latest"}, {"Reserve"}, {"Standard error"}, {"5%"}, {"95%"}, {"Warnings", "words"}}};
  for (const std::size_t k : order) {
    const SegmentFigures& figures = *segments[k].content;
    const std::string name = escaped(key_label(segments[k].key));
    rows.push_back({{figures.html.empty() ? name : concat("<a href=\"#segment-", k + 1, "\">", name, "</a>")},
                    amount(figures.total.latest),
                    amount(figures.total.reserve),
                    amount(figures.total.std_error),
                    amount(figures.low),
                    amount(figures.high),
                    {escaped(join(figures.warning_codes)), "words"}});
  }
  Warnings failures;
  for (const auto& segment : segments) {
    if (!segment.content) failures.push_back({"not_valued", segment.error, key_label(segment.key)});
  }
  // A total that left out a segment would look whole.
  if (failures.empty()) rows.push_back({{"Total"}, amount(sum.latest), amount(sum.reserve), {}, {}, {}, {}});
  const std::string figures =
      key_figure("reserve", "Reserve", failures.empty() ? grouped(sum.reserve, decimals) : "Incomplete",
                 failures.empty() ? "Chain ladder, undiscounted"
                                  : concat(failures.size(), " of the segments could not be valued")) +
      key_figure("count", "Segments", concat(segments.size()), concat(warned, " with warnings"));
  return element("section", "segments",
                 element("div", "figures", figures) + (failures.empty() ? "" : warning_list(failures)) +
                     segment_chart(segments) + html_table(rows) +
                     paragraph("Reserves add up, but ranges don't: that of the total depends on how the "
                               "segments move together."));
}

}  // namespace riserva::detail
#endif
