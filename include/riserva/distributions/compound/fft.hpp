#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <unsupported/Eigen/FFT>
#include <vector>

#include "riserva/distributions/compound/lattice.hpp"

namespace riserva::detail {

/// Real transforms of at least twice the grid's length, so that two amounts on it never wrap round.
class PaddedFft {
 public:
  using Spectrum = std::vector<std::complex<double>>;

  explicit PaddedFft(std::size_t points) : length_(std::bit_ceil(std::max<std::size_t>(2 * points, 32))) {
    if (const std::size_t shorter = length_ / 8 * 5; shorter >= 2 * points) length_ = shorter;
    engine_.SetFlag(Eigen::FFT<double>::HalfSpectrum);
  }

  [[nodiscard]] std::size_t length() const { return length_; }

  Spectrum forward(const std::vector<double>& values) {
    buffer_.assign(length_, 0);
    std::copy(values.begin(), values.end(), buffer_.begin());
    Spectrum spectrum(length_ / 2 + 1);
    engine_.fwd(spectrum.data(), buffer_.data(), static_cast<Eigen::Index>(length_));
    return spectrum;
  }

  /// Valid until the next call.
  const std::vector<double>& inverse(const Spectrum& spectrum) {
    engine_.inv(buffer_.data(), spectrum.data(), static_cast<Eigen::Index>(length_));
    return buffer_;
  }

 private:
  std::size_t length_;
  Eigen::FFT<double> engine_;
  std::vector<double> buffer_;
};

/// The log of the count's generating function at 1 + u.
inline std::complex<double> log_generating(const CountModel& count, std::complex<double> u) {
  if (count.family == CountFamily::poisson) return count.size * u;
  const std::complex<double> z = -count.odds * u;
  const double power = count.family == CountFamily::binomial ? count.size : -count.size;
  const double squared = z.real() * (2 + z.real()) + z.imag() * z.imag();
  const double log_size = squared > -0.5 ? std::log1p(squared) / 2 : std::log(std::abs(1.0 + z) + 1e-300);
  return {power * log_size, power * std::atan2(z.imag(), 1 + z.real())};
}

/// exp(z) - 1, with all its digits when z is small.
inline std::complex<double> exp_less_one(std::complex<double> z) {
  const double half = std::sin(z.imag() / 2);
  return {std::expm1(z.real()) * std::cos(z.imag()) - 2 * half * half,
          std::exp(z.real()) * std::sin(z.imag())};
}

/// The total's probabilities on the grid, which rounding may leave just below 0. The transform gives them
/// modulo its length, so a grid may start anywhere below the mass. Totals beyond the
/// padded length wrap round to the start and lower the mean, which bounds their mass. If there is any,
/// the work is redone with the masses tilted by exp(-θk), which damps what wraps.
inline std::vector<double> compound_by_fft(const CountModel& count, const Lattice& claim,
                                           const GridPlan& plan) {
  const std::size_t points = plan.points;
  PaddedFft fft(points);
  const auto length = static_cast<double>(fft.length());
  std::vector<double> masses = claim.masses;
  masses[0] = -claim.above_zero;
  // Where claims are rare, the mass at 0 is kept out of the transform, so that its rounding doesn't swamp
  // them.
  const bool is_rare = plan.first == 0 && count.mean() * claim.above_zero < 1;
  const auto transform = [&](double tilt) {
    auto spectrum = fft.forward(masses);
    for (auto& u : spectrum) {
      const std::complex<double> log_value = log_generating(count, u) + tilt * plan.first;
      u = is_rare                   ? exp_less_one(log_value)
          : log_value.real() < -100 ? 0
                                    : std::polar(std::exp(log_value.real()), log_value.imag());
    }
    std::vector<double> total = fft.inverse(spectrum);
    if (is_rare) total[0] += 1;
    std::rotate(total.begin(), total.begin() + static_cast<std::ptrdiff_t>(std::fmod(plan.first, length)),
                total.end());
    return total;
  };
  const auto moment = [](const std::vector<double>& values, int order) {
    double sum = 0;
    for (std::size_t k = 0; k < values.size(); ++k)
      sum += whole_power(static_cast<double>(k), order) * values[k];
    return sum;
  };

  // Claims beyond the grid are left out, so the total's own mass may be below 1.
  const double missing = std::min<>(moment(masses, 0), 0.0);
  const double held = std::exp(log_generating(count, missing).real());
  const double mean = held * count.mean() * moment(masses, 1) / std::max<>(1 - count.odds * missing, 1e-300);
  std::vector<double> total = transform(0);
  const double wrapped = (mean - held * plan.first - moment(total, 1)) / length;
  total.resize(points);
  const double scale = std::min<>(1.0, count.mean() * claim.above_zero);
  if (wrapped <= 1e-12 * scale * (1 + plan.first / length)) return total;

  const double tilt = std::min<>(std::log(wrapped / (1e-13 * scale)), 24.0) / length;
  for (std::size_t k = 1; k < masses.size(); ++k) masses[k] *= std::exp(-tilt * static_cast<double>(k));
  const std::vector<double> tilted = transform(tilt);
  for (std::size_t k = 0; k < points; ++k) total[k] = tilted[k] * std::exp(tilt * static_cast<double>(k));
  return total;
}

}  // namespace riserva::detail
