#include "riserva/regression/glm.hpp"

#include "support/catch.hpp"

namespace riserva::test {
namespace {

Eigen::VectorXd glm_vector(const std::vector<double>& values) {
  return Eigen::Map<const Eigen::VectorXd>(values.data(), kit::to_index(values.size()));
}

/// An intercept, and row and column effects, for a table that is read row by row.
Eigen::MatrixXd two_way_design(Eigen::Index rows, Eigen::Index columns) {
  Eigen::MatrixXd design = Eigen::MatrixXd::Zero(rows * columns, rows + columns - 1);
  for (Eigen::Index k = 0; k < design.rows(); ++k) {
    design(k, 0) = design(k, k / columns) = 1;
    if (k % columns > 0) design(k, rows - 1 + k % columns) = 1;
  }
  return design;
}

}  // namespace

TEST_CASE("a Poisson GLM of a two-way table gives row times column over total, in any unit") {
  const double unit = GENERATE(1e-6, 1.0, 1e12);
  const auto fit = Glm{}.fit(two_way_design(2, 3), unit * glm_vector({10, -2, 22, 30, 12, 28}));
  const std::vector<double> expected{12, 3, 15, 28, 7, 35};
  for (std::size_t k = 0; k < 6; ++k)
    CHECK_THAT(fit.fitted[kit::to_index(k)] / unit, near(expected[k], 1e-11));
  CHECK(fit.degrees_of_freedom == 2);
  CHECK_THAT(*fit.dispersion / unit,
             close_to((4. / 12 + 25. / 3 + 49. / 15 + 4. / 28 + 25. / 7 + 49. / 35) / 2));
  CHECK_THAT(fit.covariance(1, 1), close_to(*fit.dispersion / unit * (1. / 30 + 1. / 70)));
}

TEST_CASE("for every power a GLM solves its score equations") {
  const double power = GENERATE(0.0, 1.0, 1.5, 2.0, 3.0);
  const Eigen::MatrixXd design = two_way_design(3, 3);
  const Eigen::VectorXd response = glm_vector({900, 15, 2, 4000, 170, 1, 700, 95, 30});
  const Eigen::VectorXd weights = glm_vector({1, 2, 3, 0.5, 0, 7, 2, 1, 1});
  const auto fit =
      Glm{.power = power}.fit(design, response, weights, glm_vector({0, 1, 0, 2, 0, 0, -1, 0, 0}));
  CHECK(fit.degrees_of_freedom == 3);
  for (Eigen::Index j = 0; j < design.cols(); ++j) {
    double observed = 0;
    double fitted = 0;
    for (Eigen::Index i = 0; i < design.rows(); ++i) {
      observed += design(i, j) * weights[i] * std::pow(fit.fitted[i], 1 - power) * response[i];
      fitted += design(i, j) * weights[i] * std::pow(fit.fitted[i], 2 - power);
    }
    CHECK_THAT(fitted / observed, near(1, 1e-11));
  }
  CHECK_THAT(std::log(fit.fitted[3]), close_to(fit.coefficients[0] + fit.coefficients[1] + 2));
}

TEST_CASE("a gamma GLM of one mean has the sample's squared coefficient of variation") {
  const auto fit = Glm{.power = 2}.fit(two_way_design(4, 1).leftCols(1), glm_vector({1, 2, 3, 6}));
  CHECK_THAT(fit.fitted[0], close_to(3));
  CHECK_THAT(*fit.dispersion, close_to(14. / 3 / 9));
  CHECK_THAT(fit.covariance(0, 0), close_to(14. / 3 / 9 / 4));
}

TEST_CASE("a saturated GLM has no dispersion unless one is given") {
  CHECK_FALSE(Glm{}.fit(two_way_design(2, 1), glm_vector({4, 5})).dispersion);
  CHECK_THAT(Glm{.dispersion = 1}.fit(two_way_design(2, 1), glm_vector({4, 5})).covariance(1, 1),
             close_to(0.45));
}

TEST_CASE("a GLM refuses what it cannot fit") {
  Eigen::MatrixXd design = two_way_design(2, 2);
  const double power = GENERATE(0.0, 1.0, 1.5, 2.0);
  CHECK_THROWS_WITH(Glm{.power = power}.fit(design, glm_vector({0, 0, 3, 4})), says("did not converge"));
  CHECK_THROWS_WITH(Glm{.power = power}.fit(design, glm_vector({3, 4, 0, 0})), says("did not converge"));
  CHECK_THROWS_WITH(Glm{}.fit(design, glm_vector({3, 4, 1, -2})), says("did not converge"));
  CHECK_THROWS_WITH(Glm{.power = 2}.fit(design, glm_vector({3, 4, 5, -2})), says("row 4 is -2"));
  CHECK_THROWS_WITH(Glm{}.fit(design, glm_vector({3, 4})), says("2 responses"));
  design.col(2) = design.col(0) - design.col(1);
  CHECK_THROWS_WITH(Glm{}.fit(design, glm_vector({1, 2, 3, 4})), says("column 3"));
}

}  // namespace riserva::test
