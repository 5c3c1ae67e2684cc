#include "interest.hpp"

#include "inputs.hpp"
#include "riserva/io/read_curve.hpp"

namespace riserva::tool {

double rate_from(const Arguments& arguments, const std::string& flag) {
  const double rate = to_number(flag, arguments.required(flag));
  if (kit::check_rate(flag, rate) >= 1)
    kit::refuse(flag, " is ", rate, ", which is ", 100 * rate, "%. Write 2% as 0.02 or 2%");
  return rate;
}

Flag curve_column_flag() { return {"--curve-column", "NAME", "The curve to read, if the file has several"}; }

Flag curve_kind_flag() {
  return {"--curve-kind", choices_of<CurveKind>(), "What the curve's values are (default: spot)"};
}

std::optional<RateCurve> interest_from(const Arguments& arguments) {
  arguments.forbid_both("--interest", "--rate-curve");
  if (arguments.has("--rate-curve")) {
    return read_rate_curve(open_source(arguments, "--rate-curve"),
                           {arguments.text("--curve-column"), arguments.choice<CurveKind>("--curve-kind"),
                            text_options(arguments)});
  }
  for (const char* flag : {"--curve-column", "--curve-kind"})
    arguments.forbid(flag, "it goes with --rate-curve");
  if (arguments.has("--interest")) return rate_from(arguments, "--interest");
  return std::nullopt;
}

}  // namespace riserva::tool
