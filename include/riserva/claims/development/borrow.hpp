#pragma once

#include <optional>
#include <vector>

#include "riserva/claims/development/pattern.hpp"
#include "riserva/claims/development/share_curve.hpp"

// Factors from outside a triangle, placed on its ages and blended with its own.
namespace riserva::detail {

/// A factor for each step, tail periods included. Steps before the lender's first age have none.
template <RealNumber Real>
using LentFactors = std::vector<std::optional<Real>>;

inline Warning before_first_age(std::string place) {
  return {"before_first_age",
          "An origin is younger than the pattern's first age, so its factor is extrapolated. An exposure "
          "method leans on it less",
          std::move(place)};
}

/// The factors of the options' given pattern at a triangle's ages. Throws InputError if the ages differ and
/// may not be interpolated.
LentFactors<double> lent_factors(const Development& development, const Axes& axes, Warnings& warnings);

template <RealNumber Real, RealNumber Lent>
void borrow(DevelopmentPattern<Real>& pattern, const LentFactors<Lent>& lent,
            const Development& development) {
  for (std::size_t j = 0; j < lent.size(); ++j) {
    const double weight = development.pattern_weight_at(j);
    if (!lent[j]) continue;
    const Real factor(lent[j].value_or(Lent(1)));
    // Beyond its last age, a book has no factor of its own to blend.
    if (j >= pattern.steps.size()) {
      pattern.tail_steps.push_back(weight == 0 ? Real(1) : factor);
      continue;
    }
    auto& step = pattern.steps[j];
    if (step.source == FactorSource::selected || weight == 0) continue;
    // An age with no average of its own has nothing to blend.
    step.own_weight = step.average ? 1 - weight : 0;
    step.factor = step.own_weight * step.factor + (1 - step.own_weight) * factor;
    step.source = step.own_weight == 0 ? FactorSource::borrowed : FactorSource::blended;
  }
  while (!pattern.tail_steps.empty() && pattern.tail_steps.back() == 1) pattern.tail_steps.pop_back();
}

}  // namespace riserva::detail

#if RISERVA_DEFINES(CLAIMS)

namespace riserva::detail {

/// A given pattern's first age and its step, in months.
inline std::pair<int, int> months_of(const GivenPattern& given, const Development& development,
                                     const Axes& axes, Warnings& warnings) {
  const int step = given.step();
  const int first = given.to_ultimate.begin()->first;
  const int own = months_in(axes.ages().grain);
  if (given.unit == Grain::month || (!given.unit && step > 1)) {
    const int distance = given.to_ultimate.size() == 1 ? own : step;
    return {first == 0 ? distance : first, distance};
  }
  const bool is_coarser = !given.unit && development.interpolate != Interpolation::none && own < 12;
  const int unit = is_coarser ? 12 : months_in(given.unit.value_or(axes.ages().grain));
  const bool from_zero = first == 0 || (first > 1 && axes.ages().labels == AgeLabels::from_zero);
  const int months = (first + (from_zero ? step : 0)) * unit;
  const bool has_two_grains = axes.ages().grain != axes.origins()[0].grain();
  if (is_coarser ||
      (!given.unit && (has_two_grains || (first == 1 && axes.ages().labels == AgeLabels::from_zero)))) {
    warnings.push_back({"pattern_ages",
                        concat("The given pattern's age ", first, " is taken as ", months,
                               " months. To be sure, write its ages in months or give --factors-unit"),
                        ""});
  }
  return {months, step * unit};
}

RISERVA_INLINE LentFactors<double> lent_factors(const Development& development, const Axes& axes,
                                                Warnings& warnings) {
  const GivenPattern& given = development.pattern.value();
  const auto [first, step] = months_of(given, development, axes, warnings);
  std::vector<double> to_ultimate;
  to_ultimate.reserve(given.to_ultimate.size() + 1);
  for (const auto& entry : given.to_ultimate) to_ultimate.push_back(entry.second);
  // Shares that a spreadsheet added up may end a rounding away from 1.
  if (std::abs(to_ultimate.back() - 1) < 1e-12) to_ultimate.back() = 1;
  const int last = first + step * static_cast<int>(to_ultimate.size() - 1);
  const int needed = axes.age_in_months(axes.columns() - 1);
  bool is_used_later = false;
  for (std::size_t j = 0; j + 1 < axes.columns(); ++j)
    is_used_later = is_used_later || (axes.age_in_months(j) >= last && development.pattern_weight_at(j) > 0);
  if (is_used_later && to_ultimate.back() != 1 && last + step <= needed) {
    refuse("the given pattern ends at ", last, " months with a factor of ", to_ultimate.back(),
           " still to come, but the triangle runs to ", needed,
           " months. Extend the pattern, or give it a weight of 0 from that age on");
  }
  if (is_used_later && given.end_is_assumed) {
    warnings.push_back(
        {"short_pattern",
         concat("The given pattern ends at ", last, " months and the triangle at ", needed,
                ", so the later factors are 1. For the book's own, give the pattern a weight of 0 there"),
         ""});
  }
  if (to_ultimate.back() > 10)
    warnings.push_back({"odd_tail", concat("The given pattern ends with a factor of ", to_ultimate.back(),
                                           " still to come. Check whether its values are in per cent")});
  if (to_ultimate.back() != 1) to_ultimate.push_back(1);

  const int own_step = months_in(axes.ages().grain);
  const bool meets = own_step % step == 0 && (axes.ages().first - first) % step == 0;
  if (!meets && development.interpolate == Interpolation::none) {
    refuse("the given pattern has ages of ", first, ", ", first + step,
           " months and so on, but the triangle has ", axes.age_in_months(0), ", ", axes.age_in_months(1),
           ". Say --interpolate linear, or give the same ages");
  }
  // A pattern is for origins like the book's, unless its steps are longer than those.
  const Grain own = axes.origins()[0].grain();
  const LossTiming timing{given.origins ? months_in(*given.origins) : std::max<>(step, months_in(own)),
                          development.origins};
  if (given.origins.value_or(own) != own && development.interpolate == Interpolation::none)
    refuse("the given pattern is for origins of a ", name_of(*given.origins), ", but the book's are of a ",
           name_of(own),
           ", whose losses have another mean age. Say --interpolate linear to carry it over, or make it on "
           "the book's grain");
  const ShareCurve<double> curve(to_ultimate, first, step, timing, development.interpolate);
  const auto factors = factors_along(curve, axes, development.origins);
  LentFactors<double> lent(factors.begin(), factors.end());
  const bool is_carried_back = first <= step && development.interpolate != Interpolation::none;
  if (const Period newest = axes.origins().back(); is_carried_back &&
                                                   axes.valuation() - newest.first() + 1 < first &&
                                                   development.pattern_weight_at(0) > 0)
    warnings.push_back(before_first_age(concat("origin ", newest)));
  std::vector<std::string> early;
  for (std::size_t j = 0; j < lent.size() && axes.age_in_months(j) < first && !is_carried_back; ++j) {
    if (j + 1 >= axes.columns())
      refuse("the given pattern starts at ", first,
             " months, after the triangle's last age. Give earlier ages");
    lent[j].reset();
    if (development.pattern_weight_at(j) > 0) early.push_back(concat("age ", axes.age(j)));
  }
  warn_at(warnings, early, "short_pattern",
          "The given pattern starts later than an age, which keeps the book's own factor");
  return lent;
}

}  // namespace riserva::detail
#endif
