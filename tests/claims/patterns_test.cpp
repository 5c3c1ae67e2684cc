#include <cmath>
#include <functional>
#include <sstream>

#include "riserva/claims.hpp"
#include "riserva/io.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

/// Its first ratios are 2, 1.5, 3, 1.6, and its second ones 1.1, 1.2, 1.5.
CumulativeTriangle five_years() {
  return {{{100, 200, 220, 231, 231}, {100, 150, 180, 180}, {100, 300, 450}, {100, 160}, {100}}, {2020}};
}

std::vector<double> factors_by(const Development& development, const Tail& tail = {}) {
  std::vector<double> factors;
  for (const auto& step : ChainLadder{development, tail}.fit(five_years()).pattern.steps)
    factors.push_back(step.factor);
  return factors;
}

/// Origins 2018 to the valuation's year, each of 1000 · (year - 2017), which develop exactly by
/// `share(months)`. There are values at each year end, and at the valuation.
CumulativeTriangle exact_book(Month valuation, const std::function<double(int)>& share) {
  std::vector<Period> origins;
  for (int year = 2018; year <= valuation.year(); ++year) origins.emplace_back(year);
  const Axes axes(origins, {static_cast<std::size_t>(valuation - origins[0].first()) + 1, Grain::month, 1},
                  valuation);
  return {axes, [&](std::size_t i, std::size_t j) {
            const Month end = axes.calendar(i, j).last();
            return end.number() == 12 || end == valuation
                       ? std::optional(1000.0 * static_cast<double>(i + 1) * share(axes.age_in_months(j)))
                       : std::nullopt;
          }};
}

double straight_share(int months) {
  const std::vector<double> at_year_ends{0, 0.4, 0.7, 0.9, 1};
  if (months >= 48) return 1;
  if (months < 12) return 0.4 * months * months / 144;
  const auto year = static_cast<std::size_t>(months / 12);
  return at_year_ends[year] + (at_year_ends[year + 1] - at_year_ends[year]) * (months % 12) / 12;
}

}  // namespace

TEST_CASE("the geometric mean and the median, and an average and a window for each age") {
  CHECK_THAT(factors_by({.average = Average::geometric})[0], close_to(std::pow(2 * 1.5 * 3 * 1.6, 0.25)));
  check_near(factors_by({.average = Average::median}), {1.8, 1.2, 1.025, 1}, 1e-12);
  CHECK_THAT(factors_by({.average = Average::median, .weights = {{2022, 1, 4}}})[0], close_to(3));
  check_near(factors_by({.average_by_age = {Average::max, Average::min}}), {3, 1.1, 1, 1}, 1e-12);
  check_near(factors_by({.last_by_age = {1, 2}}), {1.6, 630.0 / 450, 411.0 / 400, 1}, 1e-12);
  CHECK_THROWS_WITH(ChainLadder{{.average = Average::geometric}}.fit(CumulativeTriangle{{5, -1}, {4}}),
                    says("origin 1 age 1"));
}

TEST_CASE("bounds, a window counted after exclusions, a floor and rounding") {
  CHECK_THAT(factors_by({.ratio_bounds = RatioBounds{1, 2}})[0], close_to(510.0 / 300));
  CHECK_THAT(factors_by({.last = 2, .exclude = {{2022, 1}}})[0], close_to(1.6));
  CHECK_THAT(
      factors_by({.last = 2, .exclude = {{2022, 1}}, .window_count = WindowCount::after_exclusions})[0],
      close_to(1.55));
  check_near(factors_by({.factors = {{4, 0.9}}, .floor = 1.1}), {2.025, 850.0 / 650, 1.1, 0.9}, 1e-12);
  const auto rounded = ChainLadder{{.decimals = 2}, 1.0449}.fit(five_years());
  CHECK_THAT(rounded.at(2024).ultimate, close_to(100 * 2.03 * 1.31 * 1.03 * 1.04));
}

TEST_CASE("Mack's error follows each age's own average") {
  const auto both = Mack{{.average_by_age = {Average::regression, Average::simple}}}.fit(five_years());
  CHECK_THAT(both.variances[1].sigma_squared, close_to((0.25 / 9 + 0.04 / 9 + 0.49 / 9) / 2));
  CHECK_THAT(both.variances[0].sigma_squared,
             close_to(1e4 * (0.000625 + 0.275625 + 0.950625 + 0.180625) / 3));
}

