// H1 to H6: take the jobs one at a time and insert each where the partial sequence costs least.
#pragma once

#include <optional>

#include "flowlag/heuristics.hpp"
#include "model/problem.hpp"
#include "model/stop.hpp"

namespace flowlag {

/// The priority rule PRTCTl, with time counted from when machine 1 is free. Smaller goes first.
inline Time prtctl(const JobTimes& job, Time backlog) {
  return 2 * std::max(backlog, job.release()) + job.p2;
}

/// Empty if stopped.
[[nodiscard]] std::optional<Sequence> construct(const Problem& problem, Rule rule,
                                                const StopCheck& stop);

}  // namespace flowlag
