#pragma once

// One offline HTML page for a book or its segments.
#include "riserva/report/fit_page.hpp"
#include "riserva/report/report.hpp"
#include "riserva/report/review.hpp"
#include "riserva/report/tariff_page.hpp"
