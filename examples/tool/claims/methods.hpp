#pragma once

#include <functional>
#include <string>
#include <vector>

#include "books.hpp"
#include "riserva/claims/method.hpp"
#include "riserva/claims/methods/mack.hpp"

namespace riserva::tool {

/// A method's result in both of its forms.
struct Fitted {
  ReserveEstimate estimate;
  Summary summary;
};

using Fit = std::function<Fitted(const ClaimsData&, const Resources&)>;

/// Lets a prepared method stand in a list of the library's.
struct Prepared {
  Fit run;
  Resources resources;

  [[nodiscard]] ReserveEstimate fit(const ClaimsData& data) const { return run(data, resources).estimate; }
};

/// The data that a method works on, by which the help groups it.
enum class MethodData { one_triangle, paid_and_incurred, exposure, counts, claims };

std::string section_of(MethodData needs);

/// A claims method as the tool offers it, alone or inside another command.
struct ToolMethod {
  std::string name;
  std::string description;
  std::vector<FlagGroup> flags;
  /// Reads the flags once for all segments. The book is read first, since other files follow its calendar.
  std::function<Fit(const Arguments&)> prepare;
  Losses usual_losses = Losses::paid;  ///< What FILE holds unless the flags say otherwise.
  /// Flags for data that change the method by being there. In a review, only its own table sets them.
  std::vector<std::string> telling_flags{};
  MethodData needs = MethodData::one_triangle;
};

/// Wraps a library method. One that simulates gets the threads and the progress bar.
template <class Method>
Fit fit_with(Method method) {
  return [method = std::move(method)](const ClaimsData& data, [[maybe_unused]] const Resources& resources) {
    const auto fitted = [](const auto& result) { return Fitted{result, summarize(result)}; };
    if constexpr (requires { method.progress; }) {
      Method chosen = method;
      chosen.threads = resources.threads;
      chosen.progress = resources.progress;
      return fitted(chosen.fit(data));
    } else {
      return fitted(method.fit(data));
    }
  };
}

/// The flags for factors, tail and the choice of triangle, then a method's own.
std::vector<FlagGroup> ladder_flags(const std::vector<FlagGroup>& own = {});

std::vector<ToolMethod> chain_ladder_methods();
std::vector<ToolMethod> count_methods();
std::vector<ToolMethod> exposure_methods();
std::vector<ToolMethod> error_methods();
std::vector<ToolMethod> further_methods();

Flag shape_flag();
Mack mack_from(const Arguments& arguments);

/// All of those, and one by the name of its command.
const std::vector<ToolMethod>& tool_methods();
ToolMethod tool_method(const std::string& name);

bool has_flag(const std::vector<FlagGroup>& groups, const std::string& name);

/// For a command that declares the flags of all methods, and runs one.
void forbid_other_methods_flags(const ToolMethod& method, const Arguments& arguments);

}  // namespace riserva::tool
