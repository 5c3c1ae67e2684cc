#pragma once

// The distributions layer that every module shares.
#include "riserva/distributions/distribution.hpp"
#include "riserva/distributions/empirical.hpp"
#include "riserva/distributions/from_moments.hpp"
#include "riserva/distributions/random_stream.hpp"
#include "riserva/distributions/risk_measures.hpp"
#include "riserva/distributions/sample_statistics.hpp"
