// Floors under completion bounds, by nested suffix problems: Russian doll search (Verfaillie,
// Lemaitre and Schiex 1996) on the network.
//
// The gap of the network bound is spread along the sequence, but a search must treat all of it as
// room to deviate at every position. The doll at layer m takes any path to that layer, and from
// there on places no job twice and leaves out only jobs that could have come before. Every real
// sequence is such a path, and so is every path of a larger doll. So the doll's optimum is a floor
// for layer m. Solved from the back, each doll is bounded by the floors of the smaller ones, and
// has only the gap of a few positions as its room.
#pragma once

#include <vector>

#include "network/completion_bounds.hpp"

namespace flowlag {

struct DollLimits {
  double states = 0;  ///< about so many in all
  double bytes = 0;
  int spacing = 5;  ///< in layers; at equal effort, better than 2, 10 or 20
};

/// What a doll gave the last time. It only steers.
struct DollRecord {
  Ticks rise = 0;  ///< of its floor above the bound before it
  std::optional<Ticks> optimum;
};

/// Solves the dolls from the last to the one at the root. The bounds stay valid if stopped.
/// `records` has one per layer, or none at first.
/// Returns whether more states could raise the bound.
bool solve_dolls(const Problem& problem, CompletionBounds& completions, const DollLimits& limits,
                 std::vector<DollRecord>& records, const StopCheck& stop);

}  // namespace flowlag
