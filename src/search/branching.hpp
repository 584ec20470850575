// How a prefix grows by one job, and what bounds the result, for the tree search and the beam.
#pragma once

#include "network/lattice_paths.hpp"
#include "network/network_bound.hpp"

namespace flowlag {

struct Prefix {
  State state;
  Ticks unplaced_multipliers = 0;
  Time bound = 0;             ///< on the cost of every completion
  Ticks rank = 0;             ///< smaller is more promising
  NodeId node = 0;            ///< in the network, if there is one
  TypeId last = -1;           ///< the type placed last
  Lattice::Point point = {};  ///< in a book's lattice, while there is no network
};

/// Follows the arcs of a network under its `bound`; without one, the root's `multipliers` and any
/// `grid`. Ranks are then bounds in ticks. With neither, it tries every type that may come next,
/// ranked by PRTCTl.
struct Branching {
  const Model& model;
  const Grid* grid = nullptr;
  const NetworkBound* bound = nullptr;
  const Multipliers* multipliers = grid ? &grid->multipliers() : nullptr;

  [[nodiscard]] Prefix root() const;

  /// Sets `children` to those of a prefix of `depth` jobs that may lead below `cutoff`.
  void expand(const Prefix& parent, int depth, std::span<const int> unplaced, Time cutoff,
              std::vector<Prefix>& children) const;

  /// Sequences that cost this much or more may be missing.
  [[nodiscard]] Time ceiling() const { return bound ? bound->network().ceiling : unbounded; }
};

}  // namespace flowlag
