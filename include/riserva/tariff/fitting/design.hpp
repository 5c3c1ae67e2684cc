#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "riserva/tariff/book.hpp"

#if RISERVA_DEFINES(TARIFF)
#include <bit>

#include "riserva/core/huge_pages.hpp"
#include "riserva/core/limits.hpp"
#include "riserva/regression/glm.hpp"

namespace riserva::detail {

using Numbers = std::vector<double>;

/// What a tariff estimates.
struct DesignTerms {
  std::vector<std::vector<bool>> is_free{};  ///< By factor and level. A base or a fixed level is not.
  std::vector<Numbers> numbers{};            ///< By numeric term and row.
};

/// A tariff as a sparse regression: an intercept, a column for each free level, and one for each numeric
/// term. Rows of one profile share a row of the design, which changes no estimate.
///
/// No profile has two levels of one factor, so the largest factor's block of the normal equations is
/// diagonal. Its columns come last and are eliminated first, which leaves only the others to a dense solver.
class TariffDesign {
 public:
  TariffDesign(const TariffBook& book, const DesignTerms& terms)
      : width_(terms.is_free.size()), terms_(terms.numbers.size()) {
    number_columns(terms);
    if (columns_ > limits::tariff_levels || dense_ > limits::dense_levels) {
      refuse("the tariff has ", columns_, " coefficients, but the limits are ", limits::tariff_levels,
             ", and ", limits::dense_levels, " outside its largest factor. Group the levels into bands");
    }
    find_profiles(book, terms);
  }

  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t terms() const { return terms_; }
  [[nodiscard]] std::size_t profiles() const { return profiles_; }
  [[nodiscard]] std::size_t profile(std::size_t row) const { return rows_[row]; }

  /// 0, which is the intercept's, for a level that isn't free.
  [[nodiscard]] std::size_t column(std::size_t factor, std::size_t level) const {
    return level_columns_[factor][level];
  }
  [[nodiscard]] static std::size_t term_column(std::size_t term) { return 1 + term; }

  /// X b, by profile.
  [[nodiscard]] Numbers times(Numbers coefficients) const {
    Numbers values(profiles_, std::exchange(coefficients[0], 0));
    for (std::size_t p = 0; p < profiles_; ++p) {
      double sum = values[p];
      for (std::size_t f = 0; f < width_; ++f) sum += coefficients[entries_[p * width_ + f]];
      for (std::size_t t = 0; t < terms_; ++t) sum += coefficients[1 + t] * numbers_[p * terms_ + t];
      values[p] = sum;
    }
    return values;
  }

  /// The transpose of X times some values by profile.
  [[nodiscard]] Numbers sums(const Numbers& values) const {
    Numbers totals(columns_);
    double all = 0;
    for (std::size_t p = 0; p < profiles_; ++p) {
      all += values[p];
      for (std::size_t f = 0; f < width_; ++f) totals[entries_[p * width_ + f]] += values[p];
      for (std::size_t t = 0; t < terms_; ++t) totals[1 + t] += values[p] * numbers_[p * terms_ + t];
    }
    totals[0] = all;
    return totals;
  }

  /// The normal equations for some weights by profile.
  class Equations {
   public:
    Equations(const TariffDesign& design, const Numbers& weights)
        : cross_(zeros<double>(design.dense_, design.columns_ - design.dense_)),
          diagonal_(design.sums(weights)),
          dense_(reduced(design, weights)) {}

    /// A column that is zero, or as good as a combination of others.
    [[nodiscard]] std::optional<std::size_t> dependent_column(double smallest_pivot) const {
      for (std::size_t j = to_size(cross_.rows()); j < diagonal_.size(); ++j) {
        if (!(diagonal_[j] > 0)) return j;
      }
      return dense_.dependent_column(smallest_pivot);
    }

