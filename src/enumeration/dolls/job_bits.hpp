// Which bit of a set stands for which job.
//
// A job needs a bit only from the first to the last position at which the network places its type.
// Before, no path has placed it; after, none can. So jobs far apart share a bit.
#pragma once

#include <vector>

#include "network/network.hpp"

namespace flowlag {

struct JobBits {
  JobBits(const Problem& problem, const PlacementLosses& losses);

  std::vector<Span> spans;                ///< per type
  std::vector<std::vector<int>> of_type;  ///< a bit for each job; none if the type has no arc
  int count = 0;
};

}  // namespace flowlag
