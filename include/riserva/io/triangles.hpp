#pragma once

// Reads triangles and prints results, without the readers of the other modules.

#include "riserva/io/read_triangle.hpp"
#include "riserva/io/write_text.hpp"
#include "riserva/triangle/summarize.hpp"
