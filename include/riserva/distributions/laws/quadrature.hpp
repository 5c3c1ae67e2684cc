#pragma once

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <functional>
#include <limits>
#include <vector>

#include "riserva/core/checks.hpp"

namespace riserva {

/// The limit of a cover that has none.
inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// A moment that was asked for, or that a figure needs, doesn't exist.
class InfiniteMoment : public InputError {
 public:
  explicit InfiniteMoment(int order);
};

namespace detail {

using Integrand = std::function<double(double)>;

/// The integral of order · t^(order - 1) · beyond(t) from 0 to `width`, which may be infinite. `marks`
/// rise, and say where the mass lies. Past the last one the panels double. Under a power tail their
/// values come to form a geometric series, which is summed, or else shows the moment to be infinite.
double tail_integral(const Integrand& beyond, const std::vector<double>& marks, double width, int order);

/// The smallest x in [low, high] at which `reached`, which never turns false again, is true.
double first_point(const std::function<bool(double)>& reached, double low, double high);

}  // namespace detail

}  // namespace riserva

#if RISERVA_DEFINES(DISTRIBUTIONS)

namespace riserva {

RISERVA_INLINE InfiniteMoment::InfiniteMoment(int order)
    : InputError(kit::concat("the ",
                             order == 1   ? "mean"
                             : order == 2 ? "variance"
                                          : kit::concat("moment of order ", order),
                             " is infinite, because the tail is too heavy. Put a limit on the loss")) {}

namespace detail {

/// Gauss's rule on panels. The panel that changed most when it was halved is halved next.
inline double integrate(const Integrand& f, double from, double to) {
  struct Panel {
    double from, to, value, change;
  };
  const auto rule = [&](double a, double b) {
    return boost::math::quadrature::gauss<double, 15>::integrate(std::cref(f), a, b);
  };
  std::vector<Panel> panels{{from, to, rule(from, to), unlimited}};
  double total = panels[0].value;
  while (panels.size() < 200) {
    const auto worst = std::max_element(panels.begin(), panels.end(),
                                        [](const Panel& a, const Panel& b) { return a.change < b.change; });
    if (!(worst->change > 1e-13 * std::abs(total))) break;
    const Panel whole = *worst;
    const double middle = whole.from + (whole.to - whole.from) / 2;
    const double left = rule(whole.from, middle);
    const double right = rule(middle, whole.to);
    const double change = left + right - whole.value;
    total += change;
    *worst = {whole.from, middle, left, std::abs(change)};
    panels.push_back({middle, whole.to, right, std::abs(change)});
  }
  return total;
}

RISERVA_INLINE double tail_integral(const Integrand& beyond, const std::vector<double>& marks, double width,
                                    int order) {
  const Integrand f = [&](double t) { return order * std::pow(t, order - 1) * beyond(t); };
  double total = 0;
  double at = 0;
  for (const double mark : marks) {
    const double next = std::min<>(mark, width);
    if (next <= at) continue;
    total += integrate(f, at, next);
    at = next;
  }
  const double first = std::max<>({marks.back() - marks[marks.size() - 2], 1e-9 * at, 1e-300});
  const double distant = 1e9 * (first + std::abs(marks.front()) + at);
  double previous = 0;
  double ratio = 0;
  for (double step = first; at < width && beyond(at) > 0; step *= 2) {
    const double panel = integrate(f, at, std::min<>(at + step, width));
    at += step;
    total += panel;
    if (!std::isfinite(total)) throw InfiniteMoment(order);
    if (panel <= previous && panel <= 1e-16 * total) break;
    if (width == unlimited && at > distant && std::abs(panel / previous - ratio) < 1e-11) {
      if (ratio > 1 - 1e-8) throw InfiniteMoment(order);
      return total + panel * ratio / (1 - ratio);
    }
    ratio = panel / previous;
    previous = panel;
  }
  return total;
}

RISERVA_INLINE double first_point(const std::function<bool(double)>& reached, double low, double high) {
  if (reached(low)) return low;
  if (low < 0 && high > 0) (reached(0) ? high : low) = 0;
  while (true) {
    const double middle = low + (high - low) / 2;
    if (!std::isfinite(middle) || middle <= low || middle >= high) return high;
    (reached(middle) ? high : low) = middle;
  }
}

}  // namespace detail

}  // namespace riserva
#endif
