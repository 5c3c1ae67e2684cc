#pragma once

// One offline HTML page for a book or its segments.
#include "riserva/report/report.hpp"
#include "riserva/report/review.hpp"
