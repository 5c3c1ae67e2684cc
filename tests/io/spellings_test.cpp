// One random book, written in every spelling that the manual lists, has one reserve and raises no doubt.

#include <functional>
#include <random>

#include "riserva/claims/methods/bornhuetter_ferguson.hpp"
#include "riserva/io/read_book.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

using kit::concat;
using Spelling = std::function<std::string(Period)>;

std::string two_digits(int number) { return concat(number / 10 % 10, number % 10); }

int last_day(Month month) {
  return static_cast<int>(
      static_cast<unsigned>((std::chrono::year(month.year()) / month.number() / std::chrono::last).day()));
}

std::string month_name(Month month, const char* names) {
  return std::string(names).substr(4 * static_cast<std::size_t>(month.number() - 1), 3);
}

std::vector<Spelling> period_spellings(Period sample) {
  static constexpr const char* english = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC";
  std::vector<Spelling> spellings{
      [](Period p) { return p.label(); },
      [](Period p) { return concat(p.first(), "-01"); },
      [](Period p) { return concat(p.last(), '-', last_day(p.last())); },
      [](Period p) { return concat(last_day(p.last()), '/', two_digits(p.last().number()), '/', p.year()); },
      [](Period p) { return concat(last_day(p.last()), month_name(p.last(), english), p.year()); },
      [](Period p) { return concat(p.year(), two_digits(p.last().number())); },
      [](Period p) { return concat(p.last().number(), '/', p.year()); },
      [](Period p) { return concat(p.first().year(), 'M', p.first().number()); },
      [](Period p) {
        return concat(month_name(p.last(), "Jan Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez"), '-',
                      two_digits(p.year()));
      },
      [](Period p) {
        return concat(month_name(p.last(), "ene feb mar abr may jun jul ago sep oct nov dic"), ' ', p.year());
      }};
  if (sample.grain() == Grain::year && sample.last().number() == 12)
    spellings.emplace_back([](Period p) { return concat("FY ", p.year()); });
  return spellings;
}

struct RandomBook {
  Period first;
  std::vector<std::vector<double>> paid{};  ///< Increments.
  std::vector<double> premium{};
  std::vector<double> per_cent{};

