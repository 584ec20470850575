// H1 to H6: take the jobs one at a time and insert each where the partial sequence costs least.
#pragma once

#include <optional>

#include "flowlag/heuristics.hpp"
#include "model/model.hpp"
#include "model/stop.hpp"

namespace flowlag {

/// The priority rule PRTCTl, with time counted from when machine 1 is free. Smaller goes first.
inline Time prtctl(const JobTimes& job, Time backlog) {
  return 2 * std::max(backlog, job.release()) + job.p2;
}

/// Empty if stopped.
[[nodiscard]] std::optional<Sequence> construct(const Model& model, Rule rule,
                                                const StopCheck& stop);

/// The best of the instance's own order and those by lag, by p1 + lag + p2 and by the priorities of
/// H2 to H6, with setups and without. It takes O(n log n), so any time limit leaves room for it.
[[nodiscard]] Sequence best_plain_sort(const Instance& instance, const Model& model);

}  // namespace flowlag
