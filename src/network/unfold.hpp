// Networks from coarser bounds, built from the front. An arc is made only if the path to it, its
// own length and the coarser bound after it stay below the ceiling. Results are measured and
// filtered; they are empty if stopped, or if there would be more than `max_arcs` arcs.
#pragma once

#include <optional>

#include "network/grid.hpp"
#include "network/network.hpp"

namespace flowlag {

/// Arc filtering: what is left of the grid below `ceiling`, with no cap on the backlog.
[[nodiscard]] std::optional<Network> unfold(const Problem& problem, const Grid& grid, Time ceiling,
                                            std::size_t max_arcs, const StopCheck& stop);

/// The same paths through cells of half the width, for a filtered network with cells above 1.
[[nodiscard]] std::optional<Network> sharpen(const Problem& problem, const Network& coarse,
                                             std::size_t max_arcs, const StopCheck& stop);

/// What the shortest path of a filtered network saves through the width of the cells, as a cost.
[[nodiscard]] double rounding_loss(const Problem& problem, const Network& network);

}  // namespace flowlag
