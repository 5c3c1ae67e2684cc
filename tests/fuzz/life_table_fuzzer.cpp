// A life table or a scale that is read, from XTbML or any other form, holds only possible rates.

#include <cmath>
#include <string>

#include "fuzz.hpp"
#include "riserva/io/read_curve.hpp"
#include "riserva/io/read_life.hpp"

void riserva::fuzz::read_as_life_table(std::string_view bytes) {
  const Source source = Source::from_text(std::string(bytes));
  may_refuse([&] {
    const LifeTable table = read_life_table(source);
    for (std::size_t year = 0; year <= limits::age; ++year) {
      const double q = table.q(table.first_age(), year);
      require(q >= 0 && q <= 1);
    }
  });
  may_refuse([&] { require(std::abs(read_improvement_scale(source).rate(60, 2020)) < 1); });
  may_refuse([&] { require(read_rate_curve(source).forward_rate(0) > -1); });
}
