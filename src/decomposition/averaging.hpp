// Finds good potentials (see reduced_network.hpp) by min-marginal averaging, as in TRW-S.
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
#pragma once

#include <optional>

#include "decomposition/row_kernels.hpp"

namespace flowlag {

/// The mix of paths that holds the bound down, at one layer.
struct FractionalLayer {
  std::vector<float> flow;      ///< per node, the share that passes through it
  std::vector<float> placed;    ///< per job, the share that has placed it
  std::vector<float> variance;  ///< per job, the variance of that, given the node
};
/// The first and the last layer are empty.
using FractionalSolution = std::vector<FractionalLayer>;

/// What the sweeps have learnt of a network. Both grow when its soft bound drops: the more jobs are
/// undecided at a node, the more their steps add up.
struct Caution {
  double damping = 1;   ///< of the steps
  double widening = 1;  ///< of the working sets
};

/// What `average` needs beside the network.
[[nodiscard]] double averaging_bytes(const Problem& problem, const Network& network);

/// Improves the potentials of a filtered network that is not exhausted, or gives it its first.
/// `gap` is what its bound leaves so far. Empty if stopped; the network is valid even then.
[[nodiscard]] std::optional<FractionalSolution> average(
    const Problem& problem, Network& network, Ticks gap, int sweeps, Caution& caution,
    const StopCheck& stop, const RowKernels& kernels = row_kernels()[0]);

}  // namespace flowlag
