// From a shop with setups, overlap and busy machines to the plain recurrence with a first backlog.
//
// With the machines free at free1 and free2, a job is defined by
//     end1   = max(free1 + setup1 + p1, free2 + setup2 - max_lag)
//     start2 = max(free2 + setup2, end1 + lag)
// after which they are free at end1 and at start2 + p2. Each step below keeps the ranking of
// sequences.
//
// 1. Take each setup as the first part of its operation. The longer operation on machine 2 starts
//    at start2 - setup2 = max(free2, end1 + lag - setup2). So both lags lose setup2, no end moves,
//    and there are no setups left. Nothing in the recurrence needs a lag to be positive.
// 2. Set machine 1's clock back by its ready time, and machine 2's by that and the least lag. All
//    lags lose the least one, and every completion time loses the same amount.
// 3. Machine 2 is now ready at the first backlog. Below 0 that is as good as 0, since no lag is
//    negative and so the first job cannot reach the machine before.
// 4. Divide all times by their common factor, so that a run does not depend on the unit of time.
//
// Values in this form are called costs. A weight that all jobs share is left out of them. Any other
// order book takes only step 1, and that only to steer by: its costs are its objective.
#pragma once

#include <numeric>

#include "model/book.hpp"

namespace flowlag {

/// Step 1 alone.
inline JobTimes without_setups(const Job& job, LagKind lags) {
  const std::optional<Time> max_lag = lags == LagKind::exact ? job.lag : job.max_lag;
  return {job.setup1 + job.p1, job.lag - job.setup2, max_lag ? *max_lag - job.setup2 : unbounded,
          job.setup2 + job.p2};
}

class Reduction {
 public:
  explicit Reduction(const Instance& instance) : lags_(instance.lags()) {
    if (!is_plain(instance)) {
      common_lag_ = 0;
      unit_ = 1;
      return;
    }
    weight_ = instance.jobs()[0].weight;
    for (const Job& job : instance.jobs())
      common_lag_ = std::min(common_lag_, without_setups(job, lags_).lag);
    const Ready ready = instance.ready();
    lost_ = std::ssize(instance.jobs()) * (ready.machine1 + common_lag_);
    unit_ = first_backlog_ = std::max<Time>(0, ready.machine2 - ready.machine1 - common_lag_);
    for (const Job& job : instance.jobs()) {
      const JobTimes times = without_setups(job, lags_);
      const Time window = times.max_lag == unbounded ? 0 : times.max_lag - times.lag;
      // A proof's checker keeps setup2 apart, so the unit must divide that too.
      for (const Time time : {times.p1, times.lag - common_lag_, window, times.p2, job.setup2})
        unit_ = std::gcd(unit_, time);
    }
    unit_ = std::max<Time>(unit_, 1);
  }

  [[nodiscard]] JobTimes times_of(const Job& job) const {
    const JobTimes times = without_setups(job, lags_);
    const auto lag = [&](Time time) {
      return time == unbounded ? time : (time - common_lag_) / unit_;
    };
    return {times.p1 / unit_, lag(times.lag), lag(times.max_lag), times.p2 / unit_};
  }
  [[nodiscard]] Time first_backlog() const { return first_backlog_ / unit_; }

  [[nodiscard]] Time objective(Time cost) const { return (cost * unit_ + lost_) * weight_; }
  /// The least cost whose objective is at least `objective`.
  [[nodiscard]] Time cost_from(Time objective) const {
    return std::max<Time>(0, (objective + weight_ - 1) / weight_ - lost_ + unit_ - 1) / unit_;
  }

  [[nodiscard]] Time unit() const { return unit_; }
  [[nodiscard]] Time common_lag() const { return common_lag_; }

 private:
  LagKind lags_;
  Time common_lag_ = unbounded;
  Time lost_ = 0;  // by the objective, in step 2
  Time first_backlog_ = 0;
  Time unit_ = 0;
  Time weight_ = 1;
};

}  // namespace flowlag
