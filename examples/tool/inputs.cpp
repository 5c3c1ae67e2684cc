#include "inputs.hpp"

#include <iostream>

namespace riserva::tool {

FlagGroup text_flags() {
  return {"Reading files",
          {{"--decimal", choices_of<Decimal>(), "The decimal mark, where the file leaves it open"},
           {"--date-order", choices_of<DateOrder>(), "What 01/02/2024 means, where the file leaves it open"},
           {"--separator", "CHARACTER|tab", "What separates the cells, if it is not found"}}};
}

TextOptions text_options(const Arguments& arguments) {
  TextOptions options{.decimal = arguments.choice<Decimal>("--decimal"),
                      .date_order = arguments.choice<DateOrder>("--date-order")};
  if (const auto separator = arguments.text("--separator")) {
    if (*separator != "tab" && separator->size() != 1)
      detail::refuse("--separator is ", detail::quote(*separator), ", but must be one character, or tab");
    options.separator = *separator == "tab" ? '\t' : separator->front();
  }
  return options;
}

Source open_source(const Arguments& arguments, const std::string& flag) {
  const std::string path = arguments.required(flag);
  return path == "-" ? Source::from_stream(std::cin, "standard input") : Source(path);
}

}  // namespace riserva::tool
