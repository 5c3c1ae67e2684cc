#pragma once

// The whole library.
#include "riserva/claims.hpp"
#include "riserva/core.hpp"
#include "riserva/distributions.hpp"
#include "riserva/equalization.hpp"
#include "riserva/io.hpp"
#include "riserva/life.hpp"
#include "riserva/regression.hpp"
#include "riserva/reinsurance.hpp"
#include "riserva/report.hpp"
#include "riserva/tariff.hpp"
#include "riserva/triangle.hpp"
