#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "riserva/core/text.hpp"

namespace riserva::detail {

/// Watches a rated number for the codes that policy systems write where it is unknown, such as -1 and 999.
class UnknownCodes {
 public:
  void see(double value) {
    highest_.see(value);
    lowest_.see(-value);
  }

  /// Adds a place for each end of the column that is such a code, and lies far from every other value.
  void add_places(std::vector<std::string>& places, std::string_view heading) const {
    const auto add = [&](double code) { places.push_back(concat(code, " in ", quote(heading))); };
    if ((lowest_.first == 1 || is_nines(lowest_.first)) && lowest_.has_second() && lowest_.second <= 0 &&
        lowest_.first - lowest_.second > 1)
      add(-lowest_.first);
    if (is_nines(highest_.first) && highest_.has_second() && highest_.first > 2 * std::abs(highest_.second))
      add(highest_.first);
  }

 private:
  /// The two largest values that differ.
  struct TopTwo {
    double first = std::numeric_limits<double>::lowest();
    double second = first;

    void see(double value) {
      if (value <= second || value == first) return;
      second = std::fmin(first, value);
      first = std::fmax(first, value);
    }
    [[nodiscard]] bool has_second() const { return second > std::numeric_limits<double>::lowest(); }
  };

  static bool is_nines(double value) {
    return value >= 9 && value + 1 == std::pow(10, std::round(std::log10(value + 1)));
  }

  TopTwo highest_;
  TopTwo lowest_;  ///< Of the values negated.
};

}  // namespace riserva::detail
