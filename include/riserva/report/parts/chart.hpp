#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "riserva/io/write_text.hpp"
#include "riserva/report/parts/html.hpp"

namespace riserva::detail {

struct ChartAxis {
  struct Tick {
    double at;
    std::string text;
  };

  std::string title;
  double low = 0;
  double high = 1;
  std::vector<Tick> ticks{};

  /// In pixels, at the charts' font size.
  [[nodiscard]] double widest_tick() const {
    std::size_t widest = 0;
    for (const Tick& tick : ticks) widest = std::max<>(widest, display_width(tick.text));
    return 7.4 * static_cast<double>(widest);
  }
};

/// Round numbers that cover the values.
inline ChartAxis number_axis(std::string title, const std::vector<double>& values,
                             std::string_view suffix = "") {
  double low = values.empty() ? 0 : *std::min_element(values.begin(), values.end());
  double high = values.empty() ? 0 : *std::max_element(values.begin(), values.end());
  if (high - low <= 1e-6 * std::abs(high) + 1e-9) {
    low = std::abs(high) < 1e-6 ? 0 : low - std::abs(low) / 10;
    high = std::abs(high) < 1e-6 ? 1 : high + std::abs(high) / 10;
  }
  const double decade = std::pow(10, std::floor(std::log10((high - low) / 6)));
  const double rough = (high - low) / 6 / decade;
  const double step = decade * (rough <= 1 ? 1 : rough <= 2 ? 2 : rough <= 5 ? 5 : 10);
  const double first = std::floor(low / step + 1e-9);
  const int count = static_cast<int>(std::ceil(high / step - 1e-9) - first);
  ChartAxis axis{std::move(title), first * step, (first + count) * step};
  const bool in_millions = step >= 1e6 && suffix.empty();
  const int decimals = std::max<>(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
  for (int k = 0; k <= count; ++k) {
    const double at = (first + k) * step;
    axis.ticks.push_back({at, concat(grouped(in_millions ? at / 1e6 : at, decimals), suffix)});
  }
  if (in_millions) axis.title += " (millions)";
  return axis;
}

/// Label k stands at k.
inline ChartAxis label_axis(std::string title, const std::vector<std::string>& labels) {
  ChartAxis axis{std::move(title), -0.5, static_cast<double>(std::max<std::size_t>(labels.size(), 1)) - 0.5};
  for (const std::string& label : labels)
    axis.ticks.push_back({static_cast<double>(axis.ticks.size()), label});
  return axis;
}

/// The same, with the first label at the top.
inline ChartAxis row_axis(std::string title, const std::vector<std::string>& labels) {
  ChartAxis axis = label_axis(std::move(title), labels);
  std::swap(axis.low, axis.high);
  return axis;
}

using ChartPoints = std::vector<std::pair<double, double>>;

struct ChartFrame {
  double width = 960;
  double height = 300;
  double top = 14;  ///< Room above the plot, as for a legend.
  bool gridlines = true;
};

/// An SVG plot with two labelled axes. Marks are placed in the axes' own units, and styled by class.
class Chart {
 public:
  Chart(std::string description, ChartAxis across, ChartAxis up, const ChartFrame& frame = {})
      : description_(std::move(description)),
        across_(std::move(across)),
        up_(std::move(up)),
        frame_(frame),
        left_(std::max<>(up_.widest_tick(), 16.0) + 34),
        right_(frame.width - std::max<>(across_.widest_tick() / 2, 10.0)),
        bottom_(frame.height - 46) {
    draw_axes();
  }

  [[nodiscard]] double x(double value) const {
    return left_ + (value - across_.low) / (across_.high - across_.low) * (right_ - left_);
  }
  [[nodiscard]] double y(double value) const {
    return bottom_ - (value - up_.low) / (up_.high - up_.low) * (bottom_ - frame_.top);
  }

  void line(double x1, double y1, double x2, double y2, std::string_view classes) {
    add("line", concat(number("x1", x(x1)), number("y1", y(y1)), number("x2", x(x2)), number("y2", y(y2))),
        classes);
  }

  void upright(double at, std::string_view classes) { line(at, up_.low, at, up_.high, classes); }
  void level(double at, std::string_view classes) { line(across_.low, at, across_.high, at, classes); }

  void path(const ChartPoints& points, std::string_view classes, std::string_view colour = "",
            std::string_view tip_text = "") {
    std::string list;
    for (const auto& [a, b] : points) list += concat(rounded(x(a)), ',', rounded(y(b)), ' ');
    add("polyline", concat(" points=\"", list, '"', paint("stroke", colour)), classes, tip(tip_text));
  }

  void dot(double a, double b, double radius, std::string_view classes, std::string_view tip_text = "",
           std::string_view colour = "") {
    add("circle", concat(number("cx", x(a)), number("cy", y(b)), number("r", radius), paint("fill", colour)),
        classes, tip(tip_text));
  }

  void box(double x1, double y1, double x2, double y2, std::string_view classes,
           std::string_view tip_text = "", double opacity = 1) {
    add("rect",
        concat(number("x", std::min<>(x(x1), x(x2))), number("y", std::min<>(y(y1), y(y2))),
               number("width", std::abs(x(x2) - x(x1))), number("height", std::abs(y(y2) - y(y1))),
               opacity < 1 ? number("opacity", opacity) : ""),
        classes, tip(tip_text));
  }

  /// At a place in pixels. `anchor` is start, middle or end.
  void write(double across, double down, std::string_view text, std::string_view anchor,
             std::string_view classes = "") {
    add("text", concat(number("x", across), number("y", down + 4), " text-anchor=\"", anchor, '"'), classes,
        escaped(text));
  }

  /// Adds an entry to the legend above the plot.
  void legend(std::string_view text, std::string_view classes, std::string_view colour = "") {
    add("rect",
        concat(number("x", left_ + legend_), R"( y="3" width="11" height="11")", paint("fill", colour)),
        classes);
    write(left_ + legend_ + 16, 9, text, "start");
    legend_ += 32 + 7 * static_cast<double>(display_width(text));
  }

  [[nodiscard]] std::string svg() const {
    return concat("<svg role=\"img\" viewBox=\"0 0 ", frame_.width, ' ', frame_.height,
                  "\" style=\"max-width:", frame_.width, "px\" aria-label=\"", escaped(description_), "\">",
                  marks_, "</svg>\n");
  }

 private:
  static double rounded(double value) { return std::round(value * 100) / 100; }
  static std::string number(std::string_view name, double value) {
    return concat(' ', name, "=\"", rounded(value), '"');
  }
  static std::string tip(std::string_view text) {
    return text.empty() ? "" : element("title", "", escaped(text));
  }
  static std::string paint(std::string_view part, std::string_view colour) {
    return colour.empty() ? "" : concat(' ', part, "=\"", colour, '"');
  }

  void add(std::string_view tag, std::string_view attributes, std::string_view classes,
           std::string_view html = "") {
    marks_ += concat('<', tag, attributes, classes.empty() ? "" : concat(" class=\"", classes, '"'),
                     html.empty() ? "/>" : concat('>', html, "</", tag, '>'));
  }

  /// Every so many ticks are labelled, so that no two labels touch.
  static std::size_t stride(const ChartAxis& axis, double each, double room) {
    return static_cast<std::size_t>(
        std::max<>(1.0, std::ceil(each * static_cast<double>(axis.ticks.size()) / room)));
  }

  void draw_axes() {
    for (std::size_t k = 0; k < up_.ticks.size(); k += stride(up_, 15, bottom_ - frame_.top)) {
      if (frame_.gridlines) level(up_.ticks[k].at, "gridline");
      write(left_ - 7, y(up_.ticks[k].at), up_.ticks[k].text, "end");
    }
    for (std::size_t k = 0; k < across_.ticks.size();
         k += stride(across_, across_.widest_tick() + 8, right_ - left_))
      write(x(across_.ticks[k].at), bottom_ + 13, across_.ticks[k].text, "middle");
    if (frame_.gridlines) level(up_.low, "baseline");
    write((left_ + right_) / 2, frame_.height - 11, across_.title, "middle", "axis");
    add("text",
        concat(" transform=\"translate(14 ", (frame_.top + bottom_) / 2,
               ") rotate(-90)\" text-anchor=\"middle\""),
        "axis", escaped(up_.title));
  }

  std::string description_;
  ChartAxis across_;
  ChartAxis up_;
  ChartFrame frame_;
  double left_;
  double right_;
  double bottom_;
  double legend_ = 0;
  std::string marks_;
};

}  // namespace riserva::detail
