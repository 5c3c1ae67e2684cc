#pragma once

#include <cmath>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>

/// Prints a figure beside the one that its source gives, and throws if they are too far apart.
inline void check_figure(const std::string& name, double ours, double reference, double tolerance) {
  std::ostringstream line;
  line.precision(9);
  line << name << ": " << ours << " (reference " << reference << ")";
  if (!(std::abs(ours - reference) <= tolerance)) throw std::runtime_error(line.str());
  std::cout << line.str() << '\n';
}