  RandomBook(Period first_origin, unsigned seed) : first(first_origin) {
    std::mt19937 random(seed);
    for (std::size_t i = 0; i < 5; ++i) {
      auto& row = paid.emplace_back();
      for (std::size_t j = 0; i + j < 5; ++j)
        row.push_back(static_cast<double>((4000 + random() % 900) >> j));
      premium.push_back(static_cast<double>(12'000 + 12 * (random() % 100)));
      per_cent.push_back(static_cast<double>(60 + random() % 20));
    }
  }

  [[nodiscard]] Period origin(std::size_t i) const { return first + static_cast<int>(i); }
  [[nodiscard]] double cell(std::size_t i, std::size_t j, Amounts amounts) const {
    return j == 0 || amounts == Amounts::incremental ? paid[i][j] : paid[i][j] + cell(i, j - 1, amounts);
  }

  /// Bornhuetter-Ferguson, by hand.
  [[nodiscard]] double reserve() const {
    double reserve = 0;
    double to_ultimate = 1;
    for (std::size_t i = 1; i < 5; ++i) {
      double from = 0;
      double to = 0;
      for (std::size_t k = 0; k < i; ++k) {
        from += cell(k, 4 - i, Amounts::cumulative);
        to += cell(k, 5 - i, Amounts::cumulative);
      }
      to_ultimate *= to / from;
      reserve += premium[i] * per_cent[i] / 100 * (1 - 1 / to_ultimate);
    }
    return reserve;
  }
};

enum class Layout { long_form, wide, transposed, aligned };
using TextGrid = std::vector<std::vector<std::string>>;

/// A label for the development of origin i at age j, and whether it is a calendar one.
struct DevelopmentSpelling {
  std::function<std::string(std::size_t i, std::size_t j)> label;
  bool by_calendar = false;
};

std::string text_of(const TextGrid& grid, Layout layout, char separator) {
  std::string text;
  for (const auto& row : grid) {
    for (const std::string& cell : row)
      text += layout == Layout::aligned ? std::string(18 - cell.size(), ' ') + cell : cell + separator;
    if (layout != Layout::aligned) text.pop_back();
    text += '\n';
  }
  return text;
}

TextGrid triangle_grid(const RandomBook& book, const Spelling& origin, const DevelopmentSpelling& development,
                       Layout layout, Amounts amounts) {
  TextGrid records{{"origin", "development", "value"}};
  TextGrid wide(6, std::vector<std::string>(6));
  const auto put = [&](std::size_t row, std::size_t column, const std::string& text) {
    (layout == Layout::transposed ? wide[column][row] : wide[row][column]) = text;
  };
  put(0, 0, layout == Layout::transposed ? "development" : "origin");
  for (std::size_t i = 0; i < 5; ++i) {
    put(i + 1, 0, origin(book.origin(i)));
    put(0, i + 1, development.label(0, i));
    for (std::size_t j = 0; i + j < 5; ++j) {
      records.push_back({origin(book.origin(i)), development.label(i, j), concat(book.cell(i, j, amounts))});
      put(i + 1, j + 1 + (development.by_calendar ? i : 0), records.back()[2]);
    }
  }
  return layout == Layout::long_form ? records : wide;
}

}  // namespace

TEST_CASE("every spelling of a book gives the same reserve, valuation and no warning") {
  const Period first =
      GENERATE(Period(2019), Period(Month(2020, 6), Grain::year), Period(Month(2020, 3), Grain::year),
               Period("2021H1"), Period("2022Q3"), Period("2023-09"));
  const RandomBook book(first, static_cast<unsigned>(first.last() - Month()));
  const int step = months_in(first.grain());
  const auto spellings = period_spellings(first);
  std::vector<DevelopmentSpelling> developments{
      {[](std::size_t, std::size_t j) { return concat(j); }},
      {[](std::size_t, std::size_t j) { return concat("Dev", j + 1); }},
      {[&](std::size_t, std::size_t j) { return concat(step * static_cast<int>(j + 1), 'm'); }},
      {[&](std::size_t, std::size_t j) {
        return concat(step * static_cast<int>(j), '-', step * static_cast<int>(j + 1));
      }}};
  for (const Spelling& spell : spellings)
    developments.push_back(
        {[&book, spell](std::size_t i, std::size_t j) { return spell(book.origin(i + j)); }, true});

  std::mt19937 random(1);
  for (int round = 0; round < 60; ++round) {
    const auto pick = [&](const auto& choices) { return choices[random() % choices.size()]; };
    const std::size_t o = random() % spellings.size();
    const std::size_t d = random() % developments.size();
    // A value can't stand before its origin's label. A split or fiscal year alone doesn't say where it ends.
    const bool starts = d == 5 || d == 11;
    if (starts && o != 0 && o != 1 && o != 7 && o != 10) continue;
    const bool is_stated = first.last().number() == 3 && (o == 0 || d == 4);
    const auto amounts = pick(std::array{Amounts::cumulative, Amounts::incremental});
    const auto layout =
        pick(std::array{Layout::long_form, Layout::wide, Layout::transposed, Layout::aligned});
    const TextGrid grid = triangle_grid(book, spellings[o], developments[d], layout, amounts);
    if (layout == Layout::aligned && (grid[0][1] + grid[1][0]).find(' ') != std::string::npos) continue;
    const char separator = pick(std::string(",;\t|"));

    TextGrid premium{{"origin", "premium"}, {"", "EUR 000"}};
    TextGrid ratios{{"origin", "loss ratio (%)"}};
    const Spelling of_premium = pick(spellings);
    const Spelling of_ratios = pick(spellings);
    const bool by_month = random() % 2 == 0;
    for (std::size_t i = 0; i < 5; ++i) {
      ratios.push_back({of_ratios(book.origin(i)), concat(book.per_cent[i])});
      if (!by_month) premium.push_back({of_premium(book.origin(i)), concat(book.premium[i])});
      for (int m = 0; by_month && m < step; ++m)
        premium.push_back({concat(book.origin(i).first() + m, "-01"), concat(book.premium[i] / step)});
    }
    const std::string paid_text = text_of(grid, layout, separator);
    const std::string premium_text = text_of(premium, Layout::wide, separator);
    const std::string ratio_text = text_of(ratios, Layout::wide, separator);
    CAPTURE(paid_text, premium_text, ratio_text, amounts);

    const Books books = read_books(
        {.main = Source::from_text(paid_text),
         .amounts = amounts,
         .file = {.year_end = is_stated ? 3 : 12,
                  .origins_run = layout == Layout::transposed ? OriginsRun::across : OriginsRun::down,
                  .year_end_from = o == 10 || d == 14 ? YearEndFrom::option : YearEndFrom::labels},
         .exposure = {Source::from_text(premium_text)}});
    REQUIRE(books.segments[0].error.empty());
    const Series prior =
        read_series(Source::from_text(ratio_text), {.kind = SeriesKind::rates, .calendar = books.calendar});
    const auto result = BornhuetterFerguson{.loss_ratio = prior}.fit(books.segments[0].content.value());
    CHECK_THAT(result.total.reserve, close_to(book.reserve()));
    CHECK(result.axes.value().valuation().label() == book.origin(4).last().label());
    CHECK(result.axes.value().origins()[0] == first);
    for (const Warning& warning : result.warnings) FAIL_CHECK(warning.message);
    CHECK(books.inputs[0].total == result.total.latest);
  }
}

}  // namespace riserva::test
