#pragma once

#include "model/parameters.hpp"
#include "search/monitor.hpp"

namespace flowlag {

/// Fixed shares of the memory limit, in bytes. They are not lent to each other, since memory that
/// one part frees does not reliably go back to the system.
struct MemoryShares {
  double all = 0;
  double grid = 0.05 * all;
  double network = 0.5 * all;
  double states = 0.4 * all;  ///< of the enumerations, the beam or the tree's stacks, one at a time
  double memo = 0.05 * all;
};

class Checkpoint;
class ProofLog;

/// What the parts of one solve work with.
struct Context {
  const Model& model;
  const Options& options;
  const Parameters& parameters;
  Monitor& monitor;
  MemoryShares memory;
  int threads;
  ProofLog* proof = nullptr;         ///< if one is wanted
  Checkpoint* checkpoint = nullptr;  ///< likewise; it needs the proof's log

  [[nodiscard]] const StopCheck& stop() const { return monitor.stop_check(); }
  [[nodiscard]] bool stopped() const { return monitor.done(); }
};

}  // namespace flowlag
