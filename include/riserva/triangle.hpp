#pragma once

// Triangles: making, reshaping and combining them.
#include "riserva/triangle/arithmetic.hpp"
#include "riserva/triangle/records.hpp"
#include "riserva/triangle/reshape.hpp"
#include "riserva/triangle/summarize.hpp"
#include "riserva/triangle/triangle.hpp"
