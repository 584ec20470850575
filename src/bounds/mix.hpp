// What holds a network's bound down: a weighted mix of short paths that together place each job
// about once, though none of them does alone. To raise the bound, a refinement must break the mix.
#pragma once

#include <vector>

#include "bounds/network.hpp"

namespace flowlag {

struct Route {
  std::vector<TypeId> types;  ///< per position
  std::vector<Time> cells;    ///< per layer
  double weight = 0;
};

/// The weights add up to 1.
using Mix = std::vector<Route>;

/// Per type, how many of its jobs the route leaves out; negative if it places too many.
[[nodiscard]] std::vector<double> shortages(const Problem& problem, const Route& route);

/// Per type, by how much the routes miss its count on average.
[[nodiscard]] std::vector<double> violations(const Problem& problem, const Mix& mix);

/// A line through one layer: each sequence passes it at a cell up to `cell`, or above.
struct Divide {
  int layer = 0;
  Time cell = 0;
  double spread = 0;  ///< of the routes' backlogs between the two sides, in and near the layer
};

/// Up to `count` divides that part the mix widely, in different stretches of the sequence, the
/// widest first. Each has nodes on both sides.
[[nodiscard]] std::vector<Divide> divides(const Network& network, const Mix& mix,
                                          std::size_t count);

/// The paths on one side of a divide. The result is not measured.
[[nodiscard]] Network side_of(Network network, const Divide& divide, bool above);

}  // namespace flowlag
