// An order book by its definition: when a job runs after the machines become free, and what its end
// costs. Times are the instance's own.
//
// Each rule on a job's two operations is a lower limit on one, or on one given the other. So there
// is an earliest way to keep them all, and no end comes sooner if a machine is free later. No cost
// falls with a later end. Every bound and every dominance for books rests on these two facts.
#pragma once

#include "flowlag/schedule.hpp"
#include "model/calendar.hpp"
#include "model/recurrence.hpp"

namespace flowlag {

/// A job's numbers, with `unbounded` for a limit that it does not have.
struct Order {
  Time p1 = 0;
  Time lag = 0;
  Time max_lag = unbounded;
  Time p2 = 0;
  Time setup1 = 0;
  Time setup2 = 0;
  Time weight = 1;
  Time release = 0;
  Time due = unbounded;
  Time deadline = unbounded;

  auto operator<=>(const Order&) const = default;
};

[[nodiscard]] inline Order order_of(const Job& job, LagKind lags) {
  return {job.p1,
          job.lag,
          lags == LagKind::exact ? job.lag : job.max_lag.value_or(unbounded),
          job.p2,
          job.setup1,
          job.setup2,
          job.weight,
          job.release,
          job.due.value_or(unbounded),
          job.deadline.value_or(unbounded)};
}

/// When each machine has ended its last job.
struct Ends {
  Time machine1 = 0;
  Time machine2 = 0;

  bool operator==(const Ends&) const = default;
};

class Book {
 public:
  /// Throws std::invalid_argument for hours that are out of range.
  explicit Book(const Rules& rules)
      : objective_(rules.objective),
        period_(rules.period),
        always_open_(rules.hours1.empty() && rules.hours2.empty()),
        same_hours_(rules.hours1 == rules.hours2),
        hours1_(rules.hours1, rules.period, rules.pauses),
        hours2_(rules.hours2, rules.period, rules.pauses) {}

  [[nodiscard]] Objective objective() const { return objective_; }
  [[nodiscard]] bool reads_due_dates() const {
    return objective_ == Objective::tardiness || objective_ == Objective::late_jobs;
  }
  [[nodiscard]] bool always_open() const { return always_open_; }
  [[nodiscard]] bool same_hours() const { return same_hours_; }
  [[nodiscard]] const Calendar& hours1() const { return hours1_; }
  [[nodiscard]] const Calendar& hours2() const { return hours2_; }
  [[nodiscard]] Time regular_from() const {
    return std::max(hours1_.regular_from(), hours2_.regular_from());
  }

  /// Its times are `unbounded` if it never fits the hours, which no job of an instance does.
  [[nodiscard]] ScheduledJob place(const Order& job, Ends free) const {
    const Time start1 = std::max(job.release, hours1_.earliest(job.setup1, free.machine1).end);
    const Time start2 = hours2_.earliest(job.setup2, free.machine2).end;
    const Time from = std::max({start1, start2, regular_from()});
    Time last = unbounded;  // by then every phase of the hours has been tried
    for (Time end1 = 0; end1 < last && from < unbounded;) {
      const Run one = hours1_.earliest(job.p1, start1, end1);
      if (one.end == unbounded) break;
      const Run two = hours2_.earliest(job.p2, std::max(start2, one.end + job.lag));
      if (two.end == unbounded) break;
      if (two.start - one.end <= job.max_lag) return {0, one.start, one.end, two.start, two.end};
      end1 = two.start - job.max_lag;
      if (one.start >= from && two.start >= from) last = std::min(last, end1 + period_ + 1);
    }
    return {0, unbounded, unbounded, unbounded, unbounded};
  }

  [[nodiscard]] Ends after(const Order& job, Ends free) const {
    if (always_open_) return after_without_closures(job, free);
    const ScheduledJob times = place(job, free);
    return {times.end1, times.end2};
  }
  [[nodiscard]] static Ends after_without_closures(const Order& job, Ends free) {
    const Time ready2 = free.machine2 + job.setup2;
    const Time end1 =
        std::max(std::max(free.machine1 + job.setup1, job.release) + job.p1, ready2 - job.max_lag);
    return {end1, std::max(ready2, end1 + job.lag) + job.p2};
  }

  /// The job's term in the objective. Only the `last` of a sequence has one in the makespan.
  [[nodiscard]] Time cost(const Order& job, Time end, bool last) const {
    switch (objective_) {
      case Objective::completion:
        return job.weight * end;
      case Objective::tardiness:
        return job.weight * std::max<Time>(0, end - job.due);
      case Objective::late_jobs:
        return end > job.due ? job.weight : 0;
      case Objective::makespan:
        break;
    }
    return last ? end : 0;
  }

 private:
  Objective objective_;
  Time period_;
  bool always_open_;
  bool same_hours_;
  Calendar hours1_;
  Calendar hours2_;
};

/// Whether it is the plain problem, with an objective that the one weight of all jobs multiplies.
[[nodiscard]] inline bool is_plain(const Instance& instance) {
  const Rules& rules = instance.rules();
  return rules.objective == Objective::completion && rules.before.empty() && rules.hours1.empty() &&
         rules.hours2.empty() && std::ranges::all_of(instance.jobs(), [&](const Job& job) {
           return job.weight == instance.jobs()[0].weight && job.weight > 0 && !job.deadline &&
                  job.release <= instance.ready().machine1 + job.setup1;
         });
}

}  // namespace flowlag
