// Finds good potentials (see network_bound.hpp) by min-marginal averaging, as in TRW-S.
// It only steers: the bound is computed afterwards, and holds for any result.
//
// Think of one copy of the network per job, which places that job exactly once, with each arc's
// length shared among the copies. The sum of their shortest paths is a bound: Lagrangian
// decomposition. A copy needs just one number per node and direction, by how much the way there is
// longer if it holds the job. A pass from one end moves those numbers, node by node, until the
// copies agree on the node's arcs. At the optimum both directions have the same numbers, which are
// the potentials.
//
// Plain minima stall, so they are soft, at a falling temperature; momentum speeds the sweeps up.
// A sweep moves a potential by a part of the temperature, so those that have far to go start hot.
#pragma once

#include "model/parameters.hpp"
#include "network/network_bound.hpp"

namespace flowlag {

/// The mix of paths that holds the bound down.
struct FractionalSolution {
  struct Layer {
    double backlog = 0;           ///< its mean
    double spread = 0;            ///< and its mean distance from that
    std::vector<float> placed;    ///< per job, the share that has placed it
    std::vector<float> variance;  ///< per job, the variance of that, given the node
  };
  std::vector<Layer> layers;  ///< the first and the last say nothing

  // How carefully the sweeps must move it. Both grow when their soft bound drops: the more jobs are
  // undecided at a node, the more their steps add up.
  double damping = 1;   ///< of the steps
  double widening = 1;  ///< of the working sets
  double gap = 0;       ///< before the last turn
};

/// Of potentials, that keeps every reduced path in range.
[[nodiscard]] double largest_unit(const Network& network, int jobs);

/// What `average` needs beside the network.
[[nodiscard]] double averaging_bytes(const Model& model, const Network& network);

/// Filters the network without potentials. Unless that empties it, improves its potentials or gives
/// it its first, and updates the `solution`. `gap` is what its bound leaves so far, as a cost. It
/// takes fewer sweeps if they would not end within the `seconds`.
void average(const Model& model, Network& network, FractionalSolution& solution, double gap,
             int sweeps, const AveragingParameters& parameters, const StopCheck& stop,
             const RowKernels& kernels = row_kernels()[0], double seconds = INFINITY);

}  // namespace flowlag
