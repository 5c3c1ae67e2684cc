#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "riserva/tariff/fitting/design.hpp"

#if RISERVA_DEFINES(TARIFF)

namespace riserva::detail {

/// What is modelled, by row: amount / weight has the mean offset · exp(X b), and a variance of
/// dispersion · mean^power / weight. A row of weight 0 is left out.
struct TariffResponse {
  Numbers amounts;
  Numbers weights;
  Numbers offsets;  ///< Empty if all are 1.
  double power = 1;

  [[nodiscard]] double offset(std::size_t row) const { return offsets.empty() ? 1 : offsets[row]; }
};

inline double raised(double x, double power) { return power == 0 ? 1 : power == 1 ? x : std::pow(x, power); }

/// (exp(rate · x) - 1) / rate, which is x at a rate of 0.
inline double growth_over(double rate, double x) { return rate == 0 ? x : std::expm1(rate * x) / rate; }

/// The quasi-likelihood of a mean, up to a term in the response alone.
inline double quasi_likelihood(double amount, double weight, double mean, double power) {
  if (power == 1) return (amount == 0 ? 0 : amount * std::log(mean)) - weight * mean;
  const double log_mean = std::log(mean);
  return amount * growth_over(1 - power, log_mean) - weight * growth_over(2 - power, log_mean);
}

/// The maximum of Wedderburn's quasi-likelihood, by Newton's method on the profiles' sums.
class TariffModel {
 public:
  /// Throws InputError, naming a level that duplicates others, or if there is no maximum. `design` must
  /// outlive the model.
  TariffModel(const TariffBook& book, const TariffDesign& design, const TariffResponse& response)
      : design_(design), power_(response.power), amounts_(design.profiles()), weights_(design.profiles()) {
    double amount = 0;
    double weight = 0;
    for (std::size_t row = 0; row < book.size(); ++row) {
      if (response.weights[row] == 0) continue;
      const double scale = raised(response.offset(row), 1 - power_);
      amount += response.amounts[row] * scale;
      weight += response.weights[row] * response.offset(row) * scale;
      amounts_[design.profile(row)] += response.amounts[row] * scale;
      weights_[design.profile(row)] += response.weights[row] * response.offset(row) * scale;
    }
    // In units of the overall mean, powers of the means stay far from overflow.
    const double unit = check_positive("the total cost", amount) / weight;
    for (double& part : amounts_) part /= unit;
    const Numbers log_means = climb(book, response);
    coefficients[0] += std::log(unit);
    means_.resize(log_means.size());
    for (std::size_t p = 0; p < means_.size(); ++p)
      means_[p] = check_finite("a fitted mean", unit * std::exp(log_means[p]));
  }

  /// Of a row, before its offset.
  [[nodiscard]] double mean(std::size_t row) const { return means_[design_.profile(row)]; }

  /// Of the coefficients, at a dispersion of 1.
  [[nodiscard]] Numbers variances() const {
    Numbers information(means_.size());
    for (std::size_t p = 0; p < means_.size(); ++p)
      information[p] = weights_[p] * raised(means_[p], 2 - power_);
    return TariffDesign::Equations(design_, information).variances();
  }

  Numbers coefficients;

 private:
  /// Each level's own ratio, shrunk, is a start that saves a few steps and is never wild.
  [[nodiscard]] Numbers start(std::size_t terms) const {
    const Numbers amounts = design_.sums(amounts_);
    const Numbers weights = design_.sums(weights_);
    Numbers guess(design_.columns());
    for (std::size_t j = 1 + terms; j < guess.size(); ++j)
      guess[j] = weights[j] > 0 ? std::log(std::clamp(amounts[j] / weights[j], 0.5, 2.0)) : 0;
    return guess;
  }

