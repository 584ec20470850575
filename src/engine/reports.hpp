// A solve's progress as the page gets it. A worker cannot be told to stop, but only be ended, so
// the last report holds enough for a plan.
#pragma once

#include "app/solving.hpp"

namespace flowlag::engine {

[[nodiscard]] Planned run_with_reports(Solving& solving);

/// From the last `report` of a run that was ended for this reason. It is empty if there was none.
[[nodiscard]] Planned salvage(Solving& solving, std::string_view report, StopReason reason);

}  // namespace flowlag::engine
