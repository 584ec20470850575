#include "flowlag/schedule.hpp"

#include <stdexcept>

#include <fmt/format.h>

#include "model/reduction.hpp"
#include "model/validation.hpp"

namespace flowlag {

Sequence jobs_left_out(const Instance& instance, const Sequence& jobs, std::string_view list) {
  std::vector<bool> seen(instance.size());
  for (const JobId job : jobs) {
    if (job < 0 || job >= std::ssize(seen))
      throw std::invalid_argument(fmt::format("there is no job with index {}", job));
    if (seen[job]) {
      throw std::invalid_argument(
          fmt::format("job {} is in {} twice", instance.jobs()[job].name, list));
    }
    seen[job] = true;
  }
  Sequence others;
  for (JobId job = 0; job < std::ssize(seen); ++job) {
    if (!seen[job]) others.push_back(job);
  }
  return others;
}

Solution evaluate(const Instance& instance, const Sequence& sequence) {
  if (const Sequence missing = jobs_left_out(instance, sequence, "the sequence");
      !missing.empty()) {
    throw std::invalid_argument(
        fmt::format("job {} is missing from the sequence", instance.jobs()[missing[0]].name));
  }
  Solution solution{sequence, {}, 0};
  solution.schedule.reserve(sequence.size());
  Time end1 = instance.ready().machine1;
  Time backlog = instance.ready().machine2 - end1;
  for (const JobId id : sequence) {
    const Job& job = instance.jobs()[id];
    const JobTimes times = without_setups(job, instance.lags());
    end1 += times.delay(backlog);
    backlog = times.backlog_after(backlog);
    const Time end2 = end1 + backlog;
    solution.schedule.push_back({id, end1 - job.p1, end1, end2 - job.p2, end2});
    solution.objective += end2;
  }
  return solution;
}

}  // namespace flowlag
