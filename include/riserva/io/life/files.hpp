#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "riserva/io/sheet.hpp"
#include "riserva/life/dates.hpp"
#include "riserva/life/portfolio/portfolio.hpp"

namespace riserva {

/// What a column of a life table holds.
enum class LifeTableKind { qx, qx_per_thousand, lx };

inline Names<LifeTableKind> names_of(LifeTableKind) {
  return {{LifeTableKind::qx, "qx"},
          {LifeTableKind::qx_per_thousand, "qx-per-thousand"},
          {LifeTableKind::lx, "lx"}};
}

struct LifeTableFile {
  /// By default `qx`, or else `lx`. It may name the heading above a block of columns, as "Females" or
  /// "Females lx". In a file of the Society of Actuaries it is "ultimate", a table's number or a year.
  std::optional<std::string> column{};
  std::optional<LifeTableKind> kind{};  ///< By default what the column's name says.
  TextOptions text{};
  SegmentKey where{};  ///< Only the rows with these values, as for one year of several.
};

struct ImprovementFile {
  std::optional<std::string> column{};  ///< The rates, if there are several columns that aren't years.
  SegmentKey where{};
  TextOptions text{};
};

/// The columns of a policy file. Their names are those of `names_of`.
enum class PolicyField {
  id,
  product,
  age,
  term,
  premium_term,
  sum_assured,
  duration,
  deferral,
  policy_count,
  risk_class,
  premium,
  frequency,
  guarantee,
  escalation,
  birth_date,
  issue_date,
  lives,
  second_age,
  second_birth_date,
  second_class,
  alive
};

inline Names<PolicyField> names_of(PolicyField) {
  using enum PolicyField;
  return {{id, "id"},
          {product, "product"},
          {age, "age"},
          {term, "term"},
          {premium_term, "premium_term"},
          {sum_assured, "sum_assured"},
          {duration, "duration"},
          {deferral, "deferral"},
          {policy_count, "policy_count"},
          {risk_class, "class"},
          {premium, "premium"},
          {frequency, "frequency"},
          {guarantee, "guarantee"},
          {escalation, "escalation"},
          {birth_date, "birth_date"},
          {issue_date, "issue_date"},
          {lives, "lives"},
          {second_age, "second_age"},
          {second_birth_date, "second_birth_date"},
          {second_class, "second_class"},
          {alive, "alive"}};
}

/// A policy that is not in force at the valuation.
enum class OutOfForce { future, matured };

inline Names<OutOfForce> names_of(OutOfForce) {
  return {{OutOfForce::future, "future"}, {OutOfForce::matured, "matured"}};
}

/// What the amount in the column `premium` pays for.
enum class PremiumPer { year, instalment };

inline Names<PremiumPer> names_of(PremiumPer) {
  return {{PremiumPer::year, "year"}, {PremiumPer::instalment, "instalment"}};
}

struct PolicyFile {
  /// The tables that the policies will be valued on, so that one pass can list every fault.
  std::vector<LifeTable> tables{};
  TextOptions text{};
  std::vector<LifeBasis> bases{};                 ///< The same, for tables by class.
  std::map<PolicyField, std::string> columns{};   ///< The file's own names for them.
  std::map<std::string, LifeProduct> products{};  ///< The file's own codes for them.
  std::vector<PolicyField> ignored{};             ///< Optional columns that are to be reported as unused.

  /// With it, durations come from the column `issue_date`, and each policy gets its year of issue.
  std::optional<Date> valuation{};
  AgeBasis age_basis = AgeBasis::last_birthday;  ///< For an age from `birth_date` and `issue_date`.
  std::vector<OutOfForce> set_aside{};           ///< Skipped and counted. Others are refused.
  PremiumPer premium_per = PremiumPer::year;
  SegmentKey where{};  ///< Only the rows with these values.
};

}  // namespace riserva
