// A bound on the weight of the late jobs from one machine alone, by the dynamic programme of Lawler
// and Moore (1969).
//
// Proof: a job that is on time has ended its block (see open_time.hpp) by a date that follows from
// its due date. No block starts before the earliest of all, and none overlap. So the blocks of the
// jobs that are on time also keep those dates if they run without a gap, in the order of the dates.
#pragma once

#include <optional>

#include "bounds/open_time.hpp"
#include "model/stop.hpp"

namespace flowlag {

struct LateWeight {
  Time bound = 0;
  std::size_t machine = 0;
  Sequence on_time = {};  ///< the jobs that reach it, unless it is the ceiling
};

/// At most the `ceiling`. Empty if stopped, or if it needs more than so many `bytes`.
[[nodiscard]] std::optional<LateWeight> least_late_weight(const Model& model, std::size_t machine,
                                                          Time ceiling, double bytes,
                                                          const StopCheck& stop);

}  // namespace flowlag
