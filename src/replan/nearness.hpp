// A plan that holds still: as near to an old order as a given cost allows.
#pragma once

#include "flowlag/solve.hpp"
#include "model/stop.hpp"

namespace flowlag {

/// An order that costs at most the `ceiling`, keeps all rules and the fixed jobs of the `best`, and
/// moves few of the jobs in `old`, which may lack some. The best must be such an order itself.
[[nodiscard]] Sequence nearest_order(const Instance& instance, const Sequence& old,
                                     const Result& best, Time ceiling, const StopCheck& stop);

}  // namespace flowlag
