// How a prefix grows by one job, and what bounds the result, for the tree search and the beam.
#pragma once

#include "network/network_bound.hpp"
#include "network/relaxation.hpp"

namespace flowlag {

/// Follows the arcs of a network under its `bound`, and without one the root's `relaxation`. Ranks
/// are then bounds in ticks. With neither, it tries every type that may come next, ranked by
/// PRTCTl.
struct Branching {
  const Model& model;
  const Relaxation* relaxation = nullptr;
  const NetworkBound* bound = nullptr;

  [[nodiscard]] Prefix root() const;

  /// Sets `children` to those of a prefix of `depth` jobs that may lead below `cutoff`.
  void expand(const Prefix& parent, int depth, std::span<const int> unplaced, Time cutoff,
              std::vector<Prefix>& children) const;

  /// Sequences that cost this much or more may be missing.
  [[nodiscard]] Time ceiling() const { return bound ? bound->network().ceiling : unbounded; }
  /// If so, all optimal sequences but one may be missing too (see steps/neighbours.cpp).
  [[nodiscard]] bool paired() const { return bound && bound->network().paired; }
};

}  // namespace flowlag
