#pragma once

#include <Eigen/Core>
#include <cstddef>

#include "riserva/core/linkage.hpp"

namespace riserva {

/// Eigen's dynamic matrix, which converts to and from `Eigen::MatrixXd`. Eigen's aligned allocator
/// depends on flags such as -mavx2, and this type does without it, so that one translation unit can
/// destroy what another has made.
template <class Real = double>
using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic, Eigen::DontAlign>;

/// The same for `Eigen::VectorXd`.
template <class Real = double>
using ColumnVector = Eigen::Matrix<Real, Eigen::Dynamic, 1, Eigen::DontAlign>;

namespace kit {

// Positions are std::size_t throughout the library, and Eigen's are signed. These cross over.

constexpr Eigen::Index to_index(std::size_t position) { return static_cast<Eigen::Index>(position); }
constexpr std::size_t to_size(Eigen::Index index) { return static_cast<std::size_t>(index); }

template <class Dense>
decltype(auto) at(Dense& matrix, std::size_t row, std::size_t column) {
  return matrix.data()[to_index(column) * matrix.rows() + to_index(row)];
}

template <class Real>
Matrix<Real> zeros(std::size_t rows, std::size_t columns) {
  Matrix<Real> matrix;
  matrix.resize(to_index(rows), to_index(columns));
  for (Eigen::Index k = 0; k < matrix.size(); ++k) matrix.data()[k] = Real(0);
  return matrix;
}

}  // namespace kit

}  // namespace riserva
