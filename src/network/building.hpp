// Layered networks from coarser ones, built from the front. An arc is made only if the path to it,
// its own length and the coarser bound after it stay below the ceiling. The results still need
// filtering. They are null if stopped, or if there would be more than `most_arcs` arcs.
#pragma once

#include "network/grid.hpp"
#include "network/layered.hpp"

namespace flowlag {

/// What is left of the grid below `ceiling`, with no cap on the backlog.
[[nodiscard]] std::unique_ptr<LayeredNetwork> filter_grid(const Model& model, const Grid& grid,
                                                          Time ceiling, std::size_t most_arcs,
                                                          const StopCheck& stop);

/// The same sequences, through cells of 2^`cell_bits` that are no wider than before, and split
/// along stretches that are in order and apart. The nodes keep their potentials.
[[nodiscard]] std::unique_ptr<LayeredNetwork> refine(const Model& model,
                                                     const LayeredNetwork& coarse, int cell_bits,
                                                     std::span<const Stretch> stretches,
                                                     std::size_t most_arcs, const StopCheck& stop);

}  // namespace flowlag
