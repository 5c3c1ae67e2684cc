#pragma once

#include <vector>

#include "command.hpp"
#include "riserva/reinsurance/loss_ratio_terms.hpp"
#include "riserva/reinsurance/treaties/programme.hpp"

namespace riserva::tool {

/// A term from its flag, whose name leads any complaint.
template <class Term>
Term term_from(const Arguments& arguments, const std::string& flag, double otherwise) {
  const double value = arguments.number(flag).value_or(otherwise);
  try {
    return value;
  } catch (const InputError& error) {
    kit::refuse(flag, ": ", error.what());
  }
}

bool has_any_of(const Arguments& arguments, const FlagGroup& group);

/// The terms of one layer on each claim, and the same with those on the year.
FlagGroup claim_layer_flags();
FlagGroup layer_flags();
ExcessOfLoss layer_from(const Arguments& arguments);

FlagGroup programme_flags();
Programme programme_from(const Arguments& arguments);

FlagGroup loss_ratio_term_flags();
std::vector<LossRatioTerm> loss_ratio_terms_from(const Arguments& arguments);

}  // namespace riserva::tool
