#pragma once

#include <algorithm>
#include <cstddef>

#include "network/network.hpp"
#include "search/monitor.hpp"
#include "search/techniques.hpp"

namespace flowlag {

/// An amount of work, in about microseconds of one core. Phases share effort by counting what they
/// do and never by the clock, so that a run on one thread repeats exactly.
using Effort = double;

/// How many things of one `price` a budget buys, and at least one.
inline std::size_t affordable(double budget, double price) {
  return static_cast<std::size_t>(std::clamp(budget / price, 1.0, 1e15));
}

/// Fixed shares of the memory limit, in bytes. They are not lent to each other, since memory that
/// one part frees does not reliably go back to the system.
struct MemoryShares {
  double grid = 0;
  double network = 0;
  double states = 0;  ///< of the enumerations, the beam or the tree's stacks, one at a time
  double memo = 0;
};

class ProofLog;

/// What the phases of one solve work with.
struct Context {
  const Problem& problem;
  const Options& options;
  const Techniques& techniques;
  Monitor& monitor;
  MemoryShares memory;
  int threads;
  ProofLog* proof = nullptr;  ///< if one is wanted

  /// The largest network that fits in memory.
  [[nodiscard]] std::size_t max_arcs() const {
    // The network, its nodes, and one more form of its arcs at a time.
    constexpr double bytes_per_arc = 48;
    // Per job and type: the losses, the deferral, and the beams' copies.
    const double tables = (32.0 + 4 * threads) * problem.size() * problem.type_count();
    return problem.type_count() > max_types
               ? 0
               : affordable(memory.network - tables, bytes_per_arc) - 1;
  }
};

}  // namespace flowlag