TEST_CASE("a borrowed pattern gives the factors, the tail and its dates, and blends by age") {
  const GivenPattern lent{{{1, 4}, {2, 2}, {3, 1.6}, {4, 1.5}, {5, 1.25}, {6, 1.1}}};
  const auto result = ChainLadder{{.pattern = lent}}.fit(five_years());
  CHECK_THAT(result.at(2024).ultimate, close_to(400));
  const Matrix<>& flows = result.future_payments.value().amounts;
  check_near({flows(0, 0), flows(0, 1), flows(0, 2)}, {231 * (1.25 / 1.1 - 1), 231 * 1.25 * (1 - 1 / 1.1), 0},
             1e-9);
  check_near(factors_by({.pattern = lent, .pattern_weights = {0, 0.5, 1}}),
             {2.025, (850.0 / 650 + 1.25) / 2, 1.6 / 1.5, 1.2}, 1e-12);
  CHECK_THAT((ChainLadder{{.pattern = lent, .pattern_weights = {0.5}}}).fit(five_years()).pattern.tail(),
             close_to(1.25));
  CHECK_THROWS_WITH(factors_by({.pattern = lent}, 1.05), says("another tail"));
  CHECK_THROWS_WITH(factors_by({.pattern = GivenPattern{{{1, 4}, {2, 2}}}}), says("Extend the pattern"));
  CHECK_THROWS_WITH(factors_by({.pattern = GivenPattern{{{9, 4}, {21, 1}}}}), says("--interpolate"));
  const auto drawn =
      Bootstrap{.development = {.pattern = lent, .pattern_weights = {0.5}}, .replicates = 2000}.fit(
          random_triangle(3, 5, 0.05));
  CHECK_THAT(drawn.total.reserve, close_to(drawn.chain_ladder.total.reserve, 0.005));
}

TEST_CASE("a pattern that is written and read back gives the same reserve") {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const auto paid = random_triangle(seed);
    const Development development{.average = Average::median, .last = 4};
    const Tail tail = seed % 2 == 0 ? Tail::exponential() : Tail(1.1).paid_over({.periods = 3});
    const auto own = ChainLadder{development, tail}.fit(paid);
    std::ostringstream file;
    write_csv(file, Factors{development, tail}.fit(paid));
    check_near(reserves(ChainLadder{{.pattern = read_pattern(Source::from_text(file.str()))}}.fit(paid)),
               reserves(own), 1e-7);
    check_near(ChainLadder{{.pattern = own.pattern}}.fit(paid).future_payments.value().totals(),
               own.future_payments.value().totals(), 1e-7);
  }
}

TEST_CASE("a pattern's file may hold factors, totals or shares, and must agree with itself") {
  const auto first = [](const std::string& text) {
    return read_pattern(Source::from_text(text)).to_ultimate.begin()->second;
  };
  CHECK_THAT(first("age,factor\n12-24,2\n24-36,1.25\nTail,1.6\n"), close_to(4));
  CHECK_THAT(first("Age;Developed (%)\n1;25\n2;50,0\n3;62,5\n"), close_to(4));
  CHECK_THAT(first("age,factor,to_ultimate\n1,1.667,2.083\n2,1.250,1.250\n"), close_to(2.083));
  CHECK_THROWS_WITH(first("age,factor,to_ultimate\n1,1.660,2.083\n2,1.250,1.250\n"), says("disagree"));
  CHECK_THROWS_WITH(first("age,developed\n1,25\n2,100\n"), says("Write 25% as 0.25"));
  CHECK_THROWS_WITH(first("age,factor\n1,2\n2,1.5\n4,1.1\n"), says("needs 3"));
}

TEST_CASE("pooled segments take the factors of their sum, as it stood at each valuation") {
  const CumulativeTriangle young({{10, 50}, {20}}, {2023});
  const auto segments = pooled({{{}, five_years()}, {{}, young}});
  const ClaimsData& thin = segments[1].content.value();
  CHECK_THAT(ChainLadder{}.fit(thin).at(2024).ultimate, close_to(20 * 860.0 / 410 * 850 / 650 * 411 / 400));
  CHECK_THAT(ChainLadder{}.fit(as_of(thin, 2023)).at(2023).ultimate,
             close_to(10 * 650.0 / 300 * 400 / 350 * 231 / 220));
}

