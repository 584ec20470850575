#pragma once

#include "flowlag/instance.hpp"

namespace flowlag {

// Both hold for the sequences that start with `first` and end with `last`.

/// The lower bound LB_pmtn: machine 1 without its capacity, machine 2 with preemption.
[[nodiscard]] Time lb_pmtn(const Instance& instance, const Sequence& first = {},
                           const Sequence& last = {});

/// The Lagrangian lower bound that `solve` has at its root, before it refines or branches.
[[nodiscard]] Time network_bound(const Instance& instance, const Sequence& first = {},
                                 const Sequence& last = {});

}  // namespace flowlag
