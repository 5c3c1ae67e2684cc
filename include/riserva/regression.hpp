#pragma once

// Least squares.
#include "riserva/regression/line.hpp"
