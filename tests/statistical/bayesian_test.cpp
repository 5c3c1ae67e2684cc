#include "distance.hpp"
#include "riserva/claims/methods/cay.hpp"
#include "riserva/claims/methods/csr.hpp"
#include "riserva/distributions/random/random_stream.hpp"
#include "riserva/distributions/random/samplers.hpp"
#include "riserva/triangle/arithmetic.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

constexpr std::size_t prior_size = 4;

/// A book drawn from a model's own priors, written from the model's equations alone.
struct PriorBook {
  ClaimsData data;
  double ultimate = 0;
  double dynamic = 0;
};

PriorBook draw_from_priors(detail::Dynamic kind, const MeyersPriors& priors, std::uint64_t index) {
  RandomStream stream(2024, index);
  const auto normal = [&](double variance) { return std::sqrt(variance) * detail::draw_normal(stream); };
  std::array<double, 3> uniforms{detail::draw_uniform(stream), detail::draw_uniform(stream),
                                 detail::draw_uniform(stream)};
  std::sort(uniforms.begin(), uniforms.end());  // The median of three is Beta(2, 2).
  const double rho = kind == detail::Dynamic::correlation ? 2 * uniforms[1] - 1 : 0;
  const double gamma = kind == detail::Dynamic::settlement ? normal(0.05 * 0.05) : 0;
  const double level = priors.log_loss_ratio_mean + normal(priors.log_loss_ratio_variance);
  std::array<double, prior_size + 1> variance{};
  std::array<double, prior_size> beta{};
  std::array<double, prior_size> error{};
  for (std::size_t d = prior_size; d-- > 0;) {
    variance[d] = variance[d + 1] + std::lerp(priors.smallest_variance_step, priors.largest_variance_step,
                                              detail::draw_uniform(stream));
    if (d + 1 < prior_size) beta[d] = normal(priors.age_variance);
  }
  PriorBook book{.dynamic = rho + gamma};
  std::vector<std::vector<double>> rows(prior_size);
  for (std::size_t w = 0; w < prior_size; ++w) {
    const double alpha = w == 0 ? 0 : normal(priors.origin_variance);
    for (std::size_t d = 0; d < prior_size; ++d) {
      const double mu = std::log(1000.0) + level + alpha + beta[d] * std::pow(1 - gamma, w) + rho * error[d];
      error[d] = normal(variance[d]);
      if (w + d < prior_size) rows[w].push_back(std::exp(mu + error[d]));
      if (d + 1 == prior_size) book.ultimate += std::exp(mu + error[d]);
    }
  }
  book.data = {.paid = CumulativeTriangle(rows),
               .exposure = Series::starting(1, std::vector<double>(prior_size, 1000))};
  return book;
}

/// If the sampler is right, outcomes are uniform in their predictive distributions, and the errors of
/// gamma or rho have the posterior's mean square.
template <class Method>
void check_calibrated(detail::Dynamic kind, const MeyersPriors& priors) {
  constexpr std::size_t books = 300;
  std::vector<double> probabilities;
  double squares = 0;
  for (std::size_t k = 0; k < books; ++k) {
    const PriorBook book = draw_from_priors(kind, priors, k);
    const auto result = Method{
        .losses = Losses::paid,
        .priors = priors,
        .floor = 1e-200,
        .replicates = 150,
        .chains = 1,
        .warm_up = 50,
        .seed = k,
        .percentiles = {}}.fit(book.data);
    probabilities.push_back(result.distribution().cdf(book.ultimate - result.total.latest));
    squares += std::pow((book.dynamic - result.posterior[1].mean) / result.posterior[1].std_dev, 2) / books;
  }
  CHECK(kolmogorov(probabilities, [](double p) { return p; }) < kolmogorov_limit);
  const auto outside =
      std::count_if(probabilities.begin(), probabilities.end(), [](double p) { return p < 0.1 || p > 0.9; });
  CHECK_THAT(static_cast<double>(outside), near(0.2 * books, 3.5 * std::sqrt(0.16 * books)));
  CHECK_THAT(squares, near(1, 0.35));
}

ClaimsData premium_book(const std::string& name, double unit = 1) {
  auto premium = series_file("tests/data/awkward/premium.csv").entries();
  for (auto& entry : premium) entry.value *= unit;
  return {.paid = awkward(name) * unit, .exposure = Series(premium)};
}

}  // namespace

TEST_CASE("both samplers are calibrated on books drawn from their own priors") {
  // The default priors, and narrow ones under which the data says much more.
  const MeyersPriors priors =
      GENERATE(MeyersPriors{}, MeyersPriors{.origin_variance = 0.01, .largest_variance_step = 0.001});
  check_calibrated<Csr>(detail::Dynamic::settlement, priors);
  check_calibrated<Cay>(detail::Dynamic::correlation, priors);
}

TEST_CASE("a Bayesian model gives one answer in units, thousands and millions, and on any threads") {
  const auto fit = [](double unit, std::size_t threads) {
    return Csr{.replicates = 80, .warm_up = 20, .threads = threads}.fit(
        premium_book("nothing_reported_yet", unit));
  };
  const auto base = fit(1.0 / 2, 1);
  CHECK(base.floor == 1);
  CHECK(has_warning(base.warnings, "floored"));
  CHECK(has_warning(base.warnings, "poor_convergence"));
  CHECK(base.origins[0].reserve == 0);
  CHECK(fit(1.0 / 2, 3).draws->total == base.draws->total);
  for (const double unit : {1e3, 1e-3})
    CHECK_THAT(fit(unit / 2, 1).total.reserve, close_to(unit * base.total.reserve, 1e-5));
}

TEST_CASE("reporting progress leaves a Bayesian model's draws as they are") {
  Cay method{.losses = Losses::paid, .replicates = 120, .warm_up = 20};
  const auto quiet = method.fit(premium_book("clean"));
  std::vector<double> shares;
  method.progress = [&](double share) {
    shares.push_back(share);
    return Control::proceed;
  };
  CHECK(method.fit(premium_book("clean")).draws->total == quiet.draws->total);
  CHECK(
      (shares.size() > method.chains && std::is_sorted(shares.begin(), shares.end()) && shares.back() == 1));
}

TEST_CASE("premium that isn't positive is refused by origin") {
  ClaimsData data = premium_book("clean");
  data.exposure = Series::starting(2016, {1, 1, 0, 1, 1, 1, 1, 1});
  CHECK_THROWS_WITH(Csr{}.fit(data), says("premium of origin 2018 is 0"));
}

TEST_CASE(
    "the effective sample size of an autoregression has its closed form, and R-hat sees a stray chain") {
  RandomStream stream(8);
  std::vector<double> draws(40'000);
  for (std::size_t t = 1; t < draws.size(); ++t) draws[t] = 0.6 * draws[t - 1] + detail::draw_normal(stream);
  const auto mixed = detail::convergence(draws, 4);
  CHECK_THAT(mixed.effective_draws, close_to(40'000 * 0.4 / 1.6, 0.1));
  CHECK_THAT(mixed.r_hat, near(1, 0.005));
  for (std::size_t t = 0; t < 10'000; ++t) draws[t] += 2;
  CHECK(detail::convergence(draws, 4).r_hat > 1.1);
}

}  // namespace riserva::test