TEST_CASE("a given tail is paid with a decay, or attaches at an earlier age") {
  const auto spread = ChainLadder{.tail = Tail(1.07).paid_over({.periods = 3})}.fit(five_years());
  const Matrix<>& flows = spread.future_payments.value().amounts;
  check_near({flows(0, 0), flows(0, 1), flows(0, 2)}, {231 * 0.04, 231 * 0.02, 231 * 0.01}, 1e-9);
  const auto early = ChainLadder{.tail = Tail(1.07).paid_over({.attach_at = 3})}.fit(five_years());
  check_near(reserves(early),
             {231 * (1.07 / 1.06 - 1), 180 * (1.07 / 1.04 - 1), 450 * 0.07, 160 * (850.0 / 650 * 1.07 - 1),
              100 * (2.025 * 850 / 650 * 1.07 - 1)},
             1e-9);
}

TEST_CASE("one cent doesn't bend a tail, and a flat trend gives no tail error") {
  const auto tail_after = [](double last, const TailCurve& curve) {
    return ChainLadder{.tail = Tail::exponential(curve)}
        .fit(CumulativeTriangle{{1e4, 1.5e4, 18750, 21093.75, last}})
        .pattern.tail_steps[0];
  };
  CHECK_THAT(tail_after(21093.76, {}), close_to(1 + 1.0 / 32));
  CHECK(tail_after(21093.76, {.threshold = 1}) < 1.001);

  const CumulativeTriangle flat{
      {1000, 1020, 1030, 1045, 1060}, {900, 905, 925, 935}, {800, 815, 822}, {700, 705}, {600}};
  const auto mack = Mack{.tail = 1.05}.fit(flat);
  CHECK(has_warning(mack.warnings, "tail_error_unknown"));
  CHECK_THAT(mack.total.std_error.value(), close_to(1.05 * Mack{}.fit(flat).total.std_error.value()));
  CHECK_FALSE(mack.origins[0].error_known);
  CHECK(has_warning(
      Mack{}.fit(CumulativeTriangle{{1e-6, 150, 170, 175}, {110, 160, 185}, {120, 175}, {130}}).warnings,
      "error_dwarfs_reserve"));
}

TEST_CASE("interpolating at a regular age changes nothing") {
  const auto paid = random_triangle(4);
  for (const Interpolation kind :
       {Interpolation::linear, Interpolation::exponential, Interpolation::inverse_power}) {
    const auto plain = ChainLadder{.tail = 1.05}.fit(paid);
    check_near(reserves(ChainLadder{{.interpolate = kind}, 1.05}.fit(paid)), reserves(plain), 1e-9);
    check_near(reserves(ChainLadder{{.pattern = plain.pattern, .interpolate = kind}}.fit(paid)),
               reserves(plain), 1e-7);
    check_near(reserves(ChainLadder{{.interpolate = kind}}.fit(exact_book({2023, 12}, straight_share))),
               {0, 0, 0, 400, 1500, 3600}, 1e-7);
  }
}