    [[nodiscard]] Numbers solve(Numbers right) const {
      const auto dense = to_size(cross_.rows());
      ColumnVector<> head(cross_.rows());
      std::copy_n(right.begin(), dense, head.data());
      for (std::size_t j = dense; j < right.size(); ++j) {
        for (std::size_t k = 0; k < dense; ++k) head.data()[k] -= at(cross_, k, j - dense) * right[j];
      }
      head = dense_.solve(std::move(head));
      std::copy_n(head.data(), dense, right.begin());
      for (std::size_t j = dense; j < right.size(); ++j) {
        right[j] /= diagonal_[j];
        for (std::size_t k = 0; k < dense; ++k) right[j] -= at(cross_, k, j - dense) * right[k];
      }
      return right;
    }

    /// The diagonal of the inverse.
    [[nodiscard]] Numbers variances() const {
      const auto dense = to_size(cross_.rows());
      const Matrix<> inverse = dense_.inverse();
      const Matrix<> spread = inverse.transpose() * cross_;
      Numbers all(diagonal_.size());
      for (std::size_t j = 0; j < all.size(); ++j) {
        all[j] = j < dense ? at(inverse, j, j) : 1 / diagonal_[j];
        for (std::size_t k = 0; j >= dense && k < dense; ++k)
          all[j] += at(cross_, k, j - dense) * at(spread, k, j - dense);
      }
      return all;
    }

   private:
    /// The Schur complement of the diagonal block. It leaves each column of `cross_` divided by its diagonal.
    Matrix<> reduced(const TariffDesign& design, const Numbers& weights) {
      const std::size_t dense = design.dense_;
      Matrix<> gram = zeros<double>(dense, dense);
      design.add_products(weights, gram, cross_);
      // A level's column has only ones, so its products with itself and with the intercept are its sum.
      for (std::size_t j = 0; j < diagonal_.size(); ++j) {
        if (j >= dense) at(cross_, 0, j - dense) = diagonal_[j];
        if (j < dense) at(gram, 0, j) = diagonal_[j];
        if (j < dense && j > design.terms_) at(gram, j, j) = diagonal_[j];
      }
      for (std::size_t j = 0; j < dense; ++j) {
        for (std::size_t k = 0; k < j; ++k) at(gram, j, k) = at(gram, k, j);
      }
      const Matrix<> plain = cross_.transpose();
      for (std::size_t j = dense; j < diagonal_.size(); ++j) {
        for (std::size_t k = 0; k < dense; ++k)
          at(cross_, k, j - dense) *= diagonal_[j] > 0 ? 1 / diagonal_[j] : 0;
      }
      const Matrix<> explained = Matrix<>(cross_.transpose()).transpose() * plain;
      for (std::size_t j = 0; j < dense; ++j) {
        const double whole = at(gram, j, j);
        for (std::size_t k = 0; k < dense; ++k) at(gram, k, j) -= at(explained, k, j);
        if (at(gram, j, j) < 1e-12 * whole) at(gram, j, j) = 0;
      }
      return gram;
    }

    Matrix<> cross_;
    Numbers diagonal_;
    NormalEquations dense_;
  };

 private:
  void number_columns(const DesignTerms& terms) {
    const auto free_levels = [&](std::size_t f) {
      return std::count(terms.is_free[f].begin(), terms.is_free[f].end(), true);
    };
    std::size_t largest = 0;
    for (std::size_t f = 0; f < width_; ++f) largest = free_levels(f) > free_levels(largest) ? f : largest;
    for (std::size_t f = 0; f < width_; ++f) {
      if (f != largest) order_.push_back(f);
    }
    if (width_ > 0) order_.push_back(largest);
    level_columns_.resize(width_);
    dense_ = columns_ = 1 + terms_;
    for (const std::size_t f : order_) {
      dense_ = columns_;
      for (const bool is_free : terms.is_free[f])
        level_columns_[f].push_back(is_free ? static_cast<std::uint32_t>(columns_++) : 0);
    }
  }

