// The one loop over open subproblems, of which the whole instance is the first.
//
// The weakest subproblem takes the step that promises to close the most of its gap per effort,
// going by what each step closed there last time. Every turn of a step gets more effort than its
// last, so a step that stops paying gives way to the others, and the work on each is in proportion
// to its gains. Effort is counted and never timed, which makes a run on one thread repeat exactly.
//
// Proof of the bound: the open subproblems together hold an optimal sequence, unless the best
// schedule is one. So the least of their bounds holds for the instance.
#pragma once

#include "solver/root.hpp"

namespace flowlag {

/// Returns when the monitor is done.
void close_gap(const Context& context, Root& root, Primal& primal);

}  // namespace flowlag
