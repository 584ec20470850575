#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "flowlag/instance.hpp"

namespace flowlag {

/// The times of the two operations. A setup is the last work before its operation.
struct ScheduledJob {
  JobId job = 0;
  Time start1 = 0;
  Time end1 = 0;
  Time start2 = 0;
  Time end2 = 0;
};

struct Solution {
  Sequence sequence;
  std::vector<ScheduledJob> schedule;  ///< in the order of `sequence`
  Time objective = 0;                  ///< by default, the sum of all `end2`

  [[nodiscard]] Time makespan() const {
    return schedule.empty() ? 0 : std::ranges::max(schedule, {}, &ScheduledJob::end2).end2;
  }
};

/// The earliest schedule of `sequence`, which is also its best. It may break deadlines or
/// precedences.
/// Throws std::invalid_argument unless the sequence holds each job once.
[[nodiscard]] Solution evaluate(const Instance& instance, const Sequence& sequence);

/// The objective of these jobs alone, in this order, as `evaluate` would find it but faster. Like
/// the next, it ignores deadlines and precedences, and throws std::invalid_argument for an index
/// that is no job's or is there twice.
[[nodiscard]] Time cost(const Instance& instance, std::span<const JobId> order);

/// The `cost` of the order with `job` at each position, from 0 to the order's length.
[[nodiscard]] std::vector<Time> insertion_costs(const Instance& instance,
                                                std::span<const JobId> order, JobId job);

}  // namespace flowlag
