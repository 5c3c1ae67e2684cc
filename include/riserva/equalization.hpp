#pragma once

// Equalization reserves under Germany's accounting rule, the rule for credit, and three rules of 1986.
#include "riserva/equalization/credit.hpp"
#include "riserva/equalization/finnish.hpp"
#include "riserva/equalization/finnish_lines.hpp"
#include "riserva/equalization/german.hpp"
#include "riserva/equalization/italian.hpp"
#include "riserva/equalization/rechversv.hpp"
#include "riserva/equalization/roll_forward.hpp"
#include "riserva/equalization/smoothing.hpp"
