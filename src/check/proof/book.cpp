#include "check/proof/book.hpp"

#include <algorithm>

namespace flowlag::checker {
namespace {

// Johnson's rule with each lag added to both times is best, once setups count as work.
Int mitten_bound(Vector<Order> jobs, Ends free) {
  std::ranges::sort(jobs, std::less(), [](const Order& job) {
    const Moment one = job.setup1 + job.p1 + job.lag - job.setup2;
    const Moment two = job.lag + job.p2;
    return one <= two ? std::pair(0, one) : std::pair(1, -two);
  });
  for (const Order& job : jobs) {
    free[0] += job.setup1 + job.p1;
    free[1] = std::max(free[1] + job.setup2, free[0] + job.lag) + job.p2;
  }
  return narrow(free[1]);
}

// On one machine, the least work per weight goes first.
Int smith_bound(Vector<Order> jobs, Moment now, bool first_machine, bool less_due) {
  const auto work = [&](const Order& job) {
    return first_machine ? job.setup1 + job.p1 : job.setup2 + job.p2;
  };
  std::erase_if(jobs, [&](const Order& job) { return job.weight == 0 || (less_due && !job.due); });
  std::ranges::sort(jobs, [&](const Order& a, const Order& b) {
    return work(a) * b.weight.value < work(b) * a.weight.value;
  });
  Moment total = 0;
  for (const Order& job : jobs) {
    const Moment end = (now += work(job)) + (first_machine ? job.lag + job.p2 : 0);
    total += job.weight.value * (end - (less_due ? job.due.value_or(0) : 0));
  }
  return narrow(std::max<Moment>(0, total));
}

// A machine alone is done soonest if it takes the work in the order in which that can begin. Both
// count in its open time. Whichever job is last on machine 1 then still needs machine 2.
Int load_bound(const Machines& machines, const Vector<Order>& jobs, Ends free) {
  Ends done{};
  for (const int machine : {0, 1}) {
    const OpenHours& hours = machines.hours.at(machine);
    Vector<std::pair<Moment, Moment>> begins_and_works;
    for (const Order& job : jobs) {
      const Moment work = machine == 0 ? job.setup1 + job.p1 : job.setup2 + job.p2;
      const Moment end = machines.earliest(job, free).at(machine).end;
      begins_and_works.emplace_back(hours.open_between(0, end) - work, work);
    }
    std::ranges::sort(begins_and_works);
    Moment busy = 0;
    for (const auto& [begin, work] : begins_and_works) busy = std::max(busy, begin) + work;
    done.at(machine) = hours.after(0, busy);
  }
  Moment last = far.value;
  for (const Order& job : jobs)
    last = std::min(last,
                    machines.hours[1].starting(std::max<Moment>(0, done[0] + job.lag), job.p2).end);
  return narrow(std::max(done[1], last));
}

}  // namespace

Stint Machines::on_machine1(const Order& job, Moment free, std::optional<Moment> start2) const {
  const Moment set_up = hours[0].starting(free, job.setup1).end;
  const Stint first = hours[0].starting(std::max(set_up, job.release), job.p1);
  if (!start2 || !job.max_lag || *start2 - first.end <= *job.max_lag) return first;
  return hours[0].ending(*start2 - *job.max_lag, job.p1);
}

Stint Machines::on_machine2(const Order& job, Moment free, Moment end1) const {
  const Moment set_up = hours[1].starting(free, job.setup2).end;
  return hours[1].starting(std::max(set_up, end1 + job.lag), job.p2);
}

// Each operation moves only as far as the other forces it to, so the first pair that fits is least.
std::array<Stint, 2> Machines::earliest(const Order& job, Ends free) const {
  for (Stint first = on_machine1(job, free[0], std::nullopt);;) {
    Budget::spend(8);
    const Stint second = on_machine2(job, free[1], first.end);
    if (!job.max_lag || second.start - first.end <= *job.max_lag) return {first, second};
    first = on_machine1(job, free[0], second.start);
  }
}

Moment Book::cost_of(const Order& job, Moment end) const {
  const Moment late = std::max<Moment>(0, end - job.due.value_or(end));
  if (objective == completion) return job.weight.value * end;
  if (objective == tardiness) return job.weight.value * late;
  return objective == late_jobs && late > 0 ? job.weight.value : 0;
}

Progress Book::append(const Progress& prefix, const Order& job, bool last) const {
  const auto [first, second] = earliest(job, prefix.ends);
  const Moment end = narrow(second.end).value;
  const Int cost = narrow(objective == makespan && last ? end : cost_of(job, end));
  return {prefix.cost + cost, {first.end, second.end}};
}

Vector<Progress> Book::fixed_start() const {
  Map<int, const Order*> fixed;
  for (const Order& job : jobs) fixed[job.position.value_or(-1)] = &job;
  Vector<Progress> start{{0, ready}};
  for (int position = 0; fixed.contains(position); ++position)
    start.push_back(append(start.back(), *fixed[position], start.size() == jobs.size()));
  return start;
}

Vector<Order> Book::after_front() const {
  const auto front = std::ssize(fixed_start()) - 1;
  Vector<Order> rest = jobs;
  std::erase_if(rest, [&](const Order& job) { return job.position && *job.position < front; });
  return rest;
}

Int Book::simple_bound() const {
  const auto [cost, free] = fixed_start().back();
  const Vector<Order> rest = after_front();
  Int bound = 0;  // with each job on its own
  for (const Order& job : rest) {
    const Int alone = append({0, free}, job, true).cost;
    bound = objective == makespan ? std::max(bound, alone) : bound + alone;
  }
  if (objective == makespan && !rest.empty()) raise(bound, load_bound(*this, rest, free));
  if (objective == makespan) return std::max(bound, mitten_bound(rest, free));
  for (int machine = 0; machine < 2 && objective != late_jobs; ++machine)
    raise(bound, smith_bound(rest, free.at(machine), machine == 0, objective == tardiness));
  return cost + bound;
}

Book Book::overrun_of(const Vector<int>& kept) const {
  Book part{{hours}, tardiness, ready};
  Map<int, int> number;
  Map<int, int> fixed;  // by their positions among all jobs
  for (const int id : kept) {
    require(number.emplace(id, part.jobs.size()).second, "a job is named twice");
    Order& job = part.jobs.emplace_back(jobs[id]);
    job.weight = 1;
    job.due = std::exchange(job.deadline, std::nullopt);
    if (job.position) fixed[*job.position] = number[id];
  }
  const auto front = std::ssize(fixed_start()) - 1;
  auto position = 0;
  for (const auto& [old, id] : fixed) {
    const auto free = static_cast<int>(kept.size() - fixed.size());
    part.jobs[id].position = position++ + (old < front ? 0 : free);
  }
  for (const auto& [earlier, later] : before) {
    if (number.contains(earlier) && number.contains(later))
      part.before.emplace_back(number[earlier], number[later]);
  }
  return part;
}

}  // namespace flowlag::checker
