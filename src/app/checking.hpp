// A check from the request to its findings. What the request does not say of the problem is taken
// from the flags that the result or the plan records.
#pragma once

#include "app/source.hpp"
#include "check/check.hpp"

namespace flowlag {

struct Checked {
  Input input;  ///< for which the findings hold
  Findings findings;
  bool order_only = false;  ///< whether a result was checked for no more than its order
};

/// Checks the `result`, which may be a plan, or else the request's `sequence`. The memory limit is
/// for the checker's tables, unless it is for the `whole_process`. Throws InputError and
/// CheckStopped.
[[nodiscard]] Checked check(const Source& source, const std::optional<GivenPlan>& result,
                            const Request& request, bool whole_process = false,
                            std::function<void(double, double)> on_progress = nullptr);

}  // namespace flowlag
