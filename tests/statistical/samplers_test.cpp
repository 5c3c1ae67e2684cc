#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/poisson.hpp>

#include "distance.hpp"
#include "riserva/distributions/random/lane_gammas.hpp"
#include "support/catch.hpp"

namespace riserva::test {
namespace {

template <class Draw>
std::vector<double> lane_sample(std::size_t count, Draw draw) {
  detail::LaneStreams streams(11, 0);
  std::vector<double> sample;
  while (sample.size() < count) {
    const detail::Lanes values = draw(streams);
    sample.insert(sample.end(), values.data(), values.data() + detail::lane_count);
  }
  return sample;
}

/// The count at or below x must be within 4.5 binomial standard deviations of its expectation.
void check_share_below(const std::vector<double>& sample, double x, double probability) {
  CAPTURE(x, probability);
  const auto n = static_cast<double>(sample.size());
  const auto count = static_cast<double>(
      std::count_if(sample.begin(), sample.end(), [x](double value) { return value <= x; }));
  CHECK_THAT(count, near(n * probability, 4.5 * std::sqrt(n * probability * (1 - probability)) + 0.5));
}

template <class Law>
void check_against(const std::vector<double>& sample, const Law& law) {
  CHECK(kolmogorov({sample.begin(), sample.begin() + 20'000}, [&](double x) { return cdf(law, x); }) <
        kolmogorov_limit);
  for (const double p : {2e-5, 1e-4, 1e-3, 0.1, 0.5, 0.9, 1 - 1e-3, 1 - 1e-4, 1 - 2e-5})
    check_share_below(sample, quantile(law, p), p);
}

}  // namespace

TEST_CASE("the generator is xoshiro256++") {
  // By hand from the state 1, 2, 3, 4: rotl(1 + 4, 23) + 1, then rotl(7 + (6 << 45), 23) + 7.
  RandomStream stream(RandomStream::State{1, 2, 3, 4});
  CHECK(stream() == (5ULL << 23U) + 1);
  CHECK(stream() == (7ULL << 23U) + (6ULL << 4U) + 7);
}

TEST_CASE("normals follow Boost.Math's CDF, far tails included") {
  RandomStream stream(11);
  std::vector<double> sample(3'000'000);
  for (double& x : sample) x = detail::draw_normal(stream);
  check_against(sample, boost::math::normal());
}

TEST_CASE("gammas follow Boost.Math's CDF, far tails and small shapes included") {
  const double shape = GENERATE(0.02, 0.3, 0.999, 1.0, 2.5, 400.0);
  CAPTURE(shape);
  detail::LaneGammas gammas;
  auto sample = lane_sample(1'000'000, [&](auto& streams) {
    detail::Lanes values = detail::lanes_of(shape);
    gammas.draw({&values, 1}, 1, streams);
    return values;
  });
  check_against(sample, boost::math::gamma_distribution<>(shape));
  RandomStream stream(12);
  for (double& x : sample) x = detail::draw_gamma(stream, shape);
  check_against(sample, boost::math::gamma_distribution<>(shape));
}

TEST_CASE("Poisson counts follow Boost.Math's CDF") {
  const boost::math::poisson law(GENERATE(0.05, 3.0, 9.99, 10.0, 75.0, 1e6));
  RandomStream stream(5);
  std::vector<double> sample(400'000);
  for (double& count : sample) count = detail::draw_poisson(stream, law.mean());
  for (const double p : {1e-4, 0.01, 0.3, 0.5, 0.7, 0.99, 1 - 1e-4})
    check_share_below(sample, quantile(law, p), cdf(law, quantile(law, p)));
}

TEST_CASE("a lane has the words of its own stream, and its gammas don't depend on its neighbours'") {
  CHECK(detail::LaneStreams(3, 64).words()[5] == RandomStream(3, 64 + 5)());
  detail::LaneStreams crowded(3, 64);
  detail::LaneStreams alone = crowded;
  detail::LaneGammas gammas;
  RandomStream shapes(9);
  for (int round = 0; round < 1000; ++round) {
    std::vector<detail::Lanes> all(3);
    std::vector<detail::Lanes> one(3, detail::lanes_of(0));
    for (std::size_t k = 0; k < 3; ++k) {
      for (double& a : all[k]) a = std::max(0.0, 4 * detail::draw_uniform(shapes) - 1);
      one[k][5] = all[k][5];
    }
    gammas.draw(all, 2, crowded);
    gammas.draw(one, 2, alone);
    for (std::size_t k = 0; k < 3; ++k) REQUIRE((all[k][5] == one[k][5] && one[k][6] == 0));
  }
}

TEST_CASE("resampling is uniform, and successive draws from one word are independent") {
  const std::size_t size = GENERATE(1U, 3U, 55U, 820U);
  std::vector<double> pool(size);
  std::iota(pool.begin(), pool.end(), 0.0);
  detail::LaneResampler resampler(pool);
  const auto draws = lane_sample(640'000, [&](auto& streams) { return resampler.next(streams); });
  for (const std::size_t last : {std::size_t{0}, size / 2, size - 1}) {
    check_share_below(draws, static_cast<double>(last),
                      static_cast<double>(last + 1) / static_cast<double>(size));
  }
  for (const std::size_t lag : {1U, 2U, 4U}) {
    std::vector<double> gaps;
    for (std::size_t k = lag * detail::lane_count; k < draws.size(); ++k)
      gaps.push_back(std::abs(draws[k] - draws[k - lag * detail::lane_count]));
    check_share_below(gaps, 0, 1 / static_cast<double>(size));
  }
}

}  // namespace riserva::test
