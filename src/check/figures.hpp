// The figures that a result gives beside its schedule and its objective.
#pragma once

#include "check/check.hpp"
#include "check/timing.hpp"

namespace flowlag {

/// Adds a fault for each figure of the result that its valid schedule belies.
void check_figures(const Input& input, const Json& result, Findings& findings);

}  // namespace flowlag
