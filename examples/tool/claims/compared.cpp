#include "compared.hpp"

#include "../inputs.hpp"
#include "riserva/claims/compare.hpp"
#include "riserva/io/read_series.hpp"

namespace riserva::tool {
namespace {

/// One column of the comparison: a method of the tool, perhaps with some flags changed.
struct Entry {
  std::string label;
  std::string method;
  Arguments arguments;
};

bool has_tail(const Arguments& arguments) {
  return arguments.has("--tail") || arguments.has("--tail-reserve");
}

std::vector<Entry> allowed_entries(const Arguments& given) {
  const auto has_any = [&](std::initializer_list<const char*> flags) {
    return std::any_of(flags.begin(), flags.end(), [&](const char* flag) { return given.has(flag); });
  };
  const bool both = has_any({"--paid", "--paid-column", "--incurred", "--incurred-column"});
  const bool has_paid = both || losses_in_file(given) == Losses::paid;
  const bool counts = has_any({"--reported", "--per-claim"});
  const Arguments usual = given.with("--losses", has_paid ? "paid" : "incurred");
  const Arguments plain =
      usual.without({"--inflation", "--later-inflation", "--case-inflation", "--per-claim"});
  const Arguments no_tail = plain.without({"--tail", "--tail-reserve"});

  std::vector<Entry> entries;
  const auto add = [&](bool allowed, const std::string& method, const Arguments& arguments) {
    if (allowed) entries.push_back({method, method, arguments});
  };
  for (const char* method : {"chain-ladder", "mack", "bootstrap", "grossing-up"}) add(true, method, plain);
  add(true, "link-ratio", plain.without({"--average"}));
  // A tail factor and selected factors are meant for FILE's own triangle.
  const bool portable_tail =
      given.has("--tail-reserve") || detail::is_letter(given.text("--tail").value_or("none")[0]);
  const Arguments other =
      (portable_tail ? plain : plain.without({"--tail", "--tail-se", "--tail-sigma"})).without({"--factor"});
  if (both) entries.push_back({"incurred", "chain-ladder", other.with("--losses", "incurred")});
  add(both, "munich", other.without({"--average"}));
  add(has_paid && given.has("--inflation"), "inflation-adjusted",
      usual.without({"--per-claim", "--case-inflation"}));
  add(counts, "per-claim", plain);
  add(has_paid && counts && given.has("--closed") && given.has("--open"), "fisher-lange",
      usual.without({"--tail"}));
  add(has_paid && (counts || has_exposure(given)), "separation",
      portable_tail ? plain.without({"--tail"}) : plain);
  add(has_paid && (counts || has_exposure(given)), "per-unit", usual.without({"--tail", "--tail-reserve"}));
  for (const char* method : {"bornhuetter-ferguson", "benktander", "expected-loss"})
    add(has_exposure(given) && given.has("--loss-ratio"), method, plain);
  add(has_exposure(given), "cape-cod", plain);
  add(true, "glm", no_tail);
  add(true, "clark", no_tail);
  add(has_paid && has_exposure(given), "csr", no_tail);
  // Its reserve is against incurred, so beside paid it would not be comparable.
  add(!has_paid && has_exposure(given), "cay", no_tail);
  return entries;
}

}  // namespace

std::vector<FlagGroup> compared_flags() {
  std::vector<FlagGroup> flags = triangle_flags();
  for (const ToolMethod& method : tool_methods()) detail::extend(flags, method.flags);
  flags.push_back({"Comparing",
                   {{"--methods", "NAME,...", "Only these, of those that the files allow"},
                    {"--booked", "FILE", "The reserve in the accounts, by origin"}}});
  return flags;
}

std::function<std::vector<AnyMethod>(const Resources&)> compared_methods(const Arguments& arguments) {
  std::vector<Entry> entries = allowed_entries(arguments);
  if (arguments.has("--methods")) {
    std::vector<Entry> chosen;
    for (const std::string& name : arguments.list("--methods")) {
      const auto found = std::find_if(entries.begin(), entries.end(),
                                      [&](const Entry& entry) { return entry.label == name; });
      std::vector<std::string> labels(entries.size());
      std::transform(entries.begin(), entries.end(), labels.begin(),
                     [](const Entry& entry) { return entry.label; });
      if (found == entries.end())
        detail::refuse("--methods has ", detail::quote(name),
                       ", but the given files allow only: ", detail::join(labels, 30));
      chosen.push_back(*found);
    }
    entries = std::move(chosen);
  }
  std::vector<std::pair<std::string, Fit>> fits;
  fits.reserve(entries.size());
  for (const Entry& entry : entries) {
    const bool lost_tail = has_tail(arguments) && !has_tail(entry.arguments) && entry.method != "clark";
    fits.emplace_back(entry.label + (lost_tail ? " (no tail)" : ""),
                      tool_method(entry.method).prepare(entry.arguments));
  }
  return [fits](const Resources& resources) {
    std::vector<AnyMethod> methods;
    methods.reserve(fits.size());
    for (const auto& [label, fit] : fits) methods.emplace_back(Prepared{fit, resources}, label);
    return methods;
  };
}

std::optional<Series> booked_from(const Arguments& arguments) {
  if (!arguments.has("--booked")) return std::nullopt;
  arguments.forbid_both("--booked", "--by");
  return read_series(open_source(arguments, "--booked"), {.text = text_options(arguments)});
}

Command compare_command() {
  const auto run = [](const Arguments& arguments) {
    const auto methods = compared_methods(arguments);
    const auto booked = booked_from(arguments);
    return summarize_books(read_books(arguments, losses_in_file(arguments)), arguments,
                           [&](std::size_t, const ClaimsData& data, const Resources& resources) {
                             return summarize(compare(data, methods(resources), booked));
                           });
  };
  return {"compare",          "Across methods", "Run every method that the given files allow, side by side",
          triangle_file_help, compared_flags(), run};
}

}  // namespace riserva::tool
