#pragma once

// Least squares and generalized linear models.
#include "riserva/regression/glm.hpp"
#include "riserva/regression/line.hpp"
#include "riserva/regression/tweedie.hpp"
