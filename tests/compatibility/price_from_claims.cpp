// Prices a layer from a list of claims and from a risk profile.

#include <cmath>
#include <iostream>
#include <riserva/io.hpp>
#include <riserva/reinsurance.hpp>
#include <stdexcept>

using namespace riserva;

int main() {
  const ClaimListing claims = read_claim_listing("examples/data/large_claims.csv", {.threshold = 100'000});
  const ClaimsFit fit = fit_claims(claims, {.family = SeverityFamily::pareto});
  const ExcessOfLoss layer{.priority = 500'000, .limit = 1'500'000};
  const LayerPrice price = price_layer(fit.frequency(), fit.severity(), layer, Grid{.step = 10'000});
  const ExposureRate rate = ExposureRating{.curve = ExposureCurve::swiss_re(3), .loss_ratio = 0.6}.fit(
      read_risk_profile("examples/data/risk_profile.csv"), layer);
  std::cout << fit << price << rate << price.odds.attachment_probability << '\n';

  const double shape = fit.fits[0].parameters[0].value;
  const double exact = 11.7 * 1e5 * (std::pow(5, 1 - shape) - std::pow(20, 1 - shape)) / (shape - 1);
  if (std::abs(price.premium - exact) > 0.01 || std::abs(rate.expected_loss - 191'930.33) > 0.01)
    throw std::runtime_error("a price is wrong");
}
