#pragma once

#include <optional>
#include <type_traits>

#include "riserva/triangle/triangle.hpp"

// Cell-by-cell arithmetic. A cell of the result is unknown where either side is, and triangles that
// don't line up are refused with an InputError.
namespace riserva {
namespace detail {

template <RealNumber Real, TriangleKind Kind, class Operation>
Triangle<Real, Kind> cell_by_cell(const Triangle<Real, Kind>& left, const Triangle<Real, Kind>& right,
                                  Operation operation) {
  check_aligned(left.axes(), "the left triangle", right.axes(), "the right triangle");
  Warnings warnings = left.warnings();
  add_warnings(warnings, right.warnings());
  const auto cell = [&](std::size_t i, std::size_t j) -> std::optional<Real> {
    if (!left.is_observed(i, j) || !right.is_observed(i, j)) return std::nullopt;
    return operation(left(i, j), right(i, j));
  };
  return {left.axes(), cell, std::move(warnings)};
}

}  // namespace detail

template <RealNumber Real, TriangleKind Kind>
Triangle<Real, Kind> operator+(const Triangle<Real, Kind>& left, const Triangle<Real, Kind>& right) {
  return detail::cell_by_cell(left, right, [](const Real& a, const Real& b) { return Real(a + b); });
}

template <RealNumber Real, TriangleKind Kind>
Triangle<Real, Kind> operator-(const Triangle<Real, Kind>& left, const Triangle<Real, Kind>& right) {
  return detail::cell_by_cell(left, right, [](const Real& a, const Real& b) { return Real(a - b); });
}

/// A cell whose divisor is 0 is unknown.
template <RealNumber Real, TriangleKind Kind>
Triangle<Real, Kind> operator/(const Triangle<Real, Kind>& left, const Triangle<Real, Kind>& right) {
  return detail::cell_by_cell(left, right, [](const Real& a, const Real& b) {
    return b == 0 ? std::nullopt : std::optional<Real>(a / b);
  });
}

template <RealNumber Real, TriangleKind Kind>
Triangle<Real, Kind> operator*(const Triangle<Real, Kind>& triangle,
                               const std::type_identity_t<Real>& scale) {
  return triangle.transform([&](std::size_t, std::size_t, const Real& value) { return Real(value * scale); });
}

}  // namespace riserva
