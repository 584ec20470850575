// Bounds on an order book that need no network. Each drops the precedences, the deadlines and the
// order of the last jobs.
//  - No job ends sooner than it would alone.
//  - Without dates, closures and the other machine, Smith's (1956) ratio rule minimises the sum of
//    weight * end. Tardiness is at least that, less the sum of weight * due.
//  - Without dates, closures and maximum lags, Mitten's (1959) rule minimises the makespan.
//  - On one machine alone, with its closures, the work ends soonest in the order of its earliest
//  starts.
#pragma once

#include <tuple>

#include "bounds/open_time.hpp"

namespace flowlag {

/// Johnson's rule, with the lag added to both times. Smaller goes first.
inline Time mitten_key(const JobTimes& job) {
  return job.p1 <= job.p2 ? job.p1 + job.lag : unbounded - job.p2 - job.lag;
}

inline Time mitten_bound(const Model& model, Ends free) {
  Sequence jobs(model.later_jobs().begin(), model.later_jobs().end());
  std::ranges::sort(jobs, {}, [&](JobId id) { return mitten_key(model.job(id)); });
  for (const JobId id : jobs) {
    free.machine1 += model.job(id).p1;
    free.machine2 = std::max(free.machine2, free.machine1 + model.job(id).lag) + model.job(id).p2;
  }
  return free.machine2;
}

/// On the makespan. Some job must follow the fixed first ones.
inline Time load_bound(const Model& model) {
  const OpenTime open(model);
  std::array<Time, 2> ends{};
  for (const std::size_t machine : {0, 1}) {
    std::vector<OpenTime::Blocks> jobs = open.jobs();
    std::ranges::sort(jobs, {}, [&](const OpenTime::Blocks& job) { return job.earliest[machine]; });
    Time busy = 0;
    for (const OpenTime::Blocks& job : jobs)
      busy = std::max(busy, job.earliest[machine]) + job.length[machine];
    ends[machine] = open.moment(machine, busy);
  }
  Time last = unbounded;  // the job that is last on machine 1 has yet to pass machine 2
  for (const OpenTime::Blocks& job : open.jobs()) {
    const Time arrival = std::max<Time>(0, ends[0] + job.order->lag);
    last = std::min(last, model.book().hours2().earliest(job.order->p2, arrival).end);
  }
  return std::max(ends[1], last);
}

inline Time smith_bound(const Model& model, Time now, bool first_machine) {
  const bool tardiness = model.book().objective() == Objective::tardiness;
  std::vector<std::tuple<Time, Time, Time>> jobs;  // work, weight, and what counts after the work
  for (const JobId id : model.later_jobs()) {
    const Order& job = model.order(model.type_of(id));
    if (job.weight == 0 || (tardiness && job.due == unbounded)) continue;
    jobs.emplace_back(first_machine ? job.setup1 + job.p1 : job.setup2 + job.p2, job.weight,
                      (first_machine ? job.lag + job.p2 : 0) - (tardiness ? job.due : 0));
  }
  std::ranges::sort(jobs, [](const auto& a, const auto& b) {
    return get<0>(a) * get<1>(b) < get<0>(b) * get<1>(a);
  });
  __int128 total = 0;  // due dates far ahead can take it far below 0
  for (const auto& [work, weight, rest] : jobs) total += __int128{weight} * ((now += work) + rest);
  return total < 0 ? 0 : static_cast<Time>(total);
}

[[nodiscard]] inline Time book_bound(const Model& model) {
  const Book& book = model.book();
  const State start = model.after(model.first_jobs());
  const Ends free = start.ends();
  const bool makespan = book.objective() == Objective::makespan;
  Time bound = 0;
  for (const JobId id : model.later_jobs()) {
    const Order& job = model.order(model.type_of(id));
    const Time cost = book.cost(job, book.after(job, free).machine2, true);
    bound = makespan ? std::max(bound, cost) : bound + cost;
  }
  if (makespan && !model.later_jobs().empty()) bound = std::max(bound, load_bound(model));
  if (makespan) return std::max(bound, mitten_bound(model, free));
  if (book.objective() == Objective::late_jobs) return start.cost + bound;
  return start.cost + std::max({bound, smith_bound(model, free.machine1, true),
                                smith_bound(model, free.machine2, false)});
}

}  // namespace flowlag
