#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "riserva/io/life/policy_columns.hpp"
#include "riserva/io/text/cell_words.hpp"
#include "riserva/io/text/column_doubts.hpp"
#include "riserva/io/text/selection.hpp"
#include "riserva/io/text/words.hpp"

// The rows of a policy file.
namespace riserva::detail {

class PolicyRows {
 public:
  PolicyRows(const Source& source, const PolicyFile& file)
      : file_(&file), sheet_(source, file.text), columns_(sheet_, file), selection_(sheet_, file.where, {}) {
    read_units();
    for (const auto& [code, product] : file.products) products_.add(code, product);
    for (const auto& [product, name] : names_of(LifeProduct{})) products_.add(name, product);
    for (const auto& [lives, name] : names_of(Lives{})) lives_.add(name, lives);
    for (const auto& [alive, name] : names_of(Alive{})) alive_.add(name, alive);
    lives_.add("", Lives::single);
    alive_.add("", Alive::both);
    for (const char* word : {"", "yearly", "annual", "annually", "a", "y"}) frequencies_.add(word, 1);
    for (const char* word : {"half-yearly", "semi-annual", "semi-annually", "h"}) frequencies_.add(word, 2);
    for (const char* word : {"quarterly", "q"}) frequencies_.add(word, 4);
    for (const char* word : {"monthly", "m"}) frequencies_.add(word, 12);
  }

  LifePortfolio read() && {
    builder_.reserve(likely_rows());
    while (sheet_.next_with_totals()) {
      if (is_total_row()) {
        sheet_.skip("total");
      } else if (!selection_.segment(sheet_)) {
        sheet_.skip("filtered out");
      } else {
        add_row();
      }
    }
    if (!faults_.empty()) throw PolicyError(std::move(faults_));
    if (!file_->where.empty()) static_cast<void>(selection_.keys(sheet_));
    if (rows_ == 0)
      refuse(sheet_.name(), " has a header but no policies ", set_aside_ > 0 ? "in force " : "", "under it");
    SheetUse use{
        columns_.used(), sums_,
        concat(count_, count_ == 1 ? " policy" : " policies",
               file_->valuation ? ", valued on " + date_label(*file_->valuation) : "", conversions()),
        selection_.warnings(sheet_)};
    extend(use.columns, selection_.columns());
    std::vector<std::string> unused;
    for (std::size_t k = 0; k < sheet_.header().size(); ++k) {
      if (!sheet_.header()[k].empty() && std::count(use.columns.begin(), use.columns.end(), k) == 0)
        unused.push_back(quote(sheet_.header()[k]));
    }
    if (!unused.empty()) {
      use.warnings.push_back({"unused_column",
                              concat("In ", sheet_.name(),
                                     ", a column was not used, so nothing in it bears on the result. If it "
                                     "should, map it with --column"),
                              join(unused, 100)});
    }
    check_headings(use);
    warn_at(use.warnings, singles_by_instalment_, "single_premium_instalments",
            "A premium_term of one year means a single premium, so no instalment is still due. For a "
            "one-year policy that is paid in instalments, leave premium_term empty");
    return builder_.finish(sheet_.settle(std::move(use)).warnings);
  }

 private:
  using Field = PolicyField;

  [[nodiscard]] std::string_view text(Field field) const { return sheet_.text(columns_[field]); }

  void read_units() {
    const auto heading = [&](Field field) { return sheet_.heading_with_unit(columns_[field]); };
    const auto by_instalment = [&](Field field) {
      return per_year(field) == 1 && mentions(heading(field), "instalment installment modal ");
    };
    for (const auto& named : names_of(Field::id))
      per_year_.push_back(periods_in_a_year(heading(named.value)).value_or(1));
    const bool is_stated = file_->premium_per == PremiumPer::instalment && per_year(Field::premium) == 1;
    if (is_stated && mentions(heading(Field::premium), year_words))
      sheet_.fail_heading(columns_[Field::premium],
                          "holds yearly premiums. Leave out --premium-per, or rename it");
    premium_is_instalment_ = is_stated || by_instalment(Field::premium);
    annuity_is_instalment_ = by_instalment(Field::sum_assured);
  }

  /// What the account says of the columns that were converted.
  [[nodiscard]] std::string conversions() const {
    std::vector<std::string> names;
    for (const Field field :
         {Field::age, Field::second_age, Field::term, Field::premium_term, Field::duration, Field::deferral,
          Field::guarantee, Field::sum_assured, Field::premium}) {
      if (per_year(field) != 1) names.push_back(name_of(field));
    }
    return names.empty() ? "" : concat(", with ", join(names), " converted to years");
  }

