#pragma once

#include <Eigen/Cholesky>
#include <cmath>
#include <optional>

#include "riserva/core/matrix.hpp"

// Eigen's products and factorisations of whole matrices take seconds to compile in each form, so the library
// shares these.
namespace riserva::detail {

/// Aᵀ B.
Matrix<> cross_product(const Matrix<>& a, const Matrix<>& b);

/// The covariance of A x, where that of x is given: A C Aᵀ.
inline Matrix<> mapped_covariance(const Matrix<>& a, const Matrix<>& covariance) {
  const Matrix<> columns = a.transpose();
  return cross_product(cross_product(covariance, columns), columns);
}

/// Solves Xᵀ diag(weights) X b = r. Columns are scaled to length 1, so their units don't matter.
class NormalEquations {
 public:
  NormalEquations(const Matrix<>& design, const ColumnVector<>& weights);

  /// From that product itself.
  explicit NormalEquations(Matrix<> gram);

  /// The first column that is zero, or as good as a combination of those before it.
  [[nodiscard]] std::optional<std::size_t> dependent_column(double smallest_pivot = 1e-11) const;

  [[nodiscard]] ColumnVector<> solve(ColumnVector<> right) const;

  [[nodiscard]] Matrix<> inverse() const;

 private:
  ColumnVector<> scale_;
  Eigen::LDLT<Matrix<>> factors_;
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(REGRESSION)

namespace riserva::detail {

RISERVA_INLINE Matrix<> cross_product(const Matrix<>& a, const Matrix<>& b) {
  Matrix<> product(a.cols(), b.cols());
  product.noalias() = a.transpose() * b;
  return product;
}

RISERVA_INLINE NormalEquations::NormalEquations(const Matrix<>& design, const ColumnVector<>& weights)
    : NormalEquations(cross_product(design, weights.asDiagonal() * design)) {}

RISERVA_INLINE NormalEquations::NormalEquations(Matrix<> gram) {
  scale_.resize(gram.rows());
  for (Eigen::Index j = 0; j < gram.rows(); ++j) scale_[j] = gram(j, j) > 0 ? 1 / std::sqrt(gram(j, j)) : 0;
  for (Eigen::Index j = 0; j < gram.rows(); ++j) {
    for (Eigen::Index k = 0; k < gram.rows(); ++k) gram(k, j) = gram(k, j) * scale_[k] * scale_[j];
    gram(j, j) = 1;  // Equal diagonals leave the columns in their order.
  }
  factors_.compute(gram);
}

RISERVA_INLINE std::optional<std::size_t> NormalEquations::dependent_column(double smallest_pivot) const {
  for (Eigen::Index j = 0; j < scale_.size(); ++j) {
    if (scale_[j] == 0 || !(factors_.matrixLDLT()(j, j) > smallest_pivot)) return to_size(j);
  }
  return std::nullopt;
}

RISERVA_INLINE ColumnVector<> NormalEquations::solve(ColumnVector<> right) const {
  right.array() *= scale_.array();
  right = factors_.solve(right);
  right.array() *= scale_.array();
  return right;
}

RISERVA_INLINE Matrix<> NormalEquations::inverse() const {
  Matrix<> result(scale_.size(), scale_.size());
  for (Eigen::Index j = 0; j < scale_.size(); ++j)
    result.col(j) = solve(ColumnVector<>::Unit(scale_.size(), j));
  return result;
}

}  // namespace riserva::detail
#endif
