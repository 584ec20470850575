#include "flowlag/schedule.hpp"

#include <queue>
#include <stdexcept>

#include <fmt/format.h>

#include "model/book.hpp"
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
  const Book book(instance.rules());
  Ends free{instance.ready().machine1, instance.ready().machine2};
  for (const JobId id : sequence) {
    const Order job = order_of(instance.jobs()[id], instance.lags());
    ScheduledJob& times = solution.schedule.emplace_back(book.place(job, free));
    times.job = id;
    free = {times.end1, times.end2};
    solution.objective += book.cost(job, times.end2, id == sequence.back());
  }
  return solution;
}

Sequence keeping_precedences(const Sequence& order, const std::vector<Precedence>& before) {
  if (before.empty()) return order;
  std::vector<int> rank(order.size());
  for (int position = 0; const JobId job : order) rank[job] = position++;
  std::vector<int> waits_for(order.size());
  std::vector<Sequence> followers(order.size());
  for (const auto& [earlier, later] : before) {
    ++waits_for[later];
    followers[earlier].push_back(later);
  }
  std::priority_queue<int, std::vector<int>, std::greater<>> ready;
  for (const JobId job : order) {
    if (waits_for[job] == 0) ready.push(rank[job]);
  }
  Sequence sequence;
  while (!ready.empty()) {
    sequence.push_back(order[ready.top()]);
    ready.pop();
    for (const JobId job : followers[sequence.back()]) {
      if (--waits_for[job] == 0) ready.push(rank[job]);
    }
  }
  return sequence;
}

std::vector<JobFault> broken_rules(const Instance& instance, const Solution& solution) {
  std::vector<JobFault> faults;
  std::vector<int> rank(instance.size());
  for (int position = 0; const ScheduledJob& times : solution.schedule) {
    rank[times.job] = position++;
    if (times.end2 > instance.jobs()[times.job].deadline.value_or(unbounded))
      faults.push_back({static_cast<std::size_t>(times.job), "it misses its deadline"});
  }
  for (const auto& [earlier, later] : instance.rules().before) {
    if (rank[earlier] < rank[later]) continue;
    faults.push_back({static_cast<std::size_t>(later),
                      fmt::format("it must come after job {}", instance.jobs()[earlier].name)});
  }
  return faults;
}

}  // namespace flowlag
