#pragma once

// Errors, warnings, periods, rate curves and result tables.
#include "riserva/core/error.hpp"
#include "riserva/core/input_account.hpp"
#include "riserva/core/limits.hpp"
#include "riserva/core/memory.hpp"
#include "riserva/core/nearest.hpp"
#include "riserva/core/period.hpp"
#include "riserva/core/rate_curve.hpp"
#include "riserva/core/series.hpp"
#include "riserva/core/summary.hpp"
#include "riserva/core/threads.hpp"
#include "riserva/core/values.hpp"
#include "riserva/core/version.hpp"
#include "riserva/core/warning.hpp"
