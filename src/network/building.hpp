// Networks from coarser ones, built from the front. An arc is made only if the path to it, its own
// length and the coarser bound after it stay below the ceiling. The results still need filtering.
// They are null if stopped, or if there would be more than `most_arcs` arcs.
#pragma once

#include <memory>

#include "network/network_bound.hpp"

namespace flowlag {

/// What is left of the grid below `ceiling`, with no cap on the backlog.
[[nodiscard]] std::unique_ptr<Network> filter_grid(const Model& model, const Grid& grid,
                                                   Time ceiling, std::size_t most_arcs,
                                                   const StopCheck& stop);

/// Over these layers, nodes remember whether the job has been placed (see steps/splitting.cpp).
struct Stretch {
  TypeId type = 0;  ///< of a single job
  int first = 0;
  int last = 0;
};

/// The same sequences, split along stretches that are in order and apart; without any, through
/// cells of half the width. Either at most doubles the nodes, which keep their potentials.
[[nodiscard]] std::unique_ptr<Network> refine(const Model& model, const Network& coarse,
                                              std::span<const Stretch> stretches,
                                              std::size_t most_arcs, const StopCheck& stop);

}  // namespace flowlag