TEST_CASE("a book that follows its pattern keeps its ultimates at every month of the year") {
  // The losses' mean age is 6 months less than a finished year's, and half of a running one's.
  const auto by_mean_age = [](auto developed) {
    return [=](int months) {
      return months >= 48  ? 1
             : months < 12 ? months / 12.0 * developed(months / 2.0)
                           : developed(months - 6.0);
    };
  };
  const std::vector<std::pair<Interpolation, std::function<double(int)>>> laws{
      {Interpolation::linear, straight_share},
      {Interpolation::exponential, by_mean_age([](double age) { return 1 - std::exp(-age / 15); })},
      {Interpolation::inverse_power,
       by_mean_age([](double age) { return 1 / (1 + 20 * std::pow(age, -1.5)); })}};
  for (int month = 1; month <= 12; ++month) {
    for (const auto& [kind, share] : laws) {
      CAPTURE(month, name_of(kind));
      const ClaimsData book{
          .paid = exact_book({2024, month}, share),
          .exposure = Series::starting(2018, {1250, 2500, 3750, 5000, 6250, 7500, 8750.0 * month / 12})};
      const auto whole = ChainLadder{{.interpolate = kind}}.fit(book);
      const Development earned{.interpolate = kind, .cover = Cover::earned};
      const auto cape_cod = CapeCod{earned}.fit(book);
      // The curves end in a straight line, where this book's 2021 doesn't.
      for (const int year : {2018, 2022, 2023, 2024})
        CHECK_THAT(whole.at(year).ultimate, close_to(1000.0 * (year - 2017)));
      CHECK_THAT(ChainLadder{earned}.fit(book).at(2024).ultimate, close_to(7000.0 * month / 12));
      const auto with_prior = BornhuetterFerguson{earned, {}, Losses::paid, 0.8}.fit(book);
      CHECK_THAT(with_prior.at(2024).ultimate, close_to(7000.0 * month / 12));
      if (kind == Interpolation::linear)
        CHECK_THAT(cape_cod.total.ultimate, close_to(21000 + 7000.0 * month / 12));
    }
  }
}

TEST_CASE("cash flows start at an interim valuation, and a method that can't interpolate says so") {
  const auto paid = exact_book({2024, 8}, straight_share);
  const Development linear{.interpolate = Interpolation::linear};
  const auto flows = cash_flows(ChainLadder{linear}.fit(paid));
  CHECK(flows.first_period == Period("2024-09"));
  CHECK_THAT(flows.amounts(5, 0), close_to(6000 * 0.3 / 12));
  const auto on_incurred = ChainLadder{linear, {}, Losses::incurred}.fit(ClaimsData{paid, paid});
  check_near(cash_flows(on_incurred, paid).totals(), flows.totals(), 1e-7);
  CHECK_THROWS_WITH(ChainLadder{}.fit(paid), says("--interpolate"));
  CHECK_THROWS_WITH(Mack{linear}.fit(paid), says("can't use interpolated"));
  CHECK_THROWS_WITH(Bootstrap{linear}.fit(paid), says("can't use interpolated"));
  check_near(reserves(GrossingUp{linear}.fit(paid)), reserves(ChainLadder{linear}.fit(paid)), 1e-7);
}

TEST_CASE("a yearly pattern serves quarterly origins by the mean age of their losses") {
  const CumulativeTriangle quarters({{10, 20, 30, 40}, {10, 20, 30}, {10, 20}, {10}}, {"2024Q1"});
  const auto yearly = GivenPattern::from_shares({{12, 0.4}, {24, 0.7}, {36, 1}});
  const auto result = ChainLadder{{.pattern = yearly, .interpolate = Interpolation::linear}}.fit(quarters);
  CHECK_THAT(result.at("2024Q1").ultimate, close_to(40 / (0.4 + 0.3 * (10.5 - 6) / 12)));
  CHECK_THAT(result.at("2024Q4").ultimate, close_to(10 / (0.4 * 1.5 / 6)));
}

TEST_CASE("an underwriting year is earned over two") {
  const Development written{.cover = Cover::earned, .origins = OriginBasis::underwriting};
  CHECK_THAT(ChainLadder{written}.fit(five_years()).at(2024).ultimate,
             close_to(ChainLadder{}.fit(five_years()).at(2024).ultimate / 2));
  Development interim = written;
  interim.interpolate = Interpolation::linear;
  const auto june = ChainLadder{interim}.fit(exact_book({2024, 6}, straight_share));
  check_near({june.earned[4], june.earned[5], june.earned[6]}, {1, 7.0 / 8, 1.0 / 8}, 1e-12);
}

TEST_CASE("the exhibit of factors has the usual averages") {
  const auto exhibit = Factors{{.exclude = {{2021, 1}}}}.fit(five_years());
  const auto first_of = [&](const std::string& label) {
    return std::find_if(exhibit.averages.begin(), exhibit.averages.end(),
                        [&](const auto& row) { return row.label() == label; })
        ->factors[0]
        .value();
  };
  check_near({first_of("Volume, all"), first_of("Simple, latest 3"), first_of("Median, latest 5"),
              first_of("Simple, all, without high and low")},
             {2.2, 2.3, 2, 2}, 1e-12);
}

}  // namespace riserva::test
