// The bound from potentials: Lagrangian multipliers that depend on the node.
//
// With one reward per job, a mix of paths can place a job twice on one path and never on another.
// So each node v also has a potential p(v, j) per job, and p(v, S) is their sum over a set of jobs.
// An arc from u to v that places job t gets the reduced length
//     net length - p(u, t) - the sum over all other jobs j of max(0, p(u, j) - p(v, j)).
// If S holds the jobs that a sequence places after u, then term by term
//     net length + p(v, S - t)  >=  reduced length + p(u, S).
// Adding this up along the sequence, for any node v on it with the jobs S still to come:
//     the net length after v   >=  to_go(v) + p(v, S),
//     the net length before v  >=  so_far(v) - p(v, S),
// where both labels are shortest paths in reduced lengths, and so_far starts at p(root, all jobs).
// That holds for any potentials. Of identical jobs, an arc is taken to place the one that makes it
// shortest.
#pragma once

#include <vector>

#include "decomposition/row_kernels.hpp"

namespace flowlag {

class ReducedNetwork {
 public:
  struct Level {
    std::vector<Ticks> lengths;  ///< of the arcs into the layer
    std::vector<Ticks> so_far;
    std::vector<Ticks> to_go;  ///< may be raised to any other bound of its kind
  };

  /// Not to be read if stopped.
  ReducedNetwork(const Problem& problem, const Network& network, const StopCheck& stop);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Level& level(int layer) const { return levels_[layer]; }
  [[nodiscard]] Level& level(int layer) { return levels_[layer]; }

  /// A bound on the net length of every sequence, for a network that is not exhausted.
  [[nodiscard]] Ticks shortest() const { return levels_[0].so_far[0] + levels_[0].to_go[0]; }

  /// p(node, jobs), where job bits follow the types' slots.
  [[nodiscard]] Ticks potential(int layer, NodeId node, const std::uint64_t* jobs) const;
  /// p(node, all jobs).
  [[nodiscard]] Ticks potential(int layer, NodeId node) const;

 private:
  void reduce(const Problem& problem, int layer);

  const Network& network_;
  const RowKernels& kernels_ = row_kernels()[0];
  std::vector<Level> levels_;
};

/// As for a network, but in reduced lengths.
[[nodiscard]] PlacementLosses placement_losses(const ReducedNetwork& reduced);

/// Deletes the arcs on no reduced path below the ceiling, and filters the network. `reduced` is
/// spent. If stopped it returns false, and the network is not to be read.
[[nodiscard]] bool filter(Network& network, const ReducedNetwork& reduced, const StopCheck& stop);

}  // namespace flowlag
