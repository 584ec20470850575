// Dividing a network in two by the backlog at one layer.
//
// With long lags, the fractional solution mixes paths that build a high backlog early with paths
// that do so late. A division parts them, and each side then gets potentials of its own.
// Proof: each sequence passes the layer on one side, so it stays a path of exactly one of them.
#pragma once

#include <optional>

#include "decomposition/averaging.hpp"

namespace flowlag {

struct Division {
  int layer = 0;
  Time cell = 0;      ///< the highest of the lower side
  double spread = 0;  ///< of the fractional solution's backlog there, with the layer's weight
};

/// Where the flow is spread most widely. Empty if it keeps to one node of each layer.
[[nodiscard]] std::optional<Division> best_division(const Network& network,
                                                    const FractionalSolution& solution);

/// Deletes the arcs into the other side. The network is then not measured.
void keep_side(Network& network, const Division& division, bool above);

}  // namespace flowlag