  Numbers climb(const TariffBook& book, const TariffResponse& response) {
    coefficients = start(design_.terms());
    Numbers log_means = design_.times(coefficients);
    const std::size_t count = log_means.size();
    Numbers gained(count);
    Numbers spent(count);
    Numbers work(count);
    for (int iteration = 0; iteration < 200; ++iteration) {
      for (std::size_t p = 0; p < count; ++p) {
        const double mean = weights_[p] > 0 ? std::exp(log_means[p]) : 1;
        const double scale = power_ == 1 ? 1 : power_ == 2 ? 1 / mean : std::exp((1 - power_) * log_means[p]);
        gained[p] = weights_[p] > 0 ? amounts_[p] * scale : 0;
        spent[p] = weights_[p] > 0 ? weights_[p] * mean * scale : 0;
        work[p] = (power_ - 1) * gained[p] + (2 - power_) * spent[p];
      }
      // Fisher's scoring takes over where the function isn't concave.
      TariffDesign::Equations equations(design_, work);
      const bool is_newton = !equations.dependent_column(iteration == 0 ? 1e-9 : 1e-13);
      if (!is_newton && iteration == 0) check_rank(book, response);
      if (!is_newton) equations = TariffDesign::Equations(design_, spent);
      if (equations.dependent_column(1e-13)) break;
      for (std::size_t p = 0; p < count; ++p) work[p] = gained[p] - spent[p];
      const Numbers step = equations.solve(design_.sums(work));
      const Numbers move = design_.times(step);
      double size = 0;
      double lowest = 0;
      for (std::size_t p = 0; p < count; ++p) {
        if (weights_[p] == 0) continue;
        if (!(std::abs(move[p]) <= size)) size = std::abs(move[p]);
        lowest = std::min<>(lowest, log_means[p]);
      }
      // A mean of e^-30 times the book's is on its way to 0.
      if (!std::isfinite(size) || lowest < -30) break;
      const auto gain = [&](double share) {
        double sum = 0;
        for (std::size_t p = 0; p < count; ++p) {
          if (weights_[p] > 0)
            sum += gained[p] * growth_over(1 - power_, share * move[p]) -
                   spent[p] * growth_over(2 - power_, share * move[p]);
        }
        return sum;
      };
      // Between powers of 1 and 2, a Newton step that moves no log mean by more than 1 always gains.
      const double safe = is_newton && power_ >= 1 && power_ <= 2 ? 1 : 1e-6;
      double share = size > 3 ? 3 / size : 1;
      while (share * size > safe && !(gain(share) > 0)) share /= 2;
      for (std::size_t j = 0; j < step.size(); ++j) coefficients[j] += share * step[j];
      for (std::size_t p = 0; p < count; ++p) log_means[p] += share * move[p];
      // Newton's next step would be about the square of this one.
      if (size < (is_newton ? 1e-6 : 1e-10)) return log_means;
    }
    refuse("the tariff's fit did not converge: too many profiles have no claims for a variance power of ",
           power_, ", so some premiums sink towards 0. Merge thin levels, or drop a factor");
  }

  void check_rank(const TariffBook& book, const TariffResponse& response) const {
    Numbers used = weights_;
    for (double& weight : used) weight = weight > 0 ? 1 : 0;
    const auto dependent = TariffDesign::Equations(design_, used).dependent_column(1e-11);
    if (!dependent) return;
    const auto& factors = book.factors();
    // Whether each level of `finer` occurs with only one level of `coarser`.
    const auto decides = [&](std::size_t finer, std::size_t coarser) {
      std::vector<std::optional<std::size_t>> partners(factors[finer].levels.size());
      for (std::size_t row = 0; row < book.size(); ++row) {
        if (response.weights[row] == 0) continue;
        auto& partner = partners[book.level_of(row, finer)];
        if (partner && *partner != book.level_of(row, coarser)) return false;
        partner = book.level_of(row, coarser);
      }
      return factors[coarser].levels.size() > 1;
    };
    for (std::size_t f = 0; f < factors.size(); ++f) {
      for (std::size_t k = 0; k < factors[f].levels.size(); ++k) {
        if (*dependent == 0 || design_.column(f, k) != *dependent) continue;
        for (std::size_t other = 0; other < factors.size(); ++other) {
          if (other == f || factors[other].levels.size() == 1 || !(decides(other, f) || decides(f, other)))
            continue;
          refuse("the factors ", quote(factors[std::min<>(f, other)].name), " and ",
                 quote(factors[std::max<>(f, other)].name), " duplicate each other, so ",
                 level_label(factors[f], k), " has no effect of its own. Drop one of them");
        }
        refuse(level_label(factors[f], k),
               " duplicates levels of the other factors, so its effect can't be told from theirs. Merge it "
               "with another level, or drop a factor");
      }
    }
    if (*dependent == 0) refuse("a base level has no rows to fit. Merge it with another level");
    refuse("numeric term ", *dependent,
           " is constant, or follows from the factors and the terms before it. Drop it");
  }

  const TariffDesign& design_;
  double power_;
  Numbers amounts_;
  Numbers weights_;
  Numbers means_;
};

/// How a model fits the rows as given, which the profiles' sums don't show.
struct RowFit {
  std::size_t rows = 0;
  double pearson = 0;
  double quasi_likelihood = 0;
  std::optional<double> deviance =
      0;  ///< Empty if a response has none: a negative one, or 0 from a power of 2 up.

  RowFit(const TariffResponse& response, const std::function<double(std::size_t)>& mean_of) {
    const double power = response.power;
    for (std::size_t row = 0; row < response.weights.size(); ++row) {
      const double weight = response.weights[row];
      if (weight == 0) continue;
      const double amount = response.amounts[row];
      const double mean = mean_of(row) * response.offset(row);
      const double own = detail::quasi_likelihood(amount, weight, mean, power);
      ++rows;
      pearson += (amount - weight * mean) * (amount - weight * mean) / (weight * raised(mean, power));
      quasi_likelihood += own;
      if (amount < 0 || (amount == 0 && power >= 2)) deviance.reset();
      if (!deviance) continue;
      const double best = amount > 0   ? detail::quasi_likelihood(amount, weight, amount / weight, power)
                          : power == 1 ? 0
                                       : weight / (2 - power);
      *deviance += 2 * (best - own);
    }
    if (deviance) deviance = std::max<>(*deviance, 0.0);
  }
};

}  // namespace riserva::detail
#endif
