// The bound LB_pmtn of Amdouni and Ladhari (2015).
//
// Let machine 1 run all jobs at once and let machine 2 interrupt them. Every real schedule is still
// allowed, and what is left, one machine with release times and preemption, is solved by always
// running the job with the shortest remaining processing time (Schrage 1968).
#pragma once

#include <boost/heap/priority_queue.hpp>

#include "model/model.hpp"

namespace flowlag {

class SrptBound {
 public:
  explicit SrptBound(const Model& model) : model_(model) {}

  /// A lower bound on the cost of placing `unplaced[t]` jobs of each type t after `backlog`.
  [[nodiscard]] Time operator()(std::span<const int> unplaced, Time backlog) {
    Time now = backlog;
    Time total = 0;
    const auto run_until = [&](Time moment) {
      while (!waiting_.empty() && now < moment) {
        const Time end = now + waiting_.top();
        waiting_.pop();
        if (end <= moment) {
          total += end;
        } else {
          waiting_.push(end - moment);
        }
        now = std::min(end, moment);
      }
      now = std::max(now, moment);
    };
    for (TypeId id = 0; id < model_.type_count(); ++id) {
      if (unplaced[id] == 0) continue;
      const JobType& type = model_.types()[id];
      run_until(type.release());
      for (int copy = 0; copy < unplaced[id]; ++copy) waiting_.push(type.p2);
    }
    run_until(unbounded);
    return total;
  }

  /// On the cost of a whole sequence: that of its fixed start, and this bound after it.
  [[nodiscard]] Time at_root() {
    const auto first = model_.first_jobs();
    std::vector<int> unplaced = model_.counts();
    for (const JobId job : first) --unplaced[model_.type_of(job)];
    const State state = model_.after(first);
    return state.cost + (*this)(unplaced, state.backlog);
  }

 private:
  const Model& model_;
  boost::heap::priority_queue<Time, boost::heap::compare<std::greater<>>> waiting_;
};

}  // namespace flowlag
