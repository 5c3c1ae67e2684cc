#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "riserva/claims/development/develop.hpp"
#include "riserva/claims/development/interim.hpp"
#include "riserva/claims/tail/attach.hpp"

namespace riserva {
namespace kit {

/// A method's own change to the averaged factors, tail included, given the triangle that they came from.
template <RealNumber Real>
using Refinement = std::function<void(DevelopmentPattern<Real>&, const Triangle<Real, Cumulative>&)>;

}  // namespace kit

namespace detail {

/// Refuses a pattern if an origin has yet to go through a step that no origin was seen to take.
template <RealNumber Real>
void check_steps_observed(const DevelopmentPattern<Real>& pattern,
                          const Triangle<Real, Cumulative>& triangle) {
  const Axes& axes = pattern.axes;
  for (std::size_t i = triangle.rows(); i-- > 0;) {
    for (std::size_t j = triangle.latest_column(i); j < pattern.steps.size(); ++j) {
      if (pattern.steps[j].source != FactorSource::unobserved) continue;
      const auto regular = pattern.regular ? std::nullopt : regular_part(triangle);
      if (regular && regular->axes().valuation() == axes.valuation())
        refuse("some diagonals stand between the regular ones, so origin ", axes.origins()[i],
               " has no factor from age ", axes.age(j), ". Say --age-grain ",
               name_of(regular->axes().ages().grain), " to leave them out");
      refuse(
          "no origin has values at both age ", axes.age(j), " and age ", axes.age(j + 1),
          ", so there is no factor to take origin ", axes.origins()[i], " through that step. ",
          regular
              ? "The last diagonal is a short one. Say --interpolate linear, or state an earlier --valuation"
              : "Fill in the values, or give the factor with --factor. For a short last diagonal, see "
                "--interpolate. Claims' balances then also need the last step's length as --age-grain");
    }
  }
}

/// The factors of a history's pool, at the ages of `axes`.
template <RealNumber Real>
LentFactors<Real> pooled_factors(const DevelopmentPattern<Real>& pool, const Axes& axes) {
  if (pool.axes.ages().grain != axes.ages().grain || pool.axes.ages().first != axes.ages().first ||
      pool.axes.columns() < axes.columns())
    refuse(
        "the pool lacks some of this book's ages, so it can't lend its factors. Give all segments the same "
        "ages");
  LentFactors<Real> lent;
  for (std::size_t j = 0; j < pool.steps.size() + pool.tail_steps.size(); ++j) {
    const bool is_known = j >= pool.steps.size() || pool.steps[j].source != FactorSource::unobserved;
    lent.push_back(is_known || j + 1 >= axes.columns() ? std::optional<Real>(pool.factor(j)) : std::nullopt);
  }
  return lent;
}

template <RealNumber Real>
DevelopmentPattern<Real> own_pattern(const LossHistory<Real>& history, const Development& development,
                                     const Tail& tail, const Refinement<Real>& refine) {
  auto pattern = develop(history.triangle, development);
  attach_tail(pattern, tail, history);
  if (refine) refine(pattern, history.triangle);
  return pattern;
}

/// The pool takes the options and the tail. An exclusion of an origin that this book lacks is the pool's
/// alone.
template <RealNumber Real>
DevelopmentPattern<Real> pooled_pattern(const LossHistory<Real>& history,
                                        const Triangle<Real, Cumulative>& pool, Development development,
                                        const Tail& tail, const Refinement<Real>& refine) {
  if (development.pattern) refuse("both a pool and a given pattern would lend their factors. Keep one");
  if (tail.kind() == TailKind::reserve)
    refuse("a tail reserve belongs to one book, so it can't be pooled. Give the tail as a factor");
  const auto shared = own_pattern<Real>({pool, history.losses, pool.latest(), {}}, development, tail, refine);
  const Axes& axes = history.triangle.axes();
  const auto is_absent = [&](Period origin, int age) {
    const auto row = axes.find_row(origin);
    return !row || axes.is_future(*row, pool.axes().column(age) + 1);
  };
  std::erase_if(development.exclude, [&](const RatioPlace& r) { return is_absent(r.origin, r.age); });
  std::erase_if(development.weights, [&](const RatioWeight& r) { return is_absent(r.origin, r.age); });
  std::erase_if(development.exclude_origins, [&](Period origin) { return !axes.find_row(origin); });
  std::erase_if(development.factors,
                [&](const auto& f) { return pool.axes().column(f.first) + 1 >= axes.columns(); });
  auto pattern = average_ratios(history.triangle, development);
  borrow(pattern, pooled_factors(shared, axes), development);
  // A tail that was asked for stands whole, whatever weight the pool has.
  if (pool.columns() == axes.columns()) pattern.tail_steps = shared.tail_steps;
  settle_factors(pattern, history.triangle, development);
  for (Warning warning : shared.warnings) {
    warning.place = concat("the pool", warning.place.empty() ? "" : ", ", warning.place);
    pattern.warnings.push_back(std::move(warning));
  }
  return pattern;
}

/// Whether a given pattern has ages between the regular ones, which it would lose on the way through those.
inline bool has_other_ages(const Development& development, const Axes& regular) {
  const auto& given = development.pattern;
  if (!given || (!given->unit && given->step() == 1)) return false;
  const int unit = months_in(given->unit.value_or(Grain::month));
  const int step = months_in(regular.ages().grain);
  return given->step() * unit < step ||
         (unit == 1 && (given->to_ultimate.begin()->first - regular.ages().first) % step != 0);
}

/// Whether such a pattern leaves the regular diagonals nothing to add.
inline bool stands_alone(const Development& development, const Axes& regular) {
  if (!has_other_ages(development, regular) || !development.pattern_weights.empty() ||
      !development.factors.empty())
    return false;
  const GivenPattern& given = development.pattern.value();
  return given.to_ultimate.begin()->first <= given.step() ||
         given.step() * months_in(given.unit.value_or(Grain::month)) < months_in(regular.ages().grain);
}

template <RealNumber Real>
void warn_of_young_origins(DevelopmentPattern<Real>& pattern, const Triangle<Real, Cumulative>& triangle) {
  std::vector<std::string> early;
  std::vector<std::string> overtaken;
  for (std::size_t i = 0; i < triangle.rows(); ++i) {
    const std::size_t j = triangle.latest_column(i);
    const std::string place = concat("origin ", pattern.axes.origins()[i]);
    if (pattern.regular && pattern.axes.age_in_months(j) < pattern.regular->axes.ages().first)
      early.push_back(place);
    if (pattern.earned_share(i) < 1 && pattern.to_ultimate(j) * pattern.earned_share(i) < 1)
      overtaken.push_back(place);
  }
  if (!early.empty()) add_warnings(pattern.warnings, {before_first_age(join(early))});
  warn_at(
      pattern.warnings, overtaken, "earned_below_latest",
      "The pattern says that more has developed than has been earned, so the earned ultimate is below the "
      "latest value. Check that losses happen evenly, and the basis of the origins");
}

}  // namespace detail

namespace kit {

/// The factors and the tail that a method projects with: the history's own, its pool's or given ones, at the
/// triangle's own ages. Throws InputError if an origin has a step ahead that has no factor.
template <RealNumber Real>
DevelopmentPattern<Real> choose_pattern(const LossHistory<Real>& history, const Development& development,
                                        const Tail& tail,
                                        const std::type_identity_t<Refinement<Real>>& refine = {}) {
  if (!development.pattern_weights.empty() && !development.pattern && !history.pool)
    refuse("there are weights for a borrowed pattern, but none to borrow. Give a pattern or a pool");
  auto regular =
      development.interpolate == Interpolation::none ? std::nullopt : detail::regular_part(history.triangle);
  if (regular && detail::stands_alone(development, regular->axes())) regular.reset();
  if (regular && tail.kind() == TailKind::reserve)
    refuse("a tail reserve is for a regular valuation, and can't be interpolated. Give the tail as a factor");
  const auto fit = [&](const LossHistory<Real>& basis) {
    if (!history.pool) return detail::own_pattern(basis, development, tail, refine);
    const auto pool = regular ? detail::regular_part(*history.pool).value_or(*history.pool) : *history.pool;
    return detail::pooled_pattern(basis, pool, development, tail, refine);
  };
  auto pattern = regular ? fit({*regular, history.losses, {}, {}}) : fit(history);
  if (development.decimals && tail.kind() != TailKind::reserve)
    detail::round_factors(pattern, *development.decimals);
  if (regular && detail::has_other_ages(development, regular->axes()))
    pattern.warnings.push_back(
        {"pattern_resampled",
         "To be joined with the book's own factors, the given pattern was taken at the regular ages, and "
         "interpolated from there. Its values between those ages are not kept"});
  if (regular) pattern = detail::interpolated(std::move(pattern), history.triangle.axes(), development);
  if (const Ages& ages = pattern.axes.ages(); !regular && !development.factors.empty() &&
                                              ages.labels != AgeLabels::months &&
                                              ages.first < months_in(ages.grain))
    pattern.warnings.push_back(
        {"pattern_ages",
         concat("Ages are counted back from the valuation, so age ", pattern.axes.age(0), " is ", ages.first,
                " months. Check that the selected factors are for such ages, and not for year ends")});
  detail::check_steps_observed(pattern, history.triangle);
  if (development.cover == Cover::earned)
    pattern.earned = detail::earned_shares(pattern.axes, development.origins);
  if (development.cover == Cover::earned && !history.accounts.empty() && history.accounts.back().exposure)
    detail::warn_of_written_exposure(pattern.warnings, pattern.axes, development.origins);
  detail::warn_of_young_origins(pattern, history.triangle);
  return pattern;
}
RISERVA_INSTANCE(DevelopmentPattern<> choose_pattern<double>(const LossHistory<double>&, const Development&,
                                                             const Tail&, const Refinement<double>&));

/// The same, with the factors taken from another triangle of the same shape, such as amounts per claim.
template <RealNumber Real>
DevelopmentPattern<Real> choose_pattern_from(const Triangle<Real, Cumulative>& basis,
                                             const LossHistory<Real>& history, const Development& development,
                                             const Tail& tail) {
  if (history.pool)
    refuse("this method restates its triangle, so it can't take a pool's factors. Leave out --pooled");
  // An origin with no volume has no cells in `basis`, and stands at 0.
  const auto cell = [&](std::size_t i, std::size_t j) -> std::optional<Real> {
    if (basis.is_observed(i, j) || j != history.triangle.latest_column(i)) return basis.find(i, j);
    return Real(0);
  };
  LossHistory<Real> restated{{basis.axes(), cell}, history.losses, history.latest, {}};
  if (tail.kind() != TailKind::reserve) return choose_pattern(restated, development, tail);
  // The reserve is in the history's money, so it is scaled by the history's values.
  const auto scale_reserve = [&](DevelopmentPattern<Real>& pattern,
                                 const Triangle<Real, Cumulative>& triangle) {
    if (triangle.columns() != basis.columns())
      refuse("a tail reserve can't be interpolated. Give the tail as a factor");
    attach_tail(pattern, tail, history);
  };
  return choose_pattern(restated, development, Tail(), scale_reserve);
}

}  // namespace kit

}  // namespace riserva
