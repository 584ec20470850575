// A bound in O(n log n), for instances too large for the network and as the network's start.
//
// The k-th job ends no sooner than the first k times p1 plus its own lag and p2, and no sooner than
// machine 2's earliest start plus the first k times p2. So it ends no sooner than any weighted mean
// of the two. Summed over k, that mean is least when the free jobs are sorted by that mean of p1
// and p2.
#pragma once

#include "model/model.hpp"

namespace flowlag {

inline constexpr int weight_steps = 256;  ///< finer ones gain under 0.001%

struct SortingBound {
  int weight = 0;  ///< of machine 2, from 0 to `weight_steps`
  Time bound = 0;
  Sequence sequence;           ///< that reaches the bound in the relaxation
  std::vector<double> shares;  ///< per type, what a job adds to the bound
};

/// With the weight that gives the highest bound.
[[nodiscard]] SortingBound sorting_bound(const Model& model);

}  // namespace flowlag
