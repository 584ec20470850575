// An order book by its definition, and the bounds on it that need no multipliers.
// No end of a job comes sooner if a machine is free later, and no cost falls with a later end.
#pragma once

#include <array>
#include <optional>

#include "check/proof/hours.hpp"
#include "check/proof/integer.hpp"

namespace flowlag::checker {

inline Int narrow(Moment moment) {
  require(moment > -far.value && moment < far.value, "a moment is out of range");
  return static_cast<std::int64_t>(moment);
}

struct Order {
  Moment p1 = 0;
  Moment lag = 0;
  std::optional<Moment> max_lag;
  Moment p2 = 0;
  Moment setup1 = 0;
  Moment setup2 = 0;
  Int weight;
  Moment release = 0;
  std::optional<Moment> due;
  std::optional<Moment> deadline;
  std::optional<int> position = std::nullopt;  ///< if the job is fixed there

  bool operator==(const Order&) const = default;
};

/// When each machine is free.
using Ends = std::array<Moment, 2>;

struct Machines {
  std::array<OpenHours, 2> hours;

  [[nodiscard]] bool always_open() const {
    return hours[0].always_open() && hours[1].always_open();
  }

  /// The earliest operation on a machine that is `free` from then, given the other operation.
  [[nodiscard]] Stint on_machine1(const Order& job, Moment free,
                                  std::optional<Moment> start2) const;
  [[nodiscard]] Stint on_machine2(const Order& job, Moment free, Moment end1) const;
  /// The earliest two that keep the lag.
  [[nodiscard]] std::array<Stint, 2> earliest(const Order& job, Ends free) const;
};

/// The cost of a prefix, and when it ends.
struct Progress {
  Int cost;
  Ends ends{};
};

struct Book : Machines {
  enum Objective : int { completion, tardiness, late_jobs, makespan };

  Objective objective = completion;
  Ends ready{};
  Vector<Order> jobs = {};
  Vector<std::pair<int, int>> before = {};  ///< the first job of each is earlier than the second

  /// A job's term in the objective, which is 0 under the makespan.
  [[nodiscard]] Moment cost_of(const Order& job, Moment end) const;
  /// With the job's cost, whether it meets its deadline or not. Only the `last` has a makespan.
  [[nodiscard]] Progress append(const Progress& prefix, const Order& job, bool last) const;
  /// Before the jobs that are fixed at the front, and after each.
  [[nodiscard]] Vector<Progress> fixed_start() const;
  /// All jobs but those.
  [[nodiscard]] Vector<Order> after_front() const;

  /// No sequence costs less.
  [[nodiscard]] Int simple_bound() const;

  /// These jobs alone, at the cost of their time beyond the deadlines. Leaving out a job delays no
  /// other, so if this costs more than 0, no sequence of all jobs meets the deadlines.
  [[nodiscard]] Book overrun_of(const Vector<int>& kept) const;
};

}  // namespace flowlag::checker
