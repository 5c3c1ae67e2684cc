#pragma once

// Life tables, contracts, reserves, profit and portfolios.
#include "riserva/life/basis_change.hpp"
#include "riserva/life/commutation.hpp"
#include "riserva/life/expenses.hpp"
#include "riserva/life/laws.hpp"
#include "riserva/life/linked_benefit.hpp"
#include "riserva/life/loss.hpp"
#include "riserva/life/portfolio/run_off.hpp"
#include "riserva/life/portfolio/valuation.hpp"
#include "riserva/life/premiums.hpp"
#include "riserva/life/products.hpp"
#include "riserva/life/profit.hpp"
#include "riserva/life/reserves.hpp"
#include "riserva/life/surrender.hpp"
