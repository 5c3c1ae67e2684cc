#pragma once

// Treaties, their prices, retention and ruin, with the distributions that they work on.
#include "riserva/distributions.hpp"
#include "riserva/reinsurance/burning_cost.hpp"
#include "riserva/reinsurance/cession.hpp"
#include "riserva/reinsurance/credibility.hpp"
#include "riserva/reinsurance/de_finetti.hpp"
#include "riserva/reinsurance/exposure_rating.hpp"
#include "riserva/reinsurance/life.hpp"
#include "riserva/reinsurance/loss_ratio_terms.hpp"
#include "riserva/reinsurance/pricing.hpp"
#include "riserva/reinsurance/programme_price.hpp"
#include "riserva/reinsurance/retention.hpp"
#include "riserva/reinsurance/ruin.hpp"
#include "riserva/reinsurance/treaties/annual.hpp"
#include "riserva/reinsurance/treaties/excess_of_loss.hpp"
#include "riserva/reinsurance/treaties/programme.hpp"
#include "riserva/reinsurance/treaties/proportional.hpp"
