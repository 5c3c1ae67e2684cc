#include "riserva/distributions/random/random_stream.hpp"
#include "riserva/io/read_tariff.hpp"
#include "riserva/regression.hpp"
#include "riserva/tariff.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

TariffBook book_of(const std::string& rows, const TariffFile& file = {.factors = {"a", "b"}}) {
  return read_tariff_book(Source::from_text("a,b,exposure,cost\n" + rows), file);
}

/// Three factors of 3, 5 and 2 levels, a numeric term and an offset.
TariffColumns random_policies(std::uint64_t seed, std::size_t rows) {
  RandomStream stream(seed, 0);
  const auto draw = [&] { return detail::to_uniform(stream()); };
  TariffColumns columns{.factors = {{"a"}, {"b"}, {"c"}}, .numbers = {{"x"}}};
  const std::array<std::size_t, 3> sizes{3, 5, 2};
  for (std::size_t f = 0; f < 3; ++f) {
    for (std::size_t k = 0; k < sizes.at(f); ++k) columns.factors[f].levels.push_back({kit::concat(k)});
  }
  for (std::size_t row = 0; row < rows; ++row) {
    for (const std::size_t size : sizes)
      columns.levels.push_back(static_cast<std::uint32_t>(draw() * static_cast<double>(size)));
    columns.exposure.push_back(0.1 + draw());
    columns.claims.push_back(std::floor(3 * draw()));
    columns.cost.push_back(columns.claims.back() * 1000 * draw());
    columns.offset.push_back(0.5 + draw());
    columns.numbers[0].values.push_back(1 + std::floor(4 * draw()));
    columns.current_premium.push_back(500 + 100 * columns.levels.back());
  }
  return columns;
}

/// The dense design of those policies, with each factor's first level as its base.
Matrix<> dense_design(const TariffBook& book) {
  Matrix<> design = kit::zeros<double>(book.size(), 9);
  for (std::size_t row = 0; row < book.size(); ++row) {
    kit::at(design, row, 0) = 1;
    kit::at(design, row, 8) = std::log(book.columns().numbers[0].values[row]);
    for (const auto& [f, first] : {std::pair<std::size_t, std::size_t>(0, 0), {1, 2}, {2, 6}}) {
      if (book.level_of(row, f) > 0) kit::at(design, row, first + book.level_of(row, f)) = 1;
    }
  }
  return design;
}

GlmFit dense_fit(const TariffBook& book, double power, const std::vector<double>& amounts,
                 const std::vector<double>& weights, bool has_offset) {
  ColumnVector<> response(kit::to_index(book.size()));
  ColumnVector<> weight = response;
  ColumnVector<> offset = response;
  for (std::size_t row = 0; row < book.size(); ++row) {
    response[kit::to_index(row)] = weights[row] > 0 ? amounts[row] / weights[row] : 0;
    weight[kit::to_index(row)] = weights[row];
    offset[kit::to_index(row)] = has_offset ? std::log(book.columns().offset[row]) : 0;
  }
  return Glm{.power = power}.fit(dense_design(book), response, weight, offset);
}

std::vector<std::string> level_names(const TariffFactor& factor) {
  std::vector<std::string> names;
  names.reserve(factor.levels.size());
  for (const TariffLevel& level : factor.levels) names.push_back(level.name);
  std::sort(names.begin(), names.end(), in_natural_order);
  return names;
}

}  // namespace

TEST_CASE("the sparse fit agrees with the dense one, with an offset and a numeric term") {
  const TariffBook book(random_policies(1, 120));
  const TariffColumns& rows = book.columns();
  MultiplicativeTariff method{.power = GENERATE(0.0, 1.0, 1.6),
                              .base_levels = {{"a", "0"}, {"b", "0"}, {"c", "0"}},
                              .log_terms = {"x"}};
  const TariffResult tariff = method.fit(book);
  const GlmFit dense = dense_fit(book, method.power, rows.cost, rows.exposure, true);
  for (std::size_t row = 0; row < book.size(); row += 7) {
    CHECK_THAT(tariff.pure_premiums[row], close_to(dense.fitted[kit::to_index(row)], 1e-8));
    CHECK_THAT(tariff.premium_for(book.levels_of(row), {rows.numbers[0].values[row]}) * rows.offset[row],
               close_to(tariff.pure_premiums[row]));
  }
  CHECK_THAT(*tariff.relativities[1].std_error, close_to(std::sqrt(dense.covariance(1, 1)), 1e-7));
  CHECK_THAT(*tariff.relativities[7].std_error, close_to(std::sqrt(dense.covariance(6, 6)), 1e-7));
  CHECK_THAT(*tariff.terms[0].std_error, close_to(std::sqrt(dense.covariance(8, 8)), 1e-7));
}

