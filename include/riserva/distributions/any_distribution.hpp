#pragma once

#include <functional>
#include <memory>
#include <type_traits>

#include "riserva/distributions/laws/law_of.hpp"

namespace riserva {

namespace detail {

/// What a distribution is of, as far as is known, so that a model whose parts don't match is caught.
struct LossBasis {
  bool is_year_total = false;
  double fitted_above = 0;  ///< It is from the ground up, but was fitted to claims above this amount.
  std::function<double(double)> whole_cdf{};  ///< Of the whole claim, if this is a part of one.
};

}  // namespace detail

/// Holds any Distribution, with its closed forms. Copies share it, and it never changes.
class AnyDistribution {
 public:
  template <class D>
    requires(!std::same_as<D, AnyDistribution> && Distribution<D>)
  AnyDistribution(const D& d) : held_(std::make_shared<Held<detail::LawOf<D>>>(detail::law_of(d))) {
    if constexpr (requires {
                    { d.loss_basis() } -> std::convertible_to<detail::LossBasis>;
                  })
      basis_ = d.loss_basis();
  }

  AnyDistribution(const AnyDistribution& d, detail::LossBasis basis)
      : held_(d.held_), basis_(std::move(basis)) {}

  [[nodiscard]] const detail::LossBasis& loss_basis() const { return basis_; }

  [[nodiscard]] double mean() const { return held_->mean(); }
  [[nodiscard]] double variance() const { return held_->variance(); }
  [[nodiscard]] double skewness() const { return held_->skewness(); }
  [[nodiscard]] double cdf(double x) const { return held_->cdf(x); }
  [[nodiscard]] double survival(double x) const { return held_->survival(x); }
  [[nodiscard]] double quantile(double probability) const {
    return held_->quantile(kit::check_probability("the probability", probability));
  }

  /// See `layer_moment`. A band may also run downwards.
  [[nodiscard]] double band_moment(double from, double to, int order) const {
    return held_->band_moment(from, to, order);
  }
  double draw(RandomStream& stream) const { return held_->draw(stream); }

 private:
  struct Verbs {
    virtual ~Verbs() = default;
    [[nodiscard]] virtual double mean() const = 0;
    [[nodiscard]] virtual double variance() const = 0;
    [[nodiscard]] virtual double skewness() const = 0;
    [[nodiscard]] virtual double cdf(double x) const = 0;
    [[nodiscard]] virtual double survival(double x) const = 0;
    [[nodiscard]] virtual double quantile(double probability) const = 0;
    [[nodiscard]] virtual double band_moment(double from, double to, int order) const = 0;
    virtual double draw(RandomStream& stream) const = 0;
  };

  template <class Law>
  struct Held final : Verbs {
    explicit Held(Law given) : law(std::move(given)) {}
    [[nodiscard]] double mean() const override { return detail::finite_moment(law.mean(), 1); }
    [[nodiscard]] double variance() const override { return detail::finite_moment(law.variance(), 2); }
    [[nodiscard]] double skewness() const override {
      return detail::finite_moment(detail::law_skewness(law), 3);
    }
    [[nodiscard]] double cdf(double x) const override { return law.cdf(x); }
    [[nodiscard]] double survival(double x) const override { return detail::law_survival(law, x); }
    [[nodiscard]] double quantile(double probability) const override { return law.quantile(probability); }
    [[nodiscard]] double band_moment(double from, double to, int order) const override {
      return detail::law_band(law, from, to, order);
    }
    double draw(RandomStream& stream) const override { return detail::law_draw(law, stream); }

    Law law;
  };

  std::shared_ptr<const Verbs> held_;
  detail::LossBasis basis_;
};

}  // namespace riserva
