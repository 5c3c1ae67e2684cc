#pragma once

// The parts that a claims method is built from, in the namespace `riserva::kit`. The library's own methods
// use the same ones.
//
//   History            `loss_history` picks the triangle and the latest values, and raises their doubts.
//   Pattern            `choose_pattern` applies the options for factors and the tail.
//   Future increments  A matrix by origin and age, from `chain_increments` or from `zeros` and your own
//                      formula. `estimate_from` turns it into reserves, totals and cash flows.
//   Errors             `set_error` and `add_percentiles` for a formula, or `with_draws` for a simulation.

#include "riserva/claims/development/choose.hpp"
#include "riserva/claims/kit/closures.hpp"
#include "riserva/claims/kit/counts.hpp"
#include "riserva/claims/kit/error_parts.hpp"
#include "riserva/claims/kit/history.hpp"
#include "riserva/claims/kit/lognormal.hpp"
#include "riserva/claims/kit/parts.hpp"
#include "riserva/claims/kit/projection.hpp"
#include "riserva/claims/kit/simulated.hpp"
#include "riserva/claims/kit/summarize.hpp"
#include "riserva/claims/kit/volume.hpp"
#include "riserva/claims/method.hpp"
#include "riserva/claims/methods/chain_ladder.hpp"
