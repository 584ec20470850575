// The one loop over open subproblems, of which the whole instance is the first. The weakest ones
// each take the step that the scheduler chooses.
//
// Proof of the bound: the open subproblems together hold an optimal sequence, unless the best
// schedule is one. So the least of their bounds holds for the instance.
#pragma once

#include "solver/scheduler.hpp"

namespace flowlag {

using StepMaker = std::function<Steps(const TechniquesParameters&)>;

/// A subproblem with its steps, and what the scheduler knows of them.
struct Open : Subproblem {
  Steps steps;
  std::vector<StepRecord> records = std::vector<StepRecord>(steps.size());
  Effort spent = 0;
  std::string_view cause = "network bound";  ///< of its last change
  Report report = {};                        ///< of its last turn
  bool had_last_turn = false;                ///< of search, before the time limit
};

/// What the networks of these subproblems take.
[[nodiscard]] double network_bytes(std::span<const Open> open);

/// Returns when the monitor is done. Throws std::logic_error if a step loses the known solution.
void close_gap(Workspace workspace, const StepMaker& make_steps);

}  // namespace flowlag
