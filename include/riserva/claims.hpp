#pragma once

// Non-life claims reserves.
#include "riserva/claims/method.hpp"
#include "riserva/claims/methods/bootstrap.hpp"
#include "riserva/claims/methods/chain_ladder.hpp"
#include "riserva/claims/methods/mack.hpp"
#include "riserva/distributions/risk_measures.hpp"
#include "riserva/triangle.hpp"
