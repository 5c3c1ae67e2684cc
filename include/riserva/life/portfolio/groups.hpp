#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "riserva/core/huge_pages.hpp"
#include "riserva/life/portfolio/policy.hpp"

// What policies share, whatever the basis. A reserve is linear in the benefits and the premiums, and
// far fewer kinds of each occur than pairs of them. So a valuation rolls back each kind once, for an
// amount of 1, into one list of values, where every policy already knows its places.
namespace riserva::detail {

/// A policy without its id, amounts and duration. A term or a year of 0 stands for none.
struct PolicyTerms {
  LifeProduct product = LifeProduct::term;
  std::uint8_t age = 0;
  std::uint8_t term = 0;
  std::uint8_t premium_term = 0;
  std::uint8_t deferral = 0;
  std::uint8_t frequency = 1;  ///< Also the steps in a year on which it is valued.
  std::uint8_t guarantee = 0;
  Lives lives = Lives::single;
  std::uint8_t second_age = 0;
  Alive alive = Alive::both;
  std::uint16_t risk_class = 0;  ///< Positions among the classes.
  std::uint16_t second_class = 0;
  std::uint16_t issue_year = 0;
  double escalation = 0;

  bool operator==(const PolicyTerms&) const = default;

  /// Without the names of its classes.
  [[nodiscard]] LifePolicy policy(double sum_assured = 1, double duration = 0) const;

  /// Whether it is on one life, and pays once a year while that life lasts.
  [[nodiscard]] bool is_plain() const { return frequency == 1 && guarantee == 0 && lives == Lives::single; }
  [[nodiscard]] std::size_t state() const { return static_cast<std::size_t>(alive); }

  struct Hash {
    std::size_t operator()(const PolicyTerms& terms) const noexcept;
  };
};

/// One kind of benefits, or of premiums.
struct PolicyLeg {
  PolicyTerms terms{};  ///< Premiums have their own term as `term`, and a `premium_term` only if single.
  bool is_premiums = false;
  std::uint32_t first_step = UINT32_MAX;  ///< The steps in use, from 0.
  std::uint32_t last_step = 0;
  std::uint32_t first = 0;  ///< Where its values start.

  /// Its values for each step are those of a ReserveStretch. Where one is the same as the next, as
  /// it is when nothing is paid between them, it is stored once.
  [[nodiscard]] bool pays_at_start() const {
    return is_premiums || terms.product == LifeProduct::annuity_in_advance;
  }
  [[nodiscard]] bool pays_at_end() const { return terms.product == LifeProduct::annuity_in_arrears; }
  [[nodiscard]] std::uint32_t stride() const { return pays_at_start() || pays_at_end() ? 2 : 1; }

  /// Premiums that have ended stay at the 0 of their last anniversary.
  [[nodiscard]] std::uint32_t step_at(std::uint32_t step) const {
    return terms.term == 0 ? step
                           : std::min<std::uint32_t>(step, std::uint32_t{terms.term} * terms.frequency);
  }

  /// The reserve lies on the line from this value to the next.
  [[nodiscard]] std::uint32_t position(std::uint32_t step, bool is_within) const {
    return first + stride() * (step_at(step) - first_step) + (pays_at_start() && is_within ? 1 : 0);
  }
};

/// The policies that differ only in their amounts and durations.
struct PolicyCohort {
  PolicyTerms terms{};
  std::uint32_t benefits = 0;  ///< Positions among the legs.
  std::uint32_t premiums = 0;
};

struct PolicyRow {
  double sum_assured = 0;
  double duration = 0;
  std::uint32_t cohort = 0;
  std::uint32_t benefits_at = 0;  ///< Positions among the values.
  std::uint32_t premiums_at = 0;
  std::uint16_t step = 0;  ///< The duration in steps, rounded down.
  std::uint16_t steps_per_year = 1;
};

/// A figure for each policy, which takes no room while all have the usual one.
template <class Figure>
class SparseColumn {
 public:
  explicit SparseColumn(Figure usual = {}) : usual_(usual) {}

  /// Positions must rise.
  void set(std::size_t k, const Figure& figure, std::size_t expected_size) {
    if (figure == usual_) return;
    if (figures_.empty()) reserve_in_huge_pages(figures_, expected_size);
    figures_.resize(k, usual_);
    figures_.push_back(figure);
  }

  [[nodiscard]] Figure operator[](std::size_t k) const { return k < figures_.size() ? figures_[k] : usual_; }
  [[nodiscard]] bool is_usual() const { return figures_.empty(); }