TEST_CASE("frequency and severity multiply, and their variances add") {
  const TariffBook book(random_policies(2, 120));
  const TariffColumns& rows = book.columns();
  const auto tariff = MultiplicativeTariff{
      .base_levels = {{"a", "0"}, {"b", "0"}, {"c", "0"}},
      .models = TariffModels::frequency_severity,
      .log_terms = {"x"}}.fit(book);
  const GlmFit counts = dense_fit(book, 1, rows.claims, rows.exposure, true);
  const GlmFit sizes = dense_fit(book, 2, rows.cost, rows.claims, false);
  CHECK_THAT(tariff.pure_premiums[5], close_to(counts.fitted[5] * sizes.fitted[5], 1e-8));
  CHECK_THAT(*tariff.relativities[1].severity, close_to(std::exp(sizes.coefficients[1]), 1e-8));
  CHECK_THAT(*tariff.relativities[1].std_error,
             close_to(std::sqrt(counts.covariance(1, 1) + sizes.covariance(1, 1)), 1e-7));
}

TEST_CASE("a factor's test on Poisson counts has its closed form") {
  const auto tariff = MultiplicativeTariff{.dispersion = 1, .tests = FactorTests::each}.fit(
      book_of("x,1,1,1\nx,1,1,3\ny,1,1,6\n", {.factors = {"a"}}));
  const double change = 2 * (4 * std::log(0.6) + 6 * std::log(1.8));
  CHECK_THAT(tariff.tests[0].deviance_change, close_to(change));
  CHECK_THAT(*tariff.tests[0].p_value, close_to(std::erfc(std::sqrt(change / 2))));
  CHECK_THAT(*tariff.models[0].deviance, close_to(2 * (std::log(0.5) + 3 * std::log(1.5))));
  CHECK_THAT(*tariff.models[0].aic,
             close_to(4 - 2 * (4 * std::log(2) + 6 * std::log(6) - 10 - std::log(6 * 720))));
  CHECK_THAT(*tariff.relativities[1].std_error, close_to(std::sqrt(1.0 / 4 + 1.0 / 6)));
}

TEST_CASE("a fixed relativity stays, and the rest is fitted around it") {
  const auto tariff = MultiplicativeTariff{.fixed = {{"b", "y", 2}}}.fit(
      book_of("1,x,3,30\n1,y,1,0\n2,x,1,50\n2,y,1,10\n3,y,1,40\n"));
  check_near(tariff.pure_premiums, {6, 12, 20, 40, 40}, 1e-9);
  CHECK_FALSE(tariff.relativities[4].std_error);
}

TEST_CASE("a cap spreads the excess, and a few rows that decide a level are warned of") {
  std::string rows = "x,1,1,1000\n";
  for (int k = 0; k < 40; ++k) rows += "x,1,1,10\ny,1,1,10\n";
  const TariffBook book = book_of(rows, {.factors = {"a"}});
  CHECK(has_warning(MultiplicativeTariff{}.fit(book).warnings, "few_rows_decide"));
  const auto capped = MultiplicativeTariff{.cap = 100}.fit(book);
  check_near({capped.pure_premiums[0], capped.pure_premiums[2]}, {2 * 500.0 / 41, 20}, 1e-9);
  CHECK(capped.warnings.empty());
}

TEST_CASE("a held-out check on exact data has closed forms") {
  std::string rows;
  for (int k = 0; k < 100; ++k) rows += "x,1,1,10\ny,1,1,30\n";
  const HoldoutCheck check =
      *MultiplicativeTariff{.holdout = 0.3}.fit(book_of(rows, {.factors = {"a"}})).holdout;
  REQUIRE(check.groups.size() == 2);
  const double low = check.groups[0].exposure / static_cast<double>(check.rows);
  check_near({check.actual_over_predicted, check.deviance_explained, check.gini},
             {1, 1, low - low / (3 - 2 * low)}, 1e-9);
  CHECK_THAT(static_cast<double>(check.rows), near(60, 20));
}

TEST_CASE("bands cut at their edges, and levels sort as people list them") {
  const TariffFile file{.factors = {"a"}, .bands = {{"a", {30, 60, 90}}}};
  CHECK(level_names(book_of("60,x,1,1\n29,x,1,1\n30,x,1,1\nunknown,x,1,1\n", file).factors()[0]) ==
        std::vector<std::string>{"below 30", "30 to 59", "60 to 89", "unknown"});
  CHECK(book_of("59.5,x,1,1\n", file).factors()[0].levels[0].name == "30 to below 60");
  CHECK_THROWS_WITH(book_of("40,x,1,1\nNA,x,1,1\n", file), says("line 3"));
  const std::vector<std::string> sorted{"<-5", "-2",    "-1", "1.25", "1.5", "2",
                                        "10",  "10-19", "a2", "A10",  "b"};
  CHECK(std::is_sorted(sorted.begin(), sorted.end(), in_natural_order));
  CHECK(has_warning(book_of("1,x,1,1\n1.0,x,1,1\n").warnings(), "similar_levels"));
  CHECK(book_of("1,1-12,1,1\n-1,11-2,1,1\n").warnings().empty());
}