  /// By open addressing, since a tree of vectors would take most of the run's time.
  void find_profiles(const TariffBook& book, const DesignTerms& terms) {
    constexpr std::uint32_t vacant = ~0U;
    constexpr std::uint64_t mixer = 0x9E3779B97F4A7C15U;
    const std::size_t size = std::bit_ceil(2 * book.size());
    std::vector<std::uint32_t> slots;
    reserve_in_huge_pages(slots, size);
    slots.resize(size, vacant);
    std::vector<std::uint32_t> entry(width_);
    Numbers values(terms_);
    rows_.resize(book.size());
    reserve_in_huge_pages(entries_, book.size() * width_);
    const std::uint32_t* levels = book.columns().levels.data();
    for (std::size_t row = 0; row < book.size(); ++row, levels += width_) {
      std::uint64_t hash = 0;
      for (std::size_t k = 0; k < width_; ++k) {
        entry[k] = level_columns_[order_[k]][levels[order_[k]]];
        hash = (std::rotl(hash, 29) ^ entry[k]) * mixer;
      }
      for (std::size_t t = 0; t < terms_; ++t) {
        values[t] = terms.numbers[t][row];
        hash = (std::rotl(hash, 29) ^ std::rotl(std::bit_cast<std::uint64_t>(values[t]), 32)) * mixer;
      }
      const auto holds_it = [&](std::size_t p) {
        return std::equal(entry.begin(), entry.end(), entries_.data() + p * width_, std::equal_to<>()) &&
               std::equal(values.begin(), values.end(), numbers_.data() + p * terms_);
      };
      auto slot = static_cast<std::size_t>(hash >> 32U) & (size - 1);
      while (slots[slot] != vacant && !holds_it(slots[slot])) slot = (slot + 1) & (size - 1);
      if (slots[slot] == vacant) {
        slots[slot] = static_cast<std::uint32_t>(profiles_++);
        entries_.insert(entries_.end(), entry.begin(), entry.end());
        numbers_.insert(numbers_.end(), values.begin(), values.end());
      }
      rows_[row] = slots[slot];
    }
  }

  /// The upper triangle, but for the intercept and the levels' diagonal. A level that isn't free adds to the
  /// intercept's entries, which the caller overwrites, so that the inner loops needn't test for it.
  void add_products(const Numbers& weights, Matrix<>& gram, Matrix<>& cross) const {
    Numbers unused(dense_);
    for (std::size_t p = 0; p < profiles_; ++p) {
      const double weight = weights[p];
      const std::uint32_t* own = entries_.data() + p * width_;
      const double* values = numbers_.data() + p * terms_;
      for (std::size_t f = 0; f < width_; ++f) {
        const bool is_last = f + 1 == width_;
        double* column = own[f] == 0 ? unused.data()
                         : is_last   ? &at(cross, 0, own[f] - dense_)
                                     : &at(gram, 0, own[f]);
        for (std::size_t g = 0; g < f; ++g) column[own[g]] += weight;
        for (std::size_t t = 0; t < terms_; ++t) column[1 + t] += weight * values[t];
      }
      for (std::size_t t = 0; t < terms_; ++t) {
        for (std::size_t u = 0; u <= t; ++u) at(gram, 1 + u, 1 + t) += weight * values[t] * values[u];
      }
    }
  }

  std::size_t width_;
  std::size_t terms_;
  std::size_t columns_ = 0;
  std::size_t dense_ = 0;  ///< The columns before those of the largest factor.
  std::size_t profiles_ = 0;
  std::vector<std::size_t> order_;  ///< Of the factors, with the largest last.
  std::vector<std::vector<std::uint32_t>> level_columns_;
  std::vector<std::uint32_t> rows_;
  std::vector<std::uint32_t> entries_;  ///< Profile by profile, the column of each factor in `order_`.
  Numbers numbers_;
};

}  // namespace riserva::detail
#endif