  void check_headings(SheetUse& use) const {
    const auto at = [&](Field field) { return columns_[field]; };
    check_units(use, sheet_,
                {.money = {at(Field::sum_assured), at(Field::premium)},
                 .rates = {at(Field::escalation)},
                 .timed = {at(Field::age), at(Field::second_age), at(Field::term), at(Field::premium_term),
                           at(Field::duration), at(Field::deferral), at(Field::guarantee),
                           at(Field::sum_assured), at(Field::premium)},
                 .others = {at(Field::policy_count), at(Field::frequency)}});
    check_age_basis(use.warnings);
    if (!columns_.has(Field::frequency) &&
        (premium_is_instalment_ || annuity_is_instalment_ || per_year(Field::sum_assured) != 1 ||
         per_year(Field::premium) != 1))
      use.warnings.push_back({"no_frequency",
                              "An amount is given by instalment, but there is no column frequency, so each "
                              "year has one payment. Add that column",
                              sheet_.name()});
  }

  /// The Society of Actuaries names its tables by the birthday that their ages count from.
  void check_age_basis(Warnings& warnings) const {
    if (!columns_.has(Field::birth_date) && !columns_.has(Field::second_birth_date)) return;
    std::vector<std::string> others;
    const auto check = [&](const LifeTable& table) {
      const bool is_other =
          (mentions(table.name(), "anb ") && file_->age_basis != AgeBasis::nearest_birthday) ||
          (mentions(table.name(), "alb ") && file_->age_basis != AgeBasis::last_birthday);
      if (is_other && std::count(others.begin(), others.end(), table.name()) == 0)
        others.push_back(table.name());
    };
    for (const LifeTable& table : file_->tables) check(table);
    for (const LifeBasis& basis : file_->bases) {
      check(basis.table);
      for (const auto& named : basis.class_tables) check(named.second);
    }
    warn_at(warnings, others, "age_basis",
            concat("Ages were counted to the ", name_of(file_->age_basis),
                   " birthday, and a table's name says otherwise. Give --age-basis nearest for ANB, or last "
                   "for ALB"));
  }

  /// The file's lines, unless most are too short to be policies.
  [[nodiscard]] std::size_t likely_rows() const {
    constexpr std::size_t shortest_row = 14;
    const Source::Reader read = sheet_.source().open();
    std::string chunk(1U << 16U, ' ');
    std::size_t lines = 0;
    std::size_t bytes = 0;
    for (std::size_t count = read(chunk); count > 0; count = read(chunk)) {
      const std::string_view part(chunk.data(), count);
      for (std::size_t at = part.find('\n'); at != std::string_view::npos; at = part.find('\n', at + 1))
        ++lines;
      bytes += count;
    }
    return std::min<>(lines, bytes / shortest_row);
  }

  /// A row with a product is a policy, even if its id reads like a total.
  [[nodiscard]] bool is_total_row() const {
    std::size_t first = 0;
    while (first + 1 < sheet_.header().size() && sheet_.text(first).empty()) ++first;
    return (first == columns_[Field::product] || text(Field::product).empty()) &&
           is_total(sheet_.text(first));
  }

  /// Only an empty cell means none. "NA" means that it isn't known.
  std::optional<int> whole(Field field) {
    if (text(field).empty()) return std::nullopt;
    if (per_year(field) == 1) return sheet_.integer(columns_[field]);
    const double years = sheet_.integer(columns_[field]) / per_year(field);
    if (years != std::floor(years))
      sheet_.fail(columns_[field], concat("is ", years, " years, but must be whole years. Round it"));
    return static_cast<int>(years);
  }

  /// How many of the periods that a field's heading names make a year.
  [[nodiscard]] double per_year(Field field) const { return per_year_[static_cast<std::size_t>(field)]; }

  Date date(Field field) {
    const auto day = text(field).empty() ? std::nullopt : sheet_.time(columns_[field]).date;
    if (!day) sheet_.fail(columns_[field], "is not a whole date. Write it as 2019-07-31");
    return *day;
  }

  template <NamedEnum Enum>
  Enum word(CellWords<Enum>& words, Field field) {
    const auto meaning = words.find(text(field));
    if (!meaning && field == Field::product)
      sheet_.fail(columns_[field], concat("is not a product. Write one of ", choices_of<Enum>(),
                                          ", or map it with --product"));
    if (!meaning) sheet_.fail(columns_[field], "must be one of " + choices_of<Enum>());
    return *meaning;
  }

  /// A dash is no age, though it is an amount of 0.
  int age(Field years, Field birth, Date issue) {
    if (columns_.has(birth)) return age_on(date(birth), issue, file_->age_basis);
    if (!columns_.has(years))
      refuse("the policy is on two lives, but there is no column second_age or second_birth_date. Add one");
    if (is_dash(text(years))) sheet_.fail(columns_[years], "is not an age. Enter one");
    return text(years).empty() ? sheet_.integer(columns_[years]) : whole(years).value_or(0);
  }

  int frequency() {
    const std::string_view cell = text(Field::frequency);
    if (cell.empty()) return 1;
    if (is_digit(cell[0])) return sheet_.integer(columns_[Field::frequency]);
    if (const auto named = frequencies_.find(cell)) return *named;
    if (policy_.premium_term == 1 && !is_annuity(policy_.product) && fold(cell) == "single") return 1;
    sheet_.fail(columns_[Field::frequency],
                "is not a number of instalments in a year. Write 1, 2, 4 or 12, or yearly, half-yearly, "
                "quarterly or monthly");
  }

