#pragma once

// The motor rate need, bonus-malus, and technical and commercial tariffs.
#include "riserva/tariff/bonus_malus_drift.hpp"
#include "riserva/tariff/coefficients.hpp"
#include "riserva/tariff/commercial.hpp"
#include "riserva/tariff/merging.hpp"
#include "riserva/tariff/multiplicative.hpp"
#include "riserva/tariff/one_way.hpp"
#include "riserva/tariff/rate_need.hpp"
#include "riserva/tariff/renewals.hpp"
