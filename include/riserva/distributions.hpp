#pragma once

// The distributions layer that every module shares.
#include "riserva/distributions/any_distribution.hpp"
#include "riserva/distributions/approximations.hpp"
#include "riserva/distributions/discrete.hpp"
#include "riserva/distributions/distribution.hpp"
#include "riserva/distributions/empirical.hpp"
#include "riserva/distributions/families.hpp"
#include "riserva/distributions/from_moments.hpp"
#include "riserva/distributions/generalized_pareto.hpp"
#include "riserva/distributions/mixture.hpp"
#include "riserva/distributions/moments.hpp"
#include "riserva/distributions/random_stream.hpp"
#include "riserva/distributions/risk_measures.hpp"
#include "riserva/distributions/sample_statistics.hpp"
#include "riserva/distributions/sampling.hpp"