 private:
  Figure usual_;
  std::vector<Figure> figures_;
};

struct PolicyGroups {
  std::vector<PolicyRow> rows{};
  std::vector<PolicyCohort> cohorts{};
  std::vector<PolicyLeg> legs{};
  std::uint32_t value_count = 0;
  std::vector<std::string> classes{""};
  SparseColumn<double> counts{1};
  SparseColumn<double> office_premiums{-1};  ///< Negative where there is none.
  SparseColumn<std::uint16_t> issue_years{0};
};

/// Groups policies as they come. They must have passed `check_policy`.
class PolicyGrouping {
 public:
  /// The year of issue is kept out of the terms, since it matters only where mortality improves.
  void add(const LifePolicy& policy);

  void reserve(std::size_t policies) { reserve_in_huge_pages(groups_.rows, policies); }

  PolicyGroups finish();

  /// The same policies, in cohorts that differ by year of issue too.
  static PolicyGroups by_issue_year(const PolicyGroups& groups);

 private:
  using Positions = std::unordered_map<PolicyTerms, std::uint32_t, PolicyTerms::Hash>;

  void add_row(const PolicyTerms& terms, double sum_assured, double duration);
  std::uint32_t& cohort_slot(const PolicyTerms& terms);
  std::uint32_t leg_of(const PolicyLeg& leg);
  std::uint16_t class_of(const std::string& name);

  PolicyGroups groups_;
  std::vector<std::uint32_t> cohort_slots_;  ///< An open hash table of positions from 1.
  Positions benefit_legs_;
  Positions premium_legs_;
  std::unordered_map<std::string, std::uint16_t> classes_;
};

}  // namespace riserva::detail

#if RISERVA_DEFINES(LIFE)

