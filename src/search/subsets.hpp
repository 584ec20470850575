// Dynamic programming over the sets of a few free jobs (Held and Karp 1962). It needs nothing
// prepared, so it is done before a network could be built, however many jobs are
// fixed around the free ones.
//
// Proof: it drops a prefix only for missing a deadline, for one of the same jobs that dominates it
// (see model.hpp), or because it passes the ceiling even if each open job came next on machine 2.
// Identical jobs come in one order.
#pragma once

#include <optional>

#include "model/model.hpp"
#include "model/stop.hpp"

namespace flowlag {

inline constexpr int most_jobs_in_subsets = 20;

/// An optimal sequence, and of those the one with the least `tie_cost`. A book's `ceiling` is the
/// cost of some sequence, or `unbounded`. Empty if it is stopped, or
/// if no sequence meets the deadlines. `fits(bytes)` is asked whenever it needs much more memory.
[[nodiscard]] std::optional<Sequence> search_subsets(const Model& model, Time ceiling,
                                                     const std::function<bool(double)>& fits,
                                                     const StopCheck& stop);

}  // namespace flowlag