  void read_lives(Date issue) {
    policy_.age = age(Field::age, Field::birth_date, issue);
    policy_.risk_class = text(Field::risk_class);
    policy_.lives = columns_.has(Field::lives) ? word(lives_, Field::lives) : Lives::single;
    policy_.alive = columns_.has(Field::alive) ? word(alive_, Field::alive) : Alive::both;
    const auto is_given = [&](Field field) { return !is_missing(text(field)) && !is_dash(text(field)); };
    const bool has_second =
        policy_.lives != Lives::single || is_given(Field::second_age) || is_given(Field::second_birth_date);
    policy_.second_age = has_second ? age(Field::second_age, Field::second_birth_date, issue) : 0;
    policy_.second_class = has_second ? text(Field::second_class) : "";
  }

  void read_amounts() {
    policy_.sum_assured = sheet_.number(columns_[Field::sum_assured]);
    policy_.count = columns_.has(Field::policy_count) ? sheet_.number(columns_[Field::policy_count]) : 1;
    policy_.frequency = frequency();
    policy_.premium =
        columns_.has(Field::premium) ? sheet_.optional_number(columns_[Field::premium]) : std::nullopt;
    if (is_annuity(policy_.product))
      policy_.sum_assured *= annuity_is_instalment_ ? policy_.frequency : per_year(Field::sum_assured);
    if (policy_.premium && policy_.premium_term != 1)
      *policy_.premium *= premium_is_instalment_ ? policy_.frequency : per_year(Field::premium);
    policy_.escalation = text(Field::escalation).empty() ? 0 : sheet_.rate(columns_[Field::escalation]);
  }

  /// Answers false for a policy that is set aside.
  bool read_policy() {
    const Date issue = columns_.has(Field::issue_date) ? date(Field::issue_date) : Date();
    const bool is_dated = !columns_.has(Field::duration);
    policy_.id = text(Field::id);
    policy_.product = word(products_, Field::product);
    policy_.term = whole(Field::term);
    policy_.duration = is_dated ? years_between(issue, file_->valuation.value_or(issue))
                                : sheet_.number(columns_[Field::duration]) / per_year(Field::duration);
    const bool is_future = policy_.duration < 0;
    if (is_future || (policy_.term > 0 && policy_.duration > *policy_.term)) {
      const OutOfForce reason = is_future ? OutOfForce::future : OutOfForce::matured;
      if (std::count(file_->set_aside.begin(), file_->set_aside.end(), reason) > 0) {
        sheet_.skip(name_of(reason));
        ++set_aside_;
        return false;
      }
      if (is_future)
        sheet_.fail(columns_[is_dated ? Field::issue_date : Field::duration],
                    "puts the issue after the valuation. Correct it, or give --set-aside future");
    }
    if (file_->valuation)
      policy_.issue_year =
          is_dated ? issue_year_of(issue) : issue_year_of(*file_->valuation, policy_.duration);
    read_lives(issue);
    policy_.premium_term = whole(Field::premium_term);
    policy_.deferral = whole(Field::deferral).value_or(0);
    policy_.guarantee = whole(Field::guarantee).value_or(0);
    read_amounts();
    if (is_dated) policy_.duration = duration_on(issue, file_->valuation.value_or(issue), policy_.frequency);
    return true;
  }

  void add_row() {
    try {
      if (!read_policy()) return;
      builder_.add(policy_);
      for (const LifeTable& table : file_->tables) check_policy_fits(policy_, table, table);
      for (const LifeBasis& basis : file_->bases) check_policy_fits(policy_, basis);
      if (policy_.premium_term == 1 && policy_.frequency > 1 && policy_.duration < 1 &&
          !is_annuity(policy_.product))
        singles_by_instalment_.push_back("policy " + quote(policy_.id));
      ++rows_;
      count_ += policy_.count;
      sums_ += policy_.count * policy_.sum_assured;
    } catch (const InputError& error) {
      const bool has_place = std::string_view(error.what()).starts_with(sheet_.name() + ", ");
      faults_.push_back(concat("policy ", quote(text(Field::id)), ", ",
                               has_place ? "" : concat(sheet_.name(), ", line ", sheet_.line(), ": "),
                               error.what()));
    }
  }

  const PolicyFile* file_;
  Sheet sheet_;
  PolicyColumns columns_;
  RowSelection selection_;
  std::vector<double> per_year_;  ///< By field.
  bool premium_is_instalment_ = false;
  bool annuity_is_instalment_ = false;
  CellWords<LifeProduct> products_;
  CellWords<Lives> lives_;
  CellWords<Alive> alive_;
  CellWords<int> frequencies_;
  LifePolicy policy_;
  LifePortfolio::Builder builder_;
  std::vector<std::string> faults_;
  std::vector<std::string> singles_by_instalment_;
  std::size_t rows_ = 0;
  std::size_t set_aside_ = 0;
  double count_ = 0;
  double sums_ = 0;
};

}  // namespace riserva::detail