TEST_CASE("thin levels join a neighbour or a pool") {
  const TariffBook book = book_of("1,w,9,5\n2,x,1,5\n3,y,6,5\n4,z,8,0\n4,z,1,5\n5,v,9,0\n");
  const TariffBook merged = merge_thin_levels(book, 5);
  CHECK(level_names(merged.factors()[0]) == std::vector<std::string>{"1", "2 + 3", "4 + 5"});
  CHECK(level_names(merged.factors()[1]) == std::vector<std::string>{"v + x", "w", "y", "z"});
  CHECK(merge_levels(book, "A", {"5", "1"}).factors()[0].levels[0].exposure == 18);
  CHECK_THROWS_WITH(merge_levels(book, "a", {"1", "7"}), says("Its levels are: 1, 2, 3"));
}

TEST_CASE("a row is a total only if it is named like one and is the sum of others") {
  const std::string plain = "n,x,1,10\nn,y,2,30\ns,x,3,50\ns,y,5,70\n";
  const std::string cover = "total,x,7,20\ntotal,y,2,90\n";
  const auto [rows, cost] = GENERATE_COPY(table<std::string, double>(
      {{plain + "Total,,11,160\n", 160},
       {plain + "Total,,,160\n", 160},
       {plain + "n,Total,3,40\ns,Total,8,120\nTotal,x,4,60\nTotal,y,7,100\nTotal,Total,11,160\n", 160},
       {plain + "n Total,,3,40\ns Total,,8,120\nGrand Total,,11,160\n", 160},
       {plain + cover, 270},
       {plain + cover + "Grand total,,20,270\n", 270},
       {plain + cover + "n,Sum,3,40\ns,Sum,8,120\nGrand total,,20,270\n", 270}}));
  CAPTURE(rows);
  CHECK(book_of(rows).total().cost == cost);
  CHECK(book_of(rows).factors()[1].levels.size() == 2);
}

TEST_CASE("a total that doesn't add up is never passed over") {
  const TariffBook stale = book_of("n,x,1,10\ns,y,2,30\nTotal,,3,99\n");
  CHECK(stale.total().cost == 40);
  CHECK(has_warning(stale.warnings(), "unmatched_total"));
  CHECK(book_of("n,20,1,10\ns,70,2,30\nTotal,90,3,40\n", {.factors = {"b"}, .bands = {{"b", {60}}}})
            .total()
            .cost == 40);
  CHECK(has_warning(book_of("n,x,10,100\ns,y,20,300\nTotal,,30,410\n", {.factors = {"a"}}).warnings(),
                    "unmatched_total"));
  CHECK(book_of("n,x,1,10\ntotal,x,2,30\n", {.factors = {"b"}}).total().cost == 40);
}

TEST_CASE("adjusted coefficients keep the cap, the income and the product") {
  TariffColumns columns = random_policies(GENERATE(3U, 4U), 80);
  columns.offset.clear();
  columns.numbers.clear();
  const TariffBook book(columns);
  const TariffResult tariff = MultiplicativeTariff{.need = 1.05}.fit(book);
  const auto result = CommercialTariff{.max_increase = 0.2, .adjusting = Adjusting::coefficients}.fit(tariff);
  REQUIRE(result.capped_share > 0);
  const TariffResult published{.factors = tariff.factors,
                               .relativities = result.rate_table->relativities,
                               .reference_premium = result.rate_table->reference_premium};
  double income = 0;
  for (std::size_t row = 0; row < book.size(); ++row) {
    const double premium = published.premium_for(book.levels_of(row));
    CHECK_THAT(result.profiles[row].commercial, close_to(premium));
    CHECK(premium <= 1.2 * columns.current_premium[row]);
    income += premium * columns.exposure[row];
  }
  CHECK_THAT(income, close_to(1.05 * book.total().current_income));
  CHECK(result.warnings.empty());
}

TEST_CASE("with one factor, adjusted coefficients are the capped premiums") {
  const TariffCells cells({"a"}, {{{"w"}, 1, 150, 1, 100},
                                  {{"x"}, 1, 115, 1, 100},
                                  {{"y"}, 1, 95, 1, 100},
                                  {{"z"}, 0.5, 0, 0, 100},
                                  {{"z"}, 0.5, 80, 1, 100}});
  const TariffResult tariff = MultiplicativeTariff{.loadings = 0}.fit(cells);
  const auto result =
      CommercialTariff{.max_increase = 0.2, .adjusting = Adjusting::coefficients, .claim_free_factor = 0.9}
          .fit(tariff);
  check_near({result.profiles[0].commercial, result.profiles[1].commercial, result.profiles[2].commercial},
             {120, 115, 102.5}, 0.01);
  CHECK(result.claim_free_share == 0.125);
  CHECK_THAT(mean(result.claim_free_technical_changes()), close_to(0.9 * 0.8 - 1));
  CHECK_THAT(
      (CommercialTariff{.max_increase = 0.05, .adjusting = Adjusting::coefficients}.fit(tariff).shortfall),
      near(20, 0.01));
}

TEST_CASE("a class with no claims moves down whole") {
  const auto drift =
      BonusMalusDrift{.class_claims = {{0}, {0, 2}}}.fit(BonusMalus::ladder({1, 2}, {-1, 1}), {1, 1});
  CHECK_THAT(drift.correction, close_to(1.5));
}

}  // namespace riserva::test
