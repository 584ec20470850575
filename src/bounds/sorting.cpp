#include "bounds/sorting.hpp"

namespace flowlag {
namespace {

std::vector<double> shares_of(const Model& model, const SortingBound& sorting) {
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

}  // namespace

SortingBound sorting_bound(const Model& model) {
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