namespace riserva::detail {

RISERVA_INLINE LifePolicy PolicyTerms::policy(double sum_assured, double duration) const {
  LifePolicy policy{.product = product,
                    .age = age,
                    .sum_assured = sum_assured,
                    .duration = duration,
                    .deferral = deferral,
                    .frequency = frequency,
                    .guarantee = guarantee,
                    .escalation = escalation,
                    .lives = lives,
                    .second_age = second_age,
                    .alive = alive};
  if (term > 0) policy.term = term;
  if (premium_term > 0) policy.premium_term = premium_term;
  if (issue_year > 0) policy.issue_year = issue_year;
  return policy;
}

RISERVA_INLINE std::size_t PolicyTerms::Hash::operator()(const PolicyTerms& terms) const noexcept {
  const auto pack = [](auto... parts) {
    std::uint64_t word = 0;
    ((word = word << (8 * sizeof(parts)) | static_cast<std::uint64_t>(parts)), ...);
    return word;
  };
  constexpr std::uint64_t odd = 0x9E3779B97F4A7C15U;
  std::uint64_t hash = pack(terms.product, terms.age, terms.term, terms.premium_term, terms.deferral,
                            terms.frequency, terms.guarantee, terms.lives) *
                       odd;
  hash = (std::rotl(hash, 32) ^
          pack(terms.second_age, terms.alive, terms.risk_class, terms.second_class, terms.issue_year)) *
         odd;
  // Adding 0 turns a negative zero, which compares equal, into the positive one.
  hash = (std::rotl(hash, 32) ^ std::bit_cast<std::uint64_t>(terms.escalation + 0.0)) * odd;
  return static_cast<std::size_t>(std::rotl(hash, 32));
}

RISERVA_INLINE std::uint16_t PolicyGrouping::class_of(const std::string& name) {
  if (name.empty()) return 0;
  if (const auto known = classes_.find(name); known != classes_.end()) return known->second;
  if (groups_.classes.size() > UINT16_MAX)
    refuse("the class ", quote(name), " is past the limit of 65,535 classes. Take them from another column");
  groups_.classes.push_back(name);
  return classes_[name] = static_cast<std::uint16_t>(groups_.classes.size() - 1);
}

RISERVA_INLINE void PolicyGrouping::add(const LifePolicy& policy) {
  const auto byte = [](int years) { return static_cast<std::uint8_t>(years); };
  const bool has_instalments = is_annuity(policy.product) || policy.premium_term != 1;
  const PolicyTerms terms{policy.product,
                          byte(policy.age),
                          byte(policy.term.value_or(0)),
                          byte(policy.premium_term.value_or(0)),
                          byte(policy.deferral),
                          byte(has_instalments ? policy.frequency : 1),
                          byte(policy.guarantee),
                          policy.lives,
                          byte(policy.second_age),
                          policy.alive,
                          class_of(policy.risk_class),
                          class_of(policy.second_class),
                          0,
                          policy.escalation};
  const std::size_t k = groups_.rows.size();
  groups_.counts.set(k, policy.count, groups_.rows.capacity());
  groups_.office_premiums.set(k, policy.premium.value_or(-1), groups_.rows.capacity());
  groups_.issue_years.set(k, static_cast<std::uint16_t>(policy.issue_year.value_or(0)),
                          groups_.rows.capacity());
  add_row(terms, policy.sum_assured, policy.duration);
}

RISERVA_INLINE std::uint32_t PolicyGrouping::leg_of(const PolicyLeg& leg) {
  const auto [found, is_new] = (leg.is_premiums ? premium_legs_ : benefit_legs_)
                                   .try_emplace(leg.terms, static_cast<std::uint32_t>(groups_.legs.size()));
  if (is_new) groups_.legs.push_back(leg);
  return found->second;
}

RISERVA_INLINE std::uint32_t& PolicyGrouping::cohort_slot(const PolicyTerms& terms) {
  const auto find = [&](const PolicyTerms& wanted) -> std::uint32_t& {
    const std::size_t mask = cohort_slots_.size() - 1;
    std::size_t at = PolicyTerms::Hash()(wanted) & mask;
    while (cohort_slots_[at] != 0 && groups_.cohorts[cohort_slots_[at] - 1].terms != wanted)
      at = (at + 1) & mask;
    return cohort_slots_[at];
  };
  if (4 * groups_.cohorts.size() >= cohort_slots_.size()) {
    cohort_slots_.assign(std::max<std::size_t>(64, 2 * cohort_slots_.size()), 0);
    for (std::uint32_t k = 0; k < groups_.cohorts.size(); ++k) find(groups_.cohorts[k].terms) = k + 1;
  }
  return find(terms);
}

RISERVA_INLINE void PolicyGrouping::add_row(const PolicyTerms& terms, double sum_assured, double duration) {
  std::uint32_t& slot = cohort_slot(terms);
  if (slot == 0) {
    PolicyTerms benefits = terms;
    benefits.premium_term = 0;
    PolicyTerms premiums = terms;
    premiums.product = LifeProduct::term;
    premiums.term = terms.premium_term > 0 ? terms.premium_term : terms.term;
    premiums.premium_term = terms.premium_term == 1 ? 1 : 0;
    premiums.deferral = premiums.guarantee = 0;
    premiums.escalation = 0;
    groups_.cohorts.push_back({terms, leg_of({benefits}), leg_of({premiums, true})});
    slot = static_cast<std::uint32_t>(groups_.cohorts.size());
  }
  groups_.rows.push_back({.sum_assured = sum_assured,
                          .duration = duration,
                          .cohort = slot - 1,
                          .step = static_cast<std::uint16_t>(in_steps(duration, terms.frequency)),
                          .steps_per_year = terms.frequency});
}

RISERVA_INLINE PolicyGroups PolicyGrouping::finish() {
  PolicyGroups groups = std::move(groups_);
  for (const PolicyRow& row : groups.rows) {
    const PolicyCohort& cohort = groups.cohorts[row.cohort];
    for (PolicyLeg* leg : {&groups.legs[cohort.benefits], &groups.legs[cohort.premiums]}) {
      leg->first_step = std::min<>(leg->first_step, leg->step_at(row.step));
      leg->last_step = std::max<>(leg->last_step, leg->step_at(row.step));
    }
  }
  for (PolicyLeg& leg : groups.legs) {
    leg.first = groups.value_count;
    groups.value_count += leg.stride() * (leg.last_step - leg.first_step + 1) + 1;
    if (groups.value_count < leg.first)
      refuse("the policies are of too many kinds to value together. Split the portfolio");
  }
  for (PolicyRow& row : groups.rows) {
    const bool is_within = in_steps(row.duration, row.steps_per_year) != row.step;
    row.benefits_at = groups.legs[groups.cohorts[row.cohort].benefits].position(row.step, is_within);
    row.premiums_at = groups.legs[groups.cohorts[row.cohort].premiums].position(row.step, is_within);
  }
  return groups;
}

RISERVA_INLINE PolicyGroups PolicyGrouping::by_issue_year(const PolicyGroups& groups) {
  PolicyGrouping grouping;
  grouping.groups_ = {.classes = groups.classes,
                      .counts = groups.counts,
                      .office_premiums = groups.office_premiums,
                      .issue_years = groups.issue_years};
  grouping.reserve(groups.rows.size());
  for (std::size_t k = 0; k < groups.rows.size(); ++k) {
    const PolicyRow& row = groups.rows[k];
    PolicyTerms terms = groups.cohorts[row.cohort].terms;
    terms.issue_year = groups.issue_years[k];
    grouping.add_row(terms, row.sum_assured, row.duration);
  }
  return grouping.finish();
}

}  // namespace riserva::detail
#endif
