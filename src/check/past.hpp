// The started jobs of a replanning. What they did before its moment is a fact that nothing here can
// check; what they do after it must be possible, and leave the machines free when the record says.
#pragma once

#include "check/check.hpp"

namespace flowlag {

/// What the record says, in the input with the record's steps of time.
struct Premise {
  /// Throws InputError.
  Premise(const Input& given, Json replan);

  Json record;
  Input input;
  Decimal now = 0;
  Ready free;
  std::vector<std::string> names;
  Sequence started;
};

/// `rows` are those of the started jobs, in their order, with all four times. Returns what those
/// jobs add to the objective.
Decimal check_past(const Premise& premise, const std::vector<PlanRow>& rows, Findings& findings);

}  // namespace flowlag
