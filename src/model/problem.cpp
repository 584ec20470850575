#include "model/problem.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace flowlag {

Problem::Problem(const Instance& instance) {
  jobs_.reserve(instance.size());
  for (const Job& job : instance.jobs()) jobs_.push_back(times_of(job, instance.lags()));
  normalise();
  group_into_types();
}

void Problem::normalise() {
  for (const JobTimes& job : jobs_) common_lag_ = std::min(common_lag_, job.lag);
  for (const JobTimes& job : jobs_) {
    unit_ = std::gcd(std::gcd(unit_, job.lag - common_lag_), std::gcd(job.p1, job.p2));
    if (job.max_lag != unbounded) unit_ = std::gcd(unit_, job.max_lag - common_lag_);
  }
  unit_ = std::max<Time>(unit_, 1);
  for (JobTimes& job : jobs_) {
    job.p1 /= unit_;
    job.p2 /= unit_;
    job.lag = (job.lag - common_lag_) / unit_;
    if (job.max_lag != unbounded) job.max_lag = (job.max_lag - common_lag_) / unit_;
    horizon_ += job.p1 + job.lag + job.p2;
  }
}

void Problem::group_into_types() {
  slots_.resize(jobs_.size());
  std::iota(slots_.begin(), slots_.end(), 0);
  const auto key = [&](JobId id) {
    return std::tuple(job(id).release(), job(id).p1, job(id).p2, job(id).max_lag, id);
  };
  std::sort(slots_.begin(), slots_.end(), [&](JobId a, JobId b) { return key(a) < key(b); });
  for (int slot = 0; slot < size(); ++slot) {
    const JobTimes& times = job(slots_[slot]);
    if (slot == 0 || times != job(slots_[slot - 1])) types_.push_back({times, 0, slot});
    ++types_.back().count;
  }
}

std::vector<int> Problem::counts() const {
  std::vector<int> counts;
  counts.reserve(types_.size());
  for (const JobType& type : types_) counts.push_back(type.count);
  return counts;
}

Sequence Problem::sequence_of(std::span<const TypeId> order) const {
  std::vector<int> taken(types_.size());
  Sequence sequence;
  sequence.reserve(order.size());
  for (const TypeId type : order) {
    sequence.push_back(slots_[types_[type].first_slot + taken[type]++]);
  }
  return sequence;
}

Time Problem::cost(std::span<const JobId> sequence) const {
  State state;
  Time remaining_jobs = std::ssize(sequence);
  for (const JobId id : sequence) state = append(state, job(id), remaining_jobs--);
  return state.cost;
}

Time Problem::cost_from(Time objective) const {
  return std::max<Time>(0, objective - size() * common_lag_ + unit_ - 1) / unit_;
}

}  // namespace flowlag
