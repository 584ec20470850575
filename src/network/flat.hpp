// A book's network has machine 1's time as its clock, and no use for the position. So it is flat:
// one layer, whose arcs lead from its nodes to later ones of the same layer, from the root to an
// end that comes last. A search finds that layer at every position.
//
// A node is a point of the lattice, with a count of the jobs that have just stayed at that point.
// The count keeps the network free of cycles. Both make up the node's name, which rises along arcs.
#pragma once

#include "network/building.hpp"

namespace flowlag {

/// What is left of the multipliers' lattice below `ceiling`. Like the next, it still needs
/// filtering, and is null if stopped or if it would be too large.
[[nodiscard]] std::unique_ptr<Network> filter_lattice(const Model& model,
                                                      const Multipliers& multipliers, Time ceiling,
                                                      std::size_t most_arcs, const StopCheck& stop);

/// The same sequences, split along stretches of periods that are apart.
[[nodiscard]] std::unique_ptr<Network> split_flat(const Model& model, const Network& coarse,
                                                  std::span<const Stretch> stretches);

}  // namespace flowlag
