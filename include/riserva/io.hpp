#pragma once

// Text in, tables out.
#include "riserva/io/digest.hpp"
#include "riserva/io/read_book.hpp"
#include "riserva/io/read_curve.hpp"
#include "riserva/io/read_equalization.hpp"
#include "riserva/io/read_life.hpp"
#include "riserva/io/read_pattern.hpp"
#include "riserva/io/read_pricing.hpp"
#include "riserva/io/read_rate_changes.hpp"
#include "riserva/io/read_series.hpp"
#include "riserva/io/read_tariff.hpp"
#include "riserva/io/read_triangle.hpp"
#include "riserva/io/sheet.hpp"
#include "riserva/io/write_csv.hpp"
#include "riserva/io/write_file.hpp"
#include "riserva/io/write_json.hpp"
#include "riserva/io/write_text.hpp"
