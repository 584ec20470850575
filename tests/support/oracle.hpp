// Exhaustive solvers that share no code with the solver: they work on the clock times of the two
// machines, where the solver works on backlogs.
#pragma once

#include <functional>

#include "flowlag/instance.hpp"

namespace flowlag::oracle {

/// Of a complete or a partial sequence.
Time objective(const Instance& instance, const Sequence& sequence);

/// Visits every permutation with its objective.
void for_each_sequence(const Instance& instance,
                       const std::function<void(const Sequence&, Time)>& visit);

Time optimum_by_permutations(const Instance& instance);

/// An optimal sequence among those that start with `first` and end with `last`, by dynamic
/// programming over subsets, for up to about 16 jobs.
Sequence best_sequence(const Instance& instance, const Sequence& first = {},
                       const Sequence& last = {});
Time optimum(const Instance& instance, const Sequence& first = {}, const Sequence& last = {});

}  // namespace flowlag::oracle
