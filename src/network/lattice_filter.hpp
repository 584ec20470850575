// A book's first network, from the shortest paths of its lattice.
#pragma once

#include "network/flat.hpp"
#include "network/lattice_paths.hpp"

namespace flowlag {

/// What is left of the lattice below `ceiling`, given its `paths` under these multipliers. It still
/// needs filtering, and is null if stopped or if it would be too large.
[[nodiscard]] std::unique_ptr<FlatNetwork> filter_lattice(const Model& model,
                                                          const LatticePaths<Ticks>& paths,
                                                          const Multipliers& multipliers,
                                                          Time ceiling, std::size_t most_arcs,
                                                          const StopCheck& stop);

}  // namespace flowlag
