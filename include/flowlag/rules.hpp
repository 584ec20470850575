#pragma once

#include <cstdint>
#include <vector>

namespace flowlag {

/// A duration, a point in time, or a sum of them.
using Time = std::int64_t;

/// A job's index in its instance, from 0.
using JobId = int;

/// What is minimised. A job's end is that on machine 2, and one without a due date is never late.
enum class Objective {
  completion,  ///< the sum of weight * end
  tardiness,   ///< the sum of weight * max(0, end - due)
  late_jobs,   ///< the sum of the weights of the jobs with end > due
  makespan,    ///< the last end
};

struct Precedence {
  JobId earlier = 0;  ///< in the sequence, not always directly before
  JobId later = 0;

  bool operator==(const Precedence&) const = default;
};

/// Work may end at `from` and start at `to`.
struct Closure {
  Time from = 0;
  Time to = 0;

  bool operator==(const Closure&) const = default;
};

/// When a machine is closed. Closures may overlap and come in any order.
struct Hours {
  std::vector<Closure> closed = {};
  /// Between 0 and `Rules::period`, and again in each later period.
  std::vector<Closure> recurring = {};

  [[nodiscard]] bool empty() const { return closed.empty() && recurring.empty(); }
  bool operator==(const Hours&) const = default;
};

/// What an order book asks beyond the numbers of its jobs. Lags run on while machines are closed.
struct Rules {
  Objective objective = Objective::completion;
  std::vector<Precedence> before = {};
  Hours hours1 = {};
  Hours hours2 = {};
  Time period = 0;  ///< of the recurring closures, such as a week
  /// Whether work may pause while its machine is closed. If not, each setup and each operation must
  /// fit between two closures.
  bool pauses = true;

  bool operator==(const Rules&) const = default;
};

}  // namespace flowlag
