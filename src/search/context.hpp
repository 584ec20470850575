#pragma once

#include "model/parameters.hpp"
#include "search/monitor.hpp"

namespace flowlag {

/// The shares of `MemoryParameters`, in bytes.
struct MemoryShares {
  MemoryShares(double all, const MemoryParameters& shares)
      : relaxation(shares.relaxation * all),
        network(shares.network * all),
        states(shares.states * all),
        memo(shares.memo * all) {}

  double relaxation;
  double network;
  double states;
  double memo;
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
