// Raises a network's bound by moving the rewards; the slopes stay as the grid left them.
#pragma once

#include "bounds/mix.hpp"

namespace flowlag {

/// Takes a measured network and leaves it filtered. The first core has `core_share` of its arcs:
/// more suit prices that are far off. If stopped, the network is not to be read.
Mix raise_bound(const Problem& problem, Network& network, double core_share, const StopCheck& stop);

}  // namespace flowlag
