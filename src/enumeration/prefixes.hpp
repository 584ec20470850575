// Enumerates the prefixes of sequences layer by layer, under the bound from the potentials. Of two
// prefixes of the same jobs, one that is dominated (see recurrence.hpp) is dropped.
//
// This is the tree search made breadth-first: it meets each state once and needs no memo, but it
// must hold a whole layer. Where a layer is too wide, the worst states go, and the least bound of
// those is what it proves.
#pragma once

#include <optional>

#include "decomposition/reduced_network.hpp"

namespace flowlag {

struct PrefixLimits {
  std::size_t width = 1;
  double trail_bytes = 0;  ///< to remember how each state was reached
  bool dominance = true;
};

struct Prefixes {
  Ticks length = 0;              ///< no optimal sequence in the network is shorter; void if stopped
  std::optional<Sequence> best;  ///< if it met one that long, and the trail fitted
};

/// The memory per unit of width, without the trail.
[[nodiscard]] double prefix_bytes(const Problem& problem);

/// For at most `max_job_bits` jobs.
[[nodiscard]] Prefixes enumerate_prefixes(const Problem& problem, const ReducedNetwork& reduced,
                                          const PrefixLimits& limits, const StopCheck& stop);

}  // namespace flowlag
