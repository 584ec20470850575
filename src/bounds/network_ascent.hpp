// Raises a network's bound by moving the rewards; the slopes stay as the grid left them.
#pragma once

#include <vector>

#include "bounds/network.hpp"

namespace flowlag {

/// Filters as it goes. Returns per type how badly the shortest paths miss its count (the mean
/// squared difference). If stopped, the network is not to be read.
std::vector<double> raise_bound(const Problem& problem, Network& network, const StopCheck& stop);

}  // namespace flowlag
