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

inline std::vector<double> shares_of(const Model& model, const SortingBound& sorting) {
  const double weight = static_cast<double>(sorting.weight) / weight_steps;
  std::vector<double> shares(model.type_count());
  double earlier = 0;
  int remaining_jobs = model.size();
  for (const JobId id : sorting.sequence) {
    const JobTimes& job = model.job(id);
    const double mean = static_cast<double>(job.p1) + weight * static_cast<double>(job.drift());
    const double tail = (1 - weight) * static_cast<double>(job.lag + job.p2);
    shares[model.type_of(id)] = remaining_jobs-- * mean + earlier + tail;
    earlier += mean;
  }
  return shares;
}

/// With the weight that gives the highest bound.
[[nodiscard]] inline SortingBound sorting_bound(const Model& model) {
  SortingBound best{0, -1, {}, {}};
  // The bound is concave in the weight, with slope total2 - total1.
  for (int low = 0, high = weight_steps; low <= high;) {
    const int weight = (low + high) / 2;
    const Sequence sequence = model.sorted_by(
        [&](JobId id) { return weight_steps * model.job(id).p1 + weight * model.job(id).drift(); });
    Time end1 = 0;
    Time end2 = std::max(model.first_backlog(), model.types().front().release());
    Time total1 = 0;
    Time total2 = 0;
    for (const JobId id : sequence) {
      const JobTimes& job = model.job(id);
      end1 += job.p1;
      end2 += job.p2;
      total1 += end1 + job.lag + job.p2;
      total2 += end2;
    }
    const Time rise = total2 - total1;
    // Division rounds the last term up if it is negative; costs are whole, so that is valid too.
    const Time bound =
        total1 + rise / weight_steps * weight + rise % weight_steps * weight / weight_steps;
    if (bound > best.bound) best = {weight, bound, sequence, {}};
    if (rise > 0) {
      low = weight + 1;
    } else {
      high = weight - 1;
    }
  }
  best.shares = shares_of(model, best);
  return best;
}

}  // namespace flowlag
